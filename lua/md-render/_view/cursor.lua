---Carries the cursor from a source window to a view, and back.
local window = require("md-render._view.window")

local M = {}

---The source line that the cursor of the current window stands for.
---@return integer
function M.source_line()
  local session, row = require("md-render._view.session").current(), vim.fn.line(".") - 1
  return session and session.is_laid_out and (session.page:lines_of(row)) or row
end

---@param session md_render.Session
---@param win integer
---@param line integer
function M.start_at(session, win, line)
  window.centre(win, (session.page:rows_of(line)))
  session:colour_windows()
end

---The line that a source cursor on `line` moves to for `row`. It stays if `row` is where it led.
---@param session md_render.Session
---@param row integer
---@param line integer
---@return integer
function M.line_for(session, row, line)
  local first, last = session.page:rows_of(line)
  return first <= row and row < last and line or (session.page:lines_of(row))
end

---When the view in `win` closes, moves the cursor of `origin` to the line that was being read.
---@param session md_render.Session
---@param win integer
---@param origin integer
function M.hand_back(session, win, origin)
  session:autocmd("BufWinLeave", { buffer = session.buf }, function()
    if
      vim.api.nvim_win_is_valid(win)
      and vim.api.nvim_win_is_valid(origin)
      and vim.api.nvim_win_get_buf(origin) == session.source.buf
    then
      local line = vim.api.nvim_win_get_cursor(origin)[1] - 1
      local target = M.line_for(session, vim.api.nvim_win_get_cursor(win)[1] - 1, line)
      if target ~= line then
        window.set_view(origin, { lnum = target + 1, col = 0, curswant = 0 })
      end
    end
  end)
end

return M
