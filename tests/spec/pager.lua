local t = require("support")

local function pager(files, ...)
  return t.start({ files = files, args = { "+MdRender pager", ... } })
end

t.test("fills the screen from the top, and q quits", function()
  local editor = pager({ ["a.md"] = "## Title\n\n- one\n" }, "a.md")
  t.screen(editor, { "  ◆ Title", "  " .. ("─"):rep(58), "", "  • one" })
  t.eq(editor:get("{ vim.o.showtabline, vim.o.laststatus, vim.o.cmdheight }"), { 0, 2, 0 })
  editor:quits("q")
end)

t.test("has less's keys", function()
  local editor = pager({ ["a.md"] = t.paragraphs(100) }, "a.md")
  local function top(keys)
    return editor:keys(keys):get("vim.fn.line('w0')")
  end
  t.eq({ top("<Space>"), top("b"), top("d"), top("u"), top("G"), top("gg") }, { 14, 1, 8, 1, 185, 1 })
  t.eq(editor:keys("/para 7<CR>", "n"):line(), "para 70")
  editor:keys("g"):lacks("para 70")
  t.eq(editor:line(), "para 1")
end)

t.test("g goes to the top at once, and longer keys that start with it still work", function()
  local editor = pager({ ["a.md"] = t.paragraphs(100) .. "\n# End" }, "a.md"):cmd("set timeoutlen=600000")
  editor:cmd("nnoremap gz <Cmd>let g:at = line('.')<CR>"):keys("50G", "gz")
  t.eq(editor:get("vim.g.at"), 50)
  editor.rpc:request("nvim_input", "g")
  editor:lacks("para 25")
  editor:keys("O"):sees("Outline")
  t.eq(editor:keys("q"):get("vim.fn.line('.')"), 50)
  t.eq(editor:keys("gj"):get("vim.fn.line('.')"), 2)
end)

t.test("shows the file's name as text, and how far down the reader is", function()
  local editor = pager({ ["%{1+1}.md"] = t.paragraphs(50) }, "%{1+1}.md")
  assert(editor.screen:lines()[16]:find("^ %%{1%+1}.md +15%%$"), editor:dump())
  editor:keys("G"):sees(" END")
end)

t.test("takes a folder: its README, or else a list of its Markdown files", function()
  local files = { ["a/Readme.md"] = "- read me", ["b/x (1)#.md"] = "- first", ["b/sub/y.md"] = "", ["b/z.txt"] = "" }
  pager(files, "a"):sees("• read me")
  local editor = pager(files, "b")
  t.eq({ editor:sees("• sub/y.md") < editor:sees("• x (1)#.md"), editor:dump():find("z.txt") }, { true })
  editor:keys("<Tab><Tab><CR>"):sees("• first")
  editor:sees(t.shown_path(" b/x (1)#.md"))
  editor:keys("<BS>"):sees("• sub/y.md")
  editor:keys(":MdRender pager a<CR>"):sees("• read me")
  t.eq(editor:get("vim.o.cmdheight"), 0)
  editor:quits("q")
end)

local OK = "HTTP/1.0 200 OK\r\n\r\n"

t.test("takes an address, and resolves links and pictures against it", function()
  t.needs("curl")
  local url, asked = require("support.server")({
    ["/old"] = "HTTP/1.0 302 Found\r\nLocation: /docs/a.md\r\n\r\n",
    ["/docs/a.md"] = OK .. "[next](../b%20c.md#end)\n\n![p](img/p.png)",
    ["/docs/img/p.png"] = OK .. t.fixture("halves.png"),
    ["/b%20c.md"] = OK .. t.paragraphs(30) .. "\n# End",
  })
  local editor = pager({}, url .. "/old")
  editor:sees("▀▀▀▀")
  editor:sees(url .. "/docs/a.md")
  editor:keys("<Tab><CR>"):sees("■ End")
  editor:keys("<BS>"):sees("▀▀▀▀")
  t.eq(asked, { "/old", "/docs/a.md", "/docs/img/p.png", "/b%20c.md" })
  editor:quits("q")
end)

t.test("a fetched page shows no local file, and a failed fetch says why", function()
  t.needs("curl")
  local dir = t.Editor.folder({ ["p.png"] = t.fixture("halves.png"), ["secret.md"] = "hunter2" })
  local page = ("[l](file://DIR/secret.md)\n\n![a](file://DIR/p.png)\n\n![b](DIR/p.png)\n\n![c](p.png)\n\n![[secret]]"):gsub(
    "DIR",
    dir
  )
  local url = require("support.server")({ ["/a.md"] = OK .. page })
  local editor = t.start({ dir = dir, args = { "+MdRender pager " .. url .. "/a.md" }, width = 100 })
  for _, text in ipairs({
    "a (a page from the web cannot",
    "b (the server answered 404)",
    "c (the server answered 404)",
  }) do
    editor:sees(text)
  end
  t.has(editor:keys("<Tab><CR>"):lacks("hunter2"):notes(), "can only link to the web")
  editor:cmd("MdRender pager " .. url .. "/none.md"):wait("the message", function()
    return editor:notes():find("none.md: the server answered 404")
  end)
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
  assert(vim.uv.fs_rename(editor.dir .. "/new", editor.dir .. "/a.md"))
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

t.test("an error is shown whole", function()
  local editor = pager({ ["a.md"] = "a" }, "a.md")
  editor:lua("vim.notify = builtin_notify")
  editor.rpc:request("nvim_input", ":lua require('md-render._notify').error('first')\r")
  editor:sees("Press ENTER")
  t.has(editor:dump(), "md-render: first")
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

t.test("an address opens at its fragment, and a web page is refused", function()
  t.needs("curl")
  local url = require("support.server")({
    ["/a.md"] = "HTTP/1.0 200 OK\r\n\r\n" .. t.paragraphs(30) .. "\n### Far Down\n\n" .. t.paragraphs(30),
    ["/"] = "HTTP/1.0 200 OK\r\nContent-Type: text/html\r\n\r\n<p>words",
  })
  t.eq((t.start({ args = { "+MdRender pager", url .. "/a.md#far-down" } }):sees("Far Down")), 1)
  local editor = t.start({ args = {} }):cmd("MdRender pager " .. url .. "/")
  editor:wait("the message", function()
    return editor:notes():find("this is a web page (text/html)", 1, true)
  end)
end)

t.test("a file opens at its fragment, and piped text loses its colour codes", function()
  local files = { ["a.md"] = t.paragraphs(30) .. "\n### Far Down\n\n" .. t.paragraphs(30) }
  t.eq((pager(files, "a.md#far-down"):sees("Far Down")), 1)
  t.screen(t.start({ input = "\27[31mred\27[0m\n", args = { "+MdRender pager", "-" } }), { "  red" })
end)
