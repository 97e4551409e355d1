---Auto mode: the source while inserting, the rendering otherwise.
local Session = require("md-render._session")
local current = require("md-render._session.current")
local idle = require("md-render._ui.idle")
local notify = require("md-render._notify")
local window = require("md-render._ui.window")

local M = {}

local INSERT_KEYS = { "i", "I", "a", "A", "o", "O" }

---Lets a mapping that leaves Insert mode and enters it again finish first.
local RENDER_DELAY_MS = 50

---What auto mode was turned on with, by source.
---@type table<integer, md_render.ViewOptions?>
local options = {}

local function toggle()
  return require("md-render._views.toggle")
end

---@param buf integer?
---@return boolean
function M.is_on(buf)
  return buf ~= nil and vim.api.nvim_buf_is_valid(buf) and vim.b[buf].md_render_auto == true
end

---@param session md_render.Session
---@param key string
local function edit(session, key)
  local count = vim.v.count > 0 and vim.v.count or ""
  local beside = session.is_split and window.showing(session.source.buf)[1]
  if beside then
    vim.api.nvim_set_current_win(beside)
  else
    toggle().show_source(session)
  end
  vim.api.nvim_feedkeys(count .. key, "in", false)
end

---@param session md_render.Session
local function update_keys(session)
  for _, key in ipairs(INSERT_KEYS) do
    if M.is_on(session.source.buf) then
      vim.keymap.set("n", key, function()
        notify.attempt(edit, session, key)
      end, { buffer = session.buf, desc = "Edit the source" })
    else
      pcall(vim.api.nvim_buf_del_keymap, session.buf, "n", key)
    end
  end
end

---Renders the source in the current window, unless a split does so already.
local function render()
  local source = vim.api.nvim_get_current_buf()
  if M.is_on(source) and not vim.wo.diff and not toggle().has_split(source) then
    toggle().toggle(options[source] or {})
  end
end

---@param win integer
function M.render_later(win)
  if M.is_on(vim.api.nvim_win_get_buf(win)) then
    idle.in_window("auto", win, function(target)
      if window.takes_views(target) then
        window.call(target, render)
      end
    end)
  end
end

local function render_after_insert()
  local win, source = vim.api.nvim_get_current_win(), vim.api.nvim_get_current_buf()
  if not M.is_on(source) then
    return
  end
  vim.defer_fn(function()
    if vim.list_contains(vim.fn.win_findbuf(source), win) then
      idle.in_window("auto after insert", win, function()
        if not vim.wo[win].winfixbuf then
          window.call(win, render)
        end
      end)
    end
  end, RENDER_DELAY_MS)
end

---A diff is about the text as written.
local function follow_diff()
  for _, win in ipairs(vim.api.nvim_tabpage_list_wins(0)) do
    local session = Session.all[vim.api.nvim_win_get_buf(win)]
    if vim.wo[win].diff and session and session.kind == "toggle" and M.is_on(session.source.buf) then
      window.call(win, function()
        vim.cmd("diffoff")
        toggle().show_source(session)
        vim.cmd("diffthis")
      end)
    end
  end
end

local function forget_closed_sources()
  for source in pairs(options) do
    options[source] = M.is_on(source) and options[source] or nil
  end
  if next(options) == nil then
    pcall(vim.api.nvim_del_augroup_by_name, "md_render_auto")
  end
end

local function watch_editor()
  local group = vim.api.nvim_create_augroup("md_render_auto", {})
  local function on(events, pattern, callback)
    vim.api.nvim_create_autocmd(events, { group = group, pattern = pattern, callback = callback })
  end
  on({ "BufEnter", "BufWinEnter" }, nil, function()
    if not window.is_switching then
      M.render_later(vim.api.nvim_get_current_win())
    end
  end)
  -- Unlike InsertLeave, this fires for `<C-c>` too.
  on("ModeChanged", "[iR]*:n", render_after_insert)
  on("OptionSet", "diff", function()
    idle.run(follow_diff)
    M.render_later(vim.api.nvim_get_current_win())
  end)
  require("md-render._views.toggle.session_file").keep_auto_mode(group, function()
    return vim.tbl_filter(M.is_on, vim.tbl_keys(options)) --[[@as integer[] ]]
  end)
  on({ "BufDelete", "BufWipeout" }, nil, vim.schedule_wrap(forget_closed_sources))
end

---@param source integer
---@param opts md_render.ViewOptions? Nil turns auto mode off.
function M.set(source, opts)
  if opts and next(options) == nil then
    watch_editor()
  end
  vim.b[source].md_render_auto, options[source] = opts and true, opts
  forget_closed_sources()
  vim.tbl_map(update_keys, toggle().sessions_of(source))
end

---@param session md_render.Session
function M.attach(session)
  update_keys(session)
  session:on("source", function()
    update_keys(session)
  end)
end

---Gives the mode of one source to another that a link in it led to.
---@param from integer?
---@param to integer
function M.pass_on(from, to)
  if M.is_on(from) and not M.is_on(to) then
    local opts = vim.tbl_extend("force", {}, options[from] or {})
    opts.buf_dir = nil
    M.set(to, opts)
  end
end

---@param opts md_render.ViewOptions
---@param is_automatic? boolean An autocommand has asked for it.
function M.on(opts, is_automatic)
  local source, session = current.source(), Session.current()
  if not source then
    return
  end
  M.set(source, opts)
  if is_automatic then
    M.render_later(vim.api.nvim_get_current_win())
  elseif not session then
    render()
  elseif session.kind == "toggle" then
    session:configure(vim.tbl_extend("force", opts, { indent = session.opts.indent }))
  end
end

---@param is_automatic? boolean
function M.off(_, is_automatic)
  local source, session = current.source(), Session.current()
  if not source then
    return
  end
  M.set(source, nil)
  if not session or session.kind ~= "toggle" or session.is_split and #window.showing(source) > 0 then
    return
  elseif is_automatic then
    idle.in_window("auto off", vim.api.nvim_get_current_win(), function(win)
      window.call(win, toggle().show_source, session)
    end)
  else
    toggle().show_source(session)
  end
end

---@param opts md_render.ViewOptions
---@param is_automatic? boolean An autocommand has asked for it.
function M.toggle(opts, is_automatic)
  local source = current.source()
  if source then
    local switch = M.is_on(source) and M.off or M.on
    switch(opts, is_automatic)
  end
end

return M
