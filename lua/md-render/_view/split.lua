---The split view: source and rendering side by side.
local Session = require("md-render._view.session")
local buffer = require("md-render._view.buffer")
local cursor = require("md-render._view.cursor")
local toggle = require("md-render._view.toggle")

local M = {}

---@param opts md_render.ViewOptions
function M.open(opts)
  local source = buffer.current_source()
  if not source then
    return
  end
  local session, origin, line = Session.current(), vim.api.nvim_get_current_win(), cursor.source_line()
  vim.cmd.split({ mods = opts.mods })
  if session then
    return toggle.show_source(session)
  end
  local win = vim.api.nvim_get_current_win()
  local ok, shown = pcall(toggle.show, source, opts, true, line)
  if not ok then
    vim.api.nvim_win_close(win, false)
    error(shown, 0)
  end
  vim.api.nvim_set_current_win(origin)
end

return M
