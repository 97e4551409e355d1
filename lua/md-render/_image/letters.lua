---How large the letters of a diagram must be on screen.
local terminal = require("md-render._image.terminal")

local M = {}

---A terminal's font is about this share of the height of a cell.
local EM_OF_CELL = 0.86
local LEGIBLE_SHARE = 0.75

---The size of the terminal's own letters, in pixels per em.
---@return number
function M.terminals()
  return EM_OF_CELL * terminal.cell().height
end

---@return number
function M.legible()
  return LEGIBLE_SHARE * M.terminals()
end

return M
