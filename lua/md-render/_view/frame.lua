---The size and look of a centred float.
local M = {}

---The most columns that a float takes.
---@return integer
function M.most_width()
  return math.floor(vim.o.columns * 0.8)
end

---@param cells integer The widest line.
---@param rows integer
---@return { relative: "editor", width: integer, height: integer, row: integer, col: integer }
function M.around(cells, rows)
  local width = math.max(1, math.min(cells + 2, M.most_width()))
  local height = math.max(1, math.min(rows, math.floor(vim.o.lines * 0.8)))
  return {
    relative = "editor",
    width = width,
    height = height,
    row = math.max(0, math.floor((vim.o.lines - vim.o.cmdheight - height - 2) / 2)),
    col = math.max(0, math.floor((vim.o.columns - width - 2) / 2)),
  }
end

---@param lines string[]
---@return table
function M.around_lines(lines)
  local cells = 0
  for _, line in ipairs(lines) do
    cells = math.max(cells, vim.api.nvim_strwidth(line))
  end
  return M.around(cells, #lines)
end

---@param buf integer
---@param enter boolean
---@param title string
---@param placement table
---@return integer win
function M.open(buf, enter, title, placement)
  local look = { style = "minimal", border = "rounded", title = title, title_pos = "center" }
  return vim.api.nvim_open_win(buf, enter, vim.tbl_extend("force", look, placement))
end

return M
