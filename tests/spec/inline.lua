local t = require("support")

local RULE = ("─"):rep(40)

-- The cursor rests on a first line of its own, which shows its source.
local function inline(text, options, setup)
  local editor = t.start({
    text = "top\n\n" .. text,
    width = 40,
    options = { inline = options },
    files = { ["p.png"] = t.fixture("halves.png") },
  })
  return editor:cmd("set fillchars=eob:\\ "):cmd(setup or ""):cmd("MdRender inline")
end

local function shows(editor, lines)
  t.screen(editor, vim.list_extend({ "top", "" }, lines))
end

for name, case in
  vim.spairs({
    headings = { "# One #\n### *Three*\nTwo\n---", { "■ One", "◇ Three", "◆ Two", RULE } },
    ["rules, bullets and tasks"] = {
      "***\n- a\n  * b\n1. [x] c\n- [ ] d\n- [-] e",
      { RULE, "• a", "  ◦ b", "1. ☑ c", "☐ d", "⊟ e" },
    },
    ["quotes and callouts"] = {
      "> a\n> > b\nlazy\n\n> [!NOTE]\n> c\n\n> [!tip]- A *title*",
      { "│ a", "│ │ b", "lazy", "", "│ ℹ Note", "│ c", "", "│ ✦ A title" },
    },
    directives = { ":::note warn\na\n:::", { "▲ Warning", "a", RULE } },
    code = { "- a\n  ```lua\n  x = '*y*'\n\n  ```\nend", { "• a", "  lua", "  x = '*y*'", "", "end" } },
    ["emphasis and text"] = { "**a** _b_ ~~c~~ `d` ==e==\n\\* &lt; :tada: $x^2$", { "a b c d e", "* < 🎉 x²" } },
    links = {
      "[a *b*](https://c.de) [r]\n[[P|alias]] <https://f.gh>\n\n[r]: u",
      { "↗ a b → r", "→ alias ↗ https://f.gh", "", "[r]: u" },
    },
    ["false markup"] = {
      "slot[idx] ~5 min a == b\n**$5**/**$10** [x][y]",
      { "slot[idx] ~5 min a == b", "$5/$10 [x][y]" },
    },
    tables = {
      "x\n\na|**日本**\n-|-:\n|[l](u)   |1|",
      {
        "x",
        "┌─────┬──────┐",
        "│ a   │ 日本 │",
        "├─────┼──────┤",
        "│ → l │    1 │",
        "└─────┴──────┘",
      },
    },
    ["block math"] = { "$$\n\\frac{a}{b}\n$$", { " a", "───", " b" } },
  })
