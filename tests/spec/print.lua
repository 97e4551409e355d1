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
  t.needs_unix("pty that passes escape sequences through")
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
  assert(output:find("\27%]8;;https://a.test/%%C3%%A9\7\27%[[%d;]*mweb\27%]8;;\7"), output)
  t.eq({ output:find("8;;b.md", 1, true), (output:find("(https", 1, true)) }, {})
  t.has(output, "(b.md)")
  t.has(printed("print color=always", { text = text, before = before, env = { COLORTERM = false } }), "38;5;7")
end)

t.test("a document's control characters stay text", function()
  local text = "a\27[31m\194\155 [b](https://a.test/&#27;]0;x&#7;) &#27;\n\n```\n\27]0;title\7\n```"
  local output = printed("print color=always", { text = text })
  t.has(output, "a␛[31m")
  t.eq(output:gsub("\27%[[%d;]*m", ""):gsub("\27%]8;;[!-~]*\7", ""):find("[%z\1-\9\11-\31]"), nil)
  t.eq(output:find("\194[\128-\159]"), nil)
end)

t.test("reads standard input, with or without a dash, and several files", function()
  t.eq(printed("print", { stdin = "- a", args = {} }), "• a\n")
  t.eq(printed("print", { stdin = "- a", args = { "-" } }), "• a\n")
  t.eq(
    printed("print", { files = { a = "- a", b = "- b" }, args = { "a", "b" } }),
    "==> a <==\n\n• a\n\n==> b <==\n\n• b\n"
  )
end)

t.test("draws diagrams and line numbers as text, and downloads nothing", function()
  local url, asked = require("support.server")({})
  local text = ("![a](%s/a.png)\n\n```mermaid\ngraph LR\nFirst --> B\n```\n\n```js showLineNumbers\nx\n```"):format(url)
  local output = printed("print", { text = text })
  t.has(output, "│ First ├")
  assert(output:find("1 +x"), output)
  t.eq(asked, {})
end)

t.test("a missing or oversized file fails with a message, and the others are printed", function()
  local result = run("print", { files = { a = "- a", big = ("x"):rep(17 * 2 ^ 20) }, args = { "a", "none", "big" } })
  t.eq({ result.code, result.stdout }, { 1, "==> a <==\n\n• a\n" })
  t.has(result.stderr, "md-render: none: no such file\n")
  assert(result.stderr:find("md%-render: big: [^\n]*16 MB"), result.stderr)
end)

t.test("without hyperlinks a link has its address, unless an argument says no", function()
  local text = "[web](https://a.test/x) https://b.test [top](#a) [[Note]] *[in](c.md)* me@a.test"
  t.eq(printed("print", { text = text }), "web (https://a.test/x) https://b.test top Note in (c.md) me@a.test\n")
  t.eq(printed("print addresses=never", { text = text }), "web https://b.test top Note in me@a.test\n")
  t.has(printed("print color=always addresses=always", { text = text }), " (https://a.test/x)")
end)

t.test("a long line of code and a long address stay whole, also in a list and a table", function()
  local command, address =
    "curl " .. ("--an-option "):rep(8) .. "end", "https://a.test/" .. ("long-päth/"):rep(6) .. "?a=b"
  for _, case in ipairs({
    { "```sh\n" .. command .. "\n```", command },
    { "See " .. address .. " today.", "See\n" .. address .. "\ntoday.\n" },
    { "- > [a](" .. address:gsub("ä", "a") .. ")", address:gsub("ä", "a") },
    { "| a | b |\n|-|-|\n| c | " .. address .. " |", address },
  }) do
    t.has(printed("print width=30", { text = case[1] }), case[2])
  end
end)

t.test("decodes a pipe and a file alike, and names a guess", function()
  local japanese = "- 日本語の文章です。これは試験のための文章です。"
  for _, case in ipairs({
    { vim.iconv("\u{feff}- é\r\n", "utf-8", "utf-16le"), "• é\n" },
    { vim.iconv("- é\r\n- b\r\n", "utf-8", "utf-16le"), "• é\n• b\n" },
    { vim.iconv("- é\n", "utf-8", "utf-16be"), "• é\n" },
    { "- café \255", "• café \u{fffd}\n" },
    { vim.iconv(japanese, "utf-8", "cp932"), "• " .. japanese:sub(3) .. "\n", "Shift_JIS" },
    { vim.iconv(japanese .. "\n", "utf-8", "iso-2022-jp"), "• " .. japanese:sub(3) .. "\n" },
    { vim.iconv("- 系统模式的状态", "utf-8", "gbk"), "• 系统模式的状态\n", "GBK" },
    { "- caf\233 cr\232me", "• café crème\n", "windows-1252" },
    {
      vim.iconv("- 日本", "utf-8", "euc-jp"),
      "• 日本\n",
      before = { "--cmd", "set fileencodings=utf-8,euc-jp,latin1" },
    },
  }) do
    for _, way in ipairs({ { text = case[1] }, { stdin = case[1], args = {} }, { stdin = case[1], args = { "-" } } }) do
      local result = run("print", vim.tbl_extend("force", way, { before = case.before }))
      t.eq({ result.code, result.stdout, result.stderr:match("guessed: (%S+)") }, { 0, case[2], case[3] })
    end
  end
end)

