local t = require("support")

local function run(command, opts)
  opts = opts or {}
  local dir = t.Editor.folder(vim.tbl_extend("keep", opts.files or {}, { ["doc.md"] = opts.text }))
  local argv = { vim.v.progpath, "--clean", "--headless", "--cmd", "set rtp^=" .. t.Editor.root }
  vim.list_extend(vim.list_extend(argv, opts.before or {}), { "+MdRender " .. command })
  vim.list_extend(argv, opts.args or { "doc.md" })
  argv = opts.shell and { "bash", "-c", opts.shell, "-", unpack(argv) } or argv
  local env = vim.tbl_extend("keep", opts.env or {}, { COLUMNS = false, NO_COLOR = false, COLORTERM = "truecolor" })
  local system = { cwd = dir, stdin = opts.stdin, clear_env = true, env = t.Editor.environment(dir, env) }
  return vim.system(argv, system):wait(60000)
end

local function printed(...)
  local result = run(...)
  t.eq({ result.code, result.stderr }, { 0, "" })
  return result.stdout
end

t.test("writes plain text to a pipe, with folds open and code whole", function()
  local text = "## Title\n\n> [!tip]- Outer\n> > [!note]- Inner\n> > hidden\n\n```\n" .. ("word "):rep(6) .. "last\n```"
  local output = printed("print width=24", { text = text })
  t.eq(vim.list_slice(vim.split(output, "\n"), 1, 2), { "◆ Title", ("─"):rep(24) })
  t.has(output, "hidden")
  t.has(output, "last")
  t.eq({ output:find("[\27…]") and output:find("…") or false, output:find(" \n") or false }, { false, false })
end)

t.test("takes its width from the argument, fzf or COLUMNS, in that order", function()
  local function width(command, env)
    return vim.api.nvim_strwidth(vim.trim(printed(command, { text = "---", env = env })))
  end
  local both = { FZF_PREVIEW_COLUMNS = "30", COLUMNS = "40", NO_COLOR = "1" }
  t.eq(
    { width("print width=20", both), width("print", both), width("print", { COLUMNS = "40" }), width("print") },
    { 20, 30, 40, 80 }
  )
end)

t.test("a terminal gets its own width and colours, unless NO_COLOR is set", function()
  local function in_terminal(env)
    local dir, output = t.Editor.folder({ ["doc.md"] = "---" }), ""
    local argv =
      { vim.v.progpath, "--clean", "--headless", "--cmd", "set rtp^=" .. t.Editor.root, "+MdRender print", "doc.md" }
    local function collect(_, data)
      output = output .. table.concat(data, "\n")
    end
    env = t.Editor.environment(
      dir,
      vim.tbl_extend("keep", env, { TERM = "xterm", COLORTERM = "truecolor", NO_COLOR = false })
    )
    vim.fn.jobwait({
      vim.fn.jobstart(argv, { pty = true, width = 33, cwd = dir, clear_env = true, env = env, on_stdout = collect }),
    })
    return { select(2, output:gsub("─", "")), output:find("\27[0;38;2", 1, true) ~= nil }
  end
  t.eq({ in_terminal({}), in_terminal({ NO_COLOR = "1" }) }, { { 33, true }, { 33, false } })
end)

t.test("uses the colorscheme, code colours and hyperlinks", function()
  local text = "[web](https://a.test/é) [file](b.md)\n\n```python\nreturn x\n```\n\n```lua\nlocal a = 'text'\n```"
  local before = { "+highlight Statement guifg=#010203 | highlight String guifg=#040506 ctermfg=7" }
  local output = printed("print color=always", { text = text, before = before, env = { NO_COLOR = "1" } })
  assert(output:find("38;2;1;2;3[%d;]*mreturn") and output:find("38;2;4;5;6[%d;]*m'text'"), output)
  assert(output:find("\27%]8;;https://a.test/%%C3%%A9\27\\\27%[[%d;]*mweb\27%]8;;\27\\"), output)
  t.eq(output:find("b.md", 1, true), nil)
  t.has(printed("print color=always", { text = text, before = before, env = { COLORTERM = false } }), "38;5;7")
end)

t.test("a document's control characters stay text", function()
  local text = "a\27[31m\155 [b](https://a.test/&#27;]0;x&#7;) &#27;\n\n```\n\27]0;title\7\n```"
  local output = printed("print color=always", { text = text })
  t.has(output, "a␛[31m")
  t.eq(output:gsub("\27%[[%d;]*m", ""):gsub("\27%]8;;[!-~]*\27\\", ""):find("[%z\1-\9\11-\31]"), nil)
  t.eq(output:find("\194[\128-\159]"), nil)
end)

t.test("reads standard input, with or without a dash, and several files", function()
  t.eq(printed("print", { stdin = "- a", args = {} }), "• a\n")
  t.eq(printed("print", { stdin = "- a", args = { "-" } }), "• a\n")
  t.eq(printed("print", { files = { a = "- a", b = "- b" }, args = { "a", "b" } }), "• a\n\n• b\n")
end)

t.test("draws diagrams and line numbers as text, and downloads nothing", function()
  local url, asked = require("support.server")({})
  local text = ("![a](%s/a.png)\n\n```mermaid\ngraph LR\nFirst --> B\n```\n\n```js showLineNumbers\nx\n```"):format(url)
  local output = printed("print", { text = text })
  t.has(output, "│ First ├")
  assert(output:find("1 +x"), output)
  t.eq(run("print", { args = { url .. "/a.md" } }).code, 1)
  t.eq(asked, {})
end)

t.test("a missing or oversized file fails with a message, and the others are printed", function()
  local result = run("print", { files = { a = "- a", big = ("x"):rep(17 * 2 ^ 20) }, args = { "a", "none", "big" } })
  t.eq({ result.code, result.stdout }, { 1, "• a\n" })
  t.has(result.stderr, "md-render: none: no such file\n")
  assert(result.stderr:find("md%-render: big: [^\n]*16 MB"), result.stderr)
end)

t.test("a closed pipe ends it quietly", function()
  t.eq(printed("print", { text = t.paragraphs(30000), shell = 'set -o pipefail; "$@" | head -1' }), "para 1\n")
end)

t.test("in an editor it only says what it is for", function()
  local editor = t.start({ text = "a" }):keys("Ab<Esc>"):cmd("MdRender print")
  t.has(editor:notes(), "print is for the shell")
  t.eq(editor:line(), "ab")
end)
