-- Auto mode under the real LazyVim, and beside the plugins that open files.
local t = require("support")

local FILES = { ["a.md"] = "- alpha\n\n" .. t.paragraphs(60), ["b.md"] = "- beta\n", ["c.txt"] = "gamma\n" }
local AUTO = "autocmd FileType markdown MdRender auto on"

local function lazyvim(opts)
  return require("support.lazyvim").start(vim.tbl_extend("keep", opts, { files = FILES, recipe = AUTO }))
end

local function listed(editor)
  return editor:get(
    "vim.tbl_map(function(info) return vim.fs.basename(info.name) end, vim.fn.getbufinfo({ buflisted = 1 }))"
  )
end

local function wait_for_list(editor, names)
  editor:wait(vim.inspect(names), function()
    return vim.deep_equal(listed(editor), names)
  end)
end

t.test("under LazyVim, deleting the other buffers keeps the file that is read, and its view", function()
  local editor = lazyvim({ args = { "a.md", "b.md", "c.txt" } })
  editor:sees("• alpha")
  local view = editor:keys("40G", "zt"):get("vim.fn.winsaveview()")
  wait_for_list(editor:keys(" bo"), { "a.md" })
  editor:wait("the rendering", function()
    return editor:get("vim.b.md_render")
  end)
  t.eq(editor:get("vim.fn.winsaveview()"), view)
end)

t.test("under LazyVim, H and L step through the files and <leader>bd deletes one", function()
  local editor = lazyvim({ args = { "a.md", "b.md", "c.txt" } })
  editor:sees("• alpha")
  editor:sees("c.txt")
  editor:keys("L"):sees("• beta")
  editor:keys("L"):sees("gamma")
  editor:keys("H"):sees("• beta")
  editor:keys("H"):sees("• alpha")
  -- which-key shows its window between these keys.
  editor:keys(" ", "b"):sees("Delete Buffer")
  editor:keys("d"):sees("• beta")
  wait_for_list(editor, { "b.md", "c.txt" })
end)

t.test("under LazyVim, a session that is saved on exit keeps its rendered windows and auto mode", function()
  local first = lazyvim({ args = { "-O", "a.md", "c.txt" }, recipe = "" })
  first:cmd("MdRender auto on"):sees("• alpha")
  first:quits(":qa\r")
  local editor = lazyvim({ dir = first.dir, args = {}, recipe = "" }):keys(" qs")
  editor:sees("• alpha")
  editor:sees("gamma", 50)
  editor:go_to("alpha"):keys("A", "1<Esc>"):sees("• alpha1")
end)

t.test("under LazyVim, the inline view keeps the file as the current tab", function()
  local recipe = "lua vim.g.md_render = { inline = { filetypes = { 'markdown' } } }"
  local editor = lazyvim({ args = { "b.md", "a.md" }, recipe = recipe }):keys("L"):cmd("2")
  editor:sees("• alpha")
  editor:wait("the tab", function()
    return editor:style_of("a.md").bold and not editor:style_of("b.md").bold
  end)
end)

t.test("the help's spec for LazyVim gives the inline view, its key and the previewer", function()
  local editor = lazyvim({ args = { "b.md", "a.md" }, recipe = "", spec = require("support.lazyvim").spec_from_help() })
  editor:keys("L"):cmd("2"):sees("• alpha")
  assert(editor:get("vim.wo.breakindent"))
  assert(editor:colour("RenderMarkdownBullet"))
  t.eq(editor:style_of("• alpha").foreground, editor:colour("RenderMarkdownBullet"))
  editor:keys(" um"):sees("- alpha")
  editor:keys(" um"):sees("• alpha")
  editor:cmd("enew"):resize(160, 30):keys(" ff"):sees("gamma")
  editor:keys("b.md"):sees("• beta")
end)

t.test("a mapping that only mentions a buffer runs in the rendering", function()
  local editor = t.start({ files = FILES, config = { AUTO }, args = { "a.md" } })
  for description, is_rendering in pairs({
    ["Buffer Keymaps"] = true,
    ["Scroll the buffer"] = true,
    ["Next match in this buffer's text"] = true,
    ["Close all but this buffer"] = false,
    ["Buffer: delete"] = false,
  }) do
    editor:lua(
      "vim.keymap.set('n', 'M', function() _G.seen = vim.b.md_render == true end, { desc = ... })",
      description
    )
    t.eq({ description, editor:keys("M"):get("_G.seen"), editor:line() }, { description, is_rendering, "• alpha" })
  end
end)

