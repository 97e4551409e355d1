-- `:MdRender print` on a pipe that is still being written to, and on a terminal.
local t = require("support")

local ARGV = { vim.v.progpath, "--clean", "--headless", "--cmd", "set rtp^=" .. t.Editor.root }

local function wait(what, is_done)
  assert(vim.wait((tonumber(vim.env.PATIENCE) or 20) * 1000, is_done, 5), "gave up waiting for " .. what)
end

local function piped()
  local stream = { text = "" }
  local function collect(_, data)
    stream.text = stream.text .. (data or "")
  end
  local argv = vim.list_extend(vim.list_slice(ARGV), { "+MdRender print width=60" })
  local env = t.Editor.environment(t.Editor.folder())
  stream.process = vim.system(argv, { stdin = true, stdout = collect, env = env, clear_env = true })
  function stream.sends(piece, expected)
    stream.process:write(piece)
    wait(expected, function()
      return stream.text == expected
    end)
  end
  function stream.finish()
    stream.process:write(nil)
    t.eq(stream.process:wait(60000).code, 0)
    return stream.text
  end
  return stream
end

t.test("each block is written before the input ends, and a late definition is listed", function()
  local stream = piped()
  stream.sends("### Title\nSee [this][a]", "◇ Title\n")
  stream.sends(" now.\n\n- one\n", "◇ Title\n\nSee [this][a] now.\n")
  stream.sends("\n[a]: u\n\n### End\n", "◇ Title\n\nSee [this][a] now.\n\n• one\n\n[a]: u\n\n◇ End\n")
  stream.finish()
end)

t.test("the text is that of the whole, wherever the input is cut", function()
  local text =
    "日本語の**「茶」**です[^1]\r\n\r\n|a|\n|-|\n|é|\n\n9. x\n\n9. y\n\n```mermaid\ngraph LR\nA --> B\n```\n[^1]: note"
  local whole, stream = piped(), piped()
  whole.process:write("### go\n" .. text)
  stream.sends("### go\n", "◇ go\n")
  for at = 1, #text, 2 do
    stream.process:write(text:sub(at, at + 1))
    vim.wait(12)
  end
  t.has(whole.finish(), "│ A ├")
  t.eq(stream.finish(), whole.text)
end)

t.test("a word that the writer takes back is printed once, wherever the input is cut", function()
  local stream = piped()
  local text = "will ferm\27[4D\27[K\nferment\n\n"
  stream.sends("### go\n", "◇ go\n")
  for at = 1, #text do
    stream.process:write(text:sub(at, at))
    vim.wait(8)
  end
  stream.sends("### end\n", "◇ go\n\nwill ferment\n\n◇ end\n")
  stream.finish()
end)

t.test("a stream that turns out not to be UTF-8 is decoded at its end", function()
  local stream = piped()
  stream.sends("### a\n", "◇ a\n")
  stream.process:write("caf\233 cr\232me\n\n")
  vim.wait(50)
  t.eq(stream.finish(), "◇ a\n\ncafé crème\n")
end)

-- In Neovim's own terminal, ten rows high. What is written to the returned file goes to the command's input.
local function in_terminal()
  t.needs_unix("named pipes")
  local editor = t.start({ height = 11, width = 40 })
  vim.system({ "mkfifo", editor.dir .. "/input" }):wait()
  local script = 'trap : INT; settings=$(stty -g); "$@" "+MdRender print" < input; echo "status $?"; '
    .. '[ "$settings" = "$(stty -g)" ] && echo same settings; sleep 60'
  editor:lua("vim.fn.jobstart(..., { term = true })", { "sh", "-c", script, "-", unpack(ARGV) })
  editor:keys("G")
  local input = assert(io.open(editor.dir .. "/input", "wb"))
  input:setvbuf("no")
  return editor, input
end

local function scrollback(editor)
  return vim.trim(table.concat(editor:buffer_lines(), "\n"))
end

