-- Lines that the inline view paints over: prose that flows, and tables whose cells wrap.
local t = require("support")

local URL = "https://example.com/" .. ("path/"):rep(8)
local SENTENCE = ("See [a](%s) and [b](%s) today"):format(URL, URL)

local function inline(text, setup, options)
  local editor = t.start({ text = "top\n" .. text .. "\n\nend", width = 40, height = 24, options = options })
  return editor:cmd("set fillchars=eob:\\  shortmess+=sS | syntax off"):cmd(setup or ""):cmd("MdRender inline")
end

local function shows(editor, lines)
  t.screen(editor, vim.list_extend(vim.list_extend({ "top" }, lines), { "", "end" }))
end

local function cursor_text(editor, length)
  return editor:get("vim.fn.strcharpart(vim.fn.getline('.'):sub(vim.fn.col('.')), 0, ...)", length)
end

t.test("a sentence with long links stays together, and the rows left over are blank", function()
  shows(inline(SENTENCE), { "See ↗ a and ↗ b today", "", "", "" })
end)

t.test("a link is underlined and its icon is not, as on a line that fits", function()
  local editor = inline(SENTENCE)
  t.eq({ editor:style_of("a and").underline, editor:style_of("↗").underline }, { true })
end)

t.test("the option leaves the wrapping to Neovim", function()
  local editor = inline(SENTENCE, nil, { inline = { flow = false } })
  t.eq({ (editor:sees("See ↗ a")), (editor:sees("today")) }, { 2, 5 })
end)

t.test("the probe agrees with how this Neovim wraps hidden text, and leaves nothing behind", function()
  local editor = inline(SENTENCE, nil, { inline = { flow = false } })
  t.eq(editor:get("require('md-render._inline.painting.wrapping').probe()"), editor:sees("today") > 2)
  t.eq(editor:get("{ #vim.api.nvim_list_bufs(), #vim.api.nvim_list_wins() }"), { 1, 1 })
end)

t.test("text hangs in lists, quotes and callouts", function()
  local text = ("one [two](%s) three four five six seven eight nine"):format(URL)
  shows(inline(("- %s\n\n> [!tip]\n> 1. %s"):format(text, text), "set linebreak showbreak=+"), {
    "• one ↗ two three four five six seven",
    "  +eight nine",
    "",
    "",
    "│ ✦ Tip",
    "│ 1. one ↗ two three four five six seven",
    "│    +eight nine",
    "│",
  })
end)

t.test("without 'linebreak', a row does not start with the space that it was parted at", function()
  shows(inline("- [a](u) " .. ("x"):rep(34) .. " next"), { "• → a " .. ("x"):rep(34), "  next" })
end)

t.test("a callout's background has no gap on wrapped rows", function()
  local editor = inline("> [!tip]\n> " .. ("word "):rep(12), "set linebreak breakindent")
  for col = 1, 40 do
    t.eq({ col, editor.screen:attributes_at(4, col).background }, { col, editor:colour("MdRenderAlertTipBg", "bg") })
  end
end)

t.test("a wrapped task hangs under its text with a Nerd Font", function()
  local editor =
    inline("- [ ] first " .. ("word "):rep(6) .. "second", "set linebreak breakindent", { nerd_font = true })
  t.eq({ editor:sees("second") }, { 3, (select(2, editor:sees("first"))) })
end)

t.test("wrapped rows are indented with their heading", function()
  local editor = inline("# H\n" .. ("word "):rep(8) .. "last", "set linebreak", { inline = { indent = 2 } })
  t.eq({ editor:sees("word last") }, { 4, 3 })
end)

