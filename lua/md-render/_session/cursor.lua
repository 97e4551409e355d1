---Keeps the cursor on its text: from a source window to a view, back again, and through a new layout.
local window = require("md-render._ui.window")

local M = {}

---@alias md_render.Spot [integer, integer] A line or row, and a byte column. Both count from 0.

---@param win integer
---@return md_render.Spot
function M.of(win)
  local cursor = vim.api.nvim_win_get_cursor(win)
  return { cursor[1] - 1, cursor[2] }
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

---Returns a function that puts the text under each cursor back on the screen row it has now.
---@param session md_render.Session
---@return fun()
function M.save_all(session)
  local saved = {}
  for _, win in ipairs(session:windows()) do
    local view = window.view(win)
    -- In the margin the cursor is on no character, and keeps its share of the line's rows instead.
    local spot = view.col > 0 and { session.page:source_at(view.lnum - 1, view.col) }
    local is_on_text = spot and vim.deep_equal({ session.page:cell_at(spot[1], spot[2]) }, { view.lnum - 1, view.col })
    saved[win] = {
      spot = is_on_text and spot,
      position = session.page:position_of(view.lnum - 1),
      above = view.lnum - view.topline,
    }
  end
  return function()
    for win, at in pairs(saved) do
      local cell = at.spot and { session.page:cell_at(at.spot[1], at.spot[2]) }
      local lnum, height = (cell and cell[1] or session.page:row_at(at.position)) + 1, window.text_height(win)
      local topline = session.page:row_count() <= height and 1 or math.max(1, lnum - math.min(at.above, height - 1))
      window.set_view(win, { topline = topline, lnum = lnum, col = cell and cell[2] or nil })
    end
    session:colour_windows()
  end
end

return M
