---The marks of one buffer. All its windows share them, because Neovim cannot confine every kind of mark to a window.
local elements = require("md-render._inline.elements")
local focus = require("md-render._inline.focus")
local matches = require("md-render._inline.painting.matches")
local options = require("md-render._inline.options")
local others = require("md-render._inline.painting.others")
local scrolling = require("md-render._inline.input.scrolling")
local windows = require("md-render._inline.windows")

local NONE = {}
---@type md_render.Rows
local NO_ROWS = { 0, 0 }

---@class md_render.InlineMarks
---@field view md_render.Inline
---@field namespace integer
---@field elements md_render.Element[]
---@field repaints table<integer, integer?> By row, the fingerprint of each line that is painted over.
---@field aligned table<integer, true?> The rows of tables, rules and labels, whose marks can be in the way.
---@field unmarked table<integer, true?> The rows whose marks are left out, for the cursor's sake or a fold's.
---@field handled table<integer, true?> The rows that a user's handler draws on.
---@field private focus md_render.Focus
---@field private opened md_render.Rows[] The elements that show their source on all their rows.
---@field private uncovered md_render.Rows[] The rows that would be hidden, but show their source in every window.
---@field private revealed md_render.Rows The rows that show their source in the current window.
---@field private exposed md_render.Rows[] Those, and the hidden rows on which something else is to be seen.
---@field private drawn? { revision: integer, shape: md_render.InlineShape, row_ranges: md_render.Rows[] }
---@field private folds md_render.Rows[]
local Marks = {}
Marks.__index = Marks
Marks.namespace = vim.api.nvim_create_namespace("md_render_inline")
others.ours[Marks.namespace] = true

---@param view md_render.Inline
---@return md_render.InlineMarks
function Marks.new(view)
  local self =
    setmetatable({ view = view, opened = {}, uncovered = {}, exposed = {}, revealed = NO_ROWS, folds = {} }, Marks)
  self:clear()
  return self
end

function Marks:clear()
  if vim.api.nvim_buf_is_valid(self.view.buf) then
    vim.api.nvim_buf_clear_namespace(self.view.buf, self.namespace, 0, -1)
    vim.api.nvim_buf_clear_namespace(self.view.buf, others.handlers_namespace, 0, -1)
  end
  self.elements = {}
  self.repaints = {}
  self.aligned = {}
  self.unmarked = {}
  self.handled = {}
  self.drawn = nil
end

---@param ranges md_render.Rows[]
---@param first integer
---@param last integer Inclusive.
---@return boolean
local function overlaps(ranges, first, last)
  for _, rows in ipairs(ranges) do
    if rows[1] <= last and first < rows[2] then
      return true
    end
  end
  return false
end

---@param outer md_render.Rows[]
---@param inner md_render.Rows[]
---@return boolean
local function contains(outer, inner)
  for _, rows in ipairs(inner) do
    local around = vim.tbl_filter(function(candidate)
      return candidate[1] <= rows[1] and rows[2] <= candidate[2]
    end, outer)
    if #around == 0 then
      return false
    end
  end
  return true
end

---@private
---@param element md_render.Element
function Marks:erase(element)
  for _, id in ipairs(element._ids or NONE) do
    vim.api.nvim_buf_del_extmark(self.view.buf, self.namespace, id)
  end
  for _, id in ipairs(element._handlers_ids or NONE) do
    vim.api.nvim_buf_del_extmark(self.view.buf, others.handlers_namespace, id)
  end
  element._ids = {}
  element._handlers_ids = nil
  element._unmarked_rows = nil
end

---Whether the cursor or a closed fold takes any of the element's marks away.
---@private
---@param element md_render.Element
---@return boolean
function Marks:is_disturbed(element)
  local reach = element._open_marks and 1 or 0
  return overlaps(self.exposed, element._first_row, element._last_row)
    or overlaps(self.folds, element._first_row - reach, element._last_row + reach)
end

---Whether a line that could be painted over is to show its source. A selection shows in every window.
---@param row integer
---@param win integer
---@return boolean
function Marks:is_bare(row, win)
  local is_revealed = self.revealed[1] <= row and row < self.revealed[2] or overlaps(self.opened, row, row)
  return is_revealed and (win == self.focus.win or focus.is_selecting(self.focus.mode))
    or overlaps(self.uncovered, row, row)
