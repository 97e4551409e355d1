---Gets views and auto mode into the file that `:mksession` writes. `restore.lua` reads them.
---
---No event comes before that file is written, and the one after it does not fire from inside another autocommand. That
---is where session plugins save, on `VimLeavePre`. So each job here is done in two ways: after the event, and on exit.
local Session = require("md-render._session")
local idle = require("md-render._ui.idle")
local notify = require("md-render._notify")
local render_name = require("md-render._render_name")

local M = {}

---What follows this line in the file has been added by plugins.
local LAST_LINE = '" vim: set ft=vim :'

---Unless 'sessionoptions' has `blank`, Neovim leaves out every window whose buffer is not an ordinary file.
---@return boolean
local function are_renderings_left_out()
  return not vim.list_contains(vim.split(vim.o.sessionoptions, ","), "blank")
end

---A rendering is never written under either type, as its autocommand takes every write.
---@param session md_render.Session
---@param buftype ""|"acwrite"
local function set_buftype(session, buftype)
  if not session.is_closed then
    vim.cmd(("noautocmd call setbufvar(%d, '&buftype', '%s')"):format(session.buf, buftype))
  end
end

---@return md_render.Session[]
local function sessions_in_windows()
  local shown = {}
  for _, session in pairs(Session.all) do
    shown[#shown + 1] = session.kind == "toggle" and #session:windows() > 0 and session or nil
  end
  return shown
end

---Writes the session again, with the renderings passing for files.
---@param sessions md_render.Session[]
local function write_again(sessions)
  local path = vim.v.this_session
  local lines = vim.fn.readfile(path)
  local added = vim.list_slice(lines, vim.fn.index(lines, LAST_LINE) + 2)
  for _, session in ipairs(sessions) do
    set_buftype(session, "")
  end
  local ok, failure =
    pcall(vim.cmd.mksession, { path, bang = true, magic = { file = false }, mods = { noautocmd = true } })
  for _, session in ipairs(sessions) do
    set_buftype(session, "acwrite")
  end
  assert(ok, failure)
  vim.fn.writefile(added, path, "a")
end

---For a file that is open already, the session has `:buffer`. On Windows that takes the `[render]` for a pattern.
local function open_by_name()
  local lines = vim.fn.readfile(vim.v.this_session)
  for index, line in ipairs(lines) do
    local edit = line:match("^if bufexists%(.* | else | (edit .*) | endif$")
    if edit and render_name.source_of((edit:gsub("\\", ""))) then
      lines[index] = edit
    end
  end
  vim.fn.writefile(lines, vim.v.this_session)
end

---@return table?
local function time_written()
  local stat = vim.uv.fs_stat(vim.v.this_session)
  return stat and stat.mtime
end

---Calls `amend` after a session has been written, also on exit.
---@param on fun(event: string, callback: function)
---@param amend fun(is_exit: boolean)
local function after_writing(on, amend)
  local before_exit
  on("SessionWritePost", function()
    amend(false)
  end)
  on("ExitPre", function()
    before_exit = { time_written() }
  end)
  on("VimLeave", function()
    if before_exit and time_written() and not vim.deep_equal(before_exit, { time_written() }) then
      amend(true)
    end
  end)
end

---@param session md_render.Session
function M.keep_window(session)
  after_writing(function(event, callback)
    session:autocmd(event, {}, callback)
  end, function(is_exit)
    local sessions = sessions_in_windows()
    if are_renderings_left_out() and sessions[1] == session then
      if not is_exit then
        write_again(sessions)
      end
      open_by_name()
    end
  end)
  session:autocmd("ExitPre", {}, function()
    if are_renderings_left_out() then
      set_buftype(session, "")
      -- Neovim may refuse to quit.
      idle.run(function()
        set_buftype(session, "acwrite")
      end)
    end
  end)
end

---@param sources integer[]
local function add_auto_lines(sources)
  local written, lines = vim.fn.readfile(vim.v.this_session), {}
  for _, source in ipairs(sources) do
    local path = vim.api.nvim_buf_get_name(source):gsub('[%c"\\]', function(byte)
      return ("\\x%02x"):format(byte:byte())
    end)
    local line = ('call setbufvar(bufadd("%s"), "md_render_auto", v:true)'):format(path)
    lines[#lines + 1] = path ~= "" and not vim.list_contains(written, line) and line or nil
  end
  vim.fn.writefile(lines, vim.v.this_session, "a")
end

---@param group integer The autocommands end with it.
---@param list_sources fun(): integer[] Those that have auto mode on.
function M.keep_auto_mode(group, list_sources)
  after_writing(function(event, callback)
    vim.api.nvim_create_autocmd(event, { group = group, callback = callback })
  end, function()
    notify.attempt(add_auto_lines, list_sources())
  end)
end

return M
