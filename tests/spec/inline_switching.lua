-- Which buffers have the inline view, and what helps someone who comes from another plugin.
local t = require("support")

local FILES = { ["a.md"] = "top\n- a", ["b.md"] = "top\n- b", ["c.md"] = "top\n- c", ["d.txt"] = "top\n- d" }

t.test("one command switches all buffers, present and future", function()
  local editor = t.start({ files = FILES, args = { "-o", "a.md", "b.md" } })
  t.eq(editor:get("require('md-render').get_inline()"), false)
  editor:cmd("MdRender inline off"):cmd("MdRender inline all"):sees("• a")
  editor:sees("• b")
  editor:cmd("edit c.md"):sees("• c")
  editor:cmd("edit d.txt"):sees("- d")
  t.eq(editor:get("require('md-render').get_inline()"), true)
  editor:cmd("MdRender inline off all"):cmd("edit a.md"):lacks("•")
  t.eq(editor:notes(), "")
end)

t.test("the functions overrule the option, and one buffer can still be switched on", function()
  local editor = t.start({ files = FILES, args = { "a.md" }, options = { inline = { filetypes = { "markdown" } } } })
  t.eq(editor:get("require('md-render').get_inline()"), true)
  editor:lua("require('md-render').set_inline(false)")
  editor:lacks("•"):cmd("split b.md"):lacks("•"):cmd("MdRender inline"):sees("• b")
  editor:lua("require('md-render').set_inline(true)")
  editor:sees("• a")
end)

t.test("the view can be switched off and on in any filetype that the option started it in", function()
  local editor = t.start({ files = FILES, args = { "d.txt" }, options = { inline = { filetypes = { "text" } } } })
  editor:sees("• d")
  editor:cmd("MdRender inline off"):lacks("•"):cmd("MdRender inline"):sees("• d")
  t.eq(editor:notes(), "")
end)

t.test("a function can leave a buffer out", function()
  local editor = t.start({ files = FILES, args = {} })
  editor:lua([[require("md-render").setup({ inline = { filetypes = { "markdown" }, ignore = function(buf)
    return vim.fn.bufname(buf) == "b.md"
  end } })]])
  editor:cmd("edit a.md | split b.md"):sees("• a")
  editor:lacks("• b"):cmd("MdRender inline"):sees("• b")
end)

local function completing(text, runtime, setup)
  local editor = t.start({
    text = text,
    height = 40,
    options = { completion = true, callouts = { recipe = {} } },
    runtime = vim.list_extend({ t.Editor.root }, vim.tbl_map(t.peer, runtime or {})),
    config = { setup },
  })
  return editor:wait("the server", function()
    return editor:get("#vim.lsp.get_clients({ bufnr = 0, name = 'md-render' })") == 1
  end)
end

local function offered(editor, line, col)
  return editor:lua(
    [[local params = { textDocument = vim.lsp.util.make_text_document_params(), position = ... }
    local _, answer = next(vim.lsp.buf_request_sync(0, "textDocument/completion", params, 20000))
    return table.concat(vim.tbl_map(function(item) return item.textEdit.newText end, answer.result.items))]],
    { line = line, character = col }
  )
end

t.test("callouts and tasks are offered only where they would be read", function()
  local editor = completing("> [\n\n> [!re]\n\n- a\n  1. [\n\n```\n- [\n```\n> text\n> [\n\n [\n\n- a [\n\n> - [")
  t.has(offered(editor, 0, 3), "[!NOTE][!INFO]")
  t.has(offered(editor, 2, 6), "[!cite[!recipe")
  t.eq(offered(editor, 5, 6), "[ ][x][-][/][>][<][!][?][*]")
  t.has(offered(editor, 17, 5), "[ ][x]")
  t.eq(
    { offered(editor, 8, 3), offered(editor, 11, 3), offered(editor, 13, 2), offered(editor, 15, 5) },
    { "", "", "", "" }
  )
end)

t.test("without the option there is no server", function()
  t.eq(
    t.start({ text = "", options = { inline = { filetypes = { "markdown" } } } })
      :get("package.loaded['vim.lsp'] == nil"),
    true
  )
end)

local function completes(editor, open_menu, accept)
  editor:keys("A", "[", "!", "w", "a", "r", open_menu):sees("[!warning]")
  editor:keys(accept):wait("the callout", function()
    return editor:line() == "> [!warning]"
  end)
end

t.test("Neovim's own completion offers a callout", function()
  completes(completing("> "):cmd("set completeopt=menuone,noinsert"), "<C-x><C-o>", "<C-y>")
end)

t.test("blink.cmp offers a callout", function()
  local setup = "lua require('blink.cmp').setup({ fuzzy = { implementation = 'lua' } })"
  completes(completing("> ", { "blink.cmp" }, setup), "", "<C-y>")
end)

t.test("nvim-cmp offers a callout", function()
  local setup = "lua local cmp = require('cmp'); cmp.setup({ sources = { { name = 'nvim_lsp' } }, "
    .. "mapping = { ['<C-y>'] = cmp.mapping.confirm({ select = true }) } }); require('cmp_nvim_lsp').setup()"
  completes(completing("> ", { "nvim-cmp", "cmp-nvim-lsp" }, setup), "", "<C-y>")
end)

local function health(peer, setup)
  local editor = t.start({ files = { ["vault/.obsidian/app.json"] = "{}" }, runtime = { t.Editor.root, t.peer(peer) } })
  editor:lua(setup)
  return editor:health()
end

t.test("health names the remedy for obsidian.nvim and markview.nvim, until it is taken", function()
  local obsidian =
    "require('obsidian').setup({ legacy_commands = false, workspaces = { { name = 'v', path = 'vault' } }, %s })"
  t.has(health("obsidian.nvim", obsidian:format("")), "ui = { enable = false }")
  t.has(health("obsidian.nvim", obsidian:format("ui = { enable = false }")), "None would clash")
  t.has(health("markview.nvim", ""), "preview = { enable = false }")
  t.has(health("markview.nvim", "require('markview').setup({ preview = { enable = false } })"), "None would clash")
end)

t.test("a view that its filetype started ends with that filetype, and one that the user started stays", function()
  local editor = t.start({ files = FILES, args = { "a.md" }, options = { inline = { filetypes = { "markdown" } } } })
  editor:sees("• a")
  for _, other in ipairs({ "text", "" }) do
    editor:cmd("set filetype=" .. other):sees("- a")
    t.eq(editor:get("{ vim.wo.conceallevel, vim.b.md_render_inline }"), { 0 })
    editor:cmd("set filetype=markdown"):sees("• a")
  end
  editor:cmd("MdRender inline on"):cmd("set filetype=text"):sees("• a")
end)
