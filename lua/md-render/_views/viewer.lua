---Shows one picture as large as the screen allows.
local buffer = require("md-render._views.buffer")
local frame = require("md-render._ui.frame")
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
---@return md_render.Probe?
local function under_cursor(boxes, byte_col)
  local found
  for _, box in ipairs(boxes) do
    if box.file and box.file.path and (not found or (box.byte_cols[1] or 0) <= byte_col) then
      found = box.file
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
  local boxes = session.loader and not session.traits.fills_window and session.loader:boxes(row, row + 1) or {}
  for _, box in ipairs(boxes) do
    local start = box.file and box.file.path and box.byte_cols[row - box.row + 1]
    if start and (not byte_col or byte_col >= start and byte_col < start + box.cols) then
      return true
    end
  end
  return false
end

---@param session md_render.Session
---@param row integer
---@param byte_col integer
function M.open(session, row, byte_col)
  local file = session.loader and under_cursor(session.loader:boxes(row, row + 1), byte_col)
  if not file or not file.path then
    return notify.info("no picture here")
  end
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
  local label = ("%d×%d"):format(file.width, file.height)
  local opts = { indent = "", max_width = vim.o.columns, buf_dir = vim.fs.dirname(file.path) }
  local viewer = buffer.open({ kind = "viewer", fills_window = true }, M.markdown(file.path, label), opts, {})
  local win = frame.enter(viewer.buf, "", placement())
  viewer:autocmd("VimResized", {}, function()
    vim.api.nvim_win_set_config(win, placement())
    viewer:configure({ max_width = vim.o.columns })
    if viewer.loader then
      viewer.loader:reset()
    end
  end)
end

return M
