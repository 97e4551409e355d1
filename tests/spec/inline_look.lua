-- What the inline view hides, where it puts borders, and the options for its looks.
local t = require("support")

local function inline(text, options, setup)
  local editor = t.start({
    text = text,
    width = 40,
    height = 16,
    options = options,
    files = { ["p.png"] = t.fixture("halves.png") },
  })
  return editor:cmd("set fillchars=eob:\\ "):cmd(setup or ""):cmd("MdRender inline")
end

local function elements(looks)
  return { inline = { elements = looks } }
end

-- The first and last column of a row that have this group's background.
local function shaded(editor, row, group)
  local columns = vim.tbl_filter(function(col)
    return editor.screen:attributes_at(row, col).background == editor:colour(group, "bg")
  end, vim.fn.range(1, 40))
  t.eq(#columns, columns[#columns] - columns[1] + 1)
  return { columns[1], columns[#columns] }
end

local FORMULA = "$$\n\\frac{a}{b}\n$$"

t.test("a formula replaces its source until the cursor enters it", function()
  local editor = inline("top\n\n" .. FORMULA .. "\n\nend")
  t.screen(editor, { "top", "", " a", "───", " b", "", "end" })
  t.screen(editor:keys("j", "j"), { "top", "", "$$", "\\frac{a}{b}", "$$", " a", "───", " b", "", "end" })
  t.screen(editor:keys("G"), { "top", "", " a", "───", " b", "", "end" })
end)

t.test("formulas that touch each other or a fence are all drawn", function()
  local editor = inline(FORMULA .. "\n```\nx\n```\n" .. FORMULA .. "\n" .. FORMULA .. "\nend"):resize(40, 20):keys("G")
  t.eq(select(2, editor:dump():gsub("───", "")), 3)
  editor:lacks("frac")
end)

t.test("a diagram replaces its source, and one that fails does not", function()
  local editor = inline("top\n\n```mermaid\ngraph LR\nA --> B\n```\n\n```mermaid\nno such kind\n```")
  editor:sees("│ A ├")
  editor:lacks("graph LR"):sees("no such kind")
end)

t.test("hidden lines come back for a match or another plugin's mark", function()
  local editor = inline("top\n\n" .. FORMULA .. "\n\n```\nx\n```\nend")
  editor:lua("vim.fn.setreg('/', 'frac'); vim.cmd('let v:hlsearch = 1')")
  editor:sees("\\frac{a}{b}")
  editor:keys(":nohlsearch<CR>"):lacks("frac")
  editor:lua("vim.diagnostic.set(vim.api.nvim_create_namespace('lint'), 0, { { lnum = 8, col = 0, message = 'x' } })")
  editor:sees("E ```")
end)

for name, ending in pairs({ formula = { FORMULA, " b" }, table = { "|a|\n|-|\n|b|", "└───┘" } }) do
  t.test(("a %s on the last lines is on screen after G"):format(name), function()
    local editor = inline(t.paragraphs(30) .. "\n" .. ending[1]):keys("G")
    t.eq(editor.screen:lines(15)[15], ending[2])
    editor:keys("<C-y>"):lacks(ending[2])
  end)
end

t.test("a closing fence has no row, except under the cursor and with keep_heights", function()
  local text = "top\n```\nx\n```\nend"
  t.screen(inline(text), { "top", "", "x", "end" })
  t.screen(inline(text):keys("4G"), { "top", "", "x", "```", "end" })
  t.screen(inline(text, { inline = { keep_heights = true } }), { "top", "", "x", "", "end" })
end)

t.test("a table's borders use the blank lines around it, and two tables do not share one", function()
  local lines = { "┌───┐", "│ a │", "├───┤", "└───┘" }
  local editor = inline("top\n\n|a|\n|-|\n\n|a|\n|-|\n\nend")
  t.screen(editor, vim.iter({ "top", lines, lines, "end" }):flatten():totable())
  t.eq(editor:keys("j").screen:lines(3), { "top", "", "│ a │" })
  t.screen(
    inline("top\n\n|a|\n|-|\n\nend", { inline = { keep_heights = true } }),
    vim.iter({ "top", lines, "end" }):flatten():totable()
  )
  t.screen(
    inline("top\n> x\n>\n> |a|\n> |-|\n\nend"),
    { "top", "│ x", "│ ┌───┐", "│ │ a │", "│ ├───┤", "│ └───┘", "", "end" }
  )
end)

t.test("a cell's padding is not underlined after a link", function()
  local editor = inline("top\n\n|a wide one|\n|-|\n|[l](u)|\n| <http://a> |", nil, "lua vim.treesitter.start()")
  local row, col = editor:sees("l  ")
  t.eq(
    { editor.screen:attributes_at(row, col).underline, editor.screen:attributes_at(row, col + 1).underline },
    { true }
  )
end)

t.test("tables have a choice of borders, and marks for alignment", function()
  local text = "top\n\n|a|b|c|\n|-|:-:|-:|\n\nend"
  t.screen(inline(text, elements({ table = { border = "rounded", alignment_marks = true } })), {
    "top",
    "╭───┬───┬───╮",
    "│ a │ b │ c │",
    "├───┼━─━┼──━┤",
    "╰───┴───┴───╯",
    "end",
  })
  t.screen(
    inline(text, elements({ table = { border = "none" } })),
    { "top", "", "  a   b   c", " ─── ─── ───", "", "end" }
  )
end)

t.test("code and headings can have a padded background of their own width", function()
  local look = { width = "block", padding = 2 }
  local editor = inline(
    "top\n# Head\n- a\n  ```lua\n  local x = 1\n\n  \ty\n  ```",
    elements({ code = look, heading = vim.deepcopy(look) }),
    "set tabstop=8"
  )
  t.eq({ select(2, editor:sees("■ Head")), select(2, editor:sees("local")) }, { 3, 5 })
  t.eq(shaded(editor, 2, "MdRenderH1Bg"), { 1, 11 })
  for _, keys in ipairs({ "gg", "5G" }) do
    for row = 4, 7 do
      t.eq({ row, shaded(editor:keys(keys), row, "MdRenderCodeBlock") }, { row, { 3, 17 } })
    end
  end
end)

t.test("headings and languages can have signs, which give way to others", function()
  local editor = inline(
    "top\n## H\n```lua\nx\n```",
    elements({ code = { sign = true }, heading = { sign = true } }),
    "set signcolumn=yes"
  )
  t.screen(editor, { "  top", "◆ ◆ H", "‹›lua", "  x" })
  editor:lua("vim.diagnostic.set(vim.api.nvim_create_namespace('lint'), 0, { { lnum = 1, col = 0, message = 'x' } })")
  editor:sees("E ◆ H")
end)

t.test("Obsidian's task states have icons inline and on a page, and stay text in the API", function()
  local editor = inline("top\n- [/] a\n- [>] b\n- [<] c\n- [!] d\n- [?] e\n- [*] f\n- [1] g\n- [!]h")
  local lines = { "top", "◐ a", "➜ b", "◷ c", "⚑ d", "⁇ e", "★ f", "• [1] g", "• [!]h" }
  t.screen(editor, lines)
  editor:cmd("MdRender inline off"):cmd("MdRender toggle"):sees("★ f")
  t.has(editor:get("(require('md-render').Markdown.render('- [/] a'))"), "[/] a")
end)

t.test("under tokyonight a heading's bar has one colour, and its colours for render-markdown.nvim are taken", function()
  local editor = t.start({
    text = "top\n# Head\n```\ncode\n```",
    width = 40,
    runtime = { t.Editor.root, t.peer("tokyonight.nvim") },
  })
  editor:cmd("colorscheme tokyonight"):cmd("lua vim.treesitter.start()"):cmd("MdRender inline")
  t.eq(shaded(editor, 2, "RenderMarkdownH1Bg"), { 1, 40 })
  t.eq(shaded(editor, 4, "RenderMarkdownCode"), { 1, 40 })
  -- That is also the background of its floats.
  editor:cmd("MdRender inline off"):cmd("MdRender float")
  assert(editor:style_of("code", 3).background ~= editor:colour("NormalFloat", "bg"))
end)

t.test("the defaults that render-markdown.nvim gives its own groups are not taken", function()
  local editor = t.start({ text = "# Head", runtime = { t.Editor.root, t.peer("render-markdown.nvim") } })
    :cmd("MdRender inline")
  assert(editor:colour("RenderMarkdownH1Bg", "bg"))
  assert(editor:colour("MdRenderH1Bg", "bg") ~= editor:colour("RenderMarkdownH1Bg", "bg"))
end)

t.test("a group for render-markdown.nvim loses to the user's own for ours", function()
  local editor =
    inline("top\n- a\n> [!note]", nil, "hi RenderMarkdownBullet guifg=#010203 | hi RenderMarkdownInfo guifg=#040506")
  t.eq({ editor:style_of("•").foreground, editor:style_of("Note").foreground }, { 0x010203, 0x040506 })
  editor:cmd("hi MdRenderBullet1 guifg=#0a0b0c | doautocmd ColorScheme")
  t.eq(editor:style_of("•").foreground, 0x0a0b0c)
end)

local BADGES = [[
<div align="center">
  <a href="https://example.com/stars">
    <img alt="Stars" src="https://img.shields.io/github/stars/a/b" />
  </a>
  <a href="https://example.com/docs">Docs</a>
</div>]]

t.test("a block of HTML links is set as on a page, and is dimmed as written under the cursor", function()
  local editor = inline("top\n\n" .. BADGES .. "\n\nend"):resize(80, 16)
  t.screen(editor, { "top", "", (" "):rep(34) .. "▣ Stars Docs", "", "end" })
  t.screen(editor:keys("3G"), vim.split("top\n\n" .. BADGES .. "\n\nend", "\n"))
  t.eq(editor:style_of("<img").foreground, editor:colour("MdRenderMuted"))
end)

t.test("a line of nothing but tags is dimmed as written, and one with a word hides its tags", function()
  local editor = inline('top\n\n<div align="center">\n\n**a** <a href="u">\nb</a>\n\n<p>c</p>\n\n</div>')
  t.screen(editor, { "top", "", '<div align="center">', "", "a", "→ b", "", "c", "", "</div>" })
  t.eq(editor:style_of("</div>").foreground, editor:colour("MdRenderMuted"))
end)

t.test("a link's icon stands one cell from its text, and on its row", function()
  local text = ("word "):rep(7) .. "an [ link](u) and [日本語](u)"
  for _, setup in ipairs({ "set linebreak", "set nolinebreak" }) do
    local editor =
      inline("top\n" .. text, { nerd_font = true, inline = { elements = { link = { icon = "@" } } } }, setup)
    for width = 24, 56 do
      local rows = table.concat(editor:resize(width, 16).screen:lines(15), "\n")
      t.eq({ width, (rows:gsub("@ l", ""):gsub("@ 日", ""):find("@")) }, { width })
    end
  end
end)

t.test("code keeps its padding on a line that starts with a tab", function()
  local editor = inline("top\n```\na\n\tb\n```", elements({ code = { width = "block", padding = 1 } }), "set tabstop=4")
  t.screen(editor, { "top", "", " a", "     b" })
  t.eq({ shaded(editor, 3, "MdRenderCodeBlock"), shaded(editor, 4, "MdRenderCodeBlock") }, { { 1, 7 }, { 1, 7 } })
end)

t.test("a tab inside a cell is a space, whether the table is lined up or wraps", function()
  local editor = inline("top\n\n|**a**\tb|c|\n|-|-|\n|d|e\tf\tg|\n\nend", nil, "set tabstop=8")
  local lines = {
    "top",
    "┌─────┬───────┐",
    "│ a b │ c     │",
    "├─────┼───────┤",
    "│ d   │ e f g │",
    "└─────┴───────┘",
    "end",
  }
  t.screen(editor, lines)
  t.eq(vim.list_slice(editor:resize(24, 16).screen:lines(), 1, 3), vim.list_slice(lines, 1, 3))
end)

t.test("in a commit message, git's comments and the diff stay as they are written", function()
  local message = {
    "Subject",
    "",
    "- *one*",
    "# Please enter the *message*",
    "# ------------------------ >8 ------------------------",
    "--- a/file",
    "- old `code`",
    "+ new",
  }
  local options = { inline = { filetypes = { "gitcommit", "markdown" } } }
  local text = table.concat(message, "\n")
  local editor =
    t.start({ files = { COMMIT_EDITMSG = text, ["a.md"] = text }, args = { "COMMIT_EDITMSG" }, options = options })
  message[3] = "• one"
  t.screen(editor:cmd("set fillchars=eob:\\ "), message)
  editor:cmd("edit a.md"):sees("■ Please enter the message")
end)

t.test("without 'wrap' a wide table keeps its rows whole, and scrolls sideways", function()
  for _, more in ipairs({ "", "<br>x" }) do
    local editor =
      inline(("."):rep(70) .. "\n\n|a|b|\n|-|-|\n|c" .. more .. "|" .. ("word "):rep(9) .. "last|", nil, "set nowrap")
    t.eq(editor.screen:lines()[5], "│ c │ " .. ("word "):rep(6) .. "word")
    t.eq(vim.list_slice(editor:keys("30zl").screen:lines(), 2, 5), {
      ("─"):rep(26) .. "┐",
      (" "):rep(26) .. "│",
      ("─"):rep(26) .. "┤",
      " word word word word last │",
    })
  end
end)
