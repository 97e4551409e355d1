---The inline view: marks over the buffer being edited. This file starts and ends it, and joins it to Neovim's redraws.
local Marks = require("md-render._inline.marks")
local Source = require("md-render._document.source")
local View = require("md-render._inline.view")
local first_screen = require("md-render._document.first_screen")

local M = {}

---By buffer.
---@type table<integer, md_render.Inline?>
local views = {}

---By window, the views in the redraw that is under way.
---@type table<integer, md_render.Inline?>
local drawn = {}

-- No event tells of folds, or of windows that are opened and scrolled with autocommands off. A redraw cannot be missed.
vim.api.nvim_set_decoration_provider(Marks.namespace, {
  on_win = function(_, win, buf)
    local view = views[buf]
    if not view then
      return false
    end
    drawn[win] = view
    view:make_way_for_preview()
    return view.painter:start_window(win)
  end,
  on_line = function(_, win, buf, row)
    local view = assert(views[buf])
    if view.painter:paint(win, row) then
      view:update_soon()
    end
  end,
  on_end = function()
    for win, view in pairs(drawn) do
      drawn[win] = nil
      view:check_drawn(win)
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
  view:close()
end

---Reads the rest of a document that has only its first screen.
---@param view md_render.Inline
local function complete(view)
  local ok, failure = pcall(view.source.read_anew, view.source)
  if not ok then
    M.off(view.buf)
    error(failure, 0)
  end
  view:update()
end

---@param buf integer
local function start(buf)
  local cursor_line = buf == vim.api.nvim_get_current_buf() and vim.fn.line(".") - 1 or 0
  local source = Source.of(buf, {}, first_screen.text_of(buf, cursor_line))
  local view = View.new(source, function()
    M.off(buf)
  end)
  views[buf] = view
  if source.is_partial then
    first_screen.complete_later(function()
      complete(view)
    end)
  end
  view:update()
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