do
  for highlighter, setup in
    vim.spairs({ none = "syntax off", regex = "", ["tree-sitter"] = "lua vim.treesitter.start()" })
  do
    t.test(("%s, with highlighter %s"):format(name, highlighter), function()
      local editor = inline(case[1], nil, setup)
      editor:sees(case[2][#case[2]])
      shows(editor, case[2])
      t.eq(editor:get("vim.bo.modified"), false)
    end)
  end
end

t.test("a highlighter that starts later does not conceal either, and does again afterwards", function()
  local editor = inline("slot[idx]"):cmd("lua vim.treesitter.start()"):keys("l")
  shows(editor, { "slot[idx]" })
  editor:cmd("MdRender inline off"):cmd("set conceallevel=2"):sees("slotidx")
end)

t.test("headings, code and callouts have backgrounds to the edge", function()
  local editor = inline("## H\n\n- a\n  ```\n  x\n\n  ```\n\n> [!tip]")
  local function background(row, col)
    return editor.screen:attributes_at(row, col).background
  end
  t.eq({ background(3, 1), background(3, 40), background(10, 40) }, {
    editor:colour("MdRenderH2Bg", "bg"),
    editor:colour("MdRenderH2Bg", "bg"),
    editor:colour("MdRenderAlertTipBg", "bg"),
  })
  for row = 6, 8 do
    t.eq(
      { background(row, 2) == background(row, 3), background(row, 3), background(row, 40) },
      { false, editor:colour("MdRenderCodeBlock", "bg"), background(row, 3) }
    )
  end
end)

for level = 0, 3 do
  t.test("nothing is doubled at conceallevel " .. level, function()
    local editor =
      inline("# H\n\n- [l](u) slot[i]", nil, "lua vim.treesitter.start()"):cmd("setlocal conceallevel=" .. level)
    shows(editor, level < 2 and { "# H", "", "• [l](u) slot[i]" } or { "■ H", "", "• → l slot[i]" })
  end)
end

t.test("the cursor's line and a selection show their source", function()
  local editor = inline("- *a*\n- *b*\n- *c*"):keys("3G")
  shows(editor, { "- *a*", "• b", "• c" })
  shows(editor:keys("j"), { "• a", "- *b*", "• c" })
  shows(editor:keys("V", "j"), { "• a", "- *b*", "- *c*" })
  shows(editor:keys("<Esc>", "o", "- **d**", "<Esc>", "gg"), { "• a", "• b", "• c", "• d" })
end)

t.test("options reveal whole elements, dim markup and choose modes", function()
  local editor = inline("> *a*\n> b", { reveal = "element", dim = true, modes = { "n" } }):keys("3G")
  shows(editor, { "> *a*", "> b" })
  t.eq(editor:style_of("*a").foreground, editor:colour("MdRenderMuted"))
  editor:keys("gg"):sees("│ a")
  editor:keys("i"):sees("> *a*")
  editor:keys("<Esc>"):sees("│ a")
end)

local WIDE = "| a | b |\n|-|-|\n| 1 | " .. ("word "):rep(9) .. "|\n\nend"

t.test("a table wider than the window wraps its cells, and the cursor's row shows its source", function()
  local editor = inline(WIDE)
  local lines = {
    "┌───┬" .. ("─"):rep(34) .. "┐",
    "│ a │ b" .. (" "):rep(32) .. "│",
    "├───┼" .. ("─"):rep(34) .. "┤",
  }
  vim.list_extend(lines, {
    "│ 1 │ " .. ("word "):rep(6) .. "   │",
    "│   │ word word word" .. (" "):rep(19) .. "│",
    "└───┴" .. ("─"):rep(34) .. "┘",
    "end",
  })
  table.insert(lines, 1, "top")
  t.screen(editor, lines)
  editor:keys("5G"):sees("| 1 | word")
  editor:sees("│ a │ b")
  t.screen(editor:keys("G"), lines)
end)

t.test("keep_heights adds and hides no line", function()
  local text = "# H\n\n| a |\n|-|\n\n![p](p.png)\n\n[" .. ("x"):rep(34) .. "](u)\n\n" .. WIDE
  local function end_row(editor)
    return (editor:resize(40, 30):sees("end"))
  end
  local editor = inline(text, { keep_heights = true, elements = { heading = { rule = true } } })
  vim.wait(200)
  t.eq(end_row(editor), end_row(editor:cmd("MdRender inline off")))
end)

t.test("elements can be restyled or switched off", function()
  local elements = {
    heading = { icon = { "1", "2" }, rule = true, hl = "String" },
    bullet = { icon = "+" },
    emphasis = false,
    link = { icon = "" },
  }
  local editor = inline("## H\n- *a* [l](u)", { elements = elements })
  shows(editor, { "2 H", RULE, "+ *a* l" })
  t.eq(editor:style_of("H").foreground, editor:colour("String"))
end)

t.test("handlers extend or replace marks, and one that fails is named once", function()
  local editor = inline("# H\n- a\n\n> q")
  editor:lua([[require("md-render").setup({ inline = { handlers = {
    heading = function(buf, first, last, element)
      return { { row = element.row, col = 0, opts = { virt_text = { { ("%d %d %s"):format(buf, first, last > 2) } } } } }
    end,
    bullet = function() return {}, true end,
    quote = function() error("oops", 0) end,
  } } })]])
  shows(editor:keys("x", "u"), { "■ H 1 0 true", "- a", "", "│ q" })
  t.eq(editor:notes(), "md-render: the handler for `quote` failed: oops")
  editor:cmd("MdRender inline off"):lacks("true")
end)

t.test("pictures and diagrams hang below their line", function()
  local editor = inline("![a](p.png)\n\n```mermaid\ngraph LR\nA --> B\n```\n\n![b](none.png)"):resize(40, 24)
  t.eq({ editor:sees("▀▀▀▀▀▀▀▀") }, { 4, 1 })
  editor:sees("│ A ├")
  editor:sees("no such file")
end)

t.test("two windows have their own width and cursor, and get their options back", function()
  local editor = inline("---\n\n*a*"):resize(61, 16):cmd("20vsplit"):keys("G")
  t.eq(
    { editor.screen:lines()[3], editor.screen:lines()[5] },
    { ("─"):rep(20) .. "│" .. RULE, "*a*" .. (" "):rep(17) .. "│a" }
  )
  t.eq(editor:cmd("enew"):get("vim.wo.conceallevel"), 0)
  editor:cmd("buffer 1"):cmd("MdRender inline off")
  t.eq(
    editor:get(
      "{ vim.fn.getwinvar(1, '&cole'), vim.fn.getwinvar(2, '&cole'), vim.api.nvim_buf_get_extmarks(1, -1, 0, -1, {}) }"
    ),
    { 0, 0, {} }
  )
end)

t.test("by option it is on at once, even in a window opened without autocommands", function()
  local editor = t.start({ files = { ["a.md"] = "x\n\n- a" }, options = { inline = { filetypes = { "markdown" } } } })
  editor:lua("local buf = vim.fn.bufadd('a.md'); vim.fn.bufload(buf); vim.cmd('noautocmd buffer ' .. buf)")
  editor:sees("• a")
  editor:cmd("edit!"):sees("• a")
end)

t.test("only the rows on screen have marks", function()
  local editor = inline(("- *a*\n"):rep(5000) .. "- last\n\nend"):keys("G")
  editor:sees("• last")
  assert(editor:get("#vim.api.nvim_buf_get_extmarks(0, -1, 0, -1, {})") < 200)
end)

t.test("a style is one undo step and repeats with a dot", function()
  local editor = t.start({ text = "one two three" }):cmd("map gb <Plug>(md-render-bold)")
  t.eq(editor:keys("lgb"):line(), "**one** two three")
  t.eq(editor:keys("$", "."):line(), "**one** two **three**")
  t.eq(editor:keys("."):line(), "**one** two three")
  t.eq(editor:keys("u", "u"):line(), "**one** two three")
  t.eq(editor:keys("0"):cmd("MdRender style code"):line(), "`one` two three")
end)

t.test("a style takes a selection, line by line", function()
  local editor = t.start({ text = "- a 日本\n- b c" }):cmd("map gi <Plug>(md-render-italic)")
  t.eq(editor:keys("ww", "vl", "gi"):buffer_lines(), { "- a *日本*", "- b c" })
  t.eq(editor:keys("u", "Vj", ":MdRender style strike<CR>"):buffer_lines(), { "- ~~a 日本~~", "- ~~b c~~" })
  t.eq(editor:cmd("%MdRender style strike"):buffer_lines(), { "- a 日本", "- b c" })
end)

t.test("any sequence of editing commands gives the fresh marks", function()
  local editor = inline(
    "# T\n\n- *a*\n- [b](u)\n\n> q\n> `r`\n\n| a | b |\n|-|-|\n| ccc | d |\n\n```\ncode\n```\n\nend"
  ):resize(40, 40)
  local commands = { "dd", "yyp", "J", "u", "ddP", "x", "O```<Esc>", "I# <Esc>", "A *x*<Esc>", "uu", ">>", "Vj<Esc>" }
  editor:cmd("set report=9999 | map M <Cmd>MdRender inline<CR>")
  math.randomseed(3)
  for _ = 1, 60 do
    editor:keys(math.random(15) .. "G", commands[math.random(#commands)], "<Esc>", math.random(15) .. "G")
    local live = editor.screen:lines(39)
    t.eq(live, editor:keys("M", "M").screen:lines(39))
  end
end)

t.test("a fold that opens has its marks", function()
  local editor = inline("- a\n- b\n\nend"):keys("3Gzfj", "gg", "x"):lacks("• b")
  editor:keys("zR"):sees("• b")
end)

t.test("'conceallevel' comes back in a window that showed another buffer meanwhile", function()
  local editor = inline("- a"):cmd("MdRender toggle"):cmd("MdRender toggle"):cmd("MdRender toggle")
  t.eq(editor:cmd("MdRender inline off"):cmd("MdRender toggle"):get("vim.wo.conceallevel"), 0)
end)
