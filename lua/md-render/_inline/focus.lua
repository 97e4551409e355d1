---Where the user is, which decides what shows its source. A gesture of the mouse holds that still, so that a second
---click or a drag meets the text that the first one saw.
local Settings = require("md-render._inline.settings")

local M = {}

---@class md_render.Focus
---@field win integer
---@field buf integer
---@field mode string
---@field rows md_render.Rows Those of the cursor and the selection.

---@type { focus: md_render.Focus, restore: fun() }?
local held

---@param mode string
---@return boolean
function M.is_selecting(mode)
  return mode:find("^[vVsS\22\19]") ~= nil
end

---@return md_render.Focus
function M.get()
  if held then
    return held.focus
  end
  local cursor = vim.fn.line(".")
  local other_end = vim.fn.line("v")
  return {
    win = vim.api.nvim_get_current_win(),
    buf = vim.api.nvim_get_current_buf(),
    mode = vim.fn.mode(),
    rows = { math.min(cursor, other_end) - 1, math.max(cursor, other_end) },
  }
end

---The row that must show its source in `win`, even if no event has told of the cursor's move.
---@param win integer
---@return integer?
function M.cursor_row(win)
  return not held and win == vim.api.nvim_get_current_win() and vim.fn.line(".") - 1 or nil
end

---@return boolean
function M.is_held()
  return held ~= nil
end

---Keeps the focus as it is now, while the pointer works in `win`.
---@param win integer
function M.hold(win)
  held = { focus = M.get(), restore = Settings.conceal_cursor_line(win) }
end

function M.release()
  local ended = held
  held = nil
  if ended then
    ended.restore()
  end
end

return M
