local t = require("support")

local function read(text, opts)
  local editor = t.start(vim.tbl_extend("force", { text = text }, opts or {}))
  editor:lua("_G.opened = {}; vim.ui.open = function(target) table.insert(_G.opened, target) end")
  return editor:cmd("MdRender " .. (opts and opts.view or "tab"))
end

for _, view in ipairs({ "float", "tab", "toggle", "pager" }) do
  t.test("za, <CR> and a click flip a fold in " .. view, function()
    local editor = read("> [!tip]- Title\n> inside\n", { view = view }):lacks("│ inside")
    editor:keys("za"):sees("│ inside")
    editor:keys("<CR>"):lacks("│ inside")
    editor:click("Title ▸"):sees("│ inside")
  end)
end

t.test("nested details fold on their own", function()
  local editor = read(
    "<details open><summary>Outer</summary>\n\n<details><summary>Inner</summary>\n\ndeep\n\n</details>\n</details>"
  )
  editor:lacks("deep"):go_to("Inner"):keys("za"):sees("│ │ deep")
  editor:go_to("Outer"):keys("za"):lacks("Inner"):keys("za"):sees("deep")
end)

t.test("a section folds up to the next heading of its level", function()
  local editor = read("### A\n\none\n\n#### Sub\n\ntwo\n\n### B\n\nthree\n", { view = "toggle" }):keys("za")
  t.screen(editor, { "  ◇ A ▸", "", "  ◇ B", "", "  three" })
  editor:keys("za"):sees("two")
end)

t.test("cut code expands and collapses", function()
  local editor = read("```\n" .. ("x"):rep(70) .. "END\n```")
  editor:sees("x…")
  editor:keys("<CR>"):sees("END")
  editor:keys("j", "<CR>"):lacks("END")
end)

t.test("a truncated table expands", function()
  local editor =
    read("| a | b |\n|-|-|\n| 1 | " .. ("word "):rep(20) .. "END |", { options = { table_overflow = "truncate" } })
  editor:lacks("END"):click("…"):sees("END")
end)

t.test("<Tab> visits each link once", function()
  local editor = read("x [a " .. ("long "):rep(15) .. "](#1) and [b](#2)\n\n[c](#3)")
  local function word(keys)
    return editor:keys(keys):get("vim.fn.expand('<cword>')")
  end
  t.eq({ word("<Tab>"), word("<Tab>"), word("<Tab>"), word("<Tab>"), word("2<S-Tab>") }, { "a", "b", "c", "c", "a" })
end)

t.test("anchors use GitHub's slugs, open folds and go back", function()
  local editor =
    read("[go](#foo-bar_-1)\n\n# Foo-bar_!\n\n" .. t.paragraphs(20) .. "\n<details>\n\n## Foo-bar_?\n\n</details>\n")
  t.has(editor:keys("<Tab>", "<CR>"):line(), "Foo-bar_?")
  t.eq(editor:keys("<BS>"):line(), "go")
  t.has(editor:keys("]h"):line(), "Foo-bar_?")
end)

t.test("footnotes jump both ways", function()
  local editor = read("claim[^a] more\n\n[^a]: proof\n\n" .. t.paragraphs(20))
  t.eq(editor:keys("<Tab>", "gx"):line(), "¹ proof")
  t.eq(editor:keys("0<Tab>", "<CR>"):get("vim.api.nvim_win_get_cursor(0)"), { 1, 7 })
end)

