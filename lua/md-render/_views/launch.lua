---Decides when and where a view that was asked for opens.
local first_screen = require("md-render._document.first_screen")
local idle = require("md-render._ui.idle")
local notify = require("md-render._notify")
local window = require("md-render._ui.window")

local M = {}

---The views that leave the focus alone, and so can open in any window.
local IN_PLACE = { ["toggle.toggle"] = true, ["toggle.split.open"] = true }

---@param module string Below this folder.
---@param name string Its function.
---@param opts md_render.ViewOptions
function M.open(module, name, opts)
  ---@type fun(opts: md_render.ViewOptions, is_automatic?: boolean), string
  local open, id =
    function(...)
      first_screen.around(require("md-render._views." .. module)[name], ...)
    end, module .. "." .. name
  if window.is_switching then
    -- The user's autocommand for the buffer that a view is going back to would undo that.
    return
  elseif vim.fn.getcmdwintype() ~= "" then
    return notify.warn("close the command-line window first")
  elseif not idle.is_unsettled() then
    return open(opts)
  elseif module == "toggle.auto" then
    return open(opts, true)
  elseif name ~= "toggle_demo" and not require("md-render._session.current").source() then
    return
  end
  idle.in_window(id, vim.api.nvim_get_current_win(), function(win)
    if not window.takes_views(win) then
      return
    elseif win == vim.api.nvim_get_current_win() then
      open(opts, true)
    elseif IN_PLACE[id] then
      window.call(win, open, opts, true)
    end
  end)
end

return M
