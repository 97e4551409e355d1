---What the viewer's keys and the mouse do.
local M = {}

local ZOOM_STEP = 2 ^ 0.5
local WHEEL_STEP = 2 ^ 0.25
---The share of the screen that a key pans by.
local PAN_STEP = 0.25

---@type table<md_render.Session, md_render.ViewerScreen?>
local screens = {}
---Where the mouse last was with its button down.
---@type md_render.Pixels?
local grabbed

---@param session md_render.Session
---@param screen md_render.ViewerScreen
function M.attach(session, screen)
  screens[session] = screen
  -- A quick second click would start a selection, and drag as one.
  for clicks = 2, 4 do
    for _, name in ipairs({ "LeftMouse", "LeftDrag" }) do
      vim.keymap.set(
        "n",
        ("<%d-%s>"):format(clicks, name),
        ("<%s>"):format(name),
        { buffer = session.buf, remap = true }
      )
    end
  end
  session:on("close", function()
    screens[session] = nil
  end)
end

---In pixels from the middle of the picture's part of the screen.
---@return md_render.Pixels
local function mouse()
  local cell = require("md-render._image.terminal").cell()
  local place = vim.fn.getmousepos()
  return {
    x = (place.screencol - 0.5 - vim.api.nvim_win_get_width(0) / 2) * cell.width,
    y = (place.screenrow - 1 - vim.api.nvim_win_get_height(0) / 2) * cell.height,
  }
end

---@param x number
---@param y number
---@return fun(lens: md_render.Lens)
local function pan(x, y)
  return function(lens)
    local screen = lens:screen_pixels()
    local share = PAN_STEP * vim.v.count1
    lens:pan({ x = x * share * screen.x, y = y * share * screen.y })
  end
end

---@type table<string, fun(lens: md_render.Lens)>
local MOVES = {
  pan_left = pan(-1, 0),
  pan_down = pan(0, 1),
  pan_up = pan(0, -1),
  pan_right = pan(1, 0),
  zoom_in = function(lens)
    lens:zoom_by(ZOOM_STEP ^ vim.v.count1)
  end,
  zoom_out = function(lens)
    lens:zoom_by(ZOOM_STEP ^ -vim.v.count1)
  end,
  zoom_in_at_mouse = function(lens)
    lens:zoom_by(WHEEL_STEP, mouse())
  end,
  zoom_out_at_mouse = function(lens)
    lens:zoom_by(1 / WHEEL_STEP, mouse())
  end,
  reset_zoom = function(lens)
    lens:reset()
  end,
  grab = function()
    grabbed = mouse()
  end,
  drag = function(lens)
    local now = mouse()
    local before = grabbed or now
    lens:pan({ x = before.x - now.x, y = before.y - now.y })
    grabbed = now
  end,
}

---@param session md_render.Session
---@param action string
function M.run(session, action)
  local screen = screens[session]
  if not screen then
    return require("md-render._notify").info("this is not the picture viewer")
  end
  MOVES[action](screen.lens)
  screen:update()
end

return M
