---Makes the mouse act on what is shown. The layout holds still from a press until the gesture is over. On a painting,
---Neovim would go by the source beneath it, so what it does there is corrected or done in its place.
local focus = require("md-render._inline.focus")
local selection = require("md-render._inline.input.selection")

local M = {}

---@alias md_render.Views table<integer, md_render.Inline?> By buffer.

---From the first press to the end of the last click or drag.
---@class md_render.Gesture
---@field win integer
---@field events integer
---@field anchor? md_render.Spot Where the selection starts, once the left button has met a painting.
---@field has_dragged? boolean

---@type md_render.Gesture?
local gesture

---@type fun()?
local next_step

local RUN_NEXT_STEP = vim.keycode("<Cmd>lua require('md-render._inline.input.pointer').run_next_step()<CR>")

---Only for the keys that `run_next` feeds.
function M.run_next_step()
  local step = next_step
  next_step = nil
  if step then
    step()
  end
end

---Runs `step` and then `keys` right after the current key, before any other key or a redraw.
---@param step fun()
---@param keys? string
local function run_next(step, keys)
  next_step = step
  vim.api.nvim_feedkeys(RUN_NEXT_STEP .. (keys or ""), "in", false)
end

---@param win integer
---@return boolean
function M.is_in(win)
  return gesture ~= nil and gesture.win == win
end

---@param views md_render.Views
function M.end_gesture(views)
  if gesture then
    gesture = nil
    focus.release()
    for _, view in pairs(views) do
      view:refresh_soon()
    end
  end
end

---@param win integer
---@param spot md_render.Spot
local function go_to(win, spot)
  if win ~= vim.api.nvim_get_current_win() then
    selection.stop()
    vim.api.nvim_set_current_win(win)
  end
  selection.move(spot)
end

---Neovim has just handled a press or drag of the left button.
---@param current md_render.Gesture
---@param is_press boolean
---@param clicks integer
---@param spot md_render.Spot?
local function correct_left(current, is_press, clicks, spot)
  if vim.api.nvim_get_current_win() ~= current.win then
    return
  end
  local head = spot or { vim.fn.line(".") - 1, vim.fn.col(".") - 1 }
  current.anchor = current.anchor or { vim.fn.line("v") - 1, vim.fn.col("v") - 1 }
  if clicks == 2 then
    selection.select_words(current.anchor, head)
  elseif clicks > 2 and is_press then
    selection.select(head, head)
  else
    selection.move(head)
  end
end

---Has the menu of the right button open for `spot`.
---@param win integer
---@param spot md_render.Spot
local function open_menu_at(win, spot)
  if win ~= vim.api.nvim_get_current_win() or not selection.contains(spot) then
    selection.stop()
    go_to(win, spot)
  end
  -- With this value Neovim opens the menu and leaves the cursor alone.
  vim.o.mousemodel = "popup"
  vim.api.nvim_create_autocmd({ "MenuPopup", "SafeState" }, {
    once = true,
    callback = function()
      vim.o.mousemodel = "popup_setpos"
    end,
  })
end

---@alias md_render.MouseEvent { modifiers: string, clicks: integer, button: string, action: string }

---@param key string
---@return md_render.MouseEvent?
local function mouse_event(key)
  -- Every special key starts with this byte.
  local name = key:byte() == 0x80 and vim.fn.keytrans(key) or ""
  local prefix, button, action = name:match("^<(.-)(%u%l+)(%u%l+)>$")
  if prefix and action and (button == "Left" or button == "Right" or button == "Middle") then
    local modifiers = prefix:gsub("[^%u]", "")
    return { modifiers = modifiers, clicks = vim.fn.str2nr(prefix:match("%d") or "1"), button = button, action = action }
  end
end

---@param current md_render.Gesture
---@param event md_render.MouseEvent A press or a drag.
---@param spot md_render.Spot? Where it is, if that is on a painting.
---@return boolean is_replaced
local function act(current, event, spot)
  local mode = vim.fn.mode(true)
  local is_press = event.action == "Mouse"
  local has_menu = vim.o.mousemodel:find("^popup") ~= nil
  local function go_there()
    go_to(current.win, assert(spot))
  end
  if mode:find("^no") then
    if spot and is_press and current.win == vim.api.nvim_get_current_win() then
      run_next(go_there)
      return true
    end
  elseif event.button == "Middle" then
    if spot and is_press and mode == "n" then
      run_next(go_there, vim.fn.has("clipboard") == 1 and '"*gP' or "gP")
      return true
    end
  elseif event.button == "Right" and has_menu then
    if spot and is_press and vim.o.mousemodel == "popup_setpos" then
      open_menu_at(current.win, spot)
    end
  elseif event.button == "Left" and (event.modifiers == "C" or event.modifiers == "S" and not has_menu) then
    if spot and is_press and mode == "n" then
      run_next(go_there, event.modifiers == "C" and vim.keycode("<C-]>") or "*")
      return true
    end
  elseif event.button == "Left" and event.modifiers ~= "S" then
    if is_press then
      current.anchor = spot
    end
    if spot or current.anchor then
      run_next(function()
        correct_left(current, is_press, event.clicks, spot)
      end)
    end
  elseif spot then
    -- The other presses extend the selection.
    run_next(go_there)
  end
  return false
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

---@param key string
---@param typed string
---@param views md_render.Views
---@return boolean is_replaced Neovim is not to handle the key.
function M.on_key(key, typed, views)
  local event = mouse_event(key)
  -- A mapping may have taken the place of the button.
  local physical = event or mouse_event(typed)
  if not physical then
    if gesture and typed ~= "" and not vim.fn.keytrans(typed):find("MouseMove>$") then
      M.end_gesture(views)
    end
    return false
  end
  local mouse = vim.fn.getmousepos()
  local view = mouse.line > 0 and views[vim.api.nvim_win_get_buf(mouse.winid)] or nil
  local is_in_text = vim.fn.mode(true):find("^[nvVsSiR\22\19]") ~= nil and vim.fn.pumvisible() == 0
  if physical.action == "Mouse" and not (view and is_in_text and gesture and gesture.win == mouse.winid) then
    M.end_gesture(views)
    if view and is_in_text then
      gesture = { win = mouse.winid, events = 0 }
      focus.hold(mouse.winid)
    end
  end
  if not gesture then
    return false
  end
  gesture.events = gesture.events + 1
  if physical.action == "Release" then
    end_after_release(gesture, views)
    return false
  end
  gesture.has_dragged = physical.action == "Drag"
  local spot = view and mouse.winid == gesture.win and view.painter:spot_under(mouse) or nil
  -- Neovim allows for hidden text only in a window that it has drawn since anything last touched it.
  vim.api.nvim__redraw({ flush = true })
  return event ~= nil and act(gesture, event, spot)
end

return M
