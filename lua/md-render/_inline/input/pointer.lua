---Follows the gestures of the mouse. The layout holds still from a press until the gesture is over, so that every
---event of it meets what was shown.
local buttons = require("md-render._inline.input.buttons")
local focus = require("md-render._inline.focus")

local M = {}

local ACTIONS = { Mouse = "press", Drag = "drag", Release = "release" }

---@alias md_render.Views table<integer, md_render.Inline?> By buffer.

---From the first press to the end of the last click or drag.
---@class md_render.Gesture
---@field win integer
---@field events integer
---@field has_dragged? boolean
---@field cell? [integer, integer] Of the screen, at the last event.

---@type md_render.Gesture?
local gesture

---@param win integer
---@return boolean
function M.is_in(win)
  return gesture ~= nil and gesture.win == win
end

---@param views md_render.Views
function M.end_gesture(views)
  if gesture then
    gesture = nil
    buttons.drop_correction()
    focus.release()
    for _, view in pairs(views) do
      view:update_soon()
    end
  end
end

---@param key string
---@return table? event The fields of `md_render.MouseEvent` that the key tells.
local function event_of(key)
  -- Every special key starts with this byte.
  local name = key:byte() == 0x80 and vim.fn.keytrans(key) or ""
  local prefix, button, action = name:match("^<(.-)(%u%l+)(%u%l+)>$")
  if prefix and ACTIONS[action] and (button == "Left" or button == "Right" or button == "Middle") then
    local modifiers = prefix:gsub("[^%u]", "")
    return {
      button = button,
      action = ACTIONS[action],
      modifiers = modifiers,
      clicks = tonumber(prefix:match("%d") or "1"),
    }
  end
end

---A drag is over when the button comes up. A click may yet be followed by another.
---@param current md_render.Gesture
---@param views md_render.Views
local function end_after_release(current, views)
  local events = current.events
  vim.defer_fn(function()
    if gesture == current and current.events == events then
      M.end_gesture(views)
    end
  end, current.has_dragged and 0 or vim.o.mousetime)
end

---@param view md_render.Inline? That under the pointer.
---@param win integer
---@param views md_render.Views
local function start_or_continue(view, win, views)
  local is_in_text = vim.fn.mode():find("^[nvVsSiR\22\19]") ~= nil and vim.fn.pumvisible() == 0
  local is_ours = view ~= nil and is_in_text
  if is_ours and M.is_in(win) then
    return
  end
  M.end_gesture(views)
  if is_ours then
    gesture = { win = win, events = 0 }
    focus.hold(win)
  end
end

---What is shown under the mouse, where Neovim would take something else to be there.
---@param view md_render.Inline
---@param mouse vim.fn.getmousepos.ret
---@return md_render.Spot?
local function spot_under(view, mouse)
  -- Neovim counts virtual lines to the line after them.
  local row_before = mouse.line - 2
  local line_top = vim.fn.screenpos(mouse.winid, mouse.line, 1).row
  local is_above_line = mouse.screenrow < line_top or line_top == 0 and mouse.line > vim.fn.line("w0", mouse.winid)
  if is_above_line and view.marks:ends_closed_block(row_before) then
    return { row_before, 0 }
  end
  return view.painter:spot_under(mouse)
end

---@param key string
---@param typed string
---@param views md_render.Views
---@return boolean is_replaced Neovim is not to handle the key.
function M.on_key(key, typed, views)
  buttons.finish_correction()
  local event = event_of(key)
  -- A mapping may have taken the place of the button.
  local physical = event or event_of(typed)
  if not physical then
    if gesture and typed ~= "" and not vim.fn.keytrans(typed):find("MouseMove>$") then
      M.end_gesture(views)
    end
    return false
  end
  local mouse = vim.fn.getmousepos()
  local view = mouse.line > 0 and views[vim.api.nvim_win_get_buf(mouse.winid)] or nil
  if physical.action == "press" then
    start_or_continue(view, mouse.winid, views)
  end
  if not gesture then
    return false
  end
  local cell = { mouse.screenrow, mouse.screencol }
  -- Neovim takes a release in another cell for a drag.
  local has_moved = physical.action ~= "press" and not vim.deep_equal(cell, gesture.cell)
  gesture.cell = cell
  gesture.events = gesture.events + 1
  gesture.has_dragged = physical.action ~= "press" and (has_moved or gesture.has_dragged)
  if physical.action == "release" then
    end_after_release(gesture, views)
  end
  if not event or physical.action == "release" and not has_moved then
    return false
  end
  event.win = gesture.win
  event.line = mouse.line
  event.spot = view and mouse.winid == gesture.win and spot_under(view, mouse) or nil
  -- Neovim allows for hidden text only in a window that it has drawn since anything last touched it.
  vim.api.nvim__redraw({ flush = true })
  return buttons.act(event)
end

return M
