-- Text that is not clean UTF-8, in the views that decode it themselves. `print.lua` has that command's cases.
local t = require("support")

local JAPANESE = "日本語の文章です。これは試験のための文章です。"
local SHIFT_JIS = vim.iconv("- " .. JAPANESE .. "\n", "utf-8", "cp932")
local STRAY = "- [ ] café \255\n"

local function pager(opts, ...)
  return t.start(vim.tbl_extend("force", opts, { args = { "+MdRender pager", ... }, width = 70 }))
end

t.test("the pager keeps UTF-8 with a stray byte, and the file is written back as it was", function()
  local editor = pager({ text = STRAY }, "doc.md")
  editor:sees("café \u{fffd}")
  editor:keys("x"):sees("☑ café")
  editor:cmd("silent wall")
  t.eq(editor:file("doc.md"), (STRAY:gsub("%[ ", "[x")))
end)

t.test("the pager names its guess, and decodes a file again when it changes", function()
  local editor = pager({ text = SHIFT_JIS }, "doc.md")
  editor:sees("• " .. JAPANESE)
  editor:sees("doc.md (encoding guessed: Shift_JIS)")
  t.Editor.write(editor.dir .. "/doc.md", "- é, now in UTF-8\n")
  editor:sees("• é, now")
  editor:lacks("guessed")
end)

t.test("the pager reads UTF-16 without a mark from a pipe", function()
  pager({ input = vim.iconv("- é\r\n- b\r\n", "utf-8", "utf-16le") }, "-"):sees("• é")
end)

t.test("the pager refuses a binary file, and then quits with a failing status", function()
  for _, name in ipairs({ "a.md", "a.png" }) do
    local editor = pager({ files = { [name] = t.fixture("halves.png") } }, name)
    editor:sees("this is not a text file")
    editor:quits("q")
    t.eq(editor.rpc.exit.code, 1)
  end
end)

t.test("a fetched page is read in the charset that its server names", function()
  t.needs("curl")
  local url = require("support.server")({
    ["/a.md"] = "HTTP/1.0 200 OK\r\nContent-Type: text/markdown; charset=KOI8-R\r\n\r\n- \196\193 [b](b.md)",
    ["/b.md"] = "HTTP/1.0 200 OK\r\n\r\n" .. SHIFT_JIS,
  })
  local editor = pager({}, url .. "/a.md")
  editor:sees("• да")
  editor:keys("<Tab>", "<CR>"):sees("• " .. JAPANESE)
  editor:sees("guessed: Shift_JIS")
  editor:keys("<BS>"):lacks("guessed")
end)

t.test("an embedded note is decoded, or refused", function()
  local files = {
    ["a.md"] = SHIFT_JIS,
    ["b.md"] = vim.iconv("\u{feff}é", "utf-8", "utf-16be"),
    ["c.md"] = t.fixture("halves.png"),
  }
  local editor = t.start({ text = "![[a]]\n\n![[b]]\n\n![[c]]", files = files, width = 70 }):cmd("MdRender toggle")
  for _, text in ipairs({ "• " .. JAPANESE, "(encoding guessed: Shift_JIS)", "│ é", "c (not a text file)" }) do
    editor:sees(text)
  end
end)

t.test("a picker decodes a file, and names its guess", function()
  local runtime = { t.Editor.root, t.peer("snacks.nvim") }
  local editor = t.start({ runtime = runtime, files = { ["a.md"] = SHIFT_JIS }, width = 220, height = 30 })
  editor:lua(
    "require('snacks').setup({ picker = { preview = require('md-render.snacks').preview() } }); Snacks.picker.files()"
  )
  editor:sees("• " .. JAPANESE)
  editor:sees("encoding guessed: Shift_JIS")
end)