end

---Whether the row is one of those that the marks hide, unless something has brought it back.
---@param row integer
---@return boolean
function Marks:hides(row)
  for _, element in ipairs(self.elements) do
    if element._hidden_rows and vim.list_contains(element._hidden_rows, row) then
      return true
    end
  end
  return false
end

---Whether the rows below this one stand for a block whose source is hidden.
---@param row integer
---@return boolean
function Marks:ends_closed_block(row)
  for _, element in ipairs(self.elements) do
    if element.end_row == row and element._open_marks and not element._is_disturbed then
      return true
    end
  end
  return false
end

---What takes the place of a mark that hides text, on a line that shows its source.
---@param view md_render.Inline
---@param hiding vim.api.keyset.set_extmark
---@return vim.api.keyset.set_extmark?
function Marks.dimmed(view, hiding)
  return view.options.dim and { end_col = hiding.end_col, hl_group = "MdRenderMuted", priority = 200 } or nil
end

---Marks that stand in for text give way to the source, and to the text of a fold. Colours and extra lines stay, so
---that nothing jumps.
---@private
---@param element md_render.Element
function Marks:place(element)
  local revealed = self.exposed
  self:erase(element)
  element._is_disturbed = self:is_disturbed(element)
  local is_open = self.view.options.reveal == "element" and overlaps(revealed, element.row, element.end_row)
  self.opened[#self.opened + 1] = is_open and { element.row, element.end_row + 1 } or nil
  for _, mark in ipairs(element._is_disturbed and element._open_marks or element.marks) do
    local opts = mark.opts --[[@as vim.api.keyset.set_extmark?]]
    if
      element._is_disturbed
      and not mark._stays
      and opts
      and (opts.conceal or opts.virt_text or opts.conceal_lines)
    then
      local is_revealed = is_open or overlaps(revealed, mark.row, mark.row)
      if is_revealed or overlaps(self.folds, mark.row, mark.row) then
        element._unmarked_rows = element._unmarked_rows or {}
        element._unmarked_rows[mark.row] = true
        opts = is_revealed and opts.conceal and Marks.dimmed(self.view, opts) or nil
      end
    end
    if opts then
      self:set(element, mark, opts)
    end
  end
end

---@private
---@param element md_render.Element
---@param mark md_render.Mark
---@param opts vim.api.keyset.set_extmark
function Marks:set(element, mark, opts)
  opts.strict = false
  -- Undo would put a mark back by its id, which may be that of another mark by then.
  opts.undo_restore = false
  local namespace = self.namespace
  local ids = assert(element._ids)
  if mark._is_handlers then
    namespace = others.handlers_namespace
    ids = element._handlers_ids or {}
    element._handlers_ids = ids
  end
  ids[#ids + 1] = vim.api.nvim_buf_set_extmark(self.view.buf, namespace, mark.row, mark.col, opts)
end

---Takes out the elements that an edit has left alone, by their fingerprint plus the row that they are on now.
---@private
---@param change md_render.Change?
---@return table<number, md_render.Element?>
function Marks:survivors(change)
  local kept = {}
  for _, old in ipairs(self.elements) do
    -- Marks reach a line beyond their element, and an edit may have pushed them about.
    local is_before = not change or old.end_row + 1 < change.first
    local row = is_before and old.row
      or change and old.row > change.old_end and old.row + change.new_end - change.old_end
    local key = row and old._fingerprint and old._fingerprint + row
    if key and not kept[key] then
      kept[key] = old
    else
      self:erase(old)
    end
  end
  return kept
end

---Swaps in a new drawing. Elements that look as before keep their marks, so that Neovim redraws only what differs.
---@private
---@param row_ranges md_render.Rows[]
---@param change md_render.Change?
function Marks:replace(row_ranges, change)
  local rows, fingerprints, repaints, aligned = self.view.handle:draw(row_ranges, function(...)
    return require("md-render._colours.code").tokens(...)
  end)
  local kept, new = self:survivors(change), {}
  self.handled = {}
  for index, row in ipairs(rows) do
    local fingerprint = fingerprints[index] ~= 0 and fingerprints[index] or nil
    local old = fingerprint and kept[fingerprint + row]
    local element = old and old.row == row and old or elements.fetch(self.view, index, row_ranges)
    if fingerprint and old then
      element._ids, element._is_disturbed, kept[fingerprint + row] = old._ids, old._is_disturbed, nil
    end
    element._fingerprint = fingerprint
    new[index] = element
    if element._is_custom then
      for handled = element.row, element.end_row do
        self.handled[handled] = true
        if element._is_replaced and element.name == "table" then
          repaints[handled] = nil
        end
      end
    end
  end
  for _, old in pairs(kept) do
    self:erase(old)
  end
  self.elements = new
  self.repaints = repaints
  self.aligned = aligned
end

---The rows that are hidden or replaced, and have a match or another plugin's mark.
---@private
---@param shown md_render.InlineWindow[]
---@return md_render.Rows[]
function Marks:wanted_rows(shown)
  local wanted, matching = {}, nil
  for _, element in ipairs(self.elements) do
    local rows = element._open_marks and vim.fn.range(element.row, element.end_row) or element._hidden_rows
    for _, row in ipairs(rows or NONE) do
      matching = matching or matches.of(shown[1].win)
      wanted[#wanted + 1] = others.are_on(self.view.buf, row, matching, self.namespace) and { row, row + 1 } or nil
    end
  end
  return wanted
end

---Takes a cursor that a scroll has dragged along off the hidden rows, and returns the rows that it reveals then. It
---opens no block.
---@private
---@param wanted md_render.Rows[]
---@return md_render.Rows
function Marks:pass_hidden_rows(wanted)
  local open = vim.list_extend({ self.revealed }, wanted)
  local hidden = {}
  local closed_blocks = {}
  for _, element in ipairs(self.elements) do
    local is_block = element._open_marks ~= nil
    local is_open_block = is_block and overlaps(open, element.row, element.end_row)
    if is_block and not is_open_block then
      table.insert(closed_blocks, { element.row, element.end_row + 1 })
    end
    for _, row in ipairs(element._hidden_rows or NONE) do
      if not is_open_block and not overlaps(open, row, row) then
        hidden[row] = true
      end
    end
  end
  local row = scrolling.leave_hidden(hidden)
  return overlaps(closed_blocks, row, row) and NO_ROWS or { row, row + 1 }
end

---@param shown md_render.InlineWindows
---@param change md_render.Change? The edit since the last call.
---@return boolean has_changed
function Marks:draw(shown, change)
  local view, drawn = self.view, self.drawn
  local folds = {}
  for _, window in ipairs(shown.list) do
    vim.list_extend(folds, window.folds)
  end
  local has_new_look = not drawn or drawn.revision ~= view.revision or not vim.deep_equal(drawn.shape, shown.shape)
  if has_new_look then
    options.configure(view, shown.shape)
  end
  local is_stale = change ~= nil
    or has_new_look
    or not drawn
    or not contains(drawn.row_ranges, windows.row_ranges(shown.list, 0))
  if is_stale then
    local row_ranges = windows.row_ranges(shown.list, windows.MARGIN)
    self.drawn = { revision = view.revision, shape = shown.shape, row_ranges = row_ranges }
    self:replace(shown.shape.is_shown and row_ranges or {}, change)
  end
  local wanted = self:wanted_rows(shown.list)
  self.focus = focus.get()
  local revealed = NO_ROWS
  if self.focus.buf == view.buf then
    local is_dragged = not change and scrolling.is_under_way()
    revealed = is_dragged and self:pass_hidden_rows(wanted) or self.focus.rows
  end
  local exposed = vim.list_extend({ revealed }, wanted)
  if not is_stale and vim.deep_equal(exposed, self.exposed) and vim.deep_equal(folds, self.folds) then
    return false
  end
  self.revealed = revealed
  self.exposed = exposed
  self.folds = folds
  self.opened = {}
  self.uncovered = wanted
  self.unmarked = {}
  local has_pictures = false
  for _, element in ipairs(self.elements) do
    if not element._ids or element._is_disturbed or self:is_disturbed(element) then
      self:place(element)
      has_pictures = has_pictures or element._picture ~= nil
    end
    if element._open_marks and element._is_disturbed then
      table.insert(self.uncovered, { element.row, element.end_row + 1 })
    end
    for row in pairs(element._unmarked_rows or NONE) do
      self.unmarked[row] = true
    end
  end
  if has_pictures then
    require("md-render._inline.pictures").draw(view)
  end
  return true
end

return Marks
