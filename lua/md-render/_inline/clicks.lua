---Makes a click on a painted line land on the character that is shown there, and not on the source beneath it.
local window = require("md-render._ui.window")

local M = {}

local PRESS = vim.keycode("<LeftMouse>")
local namespace = vim.api.nvim_create_namespace("md_render_inline_clicks")

---The row of the screen that a line starts on, which may be above the window.
---@param win integer
---@param row integer
---@param line md_render.PaintedLine
---@return integer?
local function top_of(win, row, line)
  local own = vim.fn.screenpos(win, row + 1, 1).row
  local next = own == 0 and row + 1 < vim.fn.line("$", win) and vim.fn.screenpos(win, row + 2, 1).row or 0
  return own > 0 and own or next > 0 and next - #line.rows or nil
end

---@param view md_render.Inline
---@param mouse vim.fn.getmousepos.ret
---@return md_render.Spot?
local function spot_under(view, mouse)
  local win, state = mouse.winid, view.painter.windows[mouse.winid]
  local text = require("md-render._ui.screen").text_of(win)
  if not state or state.is_behind or mouse.screencol < text.col then
    return nil
  end
  -- Neovim counts virtual lines to the line after them.
  for row = mouse.line - 1, mouse.line - 2, -1 do
    local line = state.lines[row]
    local top = line and not line.is_unpainted and top_of(win, row, line)
    if line and top and top <= mouse.screenrow then
      local byte_col =
        view.handle:byte_col_at(row, line.pane, line.others, mouse.screenrow - top, mouse.screencol - text.col)
      return byte_col and { row, byte_col }
    end
  end
end

---@param views table<integer, md_render.Inline?> By buffer.
function M.follow(views)
  vim.on_key(function(key)
    local mouse = key == PRESS and vim.fn.getmousepos()
    local view = mouse and mouse.line > 0 and views[vim.api.nvim_win_get_buf(mouse.winid)]
    local spot = mouse and view and spot_under(view, mouse)
    if mouse and view and spot then
      vim.schedule(function()
        local has_landed = vim.api.nvim_get_current_win() == mouse.winid and vim.api.nvim_get_current_buf() == view.buf
        if has_landed and vim.fn.mode():find("^[niR]") then
          window.put_cursor(mouse.winid, spot[1], spot[2])
        end
      end)
    end
  end, namespace)
end

function M.stop()
  vim.on_key(nil, namespace)
end

return M
