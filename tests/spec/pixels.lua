local Terminal = require("support.terminal")
local t = require("support")

local TEXT = "![a](p.png)\n\n" .. t.paragraphs(30)

local function view(env, opts)
  env = vim.tbl_extend("keep", env, { TERM = "xterm-256color" })
  opts = vim.tbl_extend("keep", opts or {}, { text = TEXT, files = { ["p.png"] = t.fixture("halves.png") }, env = env })
  return Terminal.start(opts):cmd("MdRender tab")
end

-- The pictures sent since the screen was last cleared, as "row;col columns×rows".
local function on_screen(terminal)
  local found = {}
  for at, rest in terminal:output():gsub(".*\27%[2J", ""):gmatch("\0277\27%[(%d+;%d+)H(.-)\0278") do
    local width, height = rest:match('^\27P[%d;]*q"%d+;%d+;(%d+);(%d+)')
    local cols, rows = rest:match("^\27%]1337;File=.-width=(%d+);height=(%d+)")
    found[#found + 1] = ("%s %d×%d"):format(at, cols or width / 9, rows or height / 18)
  end
  -- Each part is cut by a helper of its own, and sent when that has finished.
  table.sort(found)
  return found
end

local function shows(terminal, expected)
  terminal:wait(vim.inspect(expected), function()
    return vim.deep_equal(on_screen(terminal), expected)
  end)
  return terminal
end

for mode, env in vim.spairs({ sixel = { TERM_PROGRAM = "foot" }, iterm = { TERM_PROGRAM = "iTerm.app" } }) do
  t.test(mode .. " follows scrolling, gives way to floats and leaves nothing behind", function()
    local terminal = shows(view(env), { "3;28 8×2" })
    t.has(terminal:output(), mode == "sixel" and "H\27P" or "H\27]1337")
    shows(terminal:type("2\5"), { "2;28 8×1" })
    local float = "{ relative = 'editor', row = 1, col = 29, width = 2, height = 2 }"
    shows(terminal:cmd("lua _G.float = vim.api.nvim_open_win(1, false, " .. float .. ")"), { "2;28 2×1", "2;32 4×1" })
    shows(terminal:cmd("lua vim.api.nvim_win_close(_G.float, true)"), { "2;28 8×1" })
    shows(terminal:type("G"), {})
    shows(terminal:type("gg"), { "3;28 8×2" })
    shows(terminal:type("q"), {})
  end)

  t.test(mode .. " is sent again after <C-l>, and not while nothing changes", function()
    local terminal = shows(view(env), { "3;28 8×2" })
    local before = #terminal:output()
    terminal:type("7Gjjk")
    vim.wait(400)
    t.eq(terminal:output():find("\0277", before, true), nil)
    terminal:type("\12"):wait("the clear", function()
      return terminal:output():find("\27[2J", before, true)
    end)
    shows(terminal, { "3;28 8×2" })
  end)

  t.test(mode .. " crops a picture that hangs from a line above the inline view", function()
    local terminal = view(env):cmd("tabclose"):cmd("normal! 5G"):cmd("MdRender inline")
    shows(terminal, { "2;1 8×2" })
    shows(terminal:type("2\5"), { "1;1 8×1" })
  end)
end

t.test("Sixel holds the picture's colours", function()
  local output = shows(view({ TERM_PROGRAM = "foot" }), { "3;28 8×2" }):output()
  assert(output:find("#%d+;2;%d%d+;0;0") and output:find("#%d+;2;0;0;%d%d"), output:match("H(\27P.-)\27"))
end)

t.test("an iTerm2 picture holds the part that is on screen, and moves if it is whole", function()
  local function last_image(terminal)
    return Terminal.decode({ chunks = { terminal:output():match(".*File=[^:]*:([^\7]*)") } })
  end
  local terminal = shows(shows(view({ TERM_PROGRAM = "WezTerm" }), { "3;28 8×2" }):type("2\5"), { "2;28 8×1" })
  local image = last_image(terminal)
  t.eq({ image.height, Terminal.hue(image, 0.25, 0.5), Terminal.hue(image, 0.75, 0.5) }, { 18, "red", "blue" })
  terminal = view({ TERM_PROGRAM = "WezTerm" }, { files = { ["p.png"] = t.fixture("blink.gif") } })
  -- Every frame is looked at, since decoding the latest one can take as long as a whole turn of the animation.
  local hue_by_frame = {}
  terminal:wait("a later frame", function()
    for frame in terminal:output():gmatch("File=[^:]*:([^\7]*)\7") do
      hue_by_frame[frame] = hue_by_frame[frame] or Terminal.hue(Terminal.decode({ chunks = { frame } }), 0.5, 0.5)
    end
    return vim.list_contains(vim.tbl_values(hue_by_frame), "green")
  end)
end)
