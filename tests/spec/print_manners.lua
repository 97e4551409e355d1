-- `:MdRender print` shares its terminal with the shell and with the other programs of its pipeline.
local Shell = require("support.shell")
local t = require("support")

t.test("a password prompt earlier in the pipeline gets only the password", function()
  t.needs("openssl")
  local shell = Shell.start({ files = { plain = "- secret" }, width = 70 })
  local cipher = "enc -aes-256-cbc -pbkdf2"
  vim.system(vim.split("openssl " .. cipher .. " -k pw -in plain -out c", " "), { cwd = shell.dir }):wait()
  -- The timer runs once print waits for its input.
  t.Editor.write(shell.dir .. "/s.lua", "vim.defer_fn(function() vim.fn.writefile({}, 'waits') end, 200)")
  local command = ("openssl %s -d -in c | mdcat --cmd 'so s.lua'"):format(cipher)
  shell:keys(command, "Enter"):sees("password:"):wait("print to wait", function()
    return vim.uv.fs_stat(shell.dir .. "/waits")
  end)
  shell:keys("pw", "Enter"):shows({ "$ " .. command, "enter AES-256-CBC decryption password:", "• secret", "$" })
end)

t.test("keys that were typed ahead reach the shell", function()
  for _, ahead in ipairs({ { "echo ahead", "Enter" }, { "echo ahead" } }) do
    local shell = Shell.start({ files = { ["a.md"] = "- a" } })
    local go = shell:pipe("go")
    shell:keys("echo wait; read < go; mdcat a.md", "Enter"):sees("\nwait"):keys(unpack(ahead)):sees("echo ahead")
    go("\n")
    shell:sees("• a\n$ echo ahead")
  end
end)

-- Runs print on a pty that answers the question for its attributes with `reply`, after `delay_ms`. Returns all that was
-- written there, and what the shell could read afterwards.
local function on_pty(command, text, reply, delay_ms)
  t.needs_unix("pty that passes escape sequences through")
  local dir = t.Editor.folder({ ["doc.md"] = text, ["p.png"] = t.fixture("halves.png") })
  local output = ""
  local script = 'unset NVIM; "$@"; echo OVER; read -r rest; echo "rest=$rest="; sleep 60'
  local argv =
    { "sh", "-c", script, "-", vim.v.progpath, "--clean", "--headless", "--cmd", "set rtp^=" .. t.Editor.root }
  local replies_owed = 0
  local function collect(job, data)
    local piece = table.concat(data, "\n")
    output = output .. piece
    if piece:find("\27[c", 1, true) then
      replies_owed = replies_owed + 1
      vim.defer_fn(function()
        vim.fn.chansend(job, reply)
        replies_owed = replies_owed - 1
      end, delay_ms)
    end
  end
  local env = t.Editor.environment(dir, { TERM = "xterm", NO_COLOR = false })
  local pty = { pty = true, cwd = dir, clear_env = true, env = env, on_stdout = collect }
  local job = vim.fn.jobstart(vim.list_extend(argv, { command, "doc.md" }), pty)
  local function wait_for(pattern)
    assert(vim.wait(60000, function()
      return replies_owed == 0 and output:find(pattern) ~= nil
    end, 5))
  end
  wait_for("OVER")
  vim.fn.chansend(job, "\n")
  wait_for("rest=.*=")
  vim.fn.jobstop(job)
  return output, output:match("rest=(.*)=")
end

t.test("a late reply is read, and neither echoed nor left for the shell", function()
  local output, rest = on_pty("+MdRender print", "- a", "\27]11;rgb:ffff/ffff/ffff\27\\\27[?62c", 900)
  t.eq({ output:find("rgb:") or false, rest }, { false, "" })
end)

t.test("the terminal is asked only what the document needs", function()
  local function asked(command, text)
    local output = on_pty(command, text, "\27[?62c", 0)
    return { background = output:find("\27]11;?", 1, true) and true, name = output:find("\27[>q", 1, true) and true }
  end
  t.eq(asked("+MdRender print", "# a $x$ ![badge](https://a.test/b.png)"), { background = true })
  t.eq(asked("+MdRender print", "![a](p.png)"), { background = true, name = true })
  t.eq(asked("+set background=dark | MdRender print", "# a"), {})
  t.eq(asked("+MdRender print color=never", "# a"), {})
  t.eq(asked("+MdRender print", ""), {})
end)

-- Returns the shell, and the functions that write to the standard output and the standard error of the pipe's writer.
local function streaming(opts)
  opts = opts or {}
  local shell = Shell.start(opts)
  local write = shell:pipe("in")
  local complain = shell:pipe("err")
  shell:keys("(cat err >&2 &); clear; cat in | " .. (opts.command or "mdcat"), "Enter"):shows({})
  return shell, write, complain
end

for name, case in
  vim.spairs({
    ["on a fresh screen"] = {},
    ["on a full screen"] = { lines_before = 20 },
    ["without colours"] = { command = "NO_COLOR=1 mdcat" },
    ["if the terminal cannot be asked"] = { command = "setsid -w mdcat", needs = "setsid" },
  })
