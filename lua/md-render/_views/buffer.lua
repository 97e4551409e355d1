---The buffer of a view, and what reloading, hiding or deleting it means.
local Session = require("md-render._session")
local Source = require("md-render._document.source")
local current = require("md-render._session.current")
local first_screen = require("md-render._document.first_screen")
local idle = require("md-render._ui.idle")
local paths = require("md-render._paths")
local window = require("md-render._ui.window")

local M = {}

---The code for pictures and large headings is loaded only where it is needed.
local DRAWING = {
  load_pictures = function(session)
    return require("md-render._views.pictures")(session)
  end,
  has_large_headings = function(session)
    return vim.env.TERM == "xterm-kitty" and require("md-render._views.large_headings").are_for(session)
  end,
}

---`:edit` lists any buffer that it enters.
---@param session md_render.Session
local function keep_unlisted(session)
  local function unlist()
    if vim.bo[session.buf].buflisted then
      vim.bo[session.buf].buflisted = false
    end
  end
  session:autocmd({ "BufAdd", "BufEnter" }, { buffer = session.buf }, unlist)
  session:autocmd("SafeState", {}, unlist)
end

---@param buf integer
local function set_filetype(buf)
  vim.cmd(("noautocmd call setbufvar(%d, '&filetype', 'md-render')"):format(buf))
end

---@param session md_render.Session
local function survive_reloads(session)
  -- `:edit!` redraws. It never reverts the source, whose unsaved text the user cannot see from here.
  session:autocmd("BufReadCmd", { buffer = session.buf, nested = true }, function()
    if session.source.buf and not vim.bo[session.source.buf].modified then
      vim.cmd.checktime({ count = session.source.buf })
    end
    session:fit(true)
  end)
  session:autocmd("BufUnload", { buffer = session.buf }, function()
    vim.schedule(function()
      if not vim.api.nvim_buf_is_loaded(session.buf) then
        M.delete(session)
      end
    end)
  end)
end

---Neovim can take a buffer's last window away without obeying 'bufhidden', and without an event that says so.
---@param session md_render.Session
local function put_away_when_hidden(session)
  local function put_away()
    if session.is_closed or #session:windows() > 0 then
      return
    elseif session.traits.is_worth_keeping and session.traits.is_worth_keeping(session) then
      session:sleep()
    else
      M.delete(session)
    end
  end
  session:autocmd("BufHidden", { buffer = session.buf }, function()
    idle.run(put_away)
  end)
  session:autocmd("SafeState", {}, function()
    if #session:windows() == 0 then
      idle.run(put_away)
    end
  end)
end

---Reads the rest of a document that has only its first screen.
---@param session md_render.Session
local function complete(session)
  if session.is_closed then
    return
  end
  local ok, failure = pcall(session.fit, session, true)
  if not ok then
    M.delete(session)
    error(failure, 0)
  end
end

---A new buffer with a session and the reader's keys. It is laid out when a window shows it.
---@param traits md_render.Traits
---@param origin integer|string A source buffer, or the text itself.
---@param opts md_render.ViewOptions
---@param window_options table<string, any>
---@return md_render.Session
function M.open(traits, origin, opts, window_options)
  local line = traits.kind == "pager" and 0 or current.spot()[1]
  local first_text = type(origin) == "number" and first_screen.text_of(origin, line) or nil
  local source = Source.of(origin, opts, first_text)
  local buf = vim.api.nvim_create_buf(false, true)
  local options = vim.bo[buf]
  options.bufhidden, options.undolevels, options.modifiable = "wipe", -1, false
  -- Before the session's own, so that the width is measured without a gutter.
  vim.api.nvim_create_autocmd("BufWinEnter", {
    buffer = buf,
    callback = function()
      window.dress(vim.api.nvim_get_current_win(), window_options)
    end,
  })
  local session = Session.new(vim.tbl_extend("error", traits, DRAWING) --[[@as md_render.Traits]], buf, source, opts)
  if source.is_partial then
    first_screen.complete_later(function()
      complete(session)
    end)
  end
  if source.buf then
    set_filetype(buf)
  end
  local own_name = require("md-render._session.name").keep(session)
  session:autocmd({ "BufWriteCmd", "FileWriteCmd", "FileAppendCmd" }, { buffer = buf, nested = true }, function(event)
    local is_plain_write = event.event == "BufWriteCmd" and paths.are_same(event.match, own_name() or "")
    require("md-render._session.saving").write(session, is_plain_write)
  end)
  require("md-render._session.reloading").attach(session)
  keep_unlisted(session)
  survive_reloads(session)
  put_away_when_hidden(session)
  require("md-render._reader.keys").attach(session)
  return session
end

---Shows a view in the current window.
---@param session md_render.Session
---@param window_options table<string, any>
function M.show(session, window_options)
  if session.traits.stands_in then
    require("md-render._session.retain").source_of(session)
  end
  window.switch_to(session.buf)
  -- From inside an autocommand, switching buffers triggers none.
  window.dress(vim.api.nvim_get_current_win(), window_options)
  session:show()
end

---@param session md_render.Session
function M.delete(session)
  vim.tbl_map(window.close, session:windows())
  -- The last window of all gets another buffer only if it has the focus, which a float may have taken.
  local last = session:windows()[1]
  if last and window.is_floating(0) then
    pcall(vim.api.nvim_set_current_win, last)
  end
  if vim.api.nvim_buf_is_valid(session.buf) then
    vim.api.nvim_buf_delete(session.buf, { force = true })
  end
  session:close()
end

return M
