---The inline view: marks over the buffer being edited. This file decides when they are drawn.
local Marks = require("md-render._inline.marks")
local Painter = require("md-render._inline.painter")
local Settings = require("md-render._inline.settings")
local Source = require("md-render._document.source")
local clicks = require("md-render._inline.clicks")
local config = require("md-render._config")
local first_screen = require("md-render._document.first_screen")
local highlighter = require("md-render._inline.highlighter")
local notify = require("md-render._notify")
local options = require("md-render._inline.options")
local windows = require("md-render._inline.windows")

local M = {}

---@class md_render.Inline
---@field buf integer
---@field source md_render.Source
---@field handle md_render.InlineHandle
---@field marks md_render.InlineMarks
---@field options table<string, any> Those of `inline`, for this buffer.
---@field config? md_render.Config What `options` was taken from.
---@field painter md_render.Painter
---@field windows? md_render.InlineWindow[] As they were at the last refresh.
---@field revision integer Raised whenever the marks may have changed, other than by an edit.
---@field settings md_render.InlineSettings
---@field shown_end? integer The revision at which the window was scrolled for the cursor on the last line.
---@field refreshed_for? string What `situation` gave at the last refresh.
---@field is_fresh? boolean It was refreshed for the redraw that is about to come.
---@field is_scheduled? boolean
---@field loader? md_render.Loader
---@field group integer

---@type table<integer, md_render.Inline?>
local views = {}

---All that the frequent events tell of.
---@param view md_render.Inline
---@return string
local function situation(view)
  local win, scroll = vim.api.nvim_get_current_win(), vim.fn.winsaveview()
  local parts = { view.revision, vim.api.nvim_buf_get_changedtick(view.buf), win, vim.fn.mode(), vim.fn.line("v") }
  return table.concat(vim.list_extend(parts, { scroll.lnum, scroll.topline, scroll.leftcol }), " ")
end

---@param view md_render.Inline
local function follow_settings(view)
  if view.config ~= config.get() then
    view.config, view.options, view.revision = config.get(), options.of(view.buf), view.revision + 1
    view.painter:clear()
  end
  highlighter.stop_concealing(view.buf)
  view.settings:apply()
end

---@param view md_render.Inline
---@param is_routine? boolean Only the text or the cursor has changed. A new setting comes with a redraw of its own.
---@return boolean? has_new_surplus
local function refresh(view, is_routine)
  if views[view.buf] ~= view or not vim.api.nvim_buf_is_loaded(view.buf) then
    return
  end
  local _, change = view.source:catch_up()
  if view.source.is_too_large then
    view.painter:clear()
    view.marks:clear()
    return
  elseif change and view.loader then
    view.loader:record_edit()
  end
  if not is_routine then
    follow_settings(view)
  end
  local shown = windows.of(view.buf, view.options.modes)
  local has_changed = view.marks:draw(shown, change) or not vim.deep_equal(view.windows, shown.list)
  local has_new_surplus = view.painter:update(shown.list, change, has_changed)
  if has_new_surplus or has_changed then
    windows.mend_tops(view.buf)
  end
  -- Only once, so that the user can scroll away again.
  local is_at_end = view.buf == vim.api.nvim_get_current_buf() and vim.fn.line(".") == vim.fn.line("$")
  if is_at_end and (view.shown_end ~= view.revision or change) then
    windows.show_end()
  end
  view.shown_end = is_at_end and view.revision or nil
  view.windows = shown.list
  view.refreshed_for = situation(view)
  return has_new_surplus
end

---One key causes several events, and then a redraw. The first does the work for all.
---@param view md_render.Inline
local function refresh_once(view)
  if view.refreshed_for ~= situation(view) then
    refresh(view, true)
    view.is_fresh = true
    vim.schedule(function()
      view.is_fresh = false
    end)
  end
end

---Whether the view has just been refreshed, and its only window is still as it was then.
---@param view md_render.Inline
---@param win integer
---@return boolean
local function is_up_to_date(view, win)
  local shown = view.is_fresh and view.windows and #view.windows == 1 and view.windows[1]
  return shown and shown.win == win and windows.is_unchanged(shown) and view.refreshed_for == situation(view) or false
end

---@param view md_render.Inline
local function refresh_soon(view)
  if not view.is_scheduled then
    view.is_scheduled = true
    vim.schedule(function()
      view.is_scheduled = false
      notify.attempt(function()
        -- Neovim does not draw by itself on the command line, or while a plugin waits for a key.
        if refresh(view) then
          vim.api.nvim__redraw({ flush = true })
        end
      end)
    end)
  end
end

---By window, the views in the redraw that is under way.
---@type table<integer, md_render.Inline?>
local drawn = {}

