local t = require("support")

local function pager(files, ...)
  return t.start({ files = files, args = { "+MdRender pager", ... } })
end

t.test("fills the screen from the top, and q quits", function()
  local editor = pager({ ["a.md"] = "## Title\n\n- one\n" }, "a.md")
  t.screen(editor, { "  ◆ Title", "  " .. ("─"):rep(58), "", "  • one" })
  t.eq(editor:get("{ vim.o.showtabline, vim.o.laststatus, vim.o.cmdheight }"), { 0, 0, 0 })
  editor:quits("q")
end)

t.test("has less's keys", function()
  local editor = pager({ ["a.md"] = t.paragraphs(100) }, "a.md")
  local function top(keys)
    return editor:keys(keys):get("vim.fn.line('w0')")
  end
  t.eq({ top("<Space>"), top("b"), top("d"), top("u"), top("G"), top("gg") }, { 15, 1, 9, 1, 184, 1 })
  t.eq(editor:keys("/para 7<CR>", "n"):line(), "para 70")
  editor:keys("g"):lacks("para 70")
  t.eq(editor:line(), "para 1")
end)

t.test("reads standard input", function()
  local editor = t.start({ input = "**piped**\n", args = { "+MdRender pager", "-" } })
  t.screen(editor, { "  piped" })
  editor:quits("q")
end)

t.test("pages through several files", function()
  local editor = pager({ ["a.md"] = "- first", ["b.md"] = "- second" }, "a.md", "b.md")
  editor:keys("]f"):sees("• second")
  editor:keys(":prev<CR>"):sees("• first")
  t.eq(editor:get("vim.o.cmdheight"), 0)
  editor:quits("q")
end)

t.test("quits with files still unread", function()
  pager({ ["a.md"] = "a", ["b.md"] = "b" }, "a.md", "b.md"):quits("q")
end)

t.test("reloads a file that is replaced", function()
  local editor = pager({ ["a.md"] = "- old" }, "a.md")
  t.Editor.write(editor.dir .. "/new", "- newer text")
  assert(os.rename(editor.dir .. "/new", editor.dir .. "/a.md"))
  editor:sees("• newer text")
end)

t.test("q never discards a modified buffer", function()
  local editor = t.start({ text = "saved" }):cmd("set nohidden bufhidden=wipe"):keys("Aand not<Esc>")
  editor:cmd("MdRender pager"):keys("q")
  t.eq({ editor:line(), editor:get("{ vim.bo.modified, vim.o.cmdheight }") }, { "savedand not", { true, 1 } })
  t.has(editor:notes(), "unsaved changes")
end)

t.test("q keeps piped text that was edited", function()
  local editor = t.start({ input = "- [ ] task\n", args = { "+MdRender pager", "-" } }):keys("x", "q")
  t.eq(editor:line(), "- [x] task")
end)

t.test("gives the screen back when it is left", function()
  local editor = t.start({ text = "a" }):cmd("set laststatus=2"):cmd("MdRender pager"):cmd("enew")
  t.eq(editor:get("{ vim.o.laststatus, vim.o.cmdheight, vim.o.timeoutlen }"), { 2, 1, 1000 })
end)

t.test("a message does not ask for Enter", function()
  local editor = pager({ ["a.md"] = "```\ncode\n```" }, "a.md")
  editor:lua("vim.notify = builtin_notify")
  editor:keys("yc"):sees("yanked 1 line")
  editor:lacks("yanked")
end)

t.test("ends when its last window goes without a word", function()
  local editor = t.start({
    files = { ["a.md"] = "- a", ["notes.txt"] = "plain" },
    config = { "autocmd BufWinEnter *.md MdRender toggle" },
    args = { "a.md", "notes.txt" },
  })
  editor:keys(":MdRender pager<CR>", ":MdRender split<CR>", ":tab split<CR>", ":bdelete<CR>")
  editor:keys(":tabnew notes.txt | tabonly<CR>"):sees("plain")
  t.eq(editor:get("{ vim.o.cmdheight, vim.o.timeoutlen, vim.o.mousemoveevent }"), { 1, 1000, false })
end)
