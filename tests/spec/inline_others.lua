-- The inline view beside the text that other plugins put on a line: it stands once, and covers no word.
local reading = require("support.reading")
local t = require("support")

local URL = "https://example.com/" .. ("path/"):rep(8)
local SENTENCE = ("See [a](%s) and [b](%s) today"):format(URL, URL)
local WIDE_TABLE = "\n| n | text |\n|-|-|\n| r1 | " .. ("word "):rep(9) .. "last |\n| r2 | short |"

local function inline(text, setup, runtime)
  local editor = t.start({ text = "top\n" .. text .. "\n\nend", width = 40, height = 24, runtime = runtime })
  return editor:cmd("set fillchars=eob:\\  signcolumn=no | syntax off"):cmd(setup or ""):cmd("MdRender inline")
end

local function put(editor, row, col, text, opts)
  local mark = vim.tbl_extend("error", { virt_text = { { text, "Search" } } }, opts)
  editor:lua("vim.api.nvim_buf_set_extmark(0, vim.api.nvim_create_namespace('theirs'), ...)", row, col, mark)
  return editor
end

local function diagnose(editor, rows)
  editor:lua(
    [[vim.diagnostic.config({ virtual_text = { spacing = 0 } })
    vim.diagnostic.set(vim.api.nvim_create_namespace("lint"), 0, vim.tbl_map(function(row)
      return { lnum = row, col = 0, message = "too long" }
    end, ...))]],
    rows
  )
  return editor
end

t.test("a diagnostic on a wrapped item stands once, after its last word", function()
  local item = ("- Read [the guide](%s) first, and then the rest, but never do it."):format(URL)
  t.screen(diagnose(inline(item, "set linebreak"), { 1 }), {
    "top",
    "• Read ↗ the guide first, and then the",
    "  rest, but never do it. ■ too long",
    "",
    "",
    "",
    "end",
  })
end)

t.test("a diagnostic in a table gets a row inside the frame, which stays under the cursor", function()
  local editor = diagnose(inline(WIDE_TABLE), { 4, 6 })
  t.screen(editor, {
    "top",
    "┌────┬─────────────────────────────────┐",
    "│ n  │ text                            │",
    "├────┼─────────────────────────────────┤",
    "│ r1 │ word word word word word word   │",
    "│    │ word word word last             │",
    "│ ■ too long                           │",
    "├────┼─────────────────────────────────┤",
    "│ r2 │ short                           │",
    "└────┴─────────────────────────────────┘",
    "■ too long",
    "end",
  })
  t.eq((reading.check(editor:keys("5G")):sees("│ r2")), 9)
end)

t.test("a diagnostic stands after what is drawn over a short line, and shortens a rule", function()
  local editor = t.start({ text = "---\na: b\n---\n\n|one|two|\n|-|-|\n\n\n***\nend", width = 40 })
  diagnose(editor:cmd("set fillchars=eob:\\  signcolumn=no"):cmd("MdRender inline"):keys("G"), { 0, 3, 5, 6, 8 })
  t.screen(editor, {
    "Properties ■ too long",
    "a: b",
    ("─"):rep(40),
    "┌─────┬─────┐ ■ too long",
    "│ one │ two │",
    "├─────┼─────┤ ■ too long",
    "└─────┴─────┘ ■ too long",
    "",
    ("─"):rep(29) .. " ■ too long",
    "end",
  })
end)

for name, place in
  vim.spairs({
    eol = { virt_text_pos = "eol" },
    eol_right_align = { virt_text_pos = "eol_right_align" },
    right_align = { virt_text_pos = "right_align" },
    ["a column"] = { virt_text_win_col = 12 },
  })
