---The rectangles of the screen that pictures fill, once window edges, floats and menus have cut them.
local screen = require("md-render._ui.screen")
local window = require("md-render._ui.window")

local M = {}

---@class md_render.Part: md_render.Rectangle
---@field picture md_render.ScaledPicture
---@field top number The rows of the picture above it.
---@field left number
---@field cursor string Changes when the cursor's line or a selection has been drawn across it.

---Where the picture's first cell is or would be. It may be outside the window.
---@param win integer
---@param box md_render.PictureBox
---@param text md_render.Rectangle
---@return number? row
---@return number? col
local function corner(win, box, text)
  local view, rows = window.view(win), #box.byte_cols
  local left = text.col - view.leftcol
  if box.is_below then
    local line_end = vim.fn.screenpos(win, box.row + 1, math.max(1, vim.fn.col({ box.row + 1, "$" }, win) - 1)).row
    local hangs_from_above = view.topline == box.row + 2 and view.topfill > 0
    local row = line_end > 0 and line_end + 1 + (box.gaps and box.gaps[win] or 0)
      or hangs_from_above and text.row + view.topfill - rows
      or nil
    return row, left + (box.win_col or 0)
  end
  local first = math.max(box.row, view.topline - 1) --[[@as integer]]
  local byte_col = box.byte_cols[first - box.row + 1]
  local line = byte_col and vim.api.nvim_buf_get_lines(vim.api.nvim_win_get_buf(win), first, first + 1, false)[1]
  local row = line and screen.row_of(win, first)
  if line and row then
    return row - (first - box.row), left + (box.win_col or vim.api.nvim_strwidth(line:sub(1, byte_col)))
  end
end

---@param shown md_render.Shown[]
---@return md_render.Part[]
function M.of(shown)
  local parts = {}
  for _, place in ipairs(shown) do
    local win, box, picture = place.win, place.box, place.picture
    local is_there = picture.frame and screen.shows(win, place.buf)
    local text = is_there and screen.text_of(win)
    local row, col
    if text then
      row, col = corner(win, box, text)
    end
    if text and row and col then
      -- Pixels on the last row would scroll the screen.
      text.rows = math.min(text.rows, vim.o.lines - text.row)
      local whole = { row = row, col = col, rows = #box.byte_cols, cols = box.cols }
      local cursor = box.is_below and "" or screen.cursor_on(win, box.row, whole.rows)
      for _, part in ipairs(screen.uncovered(win, screen.overlap(whole, text))) do
        local more = { picture = picture, top = part.row - row, left = part.col - col, cursor = cursor }
        parts[#parts + 1] = vim.tbl_extend("error", part, more)
      end
    end
  end
  return parts
end

return M
