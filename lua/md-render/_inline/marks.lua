---The marks of one window. They are its own, since another window on the buffer has another width and cursor.
local config = require("md-render._config")
local elements = require("md-render._inline.elements")
local window = require("md-render._view.window")

---Lines beyond the screen that get marks too, so that scrolling a line seldom needs new ones.
local MARGIN = 10

---@class md_render.Pane
---@field view md_render.Inline
---@field win integer
---@field namespace integer
---@field elements md_render.Element[]
---@field private drawn? { shape: string, first: integer, last: integer, stretches: [integer, integer][] }
---@field private revealed [integer, integer]
local Pane = {}
Pane.__index = Pane

---Namespaces cannot be deleted.
---@type integer[]
local spare_namespaces = {}

---@param view md_render.Inline
---@param win integer
---@return md_render.Pane
function Pane.new(view, win)
  local namespace = table.remove(spare_namespaces) or vim.api.nvim_create_namespace("")
  vim.api.nvim__ns_set(namespace, { wins = { win } })
  require("md-render._inline.conceal").raise(view, win)
  return setmetatable({ view = view, win = win, namespace = namespace, elements = {}, revealed = { -1, -1 } }, Pane)
end

function Pane:close()
  if vim.api.nvim_buf_is_valid(self.view.buf) then
    vim.api.nvim_buf_clear_namespace(self.view.buf, self.namespace, 0, -1)
  end
  table.insert(spare_namespaces, self.namespace)
end

---Whether a redraw from row `top` surely has its marks. No event tells when a fold opens.
---@param top integer
---@return boolean
function Pane:covers(top)
  return self.drawn ~= nil and #self.drawn.stretches == 1 and self.drawn.first <= top and top < self.drawn.last
end

---The rows that show their source.
---@private
---@return [integer, integer]
function Pane:rows_to_reveal()
  if self.win ~= vim.api.nvim_get_current_win() then
    return { -1, -1 }
  end
  local cursor, other_end = vim.fn.line(".") - 1, vim.fn.line("v") - 1
  return { math.min(cursor, other_end), math.max(cursor, other_end) }
end

---@param element md_render.Element
---@param rows [integer, integer]
---@return boolean
local function touches(element, rows)
  return element.row <= rows[2] and rows[1] <= element.end_row
end

---@private
---@param element md_render.Element
function Pane:erase(element)
  for _, id in ipairs(element._ids or {}) do
    vim.api.nvim_buf_del_extmark(self.view.buf, self.namespace, id)
  end
  element._ids = {}
end

---Marks that stand in for text give way to the source. Colours and extra lines stay, so that nothing jumps.
---@private
---@param element md_render.Element
function Pane:place(element)
  local options, buf, rows = config.current().inline, self.view.buf, self.revealed
  local is_open = touches(element, rows) and (element._is_whole or options.reveal == "element")
  self:erase(element)
  element._is_revealed = touches(element, rows)
  for _, mark in ipairs(is_open and element._is_whole and {} or element.marks) do
    local opts = mark.opts --[[@as vim.api.keyset.set_extmark?]]
    if opts and (is_open or rows[1] <= mark.row and mark.row <= rows[2]) and (opts.conceal or opts.virt_text) then
      opts = options.dim and opts.conceal and { end_col = opts.end_col, hl_group = "MdRenderMuted", priority = 200 }
        or nil
    end
    if opts then
      opts.strict = false
      table.insert(element._ids or {}, vim.api.nvim_buf_set_extmark(buf, self.namespace, mark.row, mark.col, opts))
    end
  end
end

---@return boolean
local function is_rendering_mode()
  local mode = vim.fn.mode():lower():gsub("[\22\19s]", "v"):gsub("r", "i")
  return vim.list_contains(config.current().inline.modes, mode) or mode == "t"
end

---Swaps in new elements. Those that look as before keep their marks, so that Neovim redraws only what differs.
---@private
---@param new md_render.Element[]
---@param change md_render.Change?
function Pane:replace(new, change)
  local kept = {}
  for _, old in ipairs(self.elements) do
    -- Marks reach a line beyond their element, and an edit may have pushed them about.
    local is_before = not change or old.end_row + 1 < change.first
    local row = is_before and old.row
      or change and old.row > change.old_end and old.row + change.new_end - change.old_end
    local key = row and old._fingerprint and ("%d %.0f"):format(row, old._fingerprint)
    if key and not kept[key] then
      kept[key] = old
    else
      self:erase(old)
    end
  end
  for _, element in ipairs(new) do
    local key = ("%d %.0f"):format(element.row, element._fingerprint or -1)
    if kept[key] then
      element._ids, element._is_revealed = kept[key]._ids, kept[key]._is_revealed
      kept[key] = nil
    end
  end
  for _, old in pairs(kept) do
    self:erase(old)
  end
  self.elements = new
end

---@param change md_render.Change? The edit since the last call.
function Pane:draw(change)
  local win, view, drawn, old_rows = self.win, self.view, self.drawn, self.revealed
  local is_on = win ~= vim.api.nvim_get_current_win() or is_rendering_mode()
  local top, bottom = vim.fn.line("w0", win) - 1, vim.fn.line("w$", win)
  local shape = ("%d %d %s"):format(view.revision, window.text_width(win), is_on)
  local is_stale = change ~= nil or not drawn or drawn.shape ~= shape or top < drawn.first or bottom > drawn.last
  if drawn and not is_stale and #drawn.stretches > 1 then
    is_stale = not vim.deep_equal(drawn.stretches, elements.unfolded(win, drawn.first, drawn.last))
  end
  self.revealed = self:rows_to_reveal()
  if not is_stale and vim.deep_equal(old_rows, self.revealed) then
    return
  elseif is_stale then
    local first, last = math.max(0, top - MARGIN), math.max(bottom, top + vim.api.nvim_win_get_height(win)) + MARGIN
    local stretches = elements.unfolded(win, first, last)
    self.drawn = { shape = shape, first = first, last = last, stretches = stretches }
    self:replace(is_on and elements.on_screen(view, win, stretches) or {}, change)
  end
  local has_pictures = false
  for _, element in ipairs(self.elements) do
    if not element._ids or element._is_revealed or touches(element, self.revealed) then
      self:place(element)
      has_pictures = has_pictures or element._picture ~= nil
    end
  end
  if has_pictures then
    require("md-render._inline.pictures").draw(self)
  end
end

return Pane
