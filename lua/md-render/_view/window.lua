---Small things done to windows.
local M = {}

local READING = {
  number = false,
  relativenumber = false,
  list = false,
  spell = false,
  signcolumn = "no",
  foldcolumn = "0",
  statuscolumn = "",
  colorcolumn = "",
  foldenable = false,
  wrap = true,
}

---Sets options for the buffer now in `win` alone. Neovim brings the user's back with the next buffer.
---@param win integer
---@param extra table<string, any>
function M.dress(win, extra)
  local fillchars = (vim.go.fillchars .. ",eob: "):gsub("^,", "")
  for name, value in pairs(vim.tbl_extend("force", READING, { fillchars = fillchars }, extra)) do
    vim.api.nvim_set_option_value(name, value, { win = win, scope = "local" })
  end
end

---@param win integer
---@return vim.fn.getwininfo.ret.item
local function info(win)
  return vim.fn.getwininfo(win)[1]
end

---@param win integer
---@return integer
function M.text_width(win)
  local size = info(win)
  return size.width - size.textoff
end

---@param win integer
---@return integer
function M.text_height(win)
  return info(win).height
end

---The least text width of `windows`, or the screen's if there are none.
---@param windows integer[]
---@return integer
function M.narrowest(windows)
  local width = vim.o.columns
  for _, win in ipairs(windows) do
    width = math.min(width, M.text_width(win))
  end
  return width
end

---@param win integer
---@return vim.fn.winsaveview.ret
function M.view(win)
  return vim.api.nvim_win_call(win, vim.fn.winsaveview)
end

---@param win integer
---@param view vim.fn.winrestview.dict
function M.set_view(win, view)
  vim.api.nvim_win_call(win, function()
    vim.fn.winrestview(view)
  end)
end

---Puts the cursor on `row`, in the middle of the window as far as the text allows.
---@param win integer
---@param row integer
function M.centre(win, row)
  local height = M.text_height(win)
  local last_top = vim.api.nvim_buf_line_count(vim.api.nvim_win_get_buf(win)) - height
  M.set_view(win, { lnum = row + 1, topline = math.max(0, math.min(row - math.floor(height / 2), last_top)) + 1 })
end

---Highlights whole rows, above the backgrounds of code and callouts, and returns the mark.
---@param buf integer
---@param namespace integer
---@param first integer
---@param last integer
---@param group string
---@return integer
function M.highlight_rows(buf, namespace, first, last, group)
  local mark = { end_row = last, end_col = 0, hl_group = group, hl_eol = true, priority = 4000, strict = false }
  return vim.api.nvim_buf_set_extmark(buf, namespace, first, 0, mark)
end

---Has the windows on `buf` drawn again, for marks that exist only during a redraw.
---@param buf integer
function M.redraw(buf)
  vim.api.nvim__redraw({ buf = buf, valid = false, flush = false })
end

---Call before making a buffer for `switch_to`, so that a refusal leaves nothing behind.
function M.check_switchable()
  if vim.wo.winfixbuf then
    error("this window has 'winfixbuf' set", 0)
  end
end

---Shows `buf` in the current window. The buffer that was there stays loaded, whatever 'hidden' says.
---@param buf integer
function M.switch_to(buf)
  vim.cmd.buffer({ count = buf, mods = { hide = true, keepalt = true, keepjumps = true } })
end

return M