-- No event tells of folds, or of windows that are opened and scrolled with autocommands off. A redraw cannot be missed.
vim.api.nvim_set_decoration_provider(Marks.namespace, {
  on_win = function(_, win, buf, top, bottom)
    local view = views[buf]
    if not view then
      return false
    end
    drawn[win] = view
    return view.painter:start_window(win, top, bottom)
  end,
  on_line = function(_, win, buf, row)
    local view = assert(views[buf])
    if view.painter:paint(win, row) then
      refresh_soon(view)
    end
  end,
  on_end = function()
    for win, view in pairs(drawn) do
      drawn[win] = nil
      if views[view.buf] == view and not is_up_to_date(view, win) then
        refresh_soon(view)
      end
      view.is_fresh = false
    end
  end,
})

---@param buf integer
function M.off(buf)
  local view = views[buf]
  if not view then
    return
  end
  views[buf] = nil
  if vim.api.nvim_buf_is_valid(buf) and vim.b[buf].md_render_inline then
    vim.b[buf].md_render_inline = nil
  end
  vim.api.nvim_del_augroup_by_id(view.group)
  if view.loader then
    view.loader:close()
  end
  if next(views) == nil then
    clicks.stop()
  end
  view.painter:clear()
  view.marks:clear()
  view.settings:restore()
  windows.mend_tops(buf)
  require("md-render._colours.groups").release(buf)
  view.handle:free()
  view.source:close()
  highlighter.restore(buf)
end

---@param view md_render.Inline
local function watch(view)
  local function on(events, opts, callback)
    opts.group, opts.callback =
      view.group, function(event)
        if callback then
          notify.attempt(callback, view, event)
        else
          notify.attempt(refresh, view)
        end
      end
    vim.api.nvim_create_autocmd(events, opts)
  end
  local function start_over()
    view.config = nil
    refresh(view)
  end
  on({ "CursorMoved", "CursorMovedI", "TextChanged", "TextChangedI" }, { buffer = view.buf }, refresh_once)
  on("WinScrolled", {}, function()
    if not is_up_to_date(view, vim.api.nvim_get_current_win()) then
      refresh(view)
    end
  end)
  on({ "BufWinEnter", "WinEnter", "ModeChanged", "VimEnter" }, {})
  on(
    "OptionSet",
    { pattern = { "conceallevel", "wrap", "diff", "ambiwidth", "spell", "spelllang", "buftype" } },
    start_over
  )
  on("FileType", { buffer = view.buf }, start_over)
  on({ "BufLeave", "WinClosed" }, {}, function(_, event)
    view.settings:restore_window(
      event.event == "WinClosed" and tonumber(event.match) --[[@as integer]] or vim.api.nvim_get_current_win()
    )
    refresh_soon(view)
  end)
  -- Reading the file again keeps some marks and drops others.
  on("BufUnload", { buffer = view.buf }, function()
    view.settings:restore()
    view.painter:clear()
    view.marks:clear()
  end)
  on("User", { pattern = "_MdRenderConfigured" }, function()
    if view.source:has_old_options() then
      view.source:read_anew()
    end
    start_over()
  end)
  on(
    "Syntax",
    {},
    vim.schedule_wrap(function()
      highlighter.forget_syntax(view.buf)
      refresh(view)
    end)
  )
  view.source.on_change = function()
    -- An event may have seen to it already.
    local is_edited = view.source:is_behind()
    if is_edited or view.refreshed_for ~= situation(view) then
      notify.attempt(refresh, view, is_edited)
      -- An edit is sure to be drawn, which ends this.
      view.is_fresh = is_edited
    end
  end
  view.source.on_gone = function()
    M.off(view.buf)
  end
end

---Reads the rest of a document that has only its first screen.
---@param view md_render.Inline
local function complete(view)
  local ok, failure = pcall(view.source.read_anew, view.source)
  if not ok then
    M.off(view.buf)
    error(failure, 0)
  end
  view.revision = view.revision + 1
  refresh(view)
end

---@param buf integer
local function start(buf)
  local cursor_line = buf == vim.api.nvim_get_current_buf() and vim.fn.line(".") - 1 or 0
  local source = Source.of(buf, {}, first_screen.text_of(buf, cursor_line))
  require("md-render._colours.groups").hold(buf)
  local group = vim.api.nvim_create_augroup("md_render_inline_" .. buf, {})
  local view = {
    buf = buf,
    source = source,
    handle = source.document:inline(),
    options = options.of(buf),
    settings = Settings.new(buf),
    revision = 0,
    group = group,
  }
  view.marks, view.painter = Marks.new(view), Painter.new(view)
  views[buf] = view
  clicks.follow(views)
  watch(view)
  if source.is_partial then
    first_screen.complete_later(function()
      complete(view)
    end)
  end
  refresh(view)
end

---@param buf integer
function M.on(buf)
  if not views[buf] then
    first_screen.around(start, buf)
  end
end

---@param buf integer
---@return boolean
function M.is_on(buf)
  return views[buf] ~= nil
end

return M
