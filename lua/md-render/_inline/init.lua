---The inline view: marks over the buffer being edited. This file decides when they are drawn.
local Pane = require("md-render._inline.pane")
local Source = require("md-render._view.source")
local config = require("md-render._config")
local highlighter = require("md-render._inline.highlighter")
local notify = require("md-render._notify")

local M = {}

---@class md_render.Inline
---@field buf integer
---@field source md_render.Source
---@field marker md_render.Marker
---@field panes table<integer, md_render.Pane> By window.
---@field revision integer Raised whenever the marks may have changed, other than by an edit.
---@field conceallevel? integer The user's own, for windows that inherit ours.
---@field conceallevels table<integer, integer> The user's own, by window.
---@field gallery? md_render.Gallery
---@field group integer

---@type table<integer, md_render.Inline?>
local views = {}

---@param view md_render.Inline
local function refresh(view)
  if views[view.buf] ~= view then
    return
  end
  local _, change = view.source:catch_up()
  if change and view.gallery then
    view.gallery:note_edit()
  end
  highlighter.stop_concealing(view.buf)
  local windows = vim.fn.win_findbuf(view.buf)
  for win, pane in pairs(view.panes) do
    if not vim.list_contains(windows, win) then
      view.panes[win] = nil
      pane:close()
    end
  end
  for _, win in ipairs(windows) do
    if vim.fn.win_gettype(win) ~= "autocmd" then
      view.panes[win] = view.panes[win] or Pane.new(view, win)
      view.panes[win]:draw(change)
    end
  end
end

-- Pickers and other plugins open and scroll windows with autocommands off. A redraw cannot be missed.
vim.api.nvim_set_decoration_provider(vim.api.nvim_create_namespace("md_render_inline"), {
  on_win = function(_, win, buf, top)
    local view = views[buf]
    if view and not (view.panes[win] and view.panes[win]:covers(top)) then
      vim.schedule_wrap(notify.attempt)(refresh, view)
    end
    return false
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
  if view.gallery then
    view.gallery:close()
  end
  vim.tbl_map(Pane.close, view.panes)
  require("md-render._inline.conceal").restore(buf, view.conceallevels)
  view.marker:free()
  view.source:close()
  highlighter.restore(buf)
end

---@param view md_render.Inline
local function watch(view)
  local function on(events, opts, callback)
    opts.group, opts.callback = view.group, function()
      notify.attempt(callback or refresh, view)
    end
    vim.api.nvim_create_autocmd(events, opts)
  end
  local function start_over()
    view.revision = view.revision + 1
    refresh(view)
  end
  on({ "CursorMoved", "CursorMovedI", "TextChanged", "TextChangedI" }, { buffer = view.buf })
  on({ "BufWinEnter", "WinScrolled", "WinEnter", "ModeChanged", "VimEnter" }, {})
  on("OptionSet", { pattern = { "conceallevel", "wrap", "ambiwidth" } }, start_over)
  on("User", { pattern = "_MdRenderConfigured" }, start_over)
  on(
    "Syntax",
    {},
    vim.schedule_wrap(function()
      highlighter.forget_syntax(view.buf)
      refresh(view)
    end)
  )
  view.source.on_change = function()
    notify.attempt(refresh, view)
  end
  view.source.on_gone = function()
    M.off(view.buf)
  end
end

---@param buf integer
function M.on(buf)
  if views[buf] then
    return
  end
  local source = Source.of(buf, {})
  require("md-render._colours.groups").define()
  local group = vim.api.nvim_create_augroup("md_render_inline_" .. buf, {})
  local view = {
    buf = buf,
    source = source,
    marker = source.document:inline(),
    panes = {},
    conceallevels = {},
    revision = 0,
    group = group,
  }
  views[buf] = view
  watch(view)
  refresh(view)
end

---@param word string `on`, `off` or `toggle`.
function M.switch(word)
  local buf = require("md-render._view.buffer").current_source()
  if buf then
    local switch = (word == "off" or word == "toggle" and views[buf]) and M.off or M.on
    vim.b[buf].md_render_inline = switch == M.on
    switch(buf)
  end
end

---Turns the view on if the options say so, unless the user has turned it off in this buffer.
---@param buf integer
function M.start_by_option(buf)
  local is_wanted = vim.list_contains(config.get().inline.filetypes, vim.bo[buf].filetype)
  if is_wanted and vim.b[buf].md_render_inline ~= false and vim.api.nvim_buf_is_loaded(buf) then
    vim.b[buf].md_render_inline = notify.attempt(M.on, buf)
  end
end

return M