t.test("outside auto mode, a plugin that deletes a view by force costs no unsaved text", function()
  local editor = t.start({ files = FILES, args = { "a.md", "b.md" } }):keys("A", "1<Esc>"):cmd("MdRender toggle")
  editor:lua("vim.keymap.set('n', 'M', function() vim.cmd('bdelete!') end, { desc = 'Delete Buffer' })")
  t.eq(editor:keys("M"):buffer_lines(1)[1], "- alpha1")
end)

for name, opener in
  vim.spairs({
    snacks = {
      { "snacks.nvim" },
      "require('snacks').setup({ picker = {} })",
      "lua Snacks.picker.files({ pattern = 'c.txt' })",
    },
    telescope = { { "telescope.nvim", "plenary.nvim" }, "", "Telescope find_files default_text=c.txt" },
    ["fzf-lua"] = { { "fzf-lua" }, "require('fzf-lua').setup({})", "FzfLua files query=c.txt", program = "fzf" },
    -- On a busy machine oil draws the folder twice, and the second drawing may move the cursor.
    oil = { { "oil.nvim" }, "require('oil').setup()", "Oil", is_tree = true, is_ready = "vim.b.oil_ready" },
    ["neo-tree"] = {
      { "neo-tree.nvim", "plenary.nvim", "nui.nvim" },
      "require('neo-tree').setup({})",
      "Neotree",
      is_tree = true,
    },
  })
do
  t.test(name .. " opens its file in the window of the rendering", function()
    t.needs(opener.program or "rg")
    local runtime = vim.list_extend({ t.Editor.root }, vim.tbl_map(t.peer, opener[1]))
    local files = vim.tbl_extend("force", FILES, { ["b.txt"] = "other" })
    local config = { "lua " .. (opener[2] == "" and "do end" or opener[2]), AUTO }
    local editor = t.start({
      runtime = runtime,
      files = files,
      config = config,
      args = { "-O", "a.md", "b.txt" },
      width = 120,
      height = 30,
    })
    editor:sees("• alpha")
    local win = editor:get("vim.api.nvim_get_current_win()")
    editor:keys(":" .. opener[3] .. "\r")
    if opener.is_tree then
      editor:sees("c.txt")
      editor:wait("the whole folder", function()
        return not opener.is_ready or editor:get(opener.is_ready)
      end)
      editor:go_to("c.txt")
    else
      editor:wait("one match", function()
        return editor:dump():find("1 ?/ ?4")
      end)
    end
    editor:keys("\r"):wait("the file", function()
      return editor:line() == "gamma" and editor:get("vim.bo.buftype") == ""
    end)
    t.eq(editor:get("vim.api.nvim_get_current_win()"), win)
  end)
end

t.test("a session without blank windows keeps the rendered ones, and what other plugins add to it", function()
  local config =
    { "set sessionoptions-=blank", "autocmd SessionWritePost * call writefile(['let g:n += 1'], v:this_session, 'a')" }
  local first = t.start({ files = FILES, config = config, args = { "-o", "a.md", "b.md" }, height = 30 })
  first:cmd("MdRender toggle | wincmd w | vertical MdRender split | new | setlocal buftype=nofile"):cmd("mksession")
  t.eq(first:get("vim.fn.getbufvar(vim.fn.winbufnr(1), '&buftype')"), "acwrite")
  local editor = t.start({ dir = first.dir, config = { "let g:n = 0" }, args = { "-S" }, height = 30 })
  for _, text in ipairs({ "• alpha", "• beta", "- beta" }) do
    editor:sees(text)
  end
  t.eq(editor:get("{ vim.fn.winnr('$'), vim.g.n }"), { 3, 1 })
end)

t.test("a quit that is refused leaves the rendering as it was", function()
  local editor = t.start({ files = FILES, config = { "set sessionoptions-=blank" }, args = { "-o", "c.txt", "a.md" } })
  editor:keys("x"):cmd("wincmd w | MdRender toggle"):keys(":silent! qall\r")
  t.eq(editor:get("vim.fn.getbufvar(vim.fn.winbufnr(2), '&buftype')"), "acwrite")
end)