t.test("a pipe that is cut inside its first wide character is still UTF-8", function()
  for _, cut in ipairs({ "- cut \230\151", "- cut \230", "- cut \240\159\152" }) do
    t.eq(printed("print", { stdin = cut, args = {} }), "• cut \u{fffd}\n")
  end
  for bytes, text in pairs({
    ["caf\233"] = "café",
    ["Viel Spa\223"] = "Viel Spaß",
    ["日本語\255"] = "日本語\u{fffd}",
  }) do
    t.eq(run("print", { stdin = bytes, args = {} }).stdout, text .. "\n")
  end
end)

t.test("a binary file fails with a message", function()
  for _, way in ipairs({ { text = t.fixture("halves.png") }, { stdin = t.fixture("halves.jpg"), args = {} } }) do
    local result = run("print", way)
    t.eq({ result.code, result.stdout }, { 1, "" })
    t.has(result.stderr, "this is not a text file\n")
  end
  t.has(printed("print", { text = ("word "):rep(100) .. "\0" }), "word")
end)

t.test("a closed pipe ends it quietly", function()
  t.needs_unix("shell with `pipefail`")
  t.eq(printed("print", { text = t.paragraphs(30000), shell = 'set -o pipefail; "$@" | head -1' }), "para 1\n")
end)

t.test("in an editor it only says what it is for", function()
  local editor = t.start({ text = "a" }):keys("Ab<Esc>"):cmd("MdRender print")
  t.has(editor:notes(), "print is for the shell")
  t.eq(editor:line(), "ab")
end)

t.test("takes a file, a folder or an address as its argument, and names each of several", function()
  t.needs("curl")
  local url = require("support.server")({ ["/w.md"] = "HTTP/1.0 200 OK\r\n\r\n- before\n\n### Web Part\n" })
  local files = { ["a b.md"] = "- a", ["docs/README.md"] = "- docs" }
  t.eq(printed("print a\\ b.md", { files = files, args = {} }), "• a\n")
  t.eq(printed("print docs", { files = files, args = { "a b.md" } }), "• docs\n")
  t.eq(printed("print " .. url .. "/w.md#web-part", { args = {} }), "◇ Web Part\n")
  t.eq(
    printed("print", { files = files, args = { "docs", url .. "/w.md" } }),
    ("==> docs <==\n\n• docs\n\n==> %s/w.md <==\n\n• before\n\n◇ Web Part\n"):format(url)
  )
end)

t.test("a wrong argument fails with a whole line", function()
  for command, message in pairs({
    ["print width=wide"] = "md-render: `width=wide` is wrong; use a number from 10 up\n",
    ["print colour=never"] = "md-render: colour=never: no such file\n",
  }) do
    local result = run(command, { text = "a" })
    t.eq({ result.code, result.stdout, result.stderr }, { 1, "", message })
  end
end)

t.test("a page of GitHub or GitLab leads to its Markdown, and any other web page is refused", function()
  t.needs("curl")
  local function page(type, body)
    return ("HTTP/1.0 200 OK\r\nContent-Type: %s; charset=utf-8\r\n\r\n%s"):format(type, body)
  end
  local html = page("text/html", "<!DOCTYPE html><p>chrome")
  local url = require("support.server")({
    ["/hub/repo"] = html,
    ["/hub/repo/raw/HEAD/README.md"] = "HTTP/1.0 302 Found\r\nLocation: /raw.md\r\n\r\n",
    ["/raw.md"] = page("text/plain", "- hub"),
    ["/hub/repo/blob/main/doc/a.md"] = html,
    ["/hub/repo/raw/main/doc/a.md"] = page("text/plain", "- blob"),
    ["/lab/group/repo"] = html,
    ["/lab/group/repo/-/raw/HEAD/README.md"] = page("text/plain", "- lab"),
    ["/lab/repo/-/raw/v1/a.md"] = page("text/plain", "- lab blob"),
    ["/my/own/blob/of/a.md"] = page("text/markdown", "- own"),
    ["/mislabelled.md"] = page("text/html", "- mislabelled"),
    ["/blog/post"] = html,
  })
  for path, text in pairs({
    ["/hub/repo"] = "hub",
    ["/hub/repo/blob/main/doc/a.md"] = "blob",
    ["/lab/group/repo"] = "lab",
    ["/lab/repo/-/blob/v1/a.md?ref_type=heads"] = "lab blob",
    ["/my/own/blob/of/a.md"] = "own",
    ["/mislabelled.md"] = "mislabelled",
  }) do
    t.eq(printed("print", { args = { url .. path } }), "• " .. text .. "\n")
  end
  local result = run("print", { args = { url .. "/blog/post" } })
  t.eq({ result.code, result.stdout }, { 1, "" })
  t.has(result.stderr, "this is a web page (text/html), and not Markdown\n")
end)

