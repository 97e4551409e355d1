---The inline view of one buffer. It decides when the marks and paintings are brought up to date.
---
---It is awake while a window shows the buffer. Asleep it keeps only the document, and has no mark or global autocommand.
local Marks = require("md-render._inline.marks")
local Painter = require("md-render._inline.painting.painter")
local Settings = require("md-render._inline.settings")
local Watch = require("md-render._ui.watch")
local config = require("md-render._config")
local focus = require("md-render._inline.focus")
local groups = require("md-render._colours.groups")
local highlighter = require("md-render._inline.highlighter")
local input = require("md-render._inline.input")
local notify = require("md-render._notify")
local options = require("md-render._inline.options")
local scrolling = require("md-render._inline.input.scrolling")
local windows = require("md-render._inline.windows")

---@type md_render.Change
local EVERY_LINE = { first = 0, old_end = vim.v.maxcol, new_end = vim.v.maxcol }
local LOOK_OPTIONS = { "conceallevel", "wrap", "diff", "ambiwidth", "spell", "spelllang", "buftype" }

---@class md_render.Inline
---@field buf integer
---@field source md_render.Source
---@field handle md_render.InlineHandle
---@field marks md_render.InlineMarks
---@field painter md_render.Painter
---@field options table<string, any> Those of `inline`, for this buffer.
---@field revision integer Raised whenever the marks may have changed, other than by an edit.
---@field loader? md_render.Loader
---@field watch md_render.Watch
---@field private listener md_render.SourceListener
---@field private settings md_render.InlineSettings
---@field private config? md_render.Config What `options` was taken from.
---@field private windows? md_render.InlineWindow[] As they were at the last update.
---@field private change? md_render.Change The edit since the last update.
---@field private shown_end? integer The revision at which the window was scrolled for the cursor on the last line.
---@field private updated_for? string What `situation` gave at the last update.
---@field private is_fresh? boolean It was updated for the redraw that is about to come.
---@field private is_previewed? boolean The command line is showing what its command would do to the text.
---@field private is_scheduled? boolean
---@field private is_closed? boolean
local View = {}
View.__index = View

---@param source md_render.Source
---@param on_gone fun() Called when the buffer has been unloaded.
---@return md_render.Inline
function View.new(source, on_gone)
  local buf = assert(source.buf)
  local self = setmetatable({
    buf = buf,
    source = source,
    handle = source.document:inline(),
    options = options.of(buf),
    settings = Settings.new(buf),
    revision = 0,
    watch = Watch.new("md_render_inline_" .. buf),
  }, View)
  self.marks = Marks.new(self)
  self.painter = Painter.new(self)
  self:watch_editor()
  self:watch_source(on_gone)
  -- The first update wakes it, if a window shows the buffer.
  self.watch:sleep()
  return self
end

---@private
function View:watch_editor()
  local function on(events, opts, method)
    self.watch:on(events, opts, function(event)
      notify.attempt(method, self, event)
    end)
  end
  local function leave(_, event)
    local win = event.event == "WinClosed" and tonumber(event.match) or vim.api.nvim_get_current_win()
    ---@cast win integer
    input.end_gesture_in(win)
    self.settings:restore_window(win)
    self:update_soon()
  end
  on({ "CursorMoved", "CursorMovedI", "TextChanged", "TextChangedI" }, { buffer = self.buf }, View.update_marks_once)
  on("ModeChanged", {}, View.update_marks)
  on("BufWinEnter", { buffer = self.buf }, View.update)
  on({ "BufWinEnter", "WinEnter", "VimEnter" }, {}, View.update)
  on("WinScrolled", {}, function()
    if not self:is_up_to_date(vim.api.nvim_get_current_win()) then
      self:update()
    end
  end)
  on("OptionSet", { pattern = LOOK_OPTIONS }, View.take_new_options)
  on("FileType", { buffer = self.buf }, View.take_new_options)
  on("User", { pattern = "_MdRenderConfigured" }, View.take_new_options)
  on({ "BufLeave", "WinClosed" }, {}, leave)
  on("WinLeave", {}, function()
    input.end_gesture_in(vim.api.nvim_get_current_win())
  end)
  on("BufWinLeave", { buffer = self.buf }, View.update_soon)
  -- Reading the file again keeps some marks and drops others.
  on("BufUnload", { buffer = self.buf }, function()
    self.settings:restore()
    self:clear()
  end)
  on("Syntax", { buffer = self.buf }, function()
    vim.schedule(function()
      highlighter.forget_syntax(self.buf)
    end)
    self:update_soon()
  end)
end

---@private
---@param on_gone fun()
function View:watch_source(on_gone)
  self.listener = {
    on_change = function()
      -- An event may have seen to it already.
      if not self.watch.is_asleep and (self.change or self.source:is_behind()) then
        notify.attempt(self.update_marks, self)
        -- An edit is sure to be drawn, which ends this.
        self.is_fresh = true
      end
    end,
    on_edit = function(_, change)
      -- Another view can have the document edited twice before this one looks.
      self.change = self.change and EVERY_LINE or change
    end,
    on_restart = function()
      self.revision = self.revision + 1
      self:clear()
      self:update_soon()
    end,
    on_gone = on_gone,
    is_asleep = function()
      return self.watch.is_asleep
    end,
  }
  self.source:listen(self.listener)
end

---@private
function View:clear()
  self.painter:clear()
  self.marks:clear()
end

