---Keeps a scroll going its way. A scroll drags the cursor along, and a line or block that then opened for the cursor
---would push the text back.
local Settings = require("md-render._inline.settings")

local M = {}

---@type table<string, integer?>
local DIRECTIONS = {}
for direction, keys in pairs({
  [1] = { "<C-e>", "<C-d>", "<C-f>", "<PageDown>", "<S-Down>", "<ScrollWheelDown>" },
  [-1] = { "<C-y>", "<C-u>", "<C-b>", "<PageUp>", "<S-Up>", "<ScrollWheelUp>" },
}) do
  for _, key in ipairs(keys) do
    DIRECTIONS[vim.keycode(key)] = direction
  end
end

---That of the last key, if it scrolls.
---@type integer?
local direction

---@type fun()?
local restore_option

function M.finish_step()
  if restore_option then
    restore_option()
    restore_option = nil
  end
end

---@param typed string
---@param view md_render.Inline? That of the current buffer.
function M.on_typed(typed, view)
  local was_scrolling = direction ~= nil
  direction = DIRECTIONS[typed]
  if not view then
    return
  elseif was_scrolling and not direction then
    view:refresh_soon()
  elseif M.is_under_way() and view.marks:hides(vim.fn.line(".") - 1 + assert(direction)) then
    -- Neovim would give the hidden line a row once the cursor is dragged there, and scroll back to show that.
    restore_option = Settings.conceal_cursor_line(vim.api.nvim_get_current_win())
    vim.schedule(M.finish_step)
  end
end

---@return boolean
function M.is_under_way()
  return direction ~= nil and vim.fn.mode(true) == "n"
end

---Moves the cursor on, in the direction of the scroll, to a row that is not hidden.
---@param hidden table<integer, true?>
---@return integer row
function M.leave_hidden(hidden)
  local start = vim.fn.line(".") - 1
  local row = start
  while hidden[row] do
    row = row + assert(direction)
  end
  if row == start or row < 0 or row >= vim.fn.line("$") then
    return start
  end
  -- Unlike `cursor()`, this keeps the column that the user wants.
  vim.fn.winrestview({ lnum = row + 1 })
  return row
end

return M
