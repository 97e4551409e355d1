---Writing and quitting from a rendering, which act on its source.
local Session = require("md-render._session")
local notify = require("md-render._notify")
local retain = require("md-render._session.retain")
local window = require("md-render._ui.window")

local M = {}

---Runs `:write` or `:update` on the source, with all its autocommands.
---@param session md_render.Session
---@param command string
---@param bang boolean
function M.save_source(session, command, bang)
  window.call_in_buffer(assert(session.source.buf), vim.cmd, { cmd = command, bang = bang })
end

---@param session md_render.Session
---@return boolean
function M.is_unsaved(session)
  local source = session.source.buf
  -- `vim.bo` would give a hidden buffer a window for the moment, which causes a redraw.
  return source ~= nil and vim.api.nvim_buf_is_loaded(source) and vim.fn.getbufvar(source, "&modified") == 1
end

---@param session md_render.Session
---@param is_modified boolean
local function set_modified(session, is_modified)
  if vim.bo[session.buf].modified ~= is_modified then
    vim.bo[session.buf].modified = is_modified
  end
end

---Neovim takes a write for failed, and so does not go on to quit, if the buffer is still modified after it. For a
---write under another name it looks only while 'cpoptions' has `+`, which must be gone before any real write.
---@param session md_render.Session
local function report_failure(session)
  set_modified(session, true)
  if not vim.o.cpoptions:find("+", 1, true) then
    local function restore()
      vim.opt.cpoptions:remove("+")
    end
    vim.opt.cpoptions:append("+")
    local listener = vim.api.nvim_create_autocmd("BufWritePre", { callback = restore })
    vim.schedule(function()
      vim.api.nvim_del_autocmd(listener)
      restore()
    end)
  end
end

---@param session md_render.Session
---@param is_plain_write boolean It is of the whole buffer, under its own name.
function M.write(session, is_plain_write)
  if not is_plain_write or not session.source.buf then
    notify.warn("rendered text is never written; `:write` alone saves the source")
    return report_failure(session)
  end
  local is_written = notify.attempt(M.save_source, session, "write", vim.v.cmdbang == 1)
  set_modified(session, not is_written or M.is_unsaved(session))
end

---Whether the source's text is on screen only through the one window of `session`.
---@param session md_render.Session
---@return boolean
local function is_last_window(session)
  local source, count = session.source.buf, 0
  for _, other in pairs(Session.all) do
    count = count + (other.source.buf == source and other.traits.stands_in and #other:windows() or 0)
  end
  return count == 1 and #session:windows() == 1 and #vim.fn.win_findbuf(source or -1) == 0
end

---Before a quit the source takes its window back, so that Neovim's own rules for unsaved text apply.
---@param session md_render.Session
---@param show_source fun() Called in the window.
function M.yield_on_quit(session, show_source)
  retain.attach(session)
  session:autocmd("QuitPre", { nested = true }, function(event)
    -- Neovim's questions should name files, not renderings.
    set_modified(session, false)
    if event.buf == session.buf and M.is_unsaved(session) and is_last_window(session) then
      local win = session:windows()[1]
      if not vim.wo[win].winfixbuf then
        retain.release(session)
        window.call(win, show_source)
      end
    end
  end)
end

---Marks the rendering as modified while its source is. That shows in the status line, and is what `:update`, `:xit`
---and 'autowrite' look at. A hidden rendering is never modified, so that it cannot stand in the way of a quit.
---@param session md_render.Session
function M.mirror_modified(session)
  local function mirror()
    set_modified(session, M.is_unsaved(session) and #session:windows() > 0)
  end
  session:on("touch", function()
    set_modified(session, #session:windows() > 0)
  end)
  session:on("change", mirror)
  session:autocmd({ "BufEnter", "BufWinEnter", "BufWritePost", "SafeState" }, {}, mirror)
  session:autocmd("OptionSet", { pattern = "modified" }, function()
    if vim.api.nvim_get_current_buf() == session.source.buf then
      mirror()
    end
  end)
  session:autocmd("BufWinLeave", { buffer = session.buf, nested = true }, function()
    local is_abandoned = not window.is_switching and not vim.o.hidden and is_last_window(session)
    -- After QuitPre the flag is off, and Neovim has dealt with the source itself.
    local is_due = is_abandoned and vim.o.autowriteall and vim.bo[session.buf].modified
    set_modified(session, false)
    if is_due and M.is_unsaved(session) then
      M.save_source(session, "update", false)
    end
  end)
end

return M