---Gives up all that it needs only while a window shows it.
---@private
function View:release()
  self:clear()
  if self.loader then
    self.loader:close()
    self.loader = nil
  end
  input.unfollow(self)
  groups.release(self)
end

---@private
---@return boolean is_awake
function View:sleep_or_wake()
  local is_shown = false
  for _, win in ipairs(vim.fn.win_findbuf(self.buf)) do
    is_shown = is_shown or vim.fn.win_gettype(win) ~= "autocmd"
  end
  if is_shown and self.watch:wake() then
    groups.hold(self)
    input.follow(self)
    -- Any option may have changed meanwhile.
    self.config = nil
  elseif not is_shown and self.watch:sleep() then
    self:release()
    self.source:sleep()
  end
  return is_shown
end

---Everything that the frequent events can change, as one value to compare with that of the last update.
---@private
---@return string
function View:situation()
  local scroll = vim.fn.winsaveview()
  return table.concat({
    self.revision,
    vim.api.nvim_buf_get_changedtick(self.buf),
    vim.api.nvim_get_current_win(),
    vim.fn.mode(),
    vim.fn.line("v"),
    scroll.lnum,
    scroll.topline,
    scroll.leftcol,
  }, " ")
end

---@private
function View:follow_settings()
  if self.config ~= config.get() then
    self.config = config.get()
    self.options = options.of(self.buf)
    self.revision = self.revision + 1
    self.painter:clear()
    if not self.source.is_partial and self.source:has_old_options() then
      self.source:read_anew()
    end
  end
  highlighter.stop_concealing(self.buf)
  self.settings:apply()
end

---Follows the text, the cursor and the windows.
---@private
---@return boolean has_changed
function View:update_marks()
  self.is_previewed = self.is_previewed and vim.fn.mode() == "c"
  if self.is_closed or self.watch.is_asleep or self.is_previewed or not vim.api.nvim_buf_is_loaded(self.buf) then
    return false
  end
  self.source:catch_up()
  local change = self.change
  self.change = nil
  if self.source.is_too_large then
    self:clear()
    return false
  elseif change and self.loader then
    self.loader:record_edit()
  end
  local is_current = self.buf == vim.api.nvim_get_current_buf()
  local scrolled_to = is_current and scrolling.is_under_way() and vim.fn.winsaveview()
  local shown = windows.of(self.buf, self.options.modes)
  local has_changed = self.marks:draw(shown, change) or not vim.deep_equal(self.windows, shown.list)
  local has_new_surplus = self.painter:update(shown.list, change, has_changed)
  if has_new_surplus or has_changed then
    windows.mend_tops(self.buf)
  end
  if scrolled_to then
    scrolling.keep_direction(scrolled_to, self.marks)
  end
  -- Only once, so that the user can scroll away again.
  local is_at_end = is_current and vim.fn.line(".") == vim.fn.line("$")
  if is_at_end and (self.shown_end ~= self.revision or change) and not focus.is_held() then
    windows.show_end()
  end
  self.shown_end = is_at_end and self.revision or nil
  self.windows = shown.list
  self.updated_for = self:situation()
  return has_new_surplus or has_changed
end

---As `update_marks`, and also follows the options, and whether any window shows the buffer.
---@return boolean has_changed
function View:update()
  if self.is_closed or not vim.api.nvim_buf_is_loaded(self.buf) or not self:sleep_or_wake() then
    return false
  end
  self:follow_settings()
  return self:update_marks()
end

---@private
function View:take_new_options()
  self.config = nil
  self:update()
end

---Call when the same text is to get other marks.
function View:draw_anew()
  self.revision = self.revision + 1
  notify.attempt(self.update, self)
end

---One key causes several events, and then a redraw. The first does the work for all.
---@private
function View:update_marks_once()
  if self.updated_for ~= self:situation() then
    self:update_marks()
    self.is_fresh = true
    vim.schedule(function()
      self.is_fresh = false
    end)
  end
end

function View:update_soon()
  if self.is_scheduled then
    return
  end
  self.is_scheduled = true
  vim.schedule(function()
    self.is_scheduled = false
    notify.attempt(function()
      -- Neovim does not draw by itself on the command line, or while a plugin waits for a key.
      if self:update() then
        vim.api.nvim__redraw({ flush = true })
      end
    end)
  end)
end

---Whether the view has just been updated, and its only window is still as it was then.
---@private
---@param win integer
---@return boolean
function View:is_up_to_date(win)
  local shown = self.is_fresh and self.windows and #self.windows == 1 and self.windows[1]
  return shown and shown.win == win and windows.is_unchanged(shown) and self.updated_for == self:situation() or false
end

---Call when Neovim starts to draw a window. A preview changes the text and tells no listener, so the marks would stand
---on other text. They go until the command line is left.
function View:make_way_for_preview()
  if self.painter:is_outdated() and vim.fn.mode() == "c" and not self.source:is_behind() and not self.change then
    self.is_previewed = true
    self:clear()
  end
end

---Call when Neovim has drawn a window.
---@param win integer
function View:check_drawn(win)
  if not self:is_up_to_date(win) then
    self:update_soon()
  end
  self.is_fresh = false
end

function View:close()
  self.is_closed = true
  self.watch:close()
  self:release()
  self.settings:restore()
  windows.mend_tops(self.buf)
  self.handle:free()
  self.source:close(self.listener)
  highlighter.restore(self.buf)
end

return View
