---Places pictures at screen positions, for terminals without placeholders. They must be cropped and moved by hand.
local kitty = require("md-render._image.kitty")

local M = {}

---Neovim's own output goes first: a scroll that arrived later would drag the picture along.
local DELAY_MS = 15

---@type md_render.Placement[]
local placed = {}
---@type md_render.Shown[]
local wanted = {}
local is_waiting = false

---Whether the completion menu or a float above `win` overlaps the placement.
---@param win integer
---@param at md_render.Placement
---@return boolean
local function is_covered(win, at)
  local function overlaps(row, col, height, width)
    return row < at.row + at.rows - 1
      and at.row <= row + height
      and col < at.col + at.cols - 1
      and at.col <= col + width
  end
  local menu, level = vim.fn.pum_getpos(), vim.api.nvim_win_get_config(win).zindex or 0
  for _, other in ipairs(vim.api.nvim_tabpage_list_wins(0)) do
    local float, corner = vim.api.nvim_win_get_config(other), vim.fn.win_screenpos(other)
    local border = type(float.border) == "table" and 2 or 0
    local is_above = not float.hide and ((float.zindex or 0) > level or float.zindex == level and other > win)
    if
      is_above and overlaps(corner[1] - 1, corner[2] - 1, (float.height or 0) + border, (float.width or 0) + border)
    then
      return true
    end
  end
  return menu.row ~= nil and overlaps(menu.row, menu.col, menu.height, menu.width)
end

---@param win integer
---@param slot md_render.Slot
---@return { row: integer, col: integer } start On the screen.
---@return integer skipped_rows
---@return number rows
local function visible_part(win, slot)
  local top, info = vim.fn.line("w0", win) - 1, vim.fn.getwininfo(win)[1]
  if slot.is_below then
    local left = info.wincol + info.textoff
    local line_end = vim.fn.screenpos(win, slot.row + 1, math.max(1, vim.fn.col({ slot.row + 1, "$" }, win) - 1)).row
    local room = info.winrow + info.winbar + info.height - line_end - 1
    return { row = line_end > 0 and line_end + 1 or 0, col = left }, 0, math.min(#slot.byte_cols, room)
  end
  local first = math.max(slot.row, top)
  local rows = math.min(slot.row + #slot.byte_cols, vim.fn.line("w$", win)) - first
  return rows > 0 and vim.fn.screenpos(win, first + 1, slot.byte_cols[first - slot.row + 1] + 1) or { row = 0, col = 0 },
    first - slot.row,
    rows
end

---@param shown md_render.Shown
---@return md_render.Placement?
local function placement(shown)
  local win, slot, frame = shown.win, shown.slot, shown.picture.frame
  if not frame or not vim.api.nvim_win_is_valid(win) or vim.api.nvim_win_get_buf(win) ~= shown.buf then
    return nil
  end
  local start, skipped, rows = visible_part(win, slot)
  if rows <= 0 or start.row == 0 then
    return nil
  end
  local row_px = (frame.height_px or 0) / #slot.byte_cols
  -- The frame itself is compared too: after a reload, the same id stands for an image that has no placement yet.
  local at = {
    frame = tostring(frame),
    id = frame.id,
    row = start.row,
    col = start.col + (slot.win_col or 0),
    rows = rows,
    cols = slot.cols,
  }
  at.top_px, at.height_px = math.floor(skipped * row_px), math.floor(rows * row_px)
  ---@cast at md_render.Placement
  return not is_covered(win, at) and at or nil
end

local function apply()
  is_waiting = false
  local now = {}
  for _, shown in ipairs(wanted) do
    now[#now + 1] = placement(shown)
  end
  if vim.deep_equal(now, placed) then
    return
  end
  -- The new ones first, so that an animation never shows a gap.
  for number, at in ipairs(now) do
    kitty.place(number, at)
  end
  for number, old in ipairs(placed) do
    if not now[number] or now[number].id ~= old.id then
      kitty.unplace(number, old.id)
    end
  end
  placed = now
end

---@param shown md_render.Shown[]
function M.show(shown)
  wanted = shown
  if not is_waiting and (#shown > 0 or #placed > 0) then
    is_waiting = true
    vim.defer_fn(apply, DELAY_MS)
  end
end

return M
