---Keeps a source in step with its file. `:checktime` and Neovim's own checks pass over a buffer that no window shows.
local idle = require("md-render._ui.idle")
local window = require("md-render._ui.window")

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
  local checked
  -- No event tells of a `:checktime` from a script. So what needs no question is done after every command.
  session:autocmd("SafeState", { nested = true }, function()
    local source = vim.fn.mode() == "n" and vim.fn.getcmdwintype() == "" and hidden_source(session)
    local stat = source and vim.uv.fs_stat(session.source:path())
    local file = stat and { stat.ino, stat.mtime, stat.size }
    -- Even reading a hidden buffer's option causes a redraw, and one with pictures leads here again.
    if not source or not file or vim.deep_equal(file, checked) then
      return
    end
    checked = file
    if not vim.bo[source].modified and window.option_of(source, "autoread") then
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
