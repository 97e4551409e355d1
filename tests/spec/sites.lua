-- The notations of documentation sites, where the editor has a part in them. The core's snapshots have the rest.
local t = require("support")

local ADMONITION = '!!! tip "Look"\n\n    Stay **off**.\n'

local function toggled(name, text, options)
  return t.start({ files = { [name] = text }, args = { name }, options = options }):cmd("MdRender toggle")
end

for _, name in ipairs({ "a.mdx", "a.qmd", "a.Rmd", "a.mdown", "a.mkd" }) do
  t.test(name .. " is Markdown", function()
    t.screen(toggled(name, ADMONITION), { "  │ ✦ Look", "  │ Stay off." })
  end)
end

t.test("the filetypes of Markdown's dialects need no set-up, and others are told the option", function()
  local editor = t.start({ files = { ["a.txt"] = "CO~2~" }, args = { "a.txt" } })
  for filetype, shown in pairs({
    mdx = "CO~2~",
    ["markdown.gfm"] = "CO~2~",
    quarto = "CO₂",
    rmd = "CO₂",
    pandoc = "CO₂",
    ["markdown.pandoc"] = "CO₂",
  }) do
    editor:cmd("noautocmd set filetype=" .. filetype):cmd("MdRender tab")
    t.eq(editor:buffer_lines(), { "  " .. shown })
    editor:keys("q")
  end
  editor:cmd("set filetype=text"):cmd("MdRender")
  t.has(editor:notes(), "`filetypes`")
end)

t.test("the notations option switches each by name", function()
  local editor = toggled("a.md", ADMONITION .. "\n10^3^", { notations = { mkdocs = false, script = true } })
  editor:sees("10³")
  editor:sees('!!! tip "Look"')
end)

