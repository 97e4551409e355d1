---Carries the cursor from a source window to a view, and back.
local window = require("md-render._ui.window")

local M = {}

---@alias md_render.Spot [integer, integer] A line or row, and a byte column. Both count from 0.

---@param win integer
---@return md_render.Spot
function M.of(win)
  local cursor = vim.api.nvim_win_get_cursor(win)
  return { cursor[1] - 1, cursor[2] }
end

---The place in the source that the cursor of the current window stands for.
---@return md_render.Spot
function M.in_source()
  local session, spot = require("md-render._session").current(), M.of(0)
  return session and session.is_laid_out and { session.page:source_at(spot[1], spot[2]) } or spot
end

---@param session md_render.Session
---@param win integer
---@param spot md_render.Spot In the source.
function M.start_at(session, win, spot)
  local row, byte_col = session.page:cell_at(spot[1], spot[2])
  window.centre(win, row)
  window.put_cursor(win, row, byte_col)
  session:colour_windows()
end

---Where a source cursor that is on `spot` goes for the cursor of `win`. Nil if it stays, because it led there.
---@param session md_render.Session
---@param win integer
---@param spot md_render.Spot?
---@return md_render.Spot?
function M.moved_in_source(session, win, spot)
  local shown = M.of(win)
  if not (spot and vim.deep_equal({ session.page:cell_at(spot[1], spot[2]) }, shown)) then
    return { session.page:source_at(shown[1], shown[2]) }
  end
end

---When the view in `win` closes, moves the cursor of `origin` to the text that was being read.
---@param session md_render.Session
---@param win integer
---@param origin integer
function M.hand_back(session, win, origin)
  session:autocmd("BufWinLeave", { buffer = session.buf }, function()
    local is_open = vim.list_contains(session:windows(), win)
    if is_open and vim.list_contains(vim.fn.win_findbuf(session.source.buf or -1), origin) then
      local target = M.moved_in_source(session, win, M.of(origin))
      if target then
        window.put_cursor(origin, target[1], target[2])
      end
    end
  end)
end

return M
