---One line of text in the bottom right corner.
local M = {}

---@param win integer?
function M.close(win)
  if win then
    pcall(vim.api.nvim_win_close, win, true)
  end
end

---@param text string Printable.
---@param most_cells integer
---@return integer win
function M.open(text, most_cells)
  while vim.api.nvim_strwidth(text) > most_cells do
    text = vim.fn.strcharpart(text, 0, math.min(vim.fn.strchars(text) - 2, most_cells - 1)) .. "…"
  end
  local buf = vim.api.nvim_create_buf(false, true)
  vim.bo[buf].bufhidden = "wipe"
  vim.api.nvim_buf_set_lines(buf, 0, -1, false, { text })
  return vim.api.nvim_open_win(buf, false, {
    relative = "editor",
    anchor = "SE",
    row = vim.o.lines - vim.o.cmdheight,
    col = vim.o.columns,
    width = math.max(1, vim.api.nvim_strwidth(text)),
    height = 1,
    style = "minimal",
    border = "none",
    focusable = false,
    noautocmd = true,
    zindex = 200,
  })
end

return M
