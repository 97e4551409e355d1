---The split view: source and rendering side by side.
local Session = require("md-render._session")
local current = require("md-render._session.current")
local toggle = require("md-render._views.toggle")
local window = require("md-render._ui.window")

local M = {}

---@param opts md_render.ViewOptions
---@param is_automatic? boolean An autocommand has asked for it.
function M.open(opts, is_automatic)
  local source = current.source()
  if not source or is_automatic and toggle.has_split(source) then
    return
  end
  local session, origin, spot = Session.current(), vim.api.nvim_get_current_win(), current.spot()
  vim.cmd.split({ mods = opts.mods })
  local origin_view = vim.api.nvim_win_call(origin, vim.fn.winsaveview)
  local win = vim.api.nvim_get_current_win()
  local is_beside = vim.api.nvim_win_get_tabpage(origin) == vim.api.nvim_get_current_tabpage()
  if session then
    session:set_split(session.is_split or is_beside)
    return toggle.show_source(session)
  end
  local ok, failure = pcall(toggle.show, source, opts, true, spot)
  if not ok then
    vim.api.nvim_win_close(win, false)
    error(failure, 0)
  elseif is_beside then
    -- The source has followed the rendering while that had no cursor yet.
    window.set_view(origin, origin_view)
    vim.api.nvim_set_current_win(origin)
  end
end

return M