do
  t.test(("%s, the writer's complaints and the user's Enter leave no trace of the draft"):format(name), function()
    t.needs(case.needs or "tmux")
    local shell, write, complain = streaming(case)
    local expected = {}
    for line = 1, case.lines_before or 0 do
      write(("line %d\\\n"):format(line))
      table.insert(expected, "line " .. line)
    end
    write("top\n\n- the first item\n- the second item\n- the third")
    shell:sees("the third")
    complain("rate limited\none\ntwo\n")
    shell:sees("two"):keys("Enter", "Enter", "x"):sees("\nx")
    write(" item\n\nend")
    shell:sees("end")
    write(nil)
    vim.list_extend(expected, { "top", "rate limited", "one", "two", "", "", "x", "" })
    vim.list_extend(expected, { "• the first item", "• the second item", "• the third item", "", "end" })
    shell:shows(vim.list_extend(expected, { "$", "$", "$ x" }))
  end)
end

t.test("a line of progress that ends in a return outlasts the redrawing of a draft", function()
  local shell, write, complain = streaming()
  write("top\n\n- one")
  shell:sees("• one")
  complain("50%\r")
  shell:sees("50%")
  write(" two")
  shell:shows({ "top", "50%", "• one two" })
end)

t.test("a narrower terminal gets the draft anew, and later rows at its width", function()
  local shell, write = streaming()
  write("top\n\none two three four five six seven eight nine")
  shell:sees("nine"):tmux("resize-window", "-x", 20)
  shell:sees("\none two three four\nfive six seven eight\nnine")
  write("\n\n---\n")
  write(nil)
  shell:shows({ "top", "", "one two three four", "five six seven eight", "nine", "", ("─"):rep(20), "$" })
end)

t.test("a tall draft near the top of the screen leaves nothing in the scrollback of a narrower tmux", function()
  local shell, write = streaming()
  local expected = { "top" }
  write("top\n\n")
  for item = 1, 6 do
    write(("- item %d is long enough to wrap\n"):format(item))
    vim.list_extend(expected, { ("• item %d is long"):format(item), "  enough to wrap" })
  end
  shell:sees("item 6"):tmux("resize-window", "-x", 20)
  shell:sees("item 6 is long\n  enough")
  write(nil)
  local written = vim.tbl_filter(function(line)
    return line ~= ""
  end, shell:sees("wrap\n$"):lines())
  t.eq(written, vim.list_extend(expected, { "$" }))
end)

t.test("<C-z> stops a stream, and fg goes on with it", function()
  local shell, write = streaming({ width = 60 })
  write("top\n\n- draft")
  shell:sees("• draft"):keys("C-z"):sees("Stopped"):keys("seq 20", "Enter"):sees("20\n$"):keys("fg", "Enter")
  write(" done\n")
  shell:sees("• draft done")
  write(nil)
  local lines = shell:sees("done\n$"):lines()
  t.eq(vim.list_slice(lines, 1, 2), { "top", "^Z" })
  t.eq(vim.list_slice(lines, 4, 5), { "$ seq 20", "1" })
  t.eq(vim.list_slice(lines, 24), { "20", "$ fg", "cat in | mdcat", "", "• draft done", "$" })
end)

t.test("<C-z> stops it while it waits for a pager to read", function()
  local shell = Shell.start({ files = { ["a.md"] = t.paragraphs(30000) }, width = 70 })
  shell:keys("cat a.md | mdcat | (head -1; sleep 60)", "Enter"):sees("para 1"):keys("C-z"):sees("Stopped")
end)

t.test("a writer that reads the terminal gets no reply and no false end", function()
  if vim.uv.os_uname().sysname ~= "Linux" then
    t.skip("only Linux tells of another reader")
  end
  local shell = Shell.start({}):keys("clear; cat | mdcat", "Enter"):shows({}):keys("* one", "Enter"):sees("• one")
  shell:keys("* two", "Enter"):sees("• two"):keys("C-d"):shows({ "* one", "* two", "• one", "• two", "$" })
end)

t.test("nothing is asked beside a running ssh", function()
  t.needs("ssh")
  local shell = Shell.start({ width = 100 })
  local write = shell:pipe("in")
  local ssh = "ssh -F none -o ProxyCommand='sleep 60' none"
  shell:keys(("clear; %s | mdcat < in"):format(ssh), "Enter"):shows({})
  shell:tmux("pipe-pane", "cat > written")
  write("### a\n- b")
  local written = ""
  shell:wait("the draft", function()
    written =
      table.concat(vim.fn.filereadable(shell.dir .. "/written") == 1 and vim.fn.readfile(shell.dir .. "/written") or {})
    return written:find("•")
  end)
  t.eq(written:find("\27[c", 1, true), nil)
end)

t.test("<C-c> during a fetch ends it quietly, with its request", function()
  t.needs("curl")
  local server = vim.uv.new_tcp()
  local client
  local has_left = false
  server:bind("127.0.0.1", 0)
  server:listen(1, function()
    client = vim.uv.new_tcp()
    server:accept(client)
    client:read_start(function(_, request)
      has_left = request == nil
    end)
  end)
  local command = ("mdcat http://127.0.0.1:%d/a.md"):format(server:getsockname().port)
  local shell = Shell.start({}):keys(command, "Enter")
  shell:wait("the request", function()
    return client
  end)
  shell:keys("C-c"):sees("^C$"):keys("echo $?", "Enter"):shows({ "$ " .. command, "^C$ echo $?", "130", "$" })
  shell:wait("the request to end", function()
    return has_left
  end)
  client:close()
  server:close()
end)
