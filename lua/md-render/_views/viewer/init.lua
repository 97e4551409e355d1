---Shows one picture on the whole screen, to be zoomed and panned.
local Lens = require("md-render._views.viewer.lens")
local Screen = require("md-render._views.viewer.screen")
local buffer = require("md-render._views.buffer")
local controls = require("md-render._views.viewer.controls")
local frame = require("md-render._ui.frame")
local letters = require("md-render._image.letters")
local notify = require("md-render._notify")

local M = {}

---Markdown for a picture file.
---@param path string
---@param label string
---@return string
function M.markdown(path, label)
  label = require("md-render._native").load().literal((label:gsub("%c", " ")))
  local encoded = vim.uri_encode(require("md-render._paths").normalise(path), "rfc3986"):gsub("&", "%%26")
  return ("![%s](<file://%s>)"):format(label, encoded)
end

---Of the pictures that share a table row, the last that starts at or before the cursor.
---@param boxes md_render.PictureBox[]
---@param byte_col integer
---@return md_render.PictureBox?
local function under_cursor(boxes, byte_col)
  local found
  for _, box in ipairs(boxes) do
    if box.file and box.file.path and (not found or (box.byte_cols[1] or 0) <= byte_col) then
      found = box
    end
  end
  return found
end

---Whether a picture's own cells, and not its label, are on this row.
---@param session md_render.Session
---@param row integer
---@param byte_col? integer They must also include this byte.
---@return boolean
function M.is_on_picture(session, row, byte_col)
  local boxes = session.loader and session.loader:boxes(row, row + 1) or {}
  for _, box in ipairs(boxes) do
    local start = box.file and box.file.path and box.byte_cols[row - box.row + 1]
    if start and (not byte_col or byte_col >= start and byte_col < start + box.cols) then
      return true
    end
  end
  return false
end

---@return table
local function placement()
  return {
    relative = "editor",
    row = 0,
    col = 0,
    width = vim.o.columns,
    height = vim.o.lines - vim.o.cmdheight,
    border = "none",
    zindex = 70,
  }
end

---A diagram or formula opens no smaller than it is on the page, nor than the terminal's letters. If the screen then
---has no room for all of it, it opens at the part that `row` shows.
---@param box md_render.PictureBox
---@param row integer
---@param area md_render.Area
---@return md_render.Lens
local function lens_for(box, row, area)
  local file = assert(box.file)
  local size = { x = assert(file.width), y = assert(file.height) }
  local rows = math.max(1, #box.byte_cols)
  local on_page = math.min(box.cols * area.cell_width / size.x, rows * area.cell_height / size.y)
  local least_zoom = file.letter_height and math.max(on_page, letters.terminals() / file.letter_height) or 0
  return Lens.new(size, least_zoom, { x = size.x / 2, y = size.y * (row - box.row) / rows }, area)
end

---@param session md_render.Session
---@param row integer
---@param byte_col integer
function M.open(session, row, byte_col)
  local box = session.loader and under_cursor(session.loader:boxes(row, row + 1), byte_col)
  if not box then
    return notify.info("no picture here")
  end
  local viewer = buffer.open({ kind = "viewer" }, "", { indent = "" }, {})
  local win = frame.enter(viewer.buf, "", placement())
  -- A diagram is drawn for the background of the page.
  vim.wo[win][0].winhighlight = "NormalFloat:Normal"
  local screen = Screen.new(viewer, win, assert(box.file), lens_for(box, row, Screen.area_of(win)))
  controls.attach(viewer, screen)
  if assert(box.file).letter_height then
    -- It was drawn for the other background, and the page draws it anew.
    viewer:autocmd("OptionSet", { pattern = "background" }, function()
      buffer.delete(viewer)
    end)
  end
  viewer:autocmd("VimResized", {}, function()
    vim.api.nvim_win_set_config(win, placement())
    screen:resize()
  end)
end

return M
