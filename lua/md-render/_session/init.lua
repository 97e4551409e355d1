---One rendered buffer and the page it shows. Every view is a window around a session.
local config = require("md-render._config")
local engine = require("md-render._engine")
local native = require("md-render._native")
local notify = require("md-render._notify")
local window = require("md-render._ui.window")
local writer = require("md-render._session.writer")

---@alias md_render.SessionEvent "touch"|"change"|"source"|"wake"|"sleep"|"close"

---@class md_render.Session
---@field kind string
---@field buf integer
---@field source md_render.Source
---@field page md_render.Page Only while `is_laid_out`: from the first `fit` until the session closes.
---@field is_laid_out? boolean
---@field opts md_render.ViewOptions
---@field indent string
---@field room? fun(): integer The cells there are for text, where the window's width follows the text's.
---@field is_worth_keeping? fun(): boolean Whether it sleeps, instead of closing, when no window shows it.
---@field follow_link? fun(url: string): boolean Takes the links that its owner knows better.
---@field loader? md_render.Loader
---@field fills_window? boolean Pictures are as large as the window allows.
---@field is_offline? boolean Nothing is downloaded.
---@field is_split? boolean It was opened beside its source.
---@field stands_in? boolean It has taken its source's place in a window.
---@field is_closed? boolean
---@field private shape? string
---@field private laid_out_with? md_render.Config
---@field is_asleep? boolean It is kept for next time, and watches nothing but buffers.
---@field private group integer
---@field private watches { events: string|string[], opts: vim.api.keyset.create_autocmd, id: integer? }[]
---@field private listeners table<md_render.SessionEvent, fun()[]>
local Session = {}
Session.__index = Session

---By buffer.
---@type table<integer, md_render.Session?>
Session.all = {}

require("md-render._session.painter").start(Session.all)

---@return md_render.Session?
function Session.current()
  return Session.all[vim.api.nvim_get_current_buf()]
end

---@param kind string
---@return md_render.Session?
function Session.of_kind(kind)
  for _, session in pairs(Session.all) do
    if session.kind == kind then
      return session
    end
  end
end

---@param kind string
---@param buf integer
---@param source md_render.Source
---@param opts md_render.ViewOptions
---@return md_render.Session
function Session.new(kind, buf, source, opts)
  local self = setmetatable({
    kind = kind,
    buf = buf,
    opts = opts,
    indent = opts.indent or "  ",
    group = vim.api.nvim_create_augroup("md_render_" .. buf, {}),
    listeners = { touch = {}, change = {}, source = {}, wake = {}, sleep = {}, close = {} },
    watches = {},
  }, Session)
  self:adopt(source)
  Session.all[buf] = self
  vim.b[buf].md_render = true
  require("md-render._colours.groups").hold(self)
  self:watch_editor()
  return self
end

---Call when a window has begun to show the buffer.
function Session:show()
  if not self.is_closed then
    self:wake()
    self:refresh()
    self:fit()
  end
end

---@private
function Session:watch_editor()
  local function show()
    self:show()
  end
  local function fit()
    self:fit()
  end
  self:autocmd("BufWinEnter", { buffer = self.buf }, show)
  -- No other event tells of a gutter that comes or goes.
  self:autocmd({ "WinResized", "VimResized", "TabEnter", "VimEnter", "SafeState" }, {}, function(event)
    -- Nothing can be drawn during VimResized, and a large page draws its screen before the rest.
    if #self:windows() > 0 and not (event.event == "VimResized" and self.source:is_large()) then
      show()
    end
  end)
  self:autocmd("OptionSet", { pattern = { "ambiwidth", "emoji" } }, fit)
  self:autocmd("User", { pattern = { "_MdRenderConfigured", "_MdRenderTerminalNamed" } }, fit)
  self:autocmd("WinScrolled", {}, function()
    self:colour_windows()
  end)
  self:autocmd("BufWipeout", { buffer = self.buf }, function()
    self:close()
  end)
end