do
  t.test(("a remark placed by %s covers nothing, whatever its priority"):format(name), function()
    local lined_up = "\n\n|a|b|\n|-|-|\n|some words|and some more words|\n|x|y|\n\n---"
    for _, priority in ipairs({ 1, 100, 4096, 65534 }) do
      local editor = inline("- " .. SENTENCE .. " and more to fill its row" .. lined_up .. "\n" .. WIDE_TABLE)
      editor:resize(40, 34)
      for _, row in ipairs({ 1, 4, 5, 6, 7, 8, 10, 11, 12, 13 }) do
        put(editor, row, 0, "¶ Ann, 2 days", vim.tbl_extend("error", place, { priority = priority }))
      end
      reading.check(editor)
      assert(select(2, editor:dump():gsub("¶", "")) == 10, editor:dump())
    end
  end)
end

t.test("a text at the highest priority leaves its line as it is written", function()
  local editor = put(inline(SENTENCE), 1, 0, "¶ Ann", { priority = 65535 })
  reading.check(editor):sees("See [a](https")
end)

t.test("a label stands on the character that it marks, and nothing moves", function()
  local editor = inline(("See [日本](%s) and **b** today\n"):format(URL) .. WIDE_TABLE)
  local function label(row, before, text)
    local line = editor:buffer_lines()[row + 1]
    put(editor, row, select(2, line:find(before, 1, true)), text, { virt_text_pos = "overlay" })
  end
  label(1, "S", "1")
  label(1, "日", "2")
  label(1, "本", "3")
  label(1, "https", "4")
  label(1, "today", "5")
  label(5, "la", "6")
  label(6, "short", "7")
  t.screen(editor, {
    "top",
    "S1e ↗ 日2 3and b today5",
    "",
    "",
    "┌────┬─────────────────────────────────┐",
    "│ n  │ text                            │",
    "├────┼─────────────────────────────────┤",
    "│ r1 │ word word word word word word   │",
    "│    │ word word word la6t             │",
    "├────┼─────────────────────────────────┤",
    "│ r2 │ short7                          │",
    "└────┴─────────────────────────────────┘",
    "end",
  })
end)

t.test("a hint inside a line moves the text aside, and a guide line shows only in blank cells", function()
  local editor = put(inline("- " .. SENTENCE), 1, 5, ": verb", { virt_text_pos = "inline" })
  put(editor, 1, 0, "╎", { virt_text_pos = "overlay", priority = 1 })
  put(editor, 1, 0, "╎", { virt_text_win_col = 3 })
  put(editor, 1, 0, "╎", { virt_text_win_col = 35 })
  t.eq(editor.screen:lines()[2], "• See: verb ↗ a and ↗ b today      ╎")
end)

t.test("the text of a user's handler shows once on a painted row", function()
  local editor = inline(WIDE_TABLE)
  editor:lua([[require("md-render").setup({ inline = { handlers = { table = function(_, _, _, element)
    return { { row = element.end_row, col = 0, opts = { virt_text = { { "¶ mine" } } } } }
  end } } })]])
  t.eq({ select(2, editor:dump():gsub("¶ mine", "")), (editor:sees("│ r2 │ short    ")) }, { 1, 8 })
end)

t.test("the labels of the real flash.nvim move no word, and lead to theirs", function()
  local text = SENTENCE .. "\n```\ncode\n```\n" .. WIDE_TABLE:gsub("last", ("word "):rep(4) .. "toddler")
  local editor = inline(text, "", { t.Editor.root, t.peer("flash.nvim") })
  editor:cmd("nnoremap s <Cmd>lua require('flash').jump({ labels = 'QZ', prompt = { enabled = false } })<CR>")
  local before = editor.screen:lines(23)
  editor:keys("s", "t", "o", "d")
  t.screen_becomes(
    editor,
    vim.tbl_map(function(line)
      return (line:gsub("today", "todQy"):gsub("toddler", "todZler"))
    end, before)
  )
  t.eq(editor:keys("Z"):get("vim.fn.expand('<cword>')"), "toddler")
  t.screen_becomes(editor:keys("gg"), before)
end)

