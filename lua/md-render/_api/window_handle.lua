---What `FloatWin` and `TabWin` share: a window that can be closed, and autocommands that end with it.

---@class md_render.WindowHandle
---@field win? integer
---@field augroup string
local WindowHandle = {}

---@return boolean closed
function WindowHandle:close_if_valid()
  local win = self.win
  self.win = nil
  pcall(vim.api.nvim_del_augroup_by_name, self.augroup)
  return win ~= nil and vim.api.nvim_win_is_valid(win) and pcall(vim.api.nvim_win_close, win, true)
end

---Holds `win`, and closes it after one of `events` if it has been left.
---@param win integer
---@param events string[]
---@param is_left fun(): boolean
function WindowHandle:_hold(win, events, is_left)
  self.win = win
  local group = vim.api.nvim_create_augroup(self.augroup, {})
  local function check()
    if self.win == win and (not vim.api.nvim_win_is_valid(win) or is_left()) then
      self:close_if_valid()
    end
  end
  vim.api.nvim_create_autocmd(
    "WinClosed",
    { group = group, pattern = tostring(win), callback = vim.schedule_wrap(check) }
  )
  if #events > 0 then
    vim.api.nvim_create_autocmd(events, { group = group, callback = vim.schedule_wrap(check) })
  end
end

return WindowHandle
