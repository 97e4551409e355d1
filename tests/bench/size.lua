-- How little the size of a document matters.
local Editor = require("support.editor")
local bench = require("bench")
local measure = require("bench.measure")

local OURS, benchmark, report, spec = bench.OURS, bench.benchmark, bench.report, bench.spec

local LARGE = spec:rep(50)

benchmark("first screen", function()
  local folder = Editor.folder({ ["doc.md"] = LARGE })
  local function showing(command)
    return function()
      return measure.until_shown(command, folder, "structured")
    end
  end
  local nvim =
    { vim.v.progpath, "--clean", "-n", "--cmd", "set runtimepath^=" .. vim.fn.fnameescape(Editor.root), "doc.md" }
  local plain, pager =
    measure.in_turn(9, showing(nvim), showing(vim.list_extend(vim.list_slice(nvim), { "+MdRender pager" })))
  report("first screen of 10 MB, plain Neovim", plain, pager, "the pager")
  if vim.fn.executable(vim.env.GLOW or "glow") == 1 then
    report("first screen of 10 MB, the pager", pager, showing({ vim.env.GLOW or "glow", "doc.md" })(), "glow")
  end
end)

local function lines(count, line)
  local all = {}
  for index = 1, count do
    all[index] = line:gsub("%%d", index):gsub("^(.-)word", index == count / 2 and "%1HERE" or "%0")
  end
  return table.concat(all, "\n") .. "\n"
end

local MIDDLE = "In the examples"
local SHAPES = {
  -- A tag that is never closed must not make every key search for its end.
  ["10 MB"] = "A List<Item>\n\n" .. spec:rep(25) .. spec:gsub(MIDDLE, "HERE the examples", 1) .. spec:rep(24),
  ["5,000 rows"] = "| a | a wide column |\n|-|-|\n" .. lines(5000, "| `%d` | **word** |"),
  ["10,000 items"] = lines(10000, "- [ ] a *word* %d"),
  ["5,000 footnotes"] = lines(5000, "Text[^%d]\n") .. lines(5000, "[^%d]: a word"),
}

-- The cost of a key in each shape, against that of the same key in the specification.
local function keys(label, command, start, typed)
  local function key_in(text)
    return function()
      local editor = measure.editor(OURS, text, { width = 170 })
      editor:cmd("syntax off | lua vim.treesitter.stop()"):go_to("HERE"):cmd(command):keys(start)
      return measure.per_key(editor, typed)
    end
  end
  for name, text in vim.spairs(SHAPES) do
    local usual, cost = measure.in_turn(3, key_in((spec:gsub(MIDDLE, "HERE the examples", 1))), key_in(text))
    report(label .. ", spec", usual, cost, name)
  end
end

for view, command in vim.spairs({ ["beside a split"] = "vertical MdRender split", inline = "MdRender inline" }) do
  benchmark("keys " .. view, function()
    keys("key " .. view, command, "a", { "a", "b", "c", "d", "e" })
  end)
  benchmark("new lines " .. view, function()
    keys("new line " .. view, command, "yy", { "p", "p", "p" })
  end)
end

benchmark("print", function()
  local glow = vim.env.GLOW or vim.fn.exepath("glow")
  local readme = table.concat(vim.fn.readfile(Editor.root .. "/README.md"), "\n")
  for _, document in ipairs({ { "README", readme }, { "spec", spec } }) do
    local function wall_time(argv)
      return function()
        local folder = Editor.folder({ ["doc.md"] = document[2] })
        local env =
          Editor.environment(folder, { TERM = "xterm-256color", COLORTERM = "truecolor", CLICOLOR_FORCE = "1" })
        local start = vim.uv.hrtime()
        local result = vim.system(argv, { cwd = folder, env = env, clear_env = true }):wait()
        assert(result.code == 0 and result.stdout:find("38;"), "no colours from " .. argv[1])
        return (vim.uv.hrtime() - start) / 1e6
      end
    end
    local ours = { vim.v.progpath, "--clean", "--headless", "--cmd", "set rtp^=" .. Editor.root }
    vim.list_extend(ours, { "+MdRender print width=80 color=always", "doc.md" })
    local theirs = glow ~= "" and wall_time({ glow, "--style=dark", "--width=80", "doc.md" }) or nil
    local ours_ms, theirs_ms = measure.in_turn(7, wall_time(ours), theirs)
    report("print, " .. document[1], ours_ms, theirs_ms, "glow")
  end
end)

-- These come last: they leave this process large, and so slow to start others.

-- Linux alone tells it: `getrusage` would count this process, from which the editor was forked.
local PEAK_MB = [[(io.open("/proc/self/status"):read("a"):match("VmHWM:%s*(%d+)") / 1024)]]

benchmark("peak memory", function()
  for name, text in
    vim.spairs({
      ["850,000 rules"] = ("---\n"):rep(850000),
      ["250,000 footnotes"] = lines(250000, "[^%d]: b"),
      ["10 MB"] = LARGE,
    })
  do
    local editor = measure.editor(OURS, text):cmd("syntax off")
    bench.open_tab(editor)
    io.write(("%-40s %8.0f MB\n"):format("peak memory, " .. name, editor:get(PEAK_MB)))
    Editor.stop_all()
  end
end)

-- Without a screen: Neovim itself takes seconds to draw a line of megabytes.
local function cost_of_opening(text)
  local folder = Editor.folder({ ["doc.md"] = text })
  local setup = "syntax off | filetype plugin off | set columns=120 rtp^=" .. vim.fn.fnameescape(Editor.root)
  local argv = { vim.v.progpath, "--clean", "-n", "--headless", "--cmd", setup, "doc.md", "+MdRender tab" }
  vim.list_extend(argv, { "+lua io.write(os.clock(), ' ', " .. PEAK_MB .. ")", "+qa!" })
  local seconds, peak_mb = vim.system(argv, { cwd = folder }):wait().stdout:match("(%S+) (%S+)")
  vim.fn.delete(folder, "rf")
  return ("%4.1f MB %5.2f s %4.0f MB"):format(#text / 1e6, seconds, peak_mb)
end

local function allowed_lines_of(text)
  local last = 0
  for _ = 1, 999999 do
    last = text:find("\n", last + 1, true)
    if not last then
      return text
    end
  end
  return text:sub(1, last)
end

benchmark("growth", function()
  local costs = vim.defaulttable()
  for _, bytes in ipairs({ 1e6, 2.5e6, 6e6, 16e6 }) do
    for name, text in pairs(require("support.hostile")(bytes)) do
      table.insert(costs[name], cost_of_opening(allowed_lines_of(text)))
    end
  end
  for name, row in vim.spairs(costs) do
    io.write(("%-28s %s\n"):format(name, table.concat(row, "  | ")))
  end
end)
