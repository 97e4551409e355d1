---Where the user is, which decides what shows its source. A gesture of the mouse holds that still, so that a second
---click or a drag meets the text that the first one saw.
local Settings = require("md-render._inline.settings")

local M = {}

---@class md_render.Focus
---@field win integer
---@field buf integer
---@field mode string
---@field rows md_render.Rows Those of the cursor and the selection.

---@type { focus: md_render.Focus, win: integer, concealcursor: string }?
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
  if held and held.win ~= win then
    M.release()
  end
  if not held then
    held = { focus = M.get(), win = win, concealcursor = vim.wo[win].concealcursor }
    -- Neovim would show the hidden text of the cursor's line by itself.
    Settings.set(win, "concealcursor", "nvic")
  end
end

function M.release()
  local ended = held
  held = nil
  if ended and vim.api.nvim_win_is_valid(ended.win) then
    Settings.set(ended.win, "concealcursor", ended.concealcursor)
  end
end

---A painting that is held covers the selection and the place of the cursor, and so shows them itself.
---@param buf integer
---@param win integer
---@param row integer
---@return md_render.Highlight?
function M.held_highlight(buf, win, row)
  if not held or held.win ~= win or vim.api.nvim_get_current_buf() ~= buf then
    return nil
  end
  local mode = vim.fn.mode()
  local cursor = vim.fn.getpos(".")
  if not M.is_selecting(mode) then
    return cursor[2] == row + 1 and { kind = "mark", start = cursor[3] - 1, ["end"] = cursor[3], group = "Cursor" }
      or nil
  end
  local region_type = ({ s = "v", S = "V", ["\19"] = "\22" })[mode] or mode
  for _, part in ipairs(vim.fn.getregionpos(vim.fn.getpos("v"), cursor, { type = region_type })) do
    if part[1][2] == row + 1 and part[1][3] > 0 then
      return { kind = "mark", start = part[1][3] - 1, ["end"] = part[2][3], group = "Visual" }
    end
  end
end

return M
