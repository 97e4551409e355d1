-- Notes that are embedded in others.
local t = require("support")

local NOTE = "---\nkey: value\n---\nFirst ^one\n\n- a\n- b\n\n^list\n\n### Part\nInside\n\n### Next\nOutside\n"

local function vault(text, files, command)
  files = vim.tbl_extend(
    "force",
    { ["v/.obsidian/app.json"] = "{}", ["v/a.md"] = text, ["v/deep/Note.md"] = NOTE },
    files or {}
  )
  return t.start({ files = files, args = { "v/a.md" }, height = 24 }):cmd(command or "MdRender toggle")
end

local function write(editor, path, text)
  t.Editor.write(editor:get("vim.fn.getcwd()") .. "/" .. path, text)
end

t.test("a section or block stands behind a bar with the note's name", function()
  t.screen(vault("![[Note#Part]]\n![[note#^one]]\n![[Note#^list|alias]]"), {
    "  │ 📎 Note > Part",
    "  │ ◇ Part",
    "  │",
    "  │ Inside",
    "",
    "  │ 📎 note > ^one",
    "  │ First",
    "",
    "  │ 📎 alias",
    "  │ • a",
    "  │ • b",
  })
end)

t.test("a whole note comes without its properties, and its name leads to its file", function()
  local editor = vault("top\n\n![[Note]]")
  editor:sees("Outside")
  editor:lacks("value")
  editor:go_to("Note"):sees(t.shown_path("v/deep/Note.md"))
  editor:keys("<CR>"):sees("value")
end)

t.test("a link to a block id leads to its line", function()
  t.has(vault("[[Note#^one]]"):go_to("Note"):keys("<CR>"):line(), "First")
end)

t.test("a sleeping view watches no note, and shows a change when it wakes", function()
  local function polls(editor)
    return editor:lua([[
      local count = 0
      vim.uv.walk(function(handle)
        count = count + (handle:get_type() == "fs_poll" and handle:is_active() and 1 or 0)
      end)
      return count
    ]])
  end
  local editor = vault("top\n\n![[Note#Part]]", nil, "MdRender toggle")
  t.eq(polls(editor), 1)
  t.eq(polls(editor:cmd("MdRender toggle")), 0)
  write(editor, "v/deep/Note.md", "### Part\nChanged")
  editor:cmd("MdRender toggle"):sees("│ Changed")
  t.eq(polls(editor), 1)
end)

for _, command in ipairs({ "MdRender toggle", "MdRender inline", "MdRender float" }) do
  t.test(command .. " follows a note that changes, comes and goes", function()
    local editor = vault("top\n\n![[Note#Part]]\n\n![[New]]", nil, command)
    editor:sees("│ Inside")
    editor:sees("(no such note)")
    write(editor, "v/deep/Note.md", "### Part\nChanged")
    editor:sees("│ Changed")
    write(editor, "v/New.md", "Fresh")
    editor:sees("│ Fresh")
    editor:lua("os.remove('v/deep/Note.md')")
    editor:sees("Part (no such note)")
  end)
end

t.test("an embed that is typed appears, also of the document's own unsaved text", function()
  local editor = vault("### Own\nMine\n\n### End", nil, "vertical MdRender split")
  editor:keys("Go![[Note#Next]]<CR>![[#Own]]<Esc>"):sees("│ Outside")
  editor:sees("│ Mine")
  editor:keys("2GA too<Esc>"):sees("│ Mine too")
end)

t.test("what cannot be embedded is a link with the cause", function()
  local editor = vault("![[a]]\n![[Note#None]]\n![[Big]]\n![[../secret]]\n![[Leak]]\n![[plain.txt]]\n![[1]]", {
    ["secret.md"] = "SECRET",
    ["v/plain.txt"] = "SECRET",
    ["v/Big.md"] = ("big "):rep(70000),
    ["v/1.md"] = "![[2]]",
    ["v/2.md"] = "![[3]]",
    ["v/3.md"] = "![[4]]",
    ["v/4.md"] = "SECRET",
  }, "lua vim.uv.fs_symlink('../secret.md', 'v/Leak.md')")
  -- Windows lets only some users make a link.
  local has_link = vim.uv.fs_stat(editor.dir .. "/v/Leak.md")
  editor:cmd("MdRender toggle"):lacks("SECRET")
  for _, cause in ipairs({
    "a (it embeds itself)",
    "None (no such heading)",
    "Big (larger than 256 KB)",
    "secret (outside the vault)",
    has_link and "Leak (outside the vault)" or "Leak (no such note)",
    "txt (not Markdown)",
    "4 (more than 3 notes deep)",
  }) do
    editor:sees(cause)
  end
end)

t.test("outside a vault, only the document's folder is read", function()
  local files = {
    ["docs/a.md"] = "![[sub/b]]\n![[../c]]",
    ["docs/sub/b.md"] = "![[d]]",
    ["docs/sub/d.md"] = "Deep",
    ["c.md"] = "SECRET",
  }
  local editor = t.start({ files = files, args = { "+MdRender pager", "docs/a.md" } })
  editor:sees("│ │ Deep")
  editor:sees("(outside the document's folder)")
  editor:lacks("SECRET")
end)

t.test("notes that multiply stop at the limit", function()
  local editor = vault(("![[x]]\n"):rep(200), { ["v/x.md"] = ("![[y]]\n"):rep(200), ["v/y.md"] = ("word "):rep(200) })
  editor:sees("y (more than 2 MB of notes)")
end)

t.test("a task in a note cannot be ticked from outside", function()
  local editor = vault("![[Tasks]]", { ["v/Tasks.md"] = "- [ ] open" }):go_to("open"):keys("x")
  t.has(editor:notes(), "no task here")
end)

t.test("the API embeds notes when it is given a folder", function()
  local editor = vault("", nil, "")
  local render = [=[
    local builder = require("md-render").ContentBuilder.new()
    builder:render_document({ "![[Note#^one]]" }, { indent = "", buf_dir = ... })
    return builder:result().lines
  ]=]
  t.eq(editor:lua(render, editor:get("vim.fn.getcwd()") .. "/v"), { "│ 📎 Note > ^one", "│ First" })
  t.eq(editor:lua(render), { "📎 Note > ^one" })
end)

t.test("a name is found in any case, composed or not", function()
  local files = { ["v/deep/Über.md"] = "composed", ["v/deep/Cafe\u{301}.md"] = "decomposed" }
  local editor = vault("![[über]]\n\n![[DEEP/café]]", files)
  t.screen(editor, { "  │ 📎 über", "  │ composed", "", "  │ 📎 DEEP/café", "  │ decomposed" })
end)

t.test("a path with folders starts at the root of the vault, unless it starts with a dot", function()
  local files = { ["v/.obsidian/app.json"] = "{}", ["v/x/n.md"] = "root", ["v/in/x/n.md"] = "beside" }
  files["v/in/a.md"] = "![[x/n]]\n\n![[./x/n]]"
  local editor = t.start({ files = files, args = { "v/in/a.md" } }):cmd("MdRender toggle")
  t.screen(editor, { "  │ 📎 x/n", "  │ root", "", "  │ 📎 ./x/n", "  │ beside" })
end)

t.test("in a vault, a task of any state can be ticked", function()
  local editor = vault("- [b] marked"):go_to("marked"):keys("x")
  t.screen(editor, { "  ☑ marked" })
end)
