---The size of the terminal's cells in pixels.
local M = {}

---@alias md_render.Cell { width: integer, height: integer }

---What the SSH client of Windows reports for a window of any size.
local MADE_UP = { width = 640, height = 480 }

---Whether cells of this size are only what that client's figures come to.
---@param cell md_render.Cell
---@param cols integer
---@param rows integer
---@return boolean
function M.is_made_up(cell, cols, rows)
  return (vim.env.SSH_CONNECTION or vim.env.SSH_TTY) ~= nil
    and cell.width == math.floor(MADE_UP.width / cols)
    and cell.height == math.floor(MADE_UP.height / rows)
end

---@return md_render.Cell?
---@return boolean? is_windows_client
function M.measure()
  local ok, size = pcall(function()
    local ffi = require("ffi")
    ffi.cdef('int md_render_ioctl(int, unsigned long, ...) asm("ioctl");')
    local fields = ffi.new("uint16_t[4]") --[[@as table]]
    local window_size = jit.os == "Linux" and 0x5413 or 0x40087468
    return (ffi.C --[[@as table]]).md_render_ioctl(2, window_size, fields) == 0 and fields
  end)
  if not ok or not size then
    return nil
  end
  local rows, cols, width, height = size[0], size[1], size[2], size[3]
  -- Some terminals report no pixels.
  if rows == 0 or cols == 0 or width < cols or height < rows then
    return nil
  end
  local cell = { width = math.floor(width / cols), height = math.floor(height / rows) }
  if width == MADE_UP.width and height == MADE_UP.height and M.is_made_up(cell, cols, rows) then
    return nil, true
  end
  return cell
end

return M
