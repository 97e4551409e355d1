-- A rendering stands in for its source.
local t = require("support")

local function unsaved(settings)
  local editor = t.start({ text = "- a\n", files = { ["other.txt"] = "other" }, width = 200 })
  return editor:cmd("set " .. (settings or "hidden")):keys("Ab<Esc>"):cmd("MdRender toggle")
end

t.test(":update saves, and the status line tells", function()
  local editor = unsaved("laststatus=2")
  editor:sees("doc.md [render] [+")
  editor:keys(":update<CR>"):lacks("[+")
  t.eq({ editor:file("doc.md"), editor:get("vim.bo[1].modified") }, { "- ab\n", false })
  editor:lua("vim.api.nvim_buf_set_lines(1, 0, -1, false, { 'c' }); vim.cmd('silent update')")
  t.eq(editor:file("doc.md"), "c\n")
end)

for _, case in ipairs({
  { ":x<CR>", "- ab\n" },
  { ":wq<CR>", "- ab\n" },
  { ":xa<CR>", "- ab\n" },
  { ":q<CR>", "- ab\n", "autowriteall" },
  { ":qa<CR>", "- ab\n", "autowriteall" },
  { ":q!<CR>", "- a\n" },
  { "ZQ", "- a\n" },
  { "ZQ", "- a\n", "nohidden" },
  { ":confirm q<CR>n", "- a\n" },
}) do
  t.test(("%s quits with %s"):format(case[1], case[3] or "the defaults"), function()
    local editor = unsaved(case[3])
    editor:quits(case[1])
    t.eq(editor:file("doc.md"), case[2])
  end)
end

t.test("'autowriteall' saves when the source would be abandoned", function()
  t.eq(unsaved("autowriteall nohidden"):cmd("silent edit other.txt"):file("doc.md"), "- ab\n")
  t.eq(unsaved("autowriteall"):cmd("silent !true"):file("doc.md"), "- ab\n")
  t.eq(unsaved("autowriteall nohidden"):cmd("MdRender toggle"):file("doc.md"), "- a\n")
end)

t.test(":q! discards only in the last window on the text", function()
  local editor = unsaved():cmd("split other.txt"):keys("<C-w>w"):cmd("split"):keys(":q!<CR>")
  t.eq(editor:buffer_lines(1), { "- ab" })
  editor:keys("<C-w>b", ":q!<CR>")
  t.eq(editor:get("{ vim.api.nvim_buf_is_loaded(1), vim.fn.winnr('$') }"), { false, 1 })
end)

t.test("a refused :q leaves the rendering in place", function()
  local editor = unsaved():keys(":q<CR><Esc>")
  t.has(editor:get("vim.fn.execute('messages')"), 'buffer "doc.md"')
  t.eq(editor:line(), "• ab")
end)

t.test("a split closes over unsaved changes", function()
  local editor = t.start({ text = "a" }):cmd("set nohidden"):cmd("MdRender split"):keys("Ab<Esc>", "<C-w>w", ":q<CR>")
  t.eq({ editor:get("vim.fn.winnr('$')"), editor:line() }, { 1, "ab" })
  editor:quits(":wq<CR>")
end)

for _, keys in ipairs({ ":wq<CR>", ":x<CR>", "ZZ", ":wq other.md<CR>" }) do
  t.test("a failed " .. keys .. " leaves the window open", function()
    local editor = unsaved("readonly cmdheight=3"):cmd("split other.txt"):keys("<C-w>w", keys)
    t.eq({ editor:get("vim.fn.winnr('$')"), editor:line(), editor:file("doc.md") }, { 2, "• ab", "- a\n" })
    t.has(editor:notes(), keys:find("other") and "never written" or "E45")
    t.eq(editor:get("vim.o.cpoptions:find('+', 1, true)"), nil)
  end)
end

t.test(":q! and :q end a pager as they would end its source", function()
  t.start({ text = "a" }):keys("Ab<Esc>"):cmd("MdRender pager"):quits(":q!<CR>")
  t.start({ input = "piped\n", args = { "+MdRender pager", "-" } }):quits(":q<CR>")
end)

