---A handle on a window that closes when its tab page is left.

---@class md_render.TabWin: md_render.WindowHandle
local TabWin = setmetatable({}, { __index = require("md-render._api.window_handle") })
TabWin.__index = TabWin

---@param augroup? string
---@return md_render.TabWin
function TabWin.new(augroup)
  return setmetatable({ augroup = augroup or "md_render_tab" }, TabWin)
end

---@param win integer
function TabWin:setup(win)
  self:_hold(win, { "TabLeave" }, function()
    return vim.api.nvim_win_get_tabpage(win) ~= vim.api.nvim_get_current_tabpage()
  end)
end

return TabWin
