local t = require("support")

-- A language server in the editor's own process, for each of `answers`.
local SERVERS = [[
  vim.keymap.set("n", "K", require("md-render").hover)
  for name, contents in vim.spairs(...) do
    local replies = { initialize = { capabilities = { hoverProvider = true } } }
    replies["textDocument/hover"] = contents and { contents = contents } or nil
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
  editor:sees("│• docs│")
  t.eq(
    vim.list_slice(editor.screen:lines(), 1, 4),
    { "word", "╭──────╮", "│• docs│", "╰──────╯" }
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
  for _, text in ipairs({ "one", "│first", "two", "│ a *b* (x_1) [i]", "│   # c" }) do
    editor:sees(text)
  end
end)

t.test("code and rules take no more width than the text needs, and long code is wrapped whole", function()
  local editor = start({ one = markdown("```\nfn one(first, second, third)\n```\n---\nshort") }):keys("K")
  editor:sees("│ fn one(first, second, third) │")
  editor = start({ one = markdown("```\n" .. ("argument, "):rep(9) .. "last\n```") }):keys("K")
  editor:sees("last")
end)

t.test("opens upwards at the foot of the screen", function()
  local editor = start({ one = markdown("docs") }):keys("G", "K")
  t.eq(editor:sees("│docs│"), editor:get("vim.fn.winline()") - 2)
end)

t.test("a link to a definition opens its file at the line, and keeps unsaved text", function()
  local dir = t.Editor.folder({ ["doc.md"] = "word", ["lib x.rs"] = "a\nfn target()" })
  local link = ("[Target](%s#L2,4)"):format(vim.uri_from_fname(dir .. "/lib x.rs"))
  local editor = start({ one = markdown(link) }, { dir = dir }):cmd("set nohidden"):keys("A!<Esc>", "K")
  editor:sees("│Target")
  editor:keys("K", "<CR>"):lacks("│Target")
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
  editor:sees("│a %%b%% ==c== (d)")
  editor:sees("│:::note e :::")
end)

t.test("plain text keeps its tabs, runs of spaces and fences", function()
  local editor = start({ one = { kind = "plaintext", value = "  a    b\n\tc\n```\nd" } }):keys("K")
  for _, text in ipairs({ "│   a    b", "│     c", "│ ```", "│ d" }) do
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
    editor:go_to("target"):wait("the server", function()
      return editor:get("#vim.lsp.get_clients({ bufnr = 0, method = 'textDocument/hover' })") > 0
    end)
    editor:lua("require('md-render').hover()")
    for _, text in ipairs(case[4]) do
      editor:sees(text)
    end
  end)
end
