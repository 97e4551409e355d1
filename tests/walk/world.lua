-- The files and start-up configurations that a walk begins from.
local M = {}

local ADDRESS = ("./"):rep(42) .. "c.md"

M.FILES = {
  ["a.md"] = table.concat({
    "# Alpha",
    "",
    "Some *text* with a [link](b.md) that is long enough to wrap in a narrow window.",
    "",
    "- [ ] task",
    "- item `code`",
    "",
    "|x|y|",
    "|-|-|",
    "|3|4|",
    "",
    "> [!tip]- Folded",
    "> inside",
    "",
    "## Wide",
    "",
    "| name | **what it does** |",
    "|---|---|",
    "| one | a cell with many words in it, so that it wraps |",
    "",
    "---",
    "",
    "```lua",
    "local x = 'a line of code that is cut in a narrow window'",
    "```",
    "",
    ("- filler\n"):rep(25) .. "\nThe end.\n",
  }, "\n"),
  ["b.md"] = "Beta\n====\n\n[back](a.md) [on](c.md)\n\n1. one\n2. zwölf\n\n> quote\n",
  ["d.md"] = table.concat({
    "# Delta",
    "",
    ("See [one](%s) and [two](%s) today."):format(ADDRESS, ADDRESS),
    ("- An item with [a link](%s), and words enough to wrap after that"):format(ADDRESS),
    "",
    "> [!note]",
    ("> Quoted, with [a link](%s) too."):format(ADDRESS),
    "",
    "$$\n\\frac{a}{b}\n$$",
    "",
    "| n | text | link |",
    "|--:|---|---|",
    ("| 1 | %s<br>more | [here](%s) |\n"):format(("many words "):rep(9), ADDRESS):rep(30),
    "## Last",
    "",
  }, "\n"),
  ["c.md"] = "- [x] gamma\n",
  ["notes.txt"] = "plain\ntext\n",
}

local HABITS = "set number spell nowrap"

M.CONFIGURATIONS = {
  { name = "clean", config = {}, args = { "a.md" } },
  {
    name = "auto",
    config = { HABITS, "autocmd FileType markdown silent! MdRender auto on" },
    args = { "a.md", "b.md" },
  },
  {
    name = "auto in two windows, no hidden",
    config = { HABITS, "set nohidden autowriteall", "autocmd FileType markdown silent! MdRender auto on" },
    args = { "-O", "a.md", "b.md" },
  },
  {
    name = "inline",
    config = { "set laststatus=2 scrolloff=3 signcolumn=yes list" },
    options = { inline = { filetypes = { "markdown" } } },
    args = { "a.md" },
  },
  {
    name = "inline, painted",
    config = { "set number linebreak breakindent showbreak=+ signcolumn=yes" },
    options = { inline = { filetypes = { "markdown" }, elements = { code = { width = "block", padding = 1 } } } },
    args = { "d.md", "a.md" },
  },
  {
    name = "inline, smooth",
    config = { "set linebreak smoothscroll scrolloff=4 mousescroll=ver:1" },
    options = { inline = { filetypes = { "markdown" } } },
    args = { "d.md", "a.md" },
  },
  {
    name = "split and inline",
    config = { HABITS, "set splitright winbar=%t", "autocmd FileType markdown vertical MdRender split" },
    options = { inline = { filetypes = { "markdown" } }, center = true },
    args = { "a.md" },
  },
  {
    name = "toggle",
    config = {
      "set relativenumber laststatus=2 cursorline fillchars=vert:!",
      "autocmd BufWinEnter *.md MdRender toggle",
    },
    args = { "a.md", "notes.txt" },
  },
}

return M
