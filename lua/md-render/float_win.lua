---A handle on a floating window.

---@class md_render.FloatWin: md_render.WindowHandle
local FloatWin = setmetatable({}, { __index = require("md-render._api.window_handle") })
FloatWin.__index = FloatWin

---@param augroup? string
---@return md_render.FloatWin
function FloatWin.new(augroup)
  return setmetatable({ augroup = augroup or "md_render_float" }, FloatWin)
end

---Unless `auto_close` is false, the window closes when the cursor moves in another.
---@param win integer
---@param opts? { auto_close?: boolean }
function FloatWin:setup(win, opts)
  local auto_close = not opts or opts.auto_close ~= false
  self:_hold(win, auto_close and { "WinEnter", "CursorMoved" } or {}, function()
    return auto_close and vim.api.nvim_get_current_win() ~= win
  end)
end

return FloatWin
