local Terminal = require("support.terminal")
local t = require("support")

local MEBIBYTE = 2 ^ 20

-- It cannot be compressed.
local function noise(width, height, seed)
  math.randomseed(seed)
  local pixels = ("."):rep(3 * width * height):gsub(".", function()
    return string.char(math.random(0, 255))
  end)
  return ("P6 %d %d 255\n"):format(width, height) .. pixels
end

-- What is wrong with the bytes that a terminal has been sent.
local function faults(output)
  local found = {}
  local uploads = 0
  local from = 1
  for start, payload, after in output:gmatch("()\27_G[^;\27]*;?([%w+/=]*)()") do
    local before = output:sub(from, start - 1)
    if output:sub(after, after + 1) ~= "\27\\" then
      table.insert(found, "the editor's output is inside an upload")
    elseif before:find("\27%[?[%d;:?>]*$") then
      table.insert(found, "an upload is inside one of the editor's sequences")
    elseif before:find("[\194-\244]$") or before:find("[\224-\244].$") or before:find("[\240-\244]..$") then
      table.insert(found, "an upload is inside a character")
    elseif before:find(("[%w+/]"):rep(60)) then
      table.insert(found, "part of an upload is on the page")
    end
    uploads = uploads + (#payload > 0 and output:sub(start, after):find("m=0") and 1 or 0)
    from = after + 2
  end
  return found, uploads
end

t.test("uploads arrive whole over a slow terminal while the page scrolls and is resized", function()
  t.needs_unix("pty that passes escape sequences through")
  local files = {}
  local text = ""
  for number = 1, 4 do
    files[number .. ".ppm"] = noise(600, 200, number)
    text = text .. ("![picture](%d.ppm)\n\n%s\n\n"):format(number, ("Some **bold** and `code` ünïcödé. "):rep(12))
  end
  files["doc.md"] = text .. t.paragraphs(40)
  local dir = t.Editor.folder(files)
  local argv = { "python3", t.Editor.root .. "/tests/tools/slow_terminal.py", "4", "env", "-u", "NVIM", vim.v.progpath }
  vim.list_extend(argv, t.Editor.arguments({ args = { "+MdRender pager", "doc.md" } }))
  local env = t.Editor.environment(dir, { TERM = "xterm-kitty", COLORTERM = "truecolor" })
  local failed = {}
  for run = 1, tonumber(vim.env.SLOW_RUNS) or 3 do
    local result = vim.system(argv, { cwd = dir, clear_env = true, env = env }):wait()
    local found, uploads = faults(result.stdout)
    if #found > 0 or uploads < 4 then
      table.insert(failed, ("run %d: %s"):format(run, found[1] or uploads .. " uploads" .. result.stderr))
    end
  end
  t.eq(failed, {})
end)

-- The heights in rows of iTerm2's pictures, none of which may be too long for it.
local function strips(output)
  local heights = {}
  for sequence in output:gmatch("\27%]1337;File=[^\7]*\7") do
    assert(#sequence < MEBIBYTE, #sequence .. " bytes")
    table.insert(heights, tonumber(sequence:sub(1, 200):match("height=(%d+)")))
  end
  return heights
end

local function sum(numbers)
  return vim.iter(numbers):fold(0, function(total, number)
    return total + number
  end)
end

local ITERM = { TERM = "xterm-256color", TERM_PROGRAM = "iTerm.app" }
local PHOTOGRAPH = { ["p.ppm"] = noise(900, 450, 1), ["doc.md"] = "![a](p.ppm)" }

t.test("iTerm2 gets a large picture in strips that it does not drop", function()
  local terminal = Terminal.start({ files = PHOTOGRAPH, args = { "doc.md" }, env = ITERM, width = 110, height = 40 })
  terminal:cmd("MdRender tab width=110"):wait("all 25 rows", function()
    vim.wait(200)
    return sum(strips(terminal:output())) >= 25
  end)
  assert(#strips(terminal:output()) > 1)
end)

local function printed_in_terminal(files, env, height)
  t.needs_unix("pty that passes escape sequences through")
  local dir = t.Editor.folder(files)
  local pieces = {}
  -- What is still in a pty when its last process ends can be lost, so the shell outlasts the command.
  local argv = { "sh", "-c", 'env -u NVIM "$@"; echo "ended with $?."; read -r line', "-", vim.v.progpath }
  vim.list_extend(argv, { "--clean", "--headless", "--cmd", "set rtp^=" .. t.Editor.root, "+MdRender print", "doc.md" })
  local job = vim.fn.jobstart(argv, {
    pty = true,
    width = 110,
    height = height,
    cwd = dir,
    clear_env = true,
    env = t.Editor.environment(dir, env),
    on_stdout = function(_, data)
      table.insert(pieces, table.concat(data, "\n"))
    end,
  })
  local function status()
    return table.concat(pieces):sub(-40):match("ended with (%d+)%.")
  end
  vim.wait(60000, function()
    return status() ~= nil
  end, 100)
  vim.fn.jobstop(job)
  t.eq(status(), "0")
  return table.concat(pieces)
end

t.test("print gives iTerm2 strips too", function()
  local heights = strips(printed_in_terminal(PHOTOGRAPH, ITERM, 40))
  t.eq({ sum(heights), #heights > 1 }, { 25, true })
end)

t.test("print draws a diagram that is taller than the screen in bands, each on rows that are still there", function()
  local chain = "```mermaid\ngraph TD\nA --> B --> C --> D --> E --> F --> G --> H --> I --> J\n```"
  local output = printed_in_terminal({ ["doc.md"] = chain }, ITERM, 14)
  local written = 0
  local drawn = 0
  local from = 1
  for at, up, height in output:gmatch("()\0277\27%[(%d+)A\27%[%d+G\27%]1337;File=.-height=(%d+)") do
    written = written + select(2, output:sub(from, at):gsub("\n", ""))
    t.eq({ written - up, tonumber(up) < 14 }, { drawn, true })
    drawn = drawn + height
    from = at
  end
  t.eq({ drawn, drawn > 28 }, { written, true })
end)