t.test("the blame of the real gitsigns.nvim stands once in each window", function()
  t.needs("git")
  local dir = t.Editor.folder({ ["doc.md"] = "top\n- " .. SENTENCE .. " and more words to fill two rows with\n" })
  local as_ann = { "git", "-c", "user.name=Ann", "-c", "user.email=ann@example.com" }
  for _, command in ipairs({ { "init" }, { "add", "doc.md" }, { "commit", "-m", "Start" } }) do
    vim.system(vim.list_extend(vim.list_slice(as_ann), command), { cwd = dir }):wait()
  end
  local editor =
    t.start({ dir = dir, args = { "doc.md" }, width = 101, runtime = { t.Editor.root, t.peer("gitsigns.nvim") } })
  editor:lua([[require("gitsigns").setup({
    current_line_blame = true,
    current_line_blame_formatter = "¶ <summary>",
    current_line_blame_opts = { delay = 1, virt_text_priority = 5000 },
  })]])
  editor:cmd("MdRender inline"):cmd("vsplit"):keys("j"):sees("¶ Start", 52)
  reading.check(editor)
end)

t.test("the scope guide of the real snacks.nvim leaves a table's corners alone", function()
  local editor =
    inline("- item\n\n  |a|\n  |-|\n\n  text", "set shiftwidth=2", { t.Editor.root, t.peer("snacks.nvim") })
  editor:lua([[local scope = { char = "!", treesitter = { enabled = false } }
    require("snacks").setup({ indent = { animate = { enabled = false }, scope = scope } })
    Snacks.indent.enable()]])
  editor:keys("7G"):sees("! text")
  t.eq(
    vim.list_slice(editor.screen:lines(), 3, 6),
    { "  ┌───┐", "! │ a │", "! ├───┤", "  └───┘" }
  )
end)

t.test("the preview of a substitution shows the text as it would be, and the view comes back after it", function()
  local editor = inline("- one\n- " .. SENTENCE .. "\n" .. WIDE_TABLE)
  local before = editor.screen:lines(23)
  editor:keys(":%s/^- ", "/", "1", ". "):sees("1. one")
  reading.check(editor, { buf = 1, pattern = "^%- ", replacement = "1. " })
  t.screen_becomes(editor:keys("<Esc>"), before)
  editor:keys(":%s/^- /1. ", "<CR>", ":nohlsearch<CR>", "gg"):sees("2. See ↗ a and ↗ b today")
end)

t.test("a search that is being typed leaves no row of a table behind", function()
  local editor = inline((WIDE_TABLE:gsub("last", "[x](path)<br>last")))
  editor:keys("/", "p", "a"):sees("[x](path)")
  editor:wait("the surplus to be blank", function()
    return not reading.fault(editor)
  end)
end)

t.test("a text inside the start of a quote or in a table leaves the line as it is written", function()
  local editor = inline("> " .. SENTENCE .. "\n" .. WIDE_TABLE)
  for _, row in ipairs({ 1, 5 }) do
    put(editor, row, 0, "¶ ", { virt_text_pos = "inline" })
  end
  reading.check(editor):sees("¶ > See [a](")
  editor:sees("¶ | r1 | word")
end)

t.test("a long remark is cut inside a table's frame, and virtual lines stand above its rule", function()
  local editor = put(inline(WIDE_TABLE), 4, 0, "¶ " .. ("long "):rep(9), {})
  editor:lua([[vim.diagnostic.config({ virtual_lines = true })
    vim.diagnostic.set(vim.api.nvim_create_namespace("lint"), 0, { { lnum = 4, col = 0, message = "below" } })]])
  t.eq(vim.list_slice(editor.screen:lines(), 5, 10), {
    "│ r1 │ word word word word word word   │",
    "│    │ word word word last             │",
    "│ ¶ long long long long long long long │",
    "└──── below",
    "├────┼─────────────────────────────────┤",
    "│ r2 │ short                           │",
  })
end)

t.test("keys for flash.nvim that come at once leave the cursor's line as it is", function()
  local editor = inline("- short word", "", { t.Editor.root, t.peer("flash.nvim") })
  editor:cmd("nnoremap s <Cmd>lua require('flash').jump({ labels = 'Q' })<CR>"):keys("j", "swo")
  editor:sees("- short woQd")
end)
