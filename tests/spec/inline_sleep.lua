-- What the inline view keeps while no window shows it, and what it shares with the other views of its buffer.
local t = require("support")

local OPTIONS = { inline = { filetypes = { "markdown" } } }
local WIDE = "top\n\n|a|b|\n|-|-|\n|c|" .. ("word "):rep(14) .. "<br>x|"

local function global_autocommands(editor)
  return editor:get([[#vim.tbl_filter(function(autocommand)
    return not autocommand.buflocal and (autocommand.group_name or ""):find("^md_render_inline")
  end, vim.api.nvim_get_autocmds({}))]])
end

t.test("hidden buffers have no global autocommand and no mark", function()
  local files = { ["a.md"] = "top\n- a", ["b.md"] = "top\n- b", ["c.md"] = "top\n- c" }
  local editor = t.start({ files = files, args = { "a.md" }, options = OPTIONS })
  local for_one = global_autocommands(editor)
  editor:cmd("edit b.md"):cmd("call bufload(bufadd('c.md'))"):sees("• b")
  t.eq({ global_autocommands(editor), editor:get("vim.api.nvim_buf_get_extmarks(1, -1, 0, -1, {})") }, { for_one, {} })
  t.eq({ global_autocommands(editor:cmd("enew")), editor:get("vim.on_key()") }, { 0, t.start():get("vim.on_key()") })
end)

t.test("a view wakes with the edits and options that it has slept through", function()
  local editor = t.start({ text = "top\n- a #1", options = OPTIONS }):cmd("enew")
  editor:lua([[vim.api.nvim_buf_set_lines(1, 1, 1, false, { "- *new*" })
    require("md-render").setup({ inline = { filetypes = { "markdown" }, elements = { bullet = { icon = "+" } } } })]])
  t.eq(editor:cmd("buffer 1").screen:lines(3), { "top", "+ new", "+ a #1" })
  editor:cmd("enew"):cmd("noautocmd buffer 1"):sees("+ new")
end)

t.test("windows that come and go leave no namespace behind", function()
  local editor = t.start({ text = WIDE, options = OPTIONS }):cmd("split"):cmd("close")
  local before = editor:get("vim.tbl_count(vim.api.nvim_get_namespaces())")
  for _ = 1, 5 do
    editor:cmd("split"):cmd("close")
  end
  t.eq({ editor:get("vim.tbl_count(vim.api.nvim_get_namespaces())"), (editor:sees("│ x ")) }, { before, 7 })
end)

t.test("the views of one buffer read it once, and each shows every edit", function()
  local editor = t.start({ text = "top\n\n# One\n\n> [!tip]- Fold\n> inside", width = 120, options = OPTIONS })
  editor:lua([[local native = require("md-render._native").load()
    local parse = native.parse
    _G.parses = 0
    native.parse = function(...) _G.parses = _G.parses + 1; return parse(...) end]])
  editor:cmd("set splitright | vertical MdRender split"):cmd("MdRender outline width=20")
  editor:keys("3<C-w>w"):go_to("Fold"):keys("za", "2<C-w>w", "gg", "O", "# Zero", "<Esc>", "j")
  t.eq({ editor:get("parses"), editor.screen:text(1, 1, 4) }, { 0, "Zero" })
  editor:sees("■ Zero")
  editor:sees("Zero", 70)
  editor:sees("inside", 70)
  editor:cmd("MdRender inline off"):cmd("MdRender outline off"):keys("A!<Esc>"):sees("top!", 60)
  t.eq(editor:notes(), "")
end)

t.test("new options reach every view of a shared text", function()
  local editor = t.start({ text = "top\n\nsee ABC-1", width = 100, options = OPTIONS })
  editor:cmd("set splitright | vertical MdRender split"):lua([[require("md-render").setup({
    inline = { filetypes = { "markdown" } },
    autolinks = { { key_prefix = "ABC-", url_template = "https://example.com/<num>" } },
  })]])
  editor:keys("A!<Esc>"):sees("top!", 50)
  t.eq({ editor:style_of("ABC").underline, editor:style_of("ABC", 50).underline, editor:notes() }, { true, true, "" })
end)
