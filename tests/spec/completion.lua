-- The language server for completion, beside others.
local lazyvim = require("support.lazyvim")
local t = require("support")

local function wait_for_clients(editor, count)
  return editor:wait("the servers", function()
    return editor:get("#vim.lsp.get_clients({ bufnr = 0 })") == count
  end)
end

t.test("it counts positions as pyright does, so the health check has no warning", function()
  t.needs("pyright-langserver")
  local editor =
    t.start({ text = "a", options = { completion = true }, config = { "lua require('md-render').setup()" } })
  editor:lua("vim.lsp.start({ name = 'pyright', cmd = { 'pyright-langserver', '--stdio' } })")
  wait_for_clients(editor:be_patient(), 2)
  local encodings = "vim.tbl_map(function(client) return client.offset_encoding end, vim.lsp.get_clients())"
  t.eq(editor:get(encodings), { "utf-16", "utf-16" })
  t.has(
    table.concat(editor:cmd("checkhealth vim.lsp"):buffer_lines(), "\n"),
    "No buffers contain mixed position encodings"
  )
end)

t.test("with the recipe for LazyVim, it brings no keys that it cannot answer", function()
  t.peer("nvim-lspconfig")
  local editor = lazyvim.start({ text = "a", spec = lazyvim.spec_from_help(), has_lspconfig = true })
  wait_for_clients(editor, 1):wait("LazyVim's keys for language servers", function()
    return editor:get("vim.fn.maparg(' cl', 'n', false, true).buffer") == 1
  end)
  local own_keys = [[vim.tbl_filter(function(key)
    return vim.fn.maparg(key, "n", false, true).buffer == 1
  end, { "K", "gr", "gd", "gI", "gy", "gD" })]]
  t.eq(editor:get(own_keys), {})
end)