for _, view in ipairs({ "toggle", "float", "tab" }) do
  t.test("u and <C-r> act on the source in " .. view, function()
    local editor = t.start({ text = "- [ ] a\n- [ ] b" }):cmd("MdRender " .. view):keys("x", "j", "x", "k")
    t.eq({ editor:keys("u"):line(), editor:buffer_lines(1) }, { "☐ b", { "- [x] a", "- [ ] b" } })
    t.eq(editor:keys("u"):get("{ vim.bo.modified, vim.bo[1].modified }"), { false, false })
    t.eq(editor:keys("2<C-r>"):buffer_lines(1), { "- [x] a", "- [x] b" })
  end)
end

t.test("a key that the user gave to another action stays with it", function()
  local editor = t.start({ text = "a", options = { keys = { back = "u" } } }):cmd("MdRender toggle"):keys("u")
  t.has(editor:notes(), "nothing to go back to")
end)

t.test("the float's footer tells of unsaved changes", function()
  local editor = t.start({ text = "- [ ] " .. ("word "):rep(8) }):cmd("MdRender"):keys("x")
  editor:sees("doc.md [+]")
  editor:keys("u"):lacks("[+]")
end)

for name, check in
  vim.spairs({
    typed = function(editor)
      editor:keys(":checktime<CR>")
    end,
    scripted = function(editor)
      editor:cmd("checktime")
    end,
    FocusGained = function(editor)
      editor.rpc:request("nvim_ui_set_focus", true)
    end,
  })
do
  t.test("a check reloads a changed file: " .. name, function()
    local editor = t.start({ text = "- old" }):cmd("MdRender toggle")
    t.Editor.write(editor.dir .. "/doc.md", "- from disk")
    check(editor)
    editor:sees("• from disk")
  end)
end

t.test("a changed file never replaces unsaved text unasked", function()
  local editor = unsaved()
  t.Editor.write(editor.dir .. "/doc.md", "- from disk")
  t.eq(editor:keys("l"):buffer_lines(1), { "- ab" })
  editor.rpc:request("nvim_input", ":checktime<CR>")
  editor:sees("W12")
  t.eq(editor:keys("o"):buffer_lines(1), { "- ab" })
end)

local function linked(view, setup)
  local editor = t.start({ text = "[go](b.md)", files = { ["b.md"] = "- [ ] b\n" }, width = 120, height = 30 })
  return editor:cmd(setup or ""):cmd("MdRender " .. view):keys("<Tab>")
end

local IS_LISTED = "vim.fn.buflisted('b.md')"

t.test("a linked file is listed once it is edited", function()
  local editor = linked("float"):keys("<CR>")
  t.eq({ editor:get(IS_LISTED), editor:keys("x"):get(IS_LISTED) }, { 0, 1 })
  editor = linked("toggle", "set number"):keys("<CR>"):cmd("MdRender toggle")
  t.eq({ editor:get(IS_LISTED), editor:get("vim.wo.number") }, { 1, true })
end)

t.test("a linked file inherits auto mode", function()
  local editor = linked("auto on"):keys("<CR>", "A", "c<Esc>")
  editor:sees("☐ bc")
  t.eq(editor:keys(":silent update<CR>"):file("b.md"), "- [ ] bc\n")
end)

t.test("a linked file with a swap file gets Neovim's prompt", function()
  for answer, line in vim.spairs({ r = "☐ brescued", q = "go", o = "☐ b" }) do
    local editor = linked("toggle", "set updatecount=200 directory=. nomore")
    local crashed = t.start({ dir = editor.dir, args = {} }):cmd("set updatecount=200 directory=. | edit b.md")
    crashed:keys("Arescued<Esc>"):cmd("silent preserve").rpc:close()
    table.remove(t.Editor.running)
    editor.rpc:request("nvim_input", "<CR>")
    editor:sees("(R)ecover")
    editor.rpc:request("nvim_input", answer .. "<Esc>")
    t.eq({ editor:settle():line(), editor:notes(), editor:get("vim.fn.winlayout()[1]") }, { line, "", "leaf" })
  end
end)

t.test("without 'hidden', a rendering outlives the other windows on its source", function()
  local editor = t.start({ text = "- a" }):cmd("set nohidden"):cmd("MdRender toggle"):cmd("MdRender split"):cmd("quit")
  t.eq(editor:line(), "• a")
  t.eq(editor:cmd("MdRender toggle"):get("vim.bo.bufhidden"), "")
end)