t.test("every name of the notations option is in the help", function()
  local names = t.start():get("require('md-render._native').load().notation_names()")
  assert(#names > 30)
  for _, name in ipairs(names) do
    t.has(table.concat(vim.fn.readfile(t.Editor.root .. "/doc/md-render.txt"), "\n"), "\n`" .. name .. "`")
  end
end)

t.test("a name that is no notation is reported once, and ignored", function()
  local editor = toggled("a.md", "---\na: b\n---", { notations = { front_matter = false } }):lacks("---")
  t.eq(editor:cmd("MdRender toggle | MdRender float"):notes(), "md-render: unknown option `notations.front_matter`")
end)

for _, view in ipairs({ "toggle", "inline" }) do
  t.test(view .. " follows a later setup() in how it reads the text", function()
    local editor = t.start({ text = "top\n\n==marked==\n\n- [!] task" }):cmd("MdRender " .. view):lacks("==")
    local while_hidden = view == "toggle" and "MdRender toggle" or ""
    editor:cmd(while_hidden)
    editor:lua("require('md-render').setup({ notations = { highlight = false }, tasks = { ['!'] = { icon = '@' } } })")
    editor:cmd(while_hidden):sees("==marked==")
    editor:sees("@ task")
  end)
end

t.test("a link pattern is refused if any part of it is malformed", function()
  local function problems(pattern)
    return t.start()
      :cmd(("lua require('md-render').setup({ inline = { link_icons = { [%q] = 'x' } } })"):format(pattern))
      :notes()
  end
  for _, pattern in ipairs({ "^https://github[", "^x%", "^x(a", "^x)", "^x%b(", "^x%fa", "^x%1", "^x[^]" }) do
    t.has(problems(pattern), "must be a Lua pattern")
  end
  for _, pattern in ipairs({ "^https?://[^/]+%.org", "[]]", "[%]]", "%b()", "%f[%w](a)%1", "%(" }) do
    t.eq(problems(pattern), "")
  end
end)

t.test("an indented body has the colour of text in the inline view", function()
  local editor = t.start({ text = "top\n\n" .. ADMONITION })
    :cmd("highlight markdownCodeBlock guifg=red | MdRender inline")
  editor:sees("Stay off.")
  t.eq(editor:style_of("Stay").foreground, editor:colour("Normal", "fg"))
end)

t.test("a tab folds", function()
  local editor = toggled("a.md", '=== "A"\n    one\n=== "B"\n    two\n')
  t.screen(editor:keys("za"), { "  ▶ A", "", "  ▼ B", "  │ two" })
end)

t.test("line numbers are shown and not yanked, and a marked line stands out", function()
  local editor = toggled("a.md", '```c linenums="9" {2}\none\ntwo\n```')
  t.screen(editor, { "   c", "    9  one", "   10  two" })
  t.eq(editor:style_of("two").background, editor:colour("MdRenderCodeMarked", "bg"))
  t.eq(editor:style_of("one").background, editor:colour("MdRenderCodeBlock", "bg"))
  t.eq(vim.trim(editor:keys("Gyy"):get("vim.fn.getreg()")), "two")
  editor:cmd("MdRender toggle"):keys("gg"):cmd("MdRender inline"):sees("10  two")
  t.eq(editor:style_of("two").background, editor:colour("MdRenderCodeMarked", "bg"))
end)

t.test("a table of contents follows the headings, and leads to them", function()
  local editor = t.start({ text = "[TOC]\n\n### One\n", width = 80 }):cmd("vertical MdRender split")
  editor:sees("• One")
  editor:keys("Go### Two<Esc>"):sees("• Two")
  t.has(editor:keys("<C-w>w"):go_to("• Two"):keys("w", "<CR>"):line(), "◇ Two")
end)

t.test("the API reads them too", function()
  local lines = t.start():lua(
    [[
    local builder = require("md-render").ContentBuilder.new()
    builder:render_document(vim.split(..., "\n"), { max_width = 20, indent = "" })
    return vim.tbl_map(vim.trim, builder:result().lines)
  ]],
    ADMONITION .. "\n``` showLineNumbers=true\n\\(x\\)\n```"
  )
  t.eq(lines, { "│ ✦ Look", "│ Stay off.", "", "1  \\(x\\)" })
end)

t.test("a sign in a folder above turns a dialect on, and inspect says so", function()
  local files = { ["v/.obsidian/app.json"] = "", ["v/deep/a.md"] = "A line. ^id-7", ["b.md"] = "git log ^master" }
  local editor = t.start({ files = files, args = { "v/deep/a.md" } }):cmd("MdRender toggle")
  t.screen(editor, { "  A line." })
  editor:cmd("MdRender inspect"):sees(t.shown_path("dialect  Obsidian, by v/.obsidian"))
  editor:keys("q"):cmd("edit b.md | MdRender inspect"):sees("dialect  none")
  t.eq(editor:keys("q"):cmd("MdRender toggle"):line(), "git log ^master")
end)

t.test("typing an unmistakable form turns its dialect on", function()
  local editor = t.start({ text = "import A from 'b'\n\ntext", width = 80 }):cmd("vertical MdRender split")
  editor:sees("import A")
  editor:cmd("call append('$', ['', '<Note>', 'c', '</Note>'])")
  t.eq(editor:buffer_lines(2)[1], "text")
  editor:cmd("MdRender inspect"):sees("MDX, by its use on line 5")
end)

t.test("an abbreviation shows its text under the cursor", function()
  local editor = toggled("a.md", "A TUI, TUIs\n\n" .. t.paragraphs(30) .. "\n*[TUI]: Text user interface")
  editor:go_to("TUI,"):sees("Text user interface")
  editor:go_to("TUIs"):lacks("Text user interface")
end)

t.test("single line breaks are kept in a vault, unless it or the option says no", function()
  local function shown(settings, line_breaks)
    local files = { ["v/a.md"] = "one\ntwo", ["v/.obsidian/app.json"] = settings }
    local editor = t.start({ files = files, args = { "v/a.md" }, options = { line_breaks = line_breaks } })
    return #editor:cmd("MdRender toggle"):buffer_lines()
  end
  local STRICT = '{ "strictLineBreaks": true }'
  t.eq({ shown("{}"), shown("broken"), shown(STRICT), shown("{}", false), shown(nil) }, { 2, 2, 1, 1, 1 })
  t.eq({ shown(STRICT, true), shown(nil, true) }, { 2, 2 })
end)