t.test("a terminal shows the unfinished block, and its scrollback stays clean", function()
  local editor, input = in_terminal()
  input:write("### Title\n\nSome **bo")
  editor:sees("Some **bo")
  input:write("ld** text\n\n")
  editor:sees("Some bold text")
  local expected = { "◇ Title", "", "Some bold text", "" }
  for item = 1, 25 do
    input:write("- item " .. item .. ".\n")
    editor:sees("item " .. item .. ".")
    table.insert(expected, "• item " .. item .. ".")
  end
  input:close()
  editor:sees("same settings")
  t.eq(scrollback(editor), table.concat(expected, "\n") .. "\nstatus 0\nsame settings")
end)

t.test("<C-c> keeps what has come, and leaves the terminal as it was", function()
  local editor, input = in_terminal()
  input:write("- unfinished")
  editor:sees("• unfinished")
  editor:lua("vim.fn.chansend(vim.bo.channel, '\\3')")
  editor:sees("same settings")
  t.eq(scrollback(editor):gsub(" +\n", "\n"), "^C\n• unfinished\nstatus 130\nsame settings")
  input:close()
end)

-- The bytes that a terminal gets which gives these replies.
local function written_to(replies, command, text)
  t.needs_unix("pty that passes escape sequences through")
  local dir, output = t.Editor.folder({ ["doc.md"] = text, ["p.png"] = t.fixture("halves.png") }), ""
  local function answer(job, data)
    output = output .. table.concat(data, "\n")
    if table.concat(data):find("\27%[c") then
      vim.fn.chansend(job, replies)
    end
  end
  local argv = vim.list_extend(vim.list_slice(ARGV), { "+MdRender " .. command, "doc.md" })
  local env =
    t.Editor.environment(dir, { TERM = "xterm", COLORTERM = "truecolor", NO_COLOR = false, COLORFGBG = "15;0" })
  -- What has not been read when the terminal closes would be lost.
  argv = { "sh", "-c", 'unset NVIM; "$@"; echo THE END; sleep 60', "-", unpack(argv) }
  local job = vim.fn.jobstart(argv, { pty = true, cwd = dir, clear_env = true, env = env, on_stdout = answer })
  wait("the end", function()
    return output:find("THE END")
  end)
  vim.fn.jobstop(job)
  return (output:gsub("^.-\27%[c", ""))
end

t.test("a light terminal gets dark headings, whatever the variable says", function()
  local function red_of_heading(colour)
    local output = written_to(("\27]11;rgb:%s/%s/%s\27\\\27[?62c"):format(colour, colour, colour), "print", "# H")
    return tonumber(output:match("38;2;(%d+)"))
  end
  assert(red_of_heading("ffff") < 50 and red_of_heading("0000") > 100)
end)

t.test("xterm alone is told to scroll at once around Sixel pictures, and gets its mode back", function()
  local function modes(name)
    local output = written_to(("\27P>|%s\27\\\27[?62;4c"):format(name), "print", "![a](p.png)")
    return output:match("\27%[%?4s\27%[%?4h.*\27P.*\27%[%?4r") ~= nil
  end
  t.eq({ modes("XTerm(390)"), modes("foot(1.2)") }, { true, false })
end)

t.test("a typeset formula keeps what follows a per cent sign", function()
  local function picture(tex)
    return written_to("\27P>|WezTerm 1\27\\\27[?62c", "print", "$$" .. tex .. "$$"):match("\27%]1337;File[^\7\27]+")
  end
  t.eq(assert(picture("20% \\times 50")), picture("20\\% \\times 50"))
end)

t.test("a terminal with graphics gets local pictures and formulas, unless an argument says no", function()
  local url, asked = require("support.server")({})
  local text = ("![a](p.png)\n\n![b](%s/b.png)\n\n$$\nx^2\n$$"):format(url)
  for replies, start in pairs({
    ["\27P>|kitty(0.40.0)\27\\\27[?62c"] = "\27_Ga=T,U=1",
    ["\27P>|Konsole 24\27\\\27[?62c"] = "\27_Ga=p",
    ["\27P>|WezTerm 1\27\\\27[?62c"] = "\27]1337;File",
    ["\27[?62;4c"] = "\27P[%d;]*q",
  }) do
    t.eq({ start, select(2, written_to(replies, "print", text):gsub(start, "")) }, { start, 2 })
    t.eq(written_to(replies, "print pictures=never", text):find(start), nil)
  end
  t.has(written_to("\27[?62c", "print", text), "x²")
  t.eq(asked, {})
end)
