-- What the inline view has in common with the pages.
local t = require("support")

local function inline(text, options, setup)
  local editor = t.start({
    text = text .. "\n\nend",
    width = 40,
    height = 30,
    options = { inline = options },
    files = { ["p.png"] = t.fixture("halves.png") },
  })
  return editor:cmd("set fillchars=eob:\\ | $"):cmd(setup or ""):cmd("MdRender inline")
end

local function shows(editor, lines)
  editor:sees(lines[#lines])
  t.screen(editor, vim.list_extend(lines, { "", "end" }))
end

for name, case in
  vim.spairs({
    ["inline HTML"] = {
      "<kbd>C</kbd> <b>b</b> H<sub>2</sub>O\n<a href=u>l</a> Vec<T>",
      { "C b H₂O", "→ l Vec<T>" },
    },
    details = {
      "<details><summary>More</summary>\n\n*in*\n\n</details>\n\nx",
      { "▼ More", "", "in", "", ("─"):rep(40), "", "x" },
    },
    footnotes = { "a[^y] b[^x][^y]\n\n[^x]: *X*\n[^y]: Y", { "a² b¹ ²", "", "¹ X", "² Y" } },
    ["front matter"] = { "---\ntitle: *T*\n---", { "Properties", "title: *T*", ("─"):rep(40) } },
    numbers = { "9. a\n9. b\n   1) c\n   1) d", { "9. a", "10. b", "   1) c", "   2) d" } },
    ["picture labels"] = { "x ![](a%20b.png)[![c](d)](e)", { "x ▣ a b.png ▣ c" } },
  })
do
  t.test(name, function()
    shows(inline(case[1]), case[2])
  end)
end

t.test("tags style their text", function()
  local editor = inline("<b>strong</b> <kbd>key</kbd>")
  t.eq(editor:style_of("strong").bold, true)
  t.eq(editor:style_of("key").background, editor:colour("MdRenderKey", "bg"))
end)

t.test("a picture keeps the indent of its list and the bar of its quote", function()
  local editor = inline("> - ![a](p.png)")
  t.eq({ editor:sees("│   ▀▀▀▀") }, { 2, 1 })
end)

t.test("a picture in a footnote shows inline and on the page", function()
  local editor = inline("a[^1]\n\n[^1]: ![b](p.png)")
  editor:sees("▀▀▀▀")
  editor:cmd("MdRender inline off"):lacks("▀"):cmd("MdRender toggle"):sees("▀▀▀▀")
end)

t.test("code has the page's colours, with no parser and no syntax", function()
  local editor = inline("```rust\nreturn 'x' + \"text\";\n```", nil, "lua vim.treesitter.stop(); vim.cmd('syntax off')")
  editor:wait("colours", function()
    return editor:style_of("text").foreground == editor:colour("String")
  end)
  t.eq(editor:style_of("return").bold, true)
  editor:cmd("2s/return/\\/\\/ return/ | $"):wait("the colour of a comment", function()
    return editor:style_of("text").foreground == editor:colour("Comment")
  end)
end)

t.test("a wrapped quote keeps its bar, and a wrapped item hangs", function()
  local words = "one two three four five six seven eight nine"
  local editor = inline(("> %s\n\n- %s\n\n> 1. %s"):format(words, words, words), nil, "set linebreak breakindent")
  shows(editor, {
    "│ one two three four five six seven",
    "│ eight nine",
    "",
    "• one two three four five six seven",
    "  eight nine",
    "",
    "│ 1. one two three four five six seven",
    "│    eight nine",
  })
  local pattern = editor:cmd("MdRender inline off"):get("vim.bo.formatlistpat")
  t.eq(editor:get("vim.wo.breakindentopt"), "")
  t.eq(editor:cmd("enew | setfiletype markdown"):get("vim.bo.formatlistpat"), pattern)
end)

t.test("text is indented by the level of its heading", function()
  local editor = inline("# A\na\n## B\n- b\n# C\nc", { indent = 2 })
  for text, col in pairs({ ["■ A"] = 1, a = 3, ["◆ B"] = 3, ["• b"] = 5, ["■ C"] = 1 }) do
    t.eq({ text, (select(2, editor:sees(text))) }, { text, col })
  end
end)

t.test("the longest pattern for a destination picks a link's icon", function()
  local icons = { ["^https"] = "W", ["^https://a%.bc"] = { icon = "A", hl = "ErrorMsg" } }
  local editor = inline("[x](https://a.bc) [y](https://d.ef)\n[z](u)", { link_icons = icons })
  shows(editor, { "A x W y", "→ z" })
  t.eq(editor:style_of("A x").foreground, editor:colour("ErrorMsg"))
end)

t.test('"*" stands for every filetype', function()
  local options = { filetypes = { "*" }, inline = { filetypes = { "*" } } }
  local editor = t.start({ files = { ["a.txt"] = "top\n- a" }, options = options }):cmd("edit a.txt")
  editor:sees("• a")
  t.eq(editor:cmd("MdRender toggle"):get("vim.bo.filetype"), "md-render")
end)