t.test("a folder's list leaves out what git ignores", function()
  t.needs("git")
  t.needs_unix("shell")
  local files = { [".gitignore"] = "out/\nb.md", ["a.md"] = "", ["b.md"] = "", ["out/c.md"] = "", ["in/out.md"] = "" }
  local output = printed("print addresses=never .", { files = files, args = {}, shell = 'git init -q && "$@"' })
  t.eq(output:match("•.*"), "• a.md\n• in/out.md\n")
end)

t.test("variables can force colours, tell the background, and give no width", function()
  local function heading(env, before)
    return printed("print", { text = "# H", env = env, before = before })
  end
  local dark, light = heading({ CLICOLOR_FORCE = "1" }), heading({ FORCE_COLOR = "1", COLORFGBG = "0;15" })
  assert(dark:find("\27") and light:find("\27") and dark ~= light)
  t.eq(heading({ FORCE_COLOR = "1" }, { "--cmd", "set background=light" }), light)
  t.eq(heading({ FORCE_COLOR = "1", COLORFGBG = "0;15" }, { "--cmd", "set background=dark" }), dark)
  for _, env in ipairs({ { FORCE_COLOR = "0" }, { CLICOLOR_FORCE = "1", NO_COLOR = "1" }, { COLUMNS = "0" } }) do
    t.eq(heading(env), "■ H\n" .. ("━"):rep(80) .. "\n")
  end
end)

t.test("without colours, the marks stay that a style would have stood for", function()
  local text = "~~gone~~ 2*3*4 **bold**"
  for _, way in ipairs({ { text = text }, { stdin = text, args = {} } }) do
    t.eq(printed("print", way), "~~gone~~ 2*3*4 bold\n")
  end
  for _, colour_term in ipairs({ "truecolor", false }) do
    local output = printed("print color=always", { text = text, env = { COLORTERM = colour_term } })
    assert(output:find("\27%[0;9[;m][%d;]*m?gone") and output:find("\27%[0;3m3"), output)
  end
end)

t.test("piped text loses its colour codes and what its writer has erased", function()
  local text = "\27[1;31mWine\27[0m will ferm\27[4D\27[K\nferment, 日本\27[4D\27[K\n日本語 ab\27[Dc \27[2J"
  for _, args in ipairs({ {}, { "-" } }) do
    t.eq(printed("print", { stdin = text, args = args }), "Wine will ferment, 日本語 ac ␛[2J\n")
  end
end)

t.test("a file is printed from its fragment on, unless that is part of its name", function()
  local files = { ["a.md"] = "top\n\n### C# Part\n", ["b.md#x"] = "whole" }
  t.eq(printed("print a.md#c-part", { files = files, args = {} }), "◇ C# Part\n")
  t.eq(printed("print", { files = files, args = { "a.md#C# Part" } }), "◇ C# Part\n")
  t.eq(printed("print b.md#x", { files = files, args = {} }), "whole\n")
end)

t.test("an error of the input is told from its end", function()
  t.needs_unix("socket as standard input")
  -- To close a socket with unread bytes resets its peer.
  local script = [[
import socket, subprocess, sys
ours, theirs = socket.socketpair()
theirs.send(b"unread")
ours.send(b"- came")
ours.close()
sys.exit(subprocess.call(sys.argv[1:], stdin=theirs))]]
  local result = run("print", { args = {}, files = { ["reset.py"] = script }, shell = 'python3 reset.py "$@"' })
  t.eq(
    { result.code, result.stdout, result.stderr },
    { 1, "• came\n", "md-render: standard input: reading it failed: ECONNRESET\n" }
  )
end)
