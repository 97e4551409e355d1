local t = require("support")

local TEXT = table.concat({
  "# A *heading* here",
  "",
  "| a | b |",
  "|---|--:|",
  "| `x` | in **cell** |",
  "",
  "- [ ] a [task](https://a.bc/long) list",
  "",
  "> Some words &amp; more words, so that the row has to be wrapped before the end",
  "> 日本語の**文章**です",
  "",
  "```lua",
  "\tlocal code = 1",
  "```",
  "",
  "<p>an <b>element</b></p>",
}, "\n")

local WORDS = { "here", "cell", "list", "before", "です", "code", "element" }

local function start()
  return t.start({ text = TEXT, width = 60, height = 30 })
end

local function is_on(editor, word)
  t.eq(editor:get("vim.api.nvim_get_current_line():sub(vim.fn.col('.'))"):sub(1, #word), word)
end

t.test("in auto mode, typing after a search starts at the word that was found", function()
  local editor, expected = start():cmd("MdRender auto on"), TEXT
  for _, word in ipairs(WORDS) do
    editor:sees("☐ a")
    editor:keys("/" .. word .. "<CR>", "i", "@", "<Esc>")
    expected = expected:gsub(word, "@" .. word)
  end
  editor:cmd("MdRender auto off")
  t.eq(table.concat(editor:buffer_lines(), "\n"), expected)
end)

for view, keys in
  vim.spairs({
    toggle = { "<Cmd>MdRender toggle<CR>", "<Cmd>MdRender toggle<CR>" },
    float = { "<Cmd>MdRender float<CR>", "q" },
    split = { "<Cmd>MdRender split<CR><C-w>w", "<C-w>c" },
  })
do
  t.test(view .. " carries the column there and back", function()
    local editor = start()
    for index, word in ipairs(WORDS) do
      local other = WORDS[index % #WORDS + 1]
      editor:go_to(word):keys(keys[1])
      t.eq(editor:get("vim.bo.filetype"), "md-render")
      is_on(editor, word)
      editor:keys("/" .. other .. "<CR>", keys[2])
      t.eq(editor:get("vim.bo.filetype"), "markdown")
      is_on(editor, other)
    end
  end)
end

t.test("a cursor on markup comes back to it, if it has not moved", function()
  local editor = start():go_to("https"):cmd("MdRender toggle"):cmd("MdRender toggle")
  is_on(editor, "https")
end)

t.test("gy yanks the Markdown behind a selection", function()
  local editor = start():cmd("MdRender toggle")
  local function yanked(word, keys)
    return editor:go_to(word):keys(keys):get("{ vim.fn.getreg('a'), vim.fn.getregtype('a'), vim.fn.mode() }")
  end
  t.eq(yanked("task", 'v2e"agy'), { "[task](https://a.bc/long) list", "v", "n" })
  t.eq(yanked("cell", 'V"agy'), { "| `x` | in **cell** |\n", "V", "n" })
end)
