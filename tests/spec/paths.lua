-- Paths as each platform spells them.
local t = require("support")

local PNG = t.fixture("halves.png")

t.test("a renamed source is followed, and saved under its new name", function()
  local editor = t.start({ files = { ["sub/a.md"] = "- a\n" }, args = { "sub/a.md" } }):cmd("vertical MdRender split")
  editor:cmd("file sub/b.md"):keys("Ab<Esc>", "<C-w>w"):cmd("write")
  t.eq(
    { editor:get("vim.fn.expand('%:t')"), editor:file("sub/b.md"), editor:notes() },
    { "b.md [render]", "- ab\n", "" }
  )
end)

t.test("a picture is found by a file address, also by gp", function()
  local dir = t.Editor.folder({ ["a &#%.png"] = PNG })
  local address = vim.uri_from_fname(dir .. "/a &#%.png")
  for _, url in ipairs({ address, (address:gsub("^file://", "file://localhost")) }) do
    local editor = t.start({ text = ("![a](%s)"):format(url) }):cmd("MdRender tab")
    editor:sees("▀")
    editor:keys("gp"):sees("72×36")
    editor:sees(("▀"):rep(40))
  end
end)

local function call(name, ...)
  return t.start():get(("require('md-render._paths').%s(...)"):format(name), ...)
end

t.test("on Windows a share is absolute, and a document may name only its own", function()
  if not t.is_windows then
    t.skip("only Windows has shares")
  end
  -- These only compute names, and touch no server.
  t.eq(call("absolute", [[\\server\share\a.md]], "C:/b"), "//server/share/a.md")
  t.eq(call("absolute", [[\a.md]], "C:/b"), "/a.md")
  t.eq(call("named_by_document", "a.png", [[\\server\share\docs]]), "//server/share/docs/a.png")
  t.eq(call("named_by_document", [[\\SERVER\share\a.png]], "//server/share/docs"), "//SERVER/share/a.png")
  for _, name in ipairs({ [[\\other\share\a]], "//other/share/a", [[/\other\share\a]], [[\\?\UNC\other\share\a]] }) do
    t.eq({ call("named_by_document", name, "C:/b"), call("named_by_document", name, "//server/share") }, {})
  end
end)

t.test("backslashes and case tell two files apart, except on Windows", function()
  t.eq(call("are_same", [[/a\b.md]], "/a/b.md"), t.is_windows)
  t.eq(call("are_same", "/a/É.md", "/a/é.md"), t.is_windows)
  t.eq({ call("is_below", "/a/b/c", "/a/b/"), call("is_below", "/a/bc", "/a/b") }, { true, false })
end)
