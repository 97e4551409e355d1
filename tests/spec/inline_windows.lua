-- The inline view with several windows, folds, diffs and sideways scrolling.
local t = require("support")

local function inline(text, width, height)
  local editor = t.start({ text = "top\n\n" .. text, width = width or 41, height = height })
  return editor:cmd("set fillchars=eob:\\ "):cmd("MdRender inline")
end

-- The rows of the screen between two columns.
local function columns(editor, first, last)
  local rows = {}
  for row = 1, editor.screen.height - 1 do
    rows[row] = editor.screen:text(row, first, last):gsub(" +$", "")
  end
  return vim.trim(table.concat(rows, "\n"))
end

t.test("a table is the same in both halves of a :vsplit", function()
  local editor = inline("|x|y|\n|-|-|\n|3|4|")
  local alone = columns(editor, 1, 20)
  t.has(alone, "│ 3 │ 4 │")
  editor:cmd("vsplit")
  t.eq({ columns(editor, 1, 20), columns(editor, 22, 41) }, { alone, alone })
end)

t.test("a table that wraps in a narrow window shows in a wide one too", function()
  local editor = inline("| a | b |\n|-|-|\n| 1 | " .. ("word "):rep(8) .. "|\n\nend", 100):cmd("30vsplit")
  t.has(columns(editor, 1, 30), "│   │ word word word word")
  t.eq(columns(editor, 32, 100), columns(editor, 1, 30))
end)

t.test("the cursor's line shows its source only where the cursor is", function()
  local editor = inline("# H [l](u)\n\n|x|y|\n|-|-|\n|3|4|")
  local alone = columns(editor, 1, 20)
  editor:cmd("vsplit")
  for line, source in pairs({ [3] = "# H [l](u)", [6] = "|-|-|", [7] = "|3|4|" }) do
    editor:keys(line .. "G")
    t.has(columns(editor, 1, 20), source)
    t.eq(columns(editor, 22, 41), alone)
  end
end)

t.test("a window that a split scrolls has marks down to its last row", function()
  local showcase = table.concat(vim.fn.readfile(t.Editor.root .. "/assets/showcase.md"), "\n")
  local editor = t.start({ text = showcase, width = 160, height = 50, options = { images = { mode = "none" } } })
  editor:cmd("set splitright"):cmd("MdRender inline"):cmd("vert MdRender split"):keys("<C-w>w")
  for _, keys in ipairs({ "60Gzz", "30Gzz", "90Gzz" }) do
    local source = columns(editor:keys(keys), 1, 79)
    t.eq({ source:match("\n#+ [^\n]*"), source:match("\n[>|-] [^\n]*"), (source:match("\n```")) }, {})
  end
end)

t.test("a diff shows the source", function()
  local editor = t.start({
    files = { ["a.md"] = "top\n|a|\n|-|\n\n[l](old)", ["b.md"] = "top\n|a|\n|-|\n\n[l](new)" },
    args = { "-d", "a.md", "b.md" },
    options = { inline = { filetypes = { "markdown" } } },
  })
  t.eq({ (editor:sees("[l](old)")), (editor:sees("[l](new)")) }, { 5, 5 })
  editor:cmd("diffoff!"):sees("→ l", 31)
end)

t.test("tables and rules scroll sideways with their text", function()
  local editor = inline("| **one** | two |\n|-|-|\n| 日本 | [l](url) |\n\n---\n\n```lua\ncode\n```"):cmd("set nowrap")
  editor:keys("A" .. ("."):rep(50) .. "<Esc>0")
  local before = {}
  for left = 1, 14 do
    before[left] = vim.tbl_map(function(row)
      local is_half = editor.screen.rows[row][left + 1][1] == ""
      return (is_half and " " or "") .. editor.screen:text(row, left + 1, left + 20)
    end, vim.fn.range(3, 13))
  end
  for left = 1, 14 do
    editor:keys("zl")
    t.eq(
      vim.tbl_map(function(row)
        return (editor.screen:text(row, 1, 20):gsub("^<", " "))
      end, vim.fn.range(3, 13)),
      before[left]
    )
  end
end)

t.test("marks leave the text of a fold alone", function()
  local editor = inline("- a\n- b\n\n---\ntext\n\nend", 61):cmd("vsplit"):keys("3Gzfj", "6Gzfj", "gg")
  local folded = columns(editor, 1, 30)
  t.has(folded, "+--  2 lines: - a·")
  t.has(folded, "+--  2 lines: ---·")
  t.has(columns(editor, 32, 61), "• a\n• b\n\n───")
  editor:cmd("setlocal foldtext="):sees("• a·")
end)

t.test("an LSP hover shows all its lines", function()
  local editor = t.start({ options = { inline = { filetypes = { "markdown" } } } })
  editor:lua([[
    local lines = { "```lua", "local function f()", "```", "|a|", "|-|", "", "```", "x", "```", "- last line" }
    vim.lsp.util.open_floating_preview(lines, "markdown", { border = "single" })
  ]])
  t.eq(
    editor:sees("│• last line") + 1,
    (editor:sees("└──────────────────┘"))
  )
  editor:sees("│local function f()│")
end)

t.test("the task element's icons are for open and done tasks only", function()
  local options = { tasks = { ["!"] = { icon = "‼" } }, inline = { elements = { task = { icon = { "o", "v" } } } } }
  local editor = t.start({ text = "top\n- [ ] a\n- [x] b\n- [-] c\n- [!] d", options = options }):cmd("MdRender inline")
  t.eq(editor.screen:lines(5), { "top", "o a", "v b", "⊟ c", "‼ d" })
end)

t.test("'conceallevel' does not outlive a window that was closed", function()
  local editor = inline("*a*"):cmd("split"):cmd("quit"):cmd("enew"):cmd("split | buffer 1"):cmd("MdRender inline off")
  t.eq(editor:cmd("quit"):cmd("tabnew | buffer 1"):get("vim.wo.conceallevel"), 0)
end)

t.test("undo does not move the marks of other lines", function()
  local editor = t.start({ text = "# Head\n\nSome *text* [l](u)" }):cmd("MdRender inline"):keys("x")
  editor:cmd("MdRender inline off"):cmd("MdRender inline on"):keys("u")
  t.eq(editor.screen:lines(3)[3], "Some text → l")
end)

t.test("a wrapped table at the top of another window leaves no filler when the view ends", function()
  local editor = inline("|a|b|\n|-|-|\n|c|" .. ("word "):rep(12) .. "|\n\n" .. t.paragraphs(20), 41, 30)
  editor:keys(":split<CR>", "9G", "<C-e>", "<C-e>", "<C-w>w", "G"):sees("word")
  editor:keys(":MdRender inline off<CR>"):lacks("----")
end)
