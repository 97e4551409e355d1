---One rendered buffer and the page it shows, from its opening to its close. Every view is a window around a session.
---
---A session is awake while a window shows it. One that is worth keeping then sleeps: it holds its page for next time,
---but has no global autocommand, key listener or poll.
local Source = require("md-render._document.source")
local Watch = require("md-render._ui.watch")
local fitting = require("md-render._session.fitting")
local notify = require("md-render._notify")
local window = require("md-render._ui.window")
local writer = require("md-render._session.writer")

---@alias md_render.SessionEvent "touch"|"change"|"source"|"wake"|"sleep"|"close"

---How a view differs from the others. It is fixed when the session is made.
---@class md_render.Traits
---@field kind string
---@field load_pictures? fun(session: md_render.Session): md_render.Loader
---@field has_large_headings? fun(session: md_render.Session): boolean
---@field room? fun(): integer The cells there are for text, where the window's width follows the text's.
---@field is_worth_keeping? fun(session: md_render.Session): boolean Whether it sleeps, instead of closing.
---@field follow_link? fun(url: string): boolean Takes the links that its owner knows better.
---@field on_visit? fun(from: integer?, to: integer) Told when a link leads from one source to another.
---@field is_offline? boolean Nothing is downloaded.
---@field stands_in? boolean It takes its source's place in a window.

---Only the files of this folder write its fields.
---@class md_render.Session
---@field kind string
---@field traits md_render.Traits
---@field buf integer
---@field source md_render.Source
---@field opts md_render.ViewOptions
---@field page md_render.Page Only while `is_laid_out`: from the first `fit` until the session closes.
---@field is_laid_out? boolean
---@field fitted? md_render.Fit What the page was laid out for.
---@field loader? md_render.Loader
---@field is_split? boolean It stands beside its source.
---@field is_closed? boolean
---@field watch md_render.Watch
---@field private source_listener md_render.SourceListener
---@field private is_behind? boolean The document has had an edit that the page does not show yet.
---@field needs_reflow? boolean The document has been read anew since the page was laid out.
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

---@param traits md_render.Traits
---@param buf integer
---@param source md_render.Source
---@param opts md_render.ViewOptions
---@return md_render.Session
function Session.new(traits, buf, source, opts)
  local self = setmetatable({
    kind = traits.kind,
    traits = traits,
    buf = buf,
    opts = opts,
    watch = Watch.new("md_render_" .. buf),
    listeners = { touch = {}, change = {}, source = {}, wake = {}, sleep = {}, close = {} },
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
  self:autocmd({ "WinResized", "VimResized", "TabEnter", "VimEnter", "SafeState" }, {}, function()
    if #self:windows() > 0 then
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
  self.watch:on(events, opts, function(event)
    if not vim.api.nvim_buf_is_valid(self.buf) then
      -- It was wiped out with autocommands off.
      self:close()
    elseif not self.is_closed then
      notify.attempt(callback, event)
    end
  end)
end

---Leaves the editor alone until `wake`.
function Session:sleep()
  if not self.is_closed and self.watch:sleep() then
    self:stop_pictures()
    self.source:sleep()
    require("md-render._colours.groups").release(self)
    self:emit("sleep")
  end
end

function Session:wake()
  if not self.is_closed and self.watch:wake() then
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
  self.source_listener = {
    on_touch = function()
      self:emit("touch")
    end,
    on_change = function()
      if #self:windows() > 0 then
        notify.attempt(self.refresh, self)
      end
    end,
    on_edit = function(edit)
      if self.is_laid_out then
        self.page:follow(edit)
        self.is_behind = true
      end
    end,
    on_restart = function()
      self.needs_reflow = true
    end,
    on_gone = function()
      self:emit("source")
    end,
    is_asleep = function()
      return self.watch.is_asleep
    end,
  }
  source:listen(self.source_listener)
end

---Shows another document, which brings its own folder or address.
---@param origin integer|string
---@param place { buf_dir?: string, url?: string, guess?: string }
function Session:show_other(origin, place)
  self.opts = vim.tbl_extend("force", {}, self.opts)
  self.opts.buf_dir, self.opts._url, self.opts._guess = place.buf_dir, place.url, place.guess
  self:set_source(Source.of(origin, self.opts))
end

---@param is_split boolean
function Session:set_split(is_split)
  self.is_split = is_split
end

---@param source md_render.Source
function Session:set_source(source)
  self.source:close(self.source_listener)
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
      return self:set_source(Source.of(self.source.buf, self.opts))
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

---Lays the page out for its narrowest window, if that changes anything.
---@param force? boolean
function Session:fit(force)
  fitting.fit(self, force == true, function()
    self:emit("change")
  end)
end

---Catches up with the source.
function Session:refresh()
  self.source:catch_up()
  if not self.is_laid_out then
    return
  elseif self.needs_reflow then
    self:fit()
  elseif self.is_behind then
    self.is_behind = false
    if self.loader then
      self.loader:record_edit()
    end
    self:update()
  end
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
  if self.is_laid_out and self.page:colour(first, last, require("md-render._colours.code").tokens) then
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
    self.loader = assert(self.traits.load_pictures)(self)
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
  self.watch:close()
  self:emit("sleep")
  self:emit("close")
  self.source:close(self.source_listener)
  self:free_page()
  require("md-render._colours.groups").release(self)
end

return Session