t.test("every character is shown once and in order, whatever the options and width", function()
  local PARTS = {
    "word",
    "a",
    "日本語のテキスト",
    "**bold**",
    "`co de`",
    "[é](" .. URL .. ")",
    "[漢字](u)",
    "x-y/z",
    "a\tb",
  }
  local SHOWN = { "word", "a", "日本語のテキスト", "bold", "code", "↗é", "→漢字", "x-y/z", "ab" }
  local editor = inline("")
  math.randomseed(25)
  for _ = 1, 150 do
    local written, shown = { "[z](u)" }, { "→z" }
    for index = 2, math.random(4, 14) do
      local part = math.random(#PARTS)
      written[index], shown[index] = PARTS[part], SHOWN[part]
    end
    local lead = ({ "", "- ", "> ", "> - " })[math.random(4)]
    local settings = ("set %slinebreak %sbreakindent %snumber showbreak=%s tabstop=%d"):format(
      ("no"):rep(math.random(0, 1)),
      ("no"):rep(math.random(0, 1)),
      ("no"):rep(math.random(0, 1)),
      ("+"):rep(math.random(0, 2)),
      math.random(2, 8)
    )
    editor:resize(math.random(30, 70), 50):cmd(settings)
    editor:lua("vim.fn.setline(3, ...)", lead .. table.concat(written, " "))
    local seen = vim.fn.substitute(table.concat(editor.screen:lines(49)), "[ +│•0-9]", "", "g")
    t.eq({ settings, seen }, { settings, "top" .. table.concat(shown) .. "end" })
  end
end)

t.test("each window flows at its own width, and only the cursor's shows the source", function()
  local editor = inline(SENTENCE):resize(81, 24):cmd("50vsplit")
  t.eq(
    { editor.screen:text(2, 1, 21), editor.screen:text(2, 52, 72) },
    { "See ↗ a and ↗ b today", "See ↗ a and ↗ b today" }
  )
  editor:keys("j"):sees("See [a](https")
  t.eq({ editor:sees("See ↗ a and ↗ b today") }, { 2, 52 })
  t.eq(editor:style_of("a](").underline, true)
end)

t.test("a click lands on the character that is shown", function()
  local editor =
    inline(("[a](%s) 日本語 and then more words that wrap here"):format(URL), "set linebreak number mousetime=0")
  for _, word in ipairs({ "本語", "hen", "ere" }) do
    t.eq(cursor_text(editor:keys("gg"):click(word), vim.fn.strchars(word)), word)
  end
end)

t.test("matches show in flowing text, and one in an address shows the source", function()
  local editor = inline(SENTENCE)
  editor:lua("vim.fn.setreg('/', 'tod'); vim.cmd('let v:hlsearch = 1')")
  t.eq(editor:style_of("today").background, editor:colour("Search", "bg"))
  t.eq(editor:style_of("ay").background, nil)
  editor:cmd("let @/ = 'example'")
  t.eq(editor:style_of("example").background, editor:colour("Search", "bg"))
  editor:keys(":nohlsearch<CR>"):sees("See ↗ a and ↗ b today")
  editor:keys("/top\\|and")
  editor:keys("<Esc>"):cmd("call matchadd('ErrorMsg', 'See')")
  t.eq(editor:style_of("See ↗").foreground, editor:colour("ErrorMsg"))
end)

t.test("a pattern of matchadd() minds case whatever 'ignorecase' says, unless it says otherwise itself", function()
  local editor =
    inline(SENTENCE, "set ignorecase"):cmd([[call matchadd('ErrorMsg', 'see') | call matchadd('Title', '\cTODAY')]])
  t.eq({ editor:style_of("See ↗").foreground, editor:style_of("today").bold }, { nil, true })
end)

t.test("a selection shows the source in every window", function()
  local editor = inline(SENTENCE):resize(81, 24):cmd("vsplit"):keys("Vjj")
  t.eq(editor:style_of("See [a]", 42).background, editor:colour("Visual", "bg"))
end)

t.test("a misspelt word keeps its curl, and an address gets none", function()
  local editor = inline(("teh [word](%s) `teh`"):format(URL), "set spell")
  t.eq(
    { editor:style_of("teh ↗").undercurl, editor:style_of("word").undercurl, editor:style_of("teh", 9).undercurl },
    { true }
  )
end)

t.test("with 'smoothscroll' the rows keep their places", function()
  local editor = inline(("[a](u) " .. ("word "):rep(7)):rep(3) .. "last", "set smoothscroll linebreak")
  local before = editor:keys("G").screen:lines(5)
  editor:keys("<C-e>", "<C-e>")
  t.eq(vim.list_slice(editor.screen:lines(3), 2), vim.list_slice(before, 4))
end)

local function tall_table(count)
  local lines = { "", "| n | text |", "|-|-|" }
  for row = 1, count do
    lines[#lines + 1] = ("| r%d | %send%d |"):format(row, ("word "):rep(13), row)
  end
  return table.concat(lines, "\n")
end

t.test("paging through a tall table shows every row, with its number", function()
  local editor, seen = inline(tall_table(150), "set number"), {}
  for _ = 1, 90 do
    for number, row in editor:dump():gmatch("(%d+) [│|]+ r(%d+) ") do
      t.eq(tonumber(number), row + 4)
      seen[row] = true
    end
    editor:keys("<C-d>")
  end
  t.eq(vim.tbl_count(seen), 150)
end)

t.test("nothing moves when the cursor enters a table's row", function()
  local editor = inline(tall_table(3))
  local row = editor:sees("│ r3")
  editor:keys("5G"):sees("| r1 | word")
  t.eq((editor:sees("│ r3")), row)
end)

t.test("a table's row keeps its sign, underline and matches, also in its surplus", function()
  local editor = inline(tall_table(2))
  editor:lua([[
    vim.diagnostic.set(vim.api.nvim_create_namespace("lint"), 0, { { lnum = 4, col = 2, end_col = 4, message = "too long" } })
  ]])
  editor:sees("E │ r1 │ word")
  t.eq(editor:style_of("r1").underline, true)
  editor:lua("vim.fn.setreg('/', 'end2'); vim.cmd('let v:hlsearch = 1')")
  editor:wait("the match", function()
    return editor:style_of("end2").background == editor:colour("Search", "bg")
  end)
end)

t.test("a click in a cell lands on its character, also in the surplus", function()
  local editor = inline(tall_table(2), "set mousetime=0")
  for _, word in ipairs({ "r2", "nd1", "nd2" }) do
    t.eq(cursor_text(editor:keys("gg"):click(word), #word), word)
  end
end)

t.test("<br> breaks the line of a cell", function()
  local editor = inline("\n| a | b |\n|-|-|\n| one<br>three | x |")
  t.eq(editor:sees("│ one   │ x │") + 1, (editor:sees("│ three │   │")))
end)

t.test("a table with too many columns for a grid lists each row's cells", function()
  local editor = inline("\n" .. ("|heading"):rep(5) .. "|\n" .. ("|-"):rep(5) .. "|\n" .. ("|contents"):rep(5) .. "|")
  t.eq(select(2, editor:dump():gsub("heading: contents", "")), 5)
end)

t.test("a row with a cell too many has it in its last cell", function()
  inline(tall_table(1) .. "\n| a | b | surplus |"):sees("│ a  │ b | surplus   ")
end)

t.test("options can differ by filetype and buftype", function()
  local overrides =
    { filetype = { markdown = { elements = { bullet = { icon = "F" } } } }, buftype = { nofile = { flow = false } } }
  local editor = inline("- " .. SENTENCE, nil, { inline = { overrides = overrides } })
  editor:sees("F See ↗ a and ↗ b today")
  editor:cmd("set buftype=nofile"):lacks("↗ a and")
  editor:cmd("set filetype=text"):sees("• See")
end)

t.test("a window that has been pushed aside does not decide the layout", function()
  local editor = inline(tall_table(2), "set number"):resize(80, 24):cmd("vsplit"):cmd("wincmd |")
  editor:sees("│ r1 │ " .. ("word "):rep(8))
  t.eq(editor:notes(), "")
end)

t.test("the signs of the real gitsigns.nvim stand beside a wide table's rows", function()
  t.needs("git")
  local dir = t.Editor.folder({ ["doc.md"] = "top\n" .. tall_table(2) .. "\n" })
  vim.system({ "git", "init" }, { cwd = dir }):wait()
  vim.system({ "git", "add", "doc.md" }, { cwd = dir }):wait()
  local editor =
    t.start({ dir = dir, args = { "doc.md" }, width = 40, runtime = { t.Editor.root, t.peer("gitsigns.nvim") } })
  editor:cmd("MdRender inline"):wait("gitsigns", function()
    return editor:get("(vim.b.gitsigns_status_dict or {}).changed") == 0
  end)
  editor:cmd("6s/r2/new/ | nohlsearch | 1")
  editor:sees("┃ │ new │ word")
end)

t.test("a painted line has the colours that tree-sitter gives to one that fits", function()
  local setup = "hi @markup.list gui=bold | hi @markup.strong guifg=#010203 | lua vim.treesitter.start()"
  local editor = inline("- **one**\n- **two** " .. SENTENCE, setup)
  editor:wait("the same looks", function()
    local fitting, painted = editor:style_of("• one"), editor:style_of("• two")
    return fitting.bold and painted.bold and editor:style_of("two").foreground == 0x010203
  end)
end)