---An autocommand that ends with the session.
---@param events string|string[]
---@param opts vim.api.keyset.create_autocmd
---@param callback fun(event: vim.api.keyset.create_autocmd.callback_args)
function Session:autocmd(events, opts, callback)
  opts.group = self.group
  opts.callback = function(event)
    if not vim.api.nvim_buf_is_valid(self.buf) then
      -- It was wiped out with autocommands off.
      self:close()
    elseif not self.is_closed then
      notify.attempt(callback, event)
    end
  end
  local id = vim.api.nvim_create_autocmd(events, opts)
  self.watches[#self.watches + 1] = not opts.buffer and { events = events, opts = opts, id = id } or nil
end

---Leaves the editor alone until `wake`. With many files open, hidden renderings would otherwise slow every key.
function Session:sleep()
  if not self.is_asleep and not self.is_closed then
    self.is_asleep = true
    for _, watch in ipairs(self.watches) do
      vim.api.nvim_del_autocmd(assert(watch.id))
    end
    self:stop_pictures()
    require("md-render._colours.groups").release(self)
    self:emit("sleep")
  end
end

function Session:wake()
  if self.is_asleep and not self.is_closed then
    self.is_asleep = false
    for _, watch in ipairs(self.watches) do
      watch.id = vim.api.nvim_create_autocmd(watch.events, watch.opts)
    end
    require("md-render._colours.groups").hold(self)
    self:emit("wake")
  end
end

---@param event md_render.SessionEvent
---@param listener fun()
function Session:on(event, listener)
  table.insert(self.listeners[event], listener)
end

---@private
---@param event md_render.SessionEvent
function Session:emit(event)
  for _, listener in ipairs(self.listeners[event]) do
    if event == "sleep" or event == "close" or not self.is_closed then
      listener()
    end
  end
end

---@return integer[]
function Session:windows()
  return vim.fn.win_findbuf(self.buf)
end

---Where relative paths start.
---@return string
function Session:folder()
  return self.opts.buf_dir or self.source:folder()
end

---@private
---@param source md_render.Source
function Session:adopt(source)
  self.source = source
  source.on_change = function()
    if #self:windows() > 0 then
      notify.attempt(self.refresh, self)
    end
  end
  source.on_touch = function()
    self:emit("touch")
  end
  source.on_gone = function()
    self:emit("source")
  end
end

---Shows another document in the same buffer.
---@param source md_render.Source
function Session:set_source(source)
  self.source:close()
  self:free_page()
  self:adopt(source)
  self:fit()
  self:emit("source")
end

---Takes the options that are given, and keeps the others.
---@param opts md_render.ViewOptions
function Session:configure(opts)
  local old = self.opts
  self.opts = vim.tbl_extend("force", old, opts)
  for _, name in ipairs({ "autolinks", "repo_base_url", "buf_dir" }) do
    if self.source.buf and not vim.deep_equal(old[name], self.opts[name]) then
      return self:set_source(require("md-render._document.source").of(self.source.buf, self.opts))
    end
  end
  if #self:windows() > 0 then
    self:fit()
  end
end

---@private
function Session:free_page()
  if self.is_laid_out then
    self.is_laid_out = false
    self:stop_pictures()
    self.page:free()
  end
end

---The width and indent that a window with `room` cells for text gets.
---@param room integer
---@return integer width
---@return string indent
function Session:measure(room)
  local options = config.get()
  local width = engine.count(self.opts.max_width) or math.min(room, options.width or room)
  local margin = options.center and not self.room and math.max(0, math.floor((room - width) / 2)) or 0
  return width + margin, (" "):rep(margin) .. self.indent
end

---Lays the page out for its narrowest window, if that changes anything.
---@param force? boolean
---@param prepare? fun() Changes the document, once the cursors have been noted.
function Session:fit(force, prepare)
  local room = self.room and self.room() or window.narrowest(self:windows())
  local width, indent = self:measure(room)
  -- Other terminals need not load the code.
  local is_large = vim.env.TERM == "xterm-kitty" and require("md-render._views.large_headings").are_for(self)
  local shape = ("%d %s %s %s%s"):format(width, is_large, vim.o.ambiwidth, vim.o.emoji, indent)
  if self.is_laid_out and shape == self.shape and self.laid_out_with == config.current() and not force then
    return
  end
  self.shape, self.laid_out_with = shape, config.current()
  local layout =
    engine.layout_options({ width = width, indent = indent, large_headings = is_large, is_for_buffer = true })
  local restore = self.is_laid_out and self:save_positions()
  if prepare then
    prepare()
  elseif restore and not force then
    self:reflow_screen(layout, restore)
  end
  if restore then
    self.page:reflow(layout, engine.host())
  else
    self.page = native.load().layout(self.source.document, layout, engine.host())
    self.is_laid_out = true
  end
  writer.replace_all(self.buf, self.page)
  self:redraw()
  if restore then
    restore()
  end
  self:emit("change")
  -- A float has now taken the page's size.
  if restore then
    restore()
  end
end

---Draws the rows on screen at a new width, where laying out all the others takes long enough to be seen.
---@private
---@param layout table
---@param restore fun()
function Session:reflow_screen(layout, restore)
  local first_screen, win = require("md-render._document.first_screen"), window.showing(self.buf)[1]
  if win and self.source:is_large() and first_screen.is_seen() then
    local reach = 3 * vim.api.nvim_win_get_height(win)
    local first = self.page:lines_of(math.max(0, vim.fn.line("w0", win) - reach))
    local _, last = self.page:lines_of(math.min(vim.fn.line("w$", win) + reach, self.page:row_count()) - 1)
    writer.apply(self.buf, self.page, self.page:reflow_lines(first, math.max(first, last), layout, engine.host()))
    restore()
    self:redraw()
    first_screen.flush()
  end
end

---Reads the rest of a document that has only its first screen.
function Session:complete()
  if not self.is_closed and self.source.is_partial and self.source.buf then
    self:fit(true, function()
      self.source:complete()
    end)
  end
end

---Returns a function that puts the text under each cursor back on the screen row it has now.
---@return fun()
function Session:save_positions()
  local saved = {}
  for _, win in ipairs(self:windows()) do
    local view = window.view(win)
    -- In the margin the cursor is on no character, and keeps its share of the line's rows instead.
    local spot = view.col > 0 and { self.page:source_at(view.lnum - 1, view.col) }
    local is_on_text = spot and vim.deep_equal({ self.page:cell_at(spot[1], spot[2]) }, { view.lnum - 1, view.col })
    saved[win] =
      { spot = is_on_text and spot, position = self.page:position_of(view.lnum - 1), above = view.lnum - view.topline }
  end
  return function()
    for win, at in pairs(saved) do
      local cell = at.spot and { self.page:cell_at(at.spot[1], at.spot[2]) }
      local lnum, height = (cell and cell[1] or self.page:row_at(at.position)) + 1, window.text_height(win)
      local topline = self.page:row_count() <= height and 1 or math.max(1, lnum - math.min(at.above, height - 1))
      window.set_view(win, { topline = topline, lnum = lnum, col = cell and cell[2] or nil })
    end
    self:colour_windows()
  end
end

---Catches up with the source.
function Session:refresh()
  local edit = self.source:catch_up()
  if edit and self.is_laid_out then
    self:apply(edit)
  end
end

---Shows an edit of the document.
---@param edit userdata
function Session:apply(edit)
  self.page:follow(edit)
  if self.loader then
    self.loader:record_edit()
  end
  self:update()
end

---Shows what has changed on the page.
function Session:update()
  writer.apply(self.buf, self.page, self.page:update())
  self:redraw()
  self:colour_windows()
  self:emit("change")
end

---Styles can change where the text does not.
function Session:redraw()
  window.redraw(self.buf)
end

---Finds syntax colours for the code on these rows.
---@param first integer
---@param last integer
function Session:colour(first, last)
  if self.is_laid_out and self.page:colour(first, last, engine.tokens) then
    self:redraw()
  end
end

function Session:colour_windows()
  for _, win in ipairs(self:windows()) do
    local top = vim.fn.line("w0", win) - 1
    self:colour(top, top + vim.api.nvim_win_get_height(win))
  end
end

---Call when a picture is on screen. Until then none of the code for pictures is loaded.
function Session:start_pictures()
  if not self.loader and self.is_laid_out then
    self.loader = require("md-render._views.pictures")(self)
  end
end

---@private
function Session:stop_pictures()
  if self.loader then
    self.loader:close()
    self.loader = nil
  end
end

---Opens the folds that hide a source line, and returns its row.
---@param line integer
---@return integer
function Session:reveal(line)
  self.page:reveal(line)
  self:update()
  return (self.page:rows_of(line))
end

---Ends the session. The buffer is its owner's to delete.
function Session:close()
  if self.is_closed then
    return
  end
  self.is_closed = true
  Session.all[self.buf] = nil
  vim.api.nvim_del_augroup_by_id(self.group)
  self:emit("sleep")
  self:emit("close")
  self.source:close()
  self:free_page()
  require("md-render._colours.groups").release(self)
end

return Session
