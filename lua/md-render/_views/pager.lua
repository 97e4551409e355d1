---The pager: the whole screen, for `nvim +"MdRender pager" FILE`.
local Session = require("md-render._session")
local buffer = require("md-render._views.buffer")
local current = require("md-render._session.current")
local encoding = require("md-render._document.encoding")
local idle = require("md-render._ui.idle")
local notify = require("md-render._notify")
local window = require("md-render._ui.window")

local M = {}

local NEVER_WRITTEN = { "nofile", "nowrite", "prompt", "terminal" }
---The name is a variable's value, and so is never read as a format.
local STATUS = " %<%{get(b:, '_md_render_title', '')}%(  %{get(g:, '_md_render_progress', '')} %)%="
  .. "%{line('w$') == line('$') ? 'END' : line('w$') * 100 / line('$') .. '%'} "
local LOOK = { cursorline = true, statusline = STATUS }

local SCREEN = { showtabline = 0, laststatus = 2, cmdheight = 0, ruler = false, showcmd = false }

---@param values table<string, any>
---@return table<string, any> previous
local function set_options(values)
  local previous = {}
  for name, value in pairs(values) do
    previous[name], vim.o[name] = vim.o[name], value
  end
  return previous
end

---Whether the buffer holds what was piped in, and nothing that the user typed.
---@param buf integer
---@return boolean
local function is_standard_input(buf)
  local is_piped = vim.fn.has("ttyin") == 0 or vim.list_contains(vim.v.argv, "-")
  return is_piped and buf == 1 and vim.api.nvim_buf_get_name(buf) == "" and vim.fn.undotree(buf).seq_last == 0
end

---@param session md_render.Session
local function reload_on_change(session)
  local function reload()
    local buf = not session.is_closed and session.source.buf
    if buf and not vim.bo[buf].modified and vim.uv.fs_stat(session.source:path()) then
      local autoread = set_options({ autoread = true })
      vim.cmd.checktime({ count = buf, mods = { silent = true } })
      set_options(autoread)
    end
  end
  local file = require("md-render._document.file_watch").new(reload)
  local function watch()
    file:set(session.source:path() ~= "" and { session.source:path() } or {})
  end
  watch()
  session:on("source", watch)
  session:on("close", function()
    file:set({})
  end)
end

---The user's options, while a pager has the screen.
---@type table<string, any>?
local user_options

local function give_screen_back()
  set_options(user_options or {})
  user_options = nil
end

---@param session md_render.Session
local function keep_title(session)
  local function update()
    local path = session.source:path() ~= "" and session.source:path() or session.opts.buf_dir or session.opts._path
    local title = session.opts._url or path and vim.fn.fnamemodify(path, ":~:.") or "standard input"
    local guess = session.source.guess and (" (%s)"):format(encoding.describe(session.source.guess)) or ""
    vim.b[session.buf]._md_render_title = require("md-render._native").load().printable(title .. guess)
  end
  update()
  session:on("source", update)
  session:on("change", update)
end

---The name of the current buffer, if that is a folder, an address or a file with an `#anchor`.
---@return string?
local function named_target()
  local name = vim.api.nvim_buf_get_name(0)
  local has_anchor = name:find("#") and require("md-render._views.target").split_anchor(name) ~= name
  local is_unread = (has_anchor or require("md-render._paths").is_address(name)) and vim.fn.wordcount().bytes == 0
  return (is_unread or vim.fn.isdirectory(name) == 1) and name or nil
end

---A file could not be shown, so the shell is told of a failure.
local has_failed = false

---@param source integer|string|nil Nil for a fetched page that is no text.
---@param asked md_render.ViewOptions As the user gave them. They hold for the next file too.
---@param own md_render.ViewOptions Those that come with this file.
---@return md_render.Session
local function show(source, asked, own)
  window.check_switchable()
  local opts = vim.tbl_extend("force", asked, own, { _decodes = true })
  if not source or type(source) == "number" and encoding.is_binary(source) then
    local name = source and vim.api.nvim_buf_get_name(source --[[@as integer]]) or ""
    source, opts._path, has_failed = "md-render: " .. encoding.BINARY, name ~= "" and name or nil, true
  end
  local session = buffer.open({ kind = "pager", stands_in = true }, source, opts, LOOK)
  keep_title(session)
  user_options = user_options or set_options(SCREEN)
  require("md-render._session.saving").yield_on_quit(session, function()
    local shown = session.source.buf
    if shown and is_standard_input(shown) then
      vim.bo[shown].modified = false
    elseif shown then
      window.switch_to(shown)
    end
  end)
  buffer.show(session, LOOK)
  session:colour_windows()
  reload_on_change(session)
  local argument = vim.fn.argidx()
  session:on("close", function()
    idle.run(function()
      -- `:next` and its kin go on paging.
      if user_options and vim.fn.argidx() ~= argument and (named_target() or current.is_markdown(0)) then
        local for_next = vim.deepcopy(asked)
        for_next._target, for_next.buf_dir = nil, nil
        M.open(for_next)
      elseif not Session.of_kind("pager") then
        give_screen_back()
      end
    end)
  end)
  return session
end

---@param opts md_render.ViewOptions
function M.open(opts)
  local current_buf, target = vim.api.nvim_get_current_buf(), opts._target or named_target()
  if target then
    local win = vim.api.nvim_get_current_win()
    return require("md-render._views.target").find(target, function(found, problem)
      if not found then
        notify.warn(("%s: %s"):format(target, problem))
      elseif win == vim.api.nvim_get_current_win() and current_buf == vim.api.nvim_get_current_buf() then
        local session = show(found.origin, opts, found.opts)
        return found.anchor and require("md-render._reader.links").jump_to_anchor(session, found.anchor, false)
      end
    end)
  end
  local source = (is_standard_input(current_buf) or encoding.is_binary(current_buf)) and current_buf or current.source()
  if source and not (Session.current() and Session.current() == Session.of_kind("pager")) then
    show(source, opts, {})
  end
end

---Quits Neovim; or, if that would lose text, shows the buffer that has it.
function M.quit()
  local piped = {}
  for _, info in ipairs(vim.fn.getbufinfo({ bufmodified = 1 })) do
    if is_standard_input(info.bufnr) then
      piped[#piped + 1] = info.bufnr
    elseif not Session.all[info.bufnr] and not vim.list_contains(NEVER_WRITTEN, vim.bo[info.bufnr].buftype) then
      give_screen_back()
      window.switch_to(info.bufnr)
      return notify.warn("this buffer has unsaved changes")
    end
  end
  for _, buf in ipairs(piped) do
    vim.bo[buf].modified = false
  end
  vim.cmd(has_failed and "cquit" or "qall")
end

return M
