local Terminal = require("support.terminal")
local t = require("support")

local HALVES = { ["p.png"] = t.fixture("halves.png") }

-- Half blocks, in a window that the picture fills from side to side.
local function viewer(options)
  local editor = t.start({ text = "![a](p.png)", files = HALVES, options = options }):resize(72, 20):cmd("MdRender tab")
  editor:sees("▀")
  editor:keys("gp"):sees(("▀"):rep(72))
  return editor
end

-- Waits until so many cells of a row of the picture are red, and the rest blue. One may be a blend.
local function shows_red(editor, cells)
  editor:wait(cells .. " red cells", function()
    local red = #vim.tbl_filter(function(col)
      return (editor.screen:attributes_at(10, col).foreground or 0) >= 0x800000
    end, vim.fn.range(1, 72))
    return math.abs(red - cells) <= 1 and editor.screen:lines()[10] == ("▀"):rep(72)
  end)
  return editor
end

local function mouse(editor, button, action, col)
  editor.rpc:request("nvim_input_mouse", button, action, "", 0, 9, col - 1)
  return editor:settle()
end

t.test("names its keys, as the user has chosen them", function()
  t.eq(viewer().screen:lines()[1], " 72×36  900%   + - zoom  h j k l pan  0 reset  q close  g? keys")
  local chosen = viewer({ keys = { zoom_in = "i", reset_zoom = false } })
  t.eq(chosen.screen:lines()[1], " 72×36  900%   i - zoom  h j k l pan  q close  g? keys")
  chosen:keys("g?"):sees("Zoom in on the mouse")
  chosen:lacks("Next heading")
end)

t.test("keys zoom, pan up to the picture's edge, and reset", function()
  local editor = shows_red(viewer(), 36)
  editor:keys("2+"):sees("1800% ←↑↓→")
  shows_red(editor, 36)
  shows_red(editor:keys("h"), 54)
  shows_red(editor:keys("9h"), 72):sees("1800% ↑↓→")
  shows_red(editor:keys("9l"), 0):sees("1800% ←↑↓ ")
  shows_red(editor:keys("0"), 36):sees("900%  ")
end)

t.test("the wheel zooms on the mouse, and a drag takes the picture along", function()
  local editor = viewer()
  for _ = 1, 4 do
    mouse(editor, "wheel", "up", 19)
  end
  shows_red(editor, 54):sees("1800%")
  for _, step in ipairs({ { "press", 60 }, { "release", 60 }, { "press", 60 }, { "drag", 50 }, { "drag", 30 } }) do
    mouse(editor, "left", step[1], step[2])
  end
  shows_red(editor, 24)
  t.eq(editor:get("vim.fn.mode()"), "n")
end)

t.test("it follows the size of the screen", function()
  local editor = viewer():resize(40, 20)
  editor:sees("500%")
  editor:wait("the smaller picture", function()
    return #vim.tbl_filter(function(line)
      return line == ("▀"):rep(40)
    end, editor.screen:lines()) == 10
  end)
  shows_red(editor:resize(72, 20), 36):sees("900%")
end)

t.test("an SVG is drawn anew when it is enlarged, with no blur at its edges", function()
  local svg = '<svg xmlns="http://www.w3.org/2000/svg" width="20" height="10"><rect width="20" height="10" fill="red"/>'
    .. '<rect x="10" width="10" height="10" fill="blue"/></svg>'
  local terminal = Terminal.start({ text = "![a](s.svg)", files = { ["s.svg"] = svg }, width = 20, height = 8 })
  terminal:cmd("MdRender tab"):image(1)
  terminal:type("gp"):image(2)
  local decoded = Terminal.decode(terminal:type("4+"):image(3))
  t.eq({ decoded.width, decoded.rows[1][90], decoded.rows[1][91] }, { 180, { 255, 0, 0, 255 }, { 0, 0, 255, 255 } })
end)

for mode, pattern in
  vim.spairs({
    direct = "\0277\27%[2;1H\27_Ga=p[^\27]*c=60,r=18",
    sixel = '\0277\27%[2;1H\27P[%d;]*q"%d+;%d+;540;324',
    iterm = "\0277\27%[2;1H\27%]1337;File=[^:]*width=60;height=18",
  })
do
  t.test("an enlarged picture fills the screen below the keys: " .. mode, function()
    local terminal = Terminal.start({ text = "![a](p.png)", files = HALVES, options = { images = { mode = mode } } })
    terminal:cmd("MdRender tab"):wait("the picture", function()
      return terminal:output():find("\0277")
    end)
    terminal:type("gp2+"):wait("the enlarged picture", function()
      return terminal:output():find(pattern)
    end)
  end)
end
