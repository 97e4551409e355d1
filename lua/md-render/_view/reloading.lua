---Keeps a source in step with its file. `:checktime` and Neovim's own checks pass over a buffer that no window shows.
local idle = require("md-render._view.idle")
local window = require("md-render._view.window")

local M = {}

---@param session md_render.Session
---@return integer? source Nil unless only the rendering is on screen.
local function hidden_source(session)
  local source = not session.is_closed and session.source.buf
  local is_hidden = source and vim.api.nvim_buf_is_loaded(source) and #vim.fn.win_findbuf(source) == 0
  return is_hidden and #window.showing(session.buf) > 0 and source or nil
end

---Reloads the source, or asks what to do, if its file has changed.
---@param session md_render.Session
local function check(session)
  local source = hidden_source(session)
  if source then
    vim.cmd.checktime({ count = source })
    session:refresh()
  end
end

---@param session md_render.Session
function M.attach(session)
  -- No event tells of a `:checktime` from a script. So what needs no question is done after every command.
  session:autocmd("SafeState", { nested = true }, function()
    local source = vim.fn.mode() == "n" and vim.fn.getcmdwintype() == "" and hidden_source(session)
    local reloads_unasked = source and not vim.bo[source].modified and window.option_of(source, "autoread")
    if reloads_unasked and vim.uv.fs_stat(session.source:path()) then
      check(session)
    end
  end)
  session:autocmd({ "FocusGained", "ShellCmdPost", "CmdlineLeave" }, {}, function(event)
    if event.event ~= "CmdlineLeave" or vim.fn.getcmdline():find("%f[%a]checkt") then
      idle.run(function()
        check(session)
      end)
    end
  end)
end

return M
