local t = require("support")

local CLEAN = "---\ntitle: é\n---\n### Café\n\n- one\n  two\n\n```\na\n```\n"
local SHOWN = { "  Properties", "  title: é", "", "  ◇ Café", "", "  • one two", "", "   a" }

local function utf16(order)
  return vim.iconv("\u{feff}" .. CLEAN, "utf-8", "utf-16" .. order)
end

local SAVED = {
  ["a BOM"] = "\u{feff}" .. CLEAN,
  ["UTF-16LE"] = utf16("le"),
  ["UTF-16BE"] = utf16("be"),
  ["Latin-1"] = vim.iconv(CLEAN, "utf-8", "latin1"),
  CRLF = CLEAN:gsub("\n", "\r\n"),
  CR = CLEAN:gsub("\n", "\r"),
  ["mixed line ends"] = CLEAN:gsub("\n", "\r\n", 4):gsub("one\n", "one\r"),
  ["no last newline"] = CLEAN:sub(1, -2),
  tabs = CLEAN:gsub("%- one\n  ", "-\tone\n\t"),
}

for name, bytes in vim.spairs(SAVED) do
  t.test(name .. " renders like a clean file, from a file and from a pipe", function()
    t.screen(t.start({ files = { ["READ ME%#.MD"] = bytes }, args = { "+MdRender pager", "READ ME%#.MD" } }), SHOWN)
    t.screen(t.start({ input = bytes, args = { "+MdRender pager", "-" } }), SHOWN)
  end)
end

t.test("the library takes a BOM and any line ends", function()
  local editor = t.start():cmd("set fillchars=eob:\\ ")
  for _, name in ipairs({ "a BOM", "CRLF", "CR", "mixed line ends" }) do
    editor:lua("require('md-render').render(0, ...)", SAVED[name])
    t.screen(editor, SHOWN)
    t.eq(
      editor:get("require('md-render').preview.build_content(vim.split(..., '\\n')).lines[6]", SAVED[name]),
      SHOWN[6]
    )
  end
end)

t.test("Shift-JIS renders where 'fileencodings' says so", function()
  local args = { "--cmd", "set fileencodings=utf-8,cp932", "+MdRender pager", "a.md" }
  t.screen(t.start({ files = { ["a.md"] = "- \147\250\150\123" }, args = args }), { "  • 日本" })
end)

t.test("Windows-1252 punctuation survives being read as Latin-1", function()
  t.screen(t.start({ text = "\147a\148 \150 \128" }):cmd("MdRender toggle"), { "  “a” – €" })
end)

t.test("decomposed accents are one letter, also in anchors", function()
  local editor = t.start({ text = "[go](#café)\n\n### Cafe\u{301}\n" }):cmd("MdRender toggle")
  t.eq(editor:keys("<Tab>", "<CR>"):line(), "◇ Cafe\u{301}")
end)

t.test("invalid bytes and NUL are shown, and a task beside them is not damaged", function()
  local editor =
    t.start({ files = { ["a.md"] = "- [ ] a\255b\0c" }, args = { "--cmd", "set fileencodings=", "-b", "a.md" } })
  t.screen(editor:cmd("MdRender toggle"):keys("x"), { "  ☑ a�b�c" })
  t.eq(editor:buffer_lines(1), { "- [x] a\255b\0c" })
end)

t.test("no escape sequence reaches the terminal, from text, links or file names", function()
  local name, attack = "\27]0;NAME\7%{system('touch pwned')}.md", "\27]0;TITLE\7 &#27;]0;TITLE&#7; \194\157"
  local text = ("%s\n\n[l](<https://a.example/&#27;\\&#27;]0;URL&#7;>)\n\n```%s\n%s\n```\n\n![%s](x)"):format(
    attack,
    attack,
    attack,
    attack
  )
  local terminal = require("support.terminal").start({ files = { [name] = text }, args = { name } })
  for _, view in ipairs({ "inline", "float", "float", "split", "tab" }) do
    terminal:cmd("MdRender " .. view):cmd("redraw")
  end
  terminal:type("\t"):wait("the link", function()
    return terminal:output():find("https://a.example/%1B", 1, true)
      and terminal:output():find("␛]0;TITLE␇", 1, true)
  end)
  t.eq({
    terminal:output():find("\27]0;[A-Z]"),
    terminal:output():find("\194\157"),
    (vim.uv.fs_stat(terminal.dir .. "/pwned")),
  }, {})
end)

t.test("a modeline in rendered text is not run", function()
  local editor = t.start({ text = "v&#105;m: set tw=7:" }):cmd("MdRender toggle"):cmd("edit!"):cmd("doautocmd BufEnter")
  editor:sees("vim: set tw=7:")
  t.eq(editor:get("vim.bo.textwidth"), 0)
end)

t.test("a document past the size limit gets a message", function()
  local editor = t.start():cmd("syntax off | set filetype=markdown")
  editor:lua("vim.api.nvim_buf_set_lines(0, 0, -1, false, vim.fn['repeat']({ ('x'):rep(1023) }, 17 * 1024))")
  t.eq(
    { editor:cmd("MdRender split"):notes(), editor:get("vim.fn.winnr('$')") },
    { "md-render: the document has more than 16 MB or 1000000 lines", 1 }
  )
end)

for name, text in vim.spairs(require("support.hostile")(100000)) do
  t.test("survives " .. name, function()
    -- The highlighter that 0.12's ftplugin starts does not survive them all.
    local editor =
      t.start({ text = "- top\n\n" .. text, args = { "--cmd", "syntax off | filetype plugin off", "doc.md" } })
    editor
      :cmd("set nowrap | MdRender inline")
      :cmd("vert MdRender split")
      :keys("3GA", "x", "<Esc>", "gg")
      :sees("• top")
    t.eq(editor:notes(), "")
  end)
end
