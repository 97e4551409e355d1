local t = require("support")

-- A language server in the editor's own process, for each of `answers`.
local SERVERS = [[
  vim.keymap.set("n", "K", require("md-render").hover)
  for name, contents in vim.spairs(...) do
    local replies = { initialize = { capabilities = { hoverProvider = true } } }
    replies["textDocument/hover"] = contents and { contents = contents, range = _G.range } or nil
    local function nothing() return false end
    local function request(method, _, reply)
      vim.schedule(function() reply(method ~= "initialize" and _G.failure or nil, replies[method]) end)
      return true, 1
    end
    vim.lsp.start({ name = name, cmd = function()
      return { request = request, notify = nothing, is_closing = nothing, terminate = nothing }
    end })
  end
]]

local function markdown(value)
  return { kind = "markdown", value = value }
end

local function start(answers, opts)
  local editor = t.start(vim.tbl_extend("keep", opts or {}, { text = "word\n" .. ("more\n"):rep(20) }))
  editor:lua(SERVERS, answers)
  return editor:keys("")
end

t.test("fits its text, is entered by a second press, and closes on q or a move", function()
  local editor = start({ one = markdown("- **docs**"), silent = false }):keys("K")
  editor:sees("│ • docs │")
  t.eq(
    vim.list_slice(editor.screen:lines(), 1, 4),
    { "word", "╭────────╮", "│ • docs │", "╰────────╯" }
  )
  t.eq(editor:keys("K"):line(), "• docs")
  t.eq(editor:keys("l", "q"):lacks("docs"):line(), "word")
  editor:keys("K"):sees("docs")
  editor:keys("l"):lacks("docs")
  t.eq(editor:get("#vim.api.nvim_list_bufs()"), 1)
end)

t.test("shows every server under its name, and plain text as it is", function()
  local editor =
    start({ one = markdown("*first*"), two = { kind = "plaintext", value = "a *b* (x_1) [i]\n  # c" } }):keys("K")
  for _, text in ipairs({ "one", "│ first", "two", "│  a *b* (x_1) [i]", "│    # c" }) do
    editor:sees(text)
  end
end)

t.test("code and rules take no more width than the text needs, and long code is wrapped whole", function()
  local editor = start({ one = markdown("```\nfn one(first, second, third)\n```\n---\nshort") }):keys("K")
  editor:sees("│  fn one(first, second, third)  │")
  editor = start({ one = markdown("```\n" .. ("argument, "):rep(9) .. "last\n```") }):keys("K")
  editor:sees("last")
end)

t.test("opens upwards at the foot of the screen", function()
  local editor = start({ one = markdown("docs") }):keys("G", "K")
  t.eq(editor:sees("│ docs │"), editor:get("vim.fn.winline()") - 2)
end)

t.test("a link to a definition opens its file at the line, and keeps unsaved text", function()
  local dir = t.Editor.folder({ ["doc.md"] = "word", ["lib x.rs"] = "a\nfn target()" })
  local link = ("[Target](%s#L2,4)"):format(vim.uri_from_fname(dir .. "/lib x.rs"))
  local editor = start({ one = markdown(link) }, { dir = dir }):cmd("set nohidden"):keys("A!<Esc>", "K")
  editor:sees("│ Target")
  editor:keys("K", "<CR>"):lacks("│ Target")
  t.eq(
    { editor:line(), editor:get("{ vim.fn.col('.'), vim.fn.getbufoneline(1, 1) }") },
    { "fn target()", { 4, "word!" } }
  )
end)

t.test("says when there is no server or no answer", function()
  t.has(start(vim.empty_dict()):keys("K"):notes(), "no language server")
  t.has(start({ silent = false }):keys("K", ""):notes(), "no information")
end)

t.test("reads GitHub's Markdown and no dialect", function()
  local editor = start({ one = markdown("**a** %%b%% ==c== \\(d\\)\n\n:::note\ne\n:::") }):keys("K")
  editor:sees("│ a %%b%% ==c== (d)")
  editor:sees("│ :::note e :::")
end)

t.test("plain text keeps its tabs, runs of spaces and fences", function()
  local editor = start({ one = { kind = "plaintext", value = "  a    b\n\tc\n```\nd" } }):keys("K")
  for _, text in ipairs({ "│    a    b", "│      c", "│  ```", "│  d" }) do
    editor:sees(text)
  end
end)

t.test("null is no answer, and a server's error is reported", function()
  for _, contents in ipairs({ vim.NIL, { vim.NIL }, { kind = "markdown", value = vim.NIL } }) do
    t.eq(start({ one = contents }):keys("K", ""):notes(), "md-render: no information here")
  end
  local editor = start({ one = false }):cmd("lua _G.failure = { code = 1, message = 'not indexed' }")
  t.eq(editor:keys("K", ""):notes(), "md-render: one: not indexed")
end)

t.test("an answer that an edit has outdated is no failure", function()
  local editor = start({ one = false }):cmd("lua _G.failure = { code = -32801, message = 'content modified' }")
  t.eq(editor:keys("K", ""):notes(), "")
end)

t.test("the range of the answer is highlighted while it is shown", function()
  local range = "{ start = { line = 0, character = 3 }, ['end'] = { line = 0, character = 7 } }"
  local config = { "lua _G.range = " .. range, "highlight LspReferenceTarget guibg=#010203" }
  local editor = start({ one = markdown("docs") }, { text = "😀 word rest\nmore", config = config }):keys("K")
  editor:sees("docs")
  local function highlighted()
    return vim.tbl_filter(function(text)
      return editor:style_of(text).background == 0x010203
    end, { "😀", " word", "word", "d rest", " rest" })
  end
  t.eq(highlighted(), { "word", "d rest" })
  editor:keys("l"):lacks("docs")
  t.eq(highlighted(), {})
end)