t.test("a relative link and a wikilink open in the same view", function()
  local files = {
    ["sub/o ther.md"] = "top\n\n## Part\n\n[[Note#Deep]]",
    [".obsidian/app.json"] = "{}",
    ["far/note.md"] = "x\n\n# Deep\n\nvim: set tw=7:",
  }
  local editor = read("[go](sub/o%20ther.md#part)", { files = files })
  local buf = editor:get("vim.api.nvim_get_current_buf()")
  t.eq(editor:click("go"):line(), "◆ Part")
  t.eq(editor:keys("<Tab>", "<CR>"):line(), "■ Deep")
  t.eq(
    editor:get("{ vim.fn.bufnr(), vim.fn.expand('%:t'), vim.fn.getbufvar(vim.fn.bufadd('far/note.md'), '&tw') }"),
    { buf, "note.md [render]", 0 }
  )
  t.eq(editor:keys("<BS>", "<BS>"):line(), "go")
  t.eq(editor:keys("]h"):line(), "Note > Deep")
  t.eq(editor:keys("q"):get("#vim.api.nvim_list_bufs()"), 1)
end)

t.test("only web and mail links are opened unasked", function()
  local editor = read(
    "x <https://a.example> <me@a.example> [s](ssh://host) [f](run.sh) [m](`touch%20pwned`.md)",
    { files = { ["run.sh"] = "" } }
  )
  editor:lua("_G.asked = 0; vim.fn.confirm = function() _G.asked = _G.asked + 1; return 2 end")
  for _ = 1, 5 do
    editor:keys("<Tab>", "gx")
  end
  t.eq(editor:get("{ _G.opened, _G.asked }"), { { "https://a.example", "mailto:me@a.example" }, 2 })
  t.has(editor:notes(), "no such file: `touch pwned`.md")
  t.eq(editor:file("pwned"), nil)
end)

t.test("hovering shows the URL", function()
  local editor = read("plain [label](https://example.com/page)")
  t.eq({ editor:mouse("move", "", "label"):sees("https://example.com/page") }, { 15, 37 })
  editor:mouse("move", "", "plain"):lacks("https://")
  editor:keys("<Tab>"):sees("https://")
  editor:keys("q"):lacks("https://", 30)
end)

t.test("]] and [[ move by heading, and gO lists them", function()
  local editor = read("x\n\n# One\n\na\n\n## Two\n\nb\n\n> ### Three\n")
  t.eq(
    { editor:keys("]]"):line(), editor:keys("2]]"):line(), editor:keys("[["):line() },
    { "■ One", "│ ◇ Three", "◆ Two" }
  )
  t.eq(editor:keys("gO"):sees("│     Three") + 1, (editor:sees("╰")))
  t.eq(editor:keys("k", "<CR>"):line(), "■ One")
end)

t.test("yc yanks the code as written", function()
  local code = "\tindented\n" .. ("long "):rep(30) .. "\n"
  local editor = read("> ```sh\n> " .. code:gsub("\n(.)", "\n> %1"):gsub("^\t", "a\t") .. "> ```"):keys('"ayc')
  t.eq(editor:get("vim.fn.getreg('a')"), "a" .. code)
end)

t.test("x ticks a task in the source, one undo step each", function()
  local editor = read("> - [ ] a\n>   - [x] b\n"):keys("x", "j", "x")
  editor:sees("☑ a")
  t.eq(editor:buffer_lines(1), { "> - [x] a", ">   - [ ] b" })
  t.eq(editor:keys("q", "u"):buffer_lines(), { "> - [x] a", ">   - [x] b" })
end)

t.test("inspect names the element, source and groups", function()
  local editor = read("a\n\n- **[b](u)**"):go_to("b"):cmd("MdRender inspect")
  for _, line in ipairs({ "element  list item", "source   doc.md:3", "groups   Bold MdRenderLink", "link     u" }) do
    editor:sees(line)
  end
end)

t.test("keys can be rebound or switched off, and g? lists them", function()
  local editor =
    read("> [!tip]- T\n> inside", { height = 40, options = { keys = { toggle_fold = "zz", close = false } } })
  editor:keys("zz"):sees("inside")
  t.eq(editor:get("{ vim.fn.maparg('za'), vim.fn.maparg('q') }"), { "", "" })
  editor:keys("g?"):sees("zz             Fold a callout")
  editor:lacks("Close"):keys("q"):lacks("Fold a callout"):sees("inside")
end)
