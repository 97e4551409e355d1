---How Neovim wraps a line over the rows of a window.
local M = {}

---Tries it in a window that is never drawn.
---@return boolean
function M.probe()
  local buf = vim.api.nvim_create_buf(false, true)
  vim.api.nvim_buf_set_lines(buf, 0, -1, false, { ("x"):rep(30), "" })
  vim.api.nvim_buf_set_extmark(
    buf,
    vim.api.nvim_create_namespace("md_render_inline"),
    0,
    0,
    { end_col = 20, conceal = "" }
  )
  local place = { relative = "editor", row = 0, col = 0, width = 20, height = 3 }
  local look = { style = "minimal", hide = true, noautocmd = true }
  local is_open, win = pcall(vim.api.nvim_open_win, buf, false, vim.tbl_extend("error", place, look))
  local counts = true
  if is_open then
    vim.wo[win][0].wrap, vim.wo[win][0].conceallevel, vim.wo[win][0].concealcursor = true, 2, "nvic"
    counts = M.rows_taken(win, 0) > 1
  end
  vim.cmd.bwipeout({ count = buf, bang = true, mods = { noautocmd = true, emsg_silent = true } })
  return counts
end

---@type boolean?
local counts_hidden_text

---Neovim 0.11 and 0.12 do. A later one may not.
---@return boolean
function M.counts_hidden_text()
  if counts_hidden_text == nil then
    counts_hidden_text = vim.fn.has("nvim-0.13") == 0 or M.probe()
  end
  return counts_hidden_text
end

---Without virtual lines.
---@param win integer
---@param row integer
---@return integer
function M.rows_taken(win, row)
  local height = vim.api.nvim_win_text_height(win, { start_row = row, end_row = row })
  return math.floor(height.all - height.fill)
end

---The row of the screen that a line starts on, which may be above the window.
---@param win integer
---@param row integer
---@param height integer With its virtual lines.
---@return integer?
function M.first_screen_row(win, row, height)
  local own = vim.fn.screenpos(win, row + 1, 1).row
  if own > 0 then
    return own
  end
  local next = row + 1 < vim.fn.line("$", win) and vim.fn.screenpos(win, row + 2, 1).row or 0
  return next > 0 and math.floor(next - height) or nil
end

---A byte column that is drawn on the `index`th row of a line. It keeps away from the row's start, to which a wide
---character may have been pushed without its marks, and from its end, which Neovim can miscount after a tab.
---@param win integer
---@param row integer
---@param index integer
---@param pane { width: integer, taken: integer }
---@return integer
function M.byte_col_on(win, row, index, pane)
  if index == 1 then
    return 0
  elseif index == pane.taken then
    return vim.fn.col({ row + 1, "$" }, win) - 1
  end
  return vim.fn.virtcol2col(win, row + 1, index * pane.width - math.floor(pane.width / 3)) - 1
end

return M