t.test("a long run of spaces does not hang it", function()
  start({ one = markdown("first" .. (" "):rep(400000) .. "last") }):keys("K"):sees("first last")
end)

local FLOAT_HEIGHT = [[vim.iter(vim.api.nvim_list_wins()):filter(function(win)
  return vim.fn.win_gettype(win) == "popup"
end):map(vim.api.nvim_win_get_height):next() or 0]]

-- The heights of our hover and of Neovim's.
local function heights(editor)
  local function shown(call)
    editor:lua(call)
    editor:wait("a hover", function()
      return editor:get(FLOAT_HEIGHT) > 0
    end)
    local height = editor:get(FLOAT_HEIGHT)
    editor:keys("l"):wait("it to close", function()
      return editor:get(FLOAT_HEIGHT) == 0
    end)
    return height
  end
  return shown("require('md-render').hover()"), shown("vim.lsp.buf.hover()")
end

t.test("is no taller than Neovim's own", function()
  for _, text in ipairs({
    "```lua\nfunction f(a)\n```\n\n---\n\nDoes it.\n\n---\n@*param* `a`",
    "```rust\nstd::vec\n```\n```rust\npub struct Vec\n```\nA list.\n# Examples\n- one\n- two\n\n- three",
    "### function `f`\n\n---\n→ `int`\n\n|a|\n|-|\n|b|\n\n" .. ("word "):rep(22),
  }) do
    local ours, theirs = heights(start({ one = markdown(text) }, { width = 130, height = 40 }))
    assert(ours <= theirs, ("%d rows against %d for %s"):format(ours, theirs, text))
  end
end)

t.test("a long signature wraps at commas, and an indented line of a docstring keeps its break", function()
  local text =
    "```python\ndef f(first: int, second: dict[str,int], third: bool = False)\n```\nArgs:\n  first: one\n  second: two"
  local editor = start({ one = markdown(text) }, { width = 50 }):keys("K")
  t.eq({ editor:sees("│  third: bool = False)") }, { 4, 1 })
  t.eq({ editor:sees("│   second: two") }, { 7, 1 })
  editor:lacks("python")
end)

t.test("the help's mappings scroll it from outside, and else the window", function()
  local help = table.concat(vim.fn.readfile(t.Editor.root .. "/doc/md-render.txt"), "\n")
  local editor = start({ one = markdown(t.paragraphs(20)) }):cmd("set scrolloff=4")
  editor:lua(help:match(">lua\n(\tfor key, rows in.-)\n<"))
  editor:keys("K"):sees("para 1 ")
  t.eq({ editor:keys("<C-f>"):sees("para 3 ") }, { 3, 3 })
  t.eq(editor:line(), "word")
  editor:keys("<C-b>"):sees("para 1 ")
  editor:keys("l"):lacks("para"):keys("<C-f>")
  t.eq(editor:line(), "more")
end)

t.test("links to Java's classes and to files with one slash open as buffers, at their column", function()
  local dir = t.Editor.folder({ ["doc.md"] = "word", ["A.java"] = "a\nb\nclass  Target" })
  local class = "jdt://contents/rt.jar/java.lang/String.class?=a/%5C/b%3Cjava.lang"
  for link, expected in pairs({
    [vim.uri_from_fname(dir .. "/A.java"):gsub("///", "/") .. "#L3%2C8"] = { "class  Target", 8 },
    [class .. "#2"] = { class, 1 },
  }) do
    local editor = start({ one = markdown(("[Target](%s)"):format(link)) }, { dir = dir })
    editor
      :cmd("autocmd BufReadCmd jdt://* call setline(1, ['decompiled', expand('<amatch>')])")
      :keys("K")
      :sees("│ Target")
    editor:keys("K", "<CR>"):lacks("│ Target")
    t.eq({ editor:line(), editor:get("vim.fn.col('.')") }, expected)
  end
end)

for server, case in
  vim.spairs({
    ["pyright-langserver"] = {
      { "--stdio" },
      "a.py",
      'def target(n):\n    """A number in [0, n+1] that matches [^a-z], or {:ok}."""\n',
      { "def target(n", "in [0, n+1] that matches [^a-z], or {:ok}." },
    },
    clangd = {
      {},
      "a.c",
      "/// Prints %%d%% in [0, n+1] of $$ and $$ too.\nint target(int n);\n",
      { "int target(int n)", "Prints %%d%% in [0, n+1] of $$ and $$ too." },
    },
  })
do
  t.test("shows every word of the real " .. server, function()
    t.needs(server)
    local editor = t.start({ files = { [case[2]] = case[3] }, args = { case[2] }, width = 100, height = 30 })
    editor:lua("vim.lsp.start({ cmd = ..., root_dir = vim.fn.getcwd() })", { server, unpack(case[1]) })
    editor:be_patient():go_to("target"):wait("the server", function()
      return editor:get("#vim.lsp.get_clients({ bufnr = 0, method = 'textDocument/hover' })") > 0
    end)
    editor:lua("require('md-render').hover()")
    for _, text in ipairs(case[4]) do
      editor:sees(text)
    end
    local ours, theirs = heights(editor:keys("l"):lacks("│"))
    assert(ours <= theirs, ("%d rows against %d"):format(ours, theirs))
  end)
end
