---Raises 'conceallevel' for a buffer in a window, and gives the user's value back.
local M = {}

local LEVEL = 2

---@param win integer
---@param level integer
local function set(win, level)
  vim.cmd(("noautocmd call win_execute(%d, 'setlocal conceallevel=%d')"):format(win, level))
end

---@param view md_render.Inline
---@param win integer
function M.raise(view, win)
  local level = vim.wo[win].conceallevel
  -- A window has our value already if it was split from one of ours, or has shown this buffer before.
  view.conceallevel = view.conceallevels[win] or level == LEVEL and view.conceallevel or level
  view.conceallevels[win] = view.conceallevel
  set(win, math.max(level, LEVEL))
end

---Neovim keeps a window's options for a buffer it has left, so such a window is put right when the buffer returns.
---@param buf integer
---@param levels table<integer, integer> By window.
function M.restore(buf, levels)
  local function restore_shown()
    for win, level in pairs(levels) do
      local is_shown = vim.api.nvim_win_is_valid(win) and vim.api.nvim_win_get_buf(win) == buf
      if is_shown and vim.wo[win].conceallevel == LEVEL and not vim.b[buf].md_render_inline then
        set(win, level)
      end
      levels[win] = vim.api.nvim_win_is_valid(win) and not is_shown and level or nil
    end
    return next(levels) == nil
  end
  if vim.api.nvim_buf_is_valid(buf) and not restore_shown() then
    vim.api.nvim_create_autocmd("BufWinEnter", { buffer = buf, callback = restore_shown })
  end
end

return M
