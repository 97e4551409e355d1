---The tab view: a tab page that closes when it is left.
local Session = require("md-render._session")
local buffer = require("md-render._views.buffer")
local current = require("md-render._session.current")
local cursor = require("md-render._session.cursor")

local M = {}

local LOOK = { cursorline = true, statusline = " Markdown Preview " }

---@param opts md_render.ViewOptions
function M.toggle(opts)
  local open = Session.of_kind("tab")
  if open then
    return buffer.delete(open)
  end
  local source = current.source()
  if not source then
    return
  end
  local origin, spot = vim.api.nvim_get_current_win(), current.spot()
  local session = buffer.open({ kind = "tab" }, source, opts, LOOK)
  vim.cmd("tab split")
  buffer.show(session, LOOK)
  local win, tab = vim.api.nvim_get_current_win(), vim.api.nvim_get_current_tabpage()
  cursor.start_at(session, win, spot)
  cursor.hand_back(session, win, origin)
  local is_leaving = false
  session:autocmd("TabLeave", {}, function()
    vim.schedule(function()
      if not session.is_closed and vim.api.nvim_get_current_tabpage() ~= tab then
        is_leaving = true
        buffer.delete(session)
      end
    end)
  end)
  -- Neovim would go on to the next tab page, not back to the one the user came from.
  session:on("close", function()
    vim.schedule(function()
      if not is_leaving and not vim.api.nvim_tabpage_is_valid(tab) and vim.api.nvim_win_is_valid(origin) then
        vim.api.nvim_set_current_win(origin)
      end
    end)
  end)
end

return M
