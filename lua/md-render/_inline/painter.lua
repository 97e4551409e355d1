---Paints over the lines that the engine lays out itself: wrapped prose, and the rows of a table whose cells wrap.
---
---It is done while Neovim draws the line, for that window alone. So a match or another plugin's mark is known in the
---very redraw that shows it. Only the surplus rows are stored marks, since they change the line's height.
local others = require("md-render._inline.others")
local window = require("md-render._ui.window")
local wrapping = require("md-render._inline.wrapping")

---Above every colour, and beneath the virtual text of a user's handler.
local PRIORITY = 1000

local NARROWEST = require("md-render._inline.windows").NARROWEST

local namespace = vim.api.nvim_create_namespace("md_render_inline_paint")

---@class md_render.PaintedLine
---@field fingerprint integer
---@field spelling md_render.Highlight[]
---@field is_bare boolean It is to show its source.
---@field pane? table What `rows` was made for, with `others`.
---@field others? md_render.Others
---@field rows md_render.Segment[][]
---@field shows_source? boolean
---@field surplus md_render.Segment[][] As it is stored.
---@field is_hung? boolean Its surplus is known to be as stored.
---@field mark? integer That of the surplus.

---@class md_render.PaintedWindow
---@field win integer
---@field lines table<integer, md_render.PaintedLine?> By row.
---@field pane table The fields of the core's `Pane` that all lines share.
---@field matching md_render.Matching
---@field is_measured boolean The fields around this one hold for the redraw that is under way.
---@field cursor_row? integer
---@field is_unsupported boolean Its rows do not start where a painting does.
---@field is_behind? boolean It was drawn after an edit that the paintings did not have yet.

---@class md_render.Painter
---@field private view md_render.Inline
---@field private tick? integer
---@field windows table<integer, md_render.PaintedWindow?>
local Painter = {}
Painter.__index = Painter

---@param view md_render.Inline
---@return md_render.Painter
function Painter.new(view)
  return setmetatable({ view = view, windows = {} }, Painter)
end

---Neovim shows the virtual lines of this namespace in no other window.
---@param win integer
---@return integer
local function namespace_of(win)
  local own = vim.api.nvim_create_namespace("md_render_inline_window_" .. win)
  if not others.ours[own] then
    others.ours[own] = true
    vim.api.nvim__ns_set(own, { wins = { win } })
  end
  return own
end

---@param state md_render.PaintedWindow
local function measure(state)
  local win, options = state.win, vim.wo[state.win]
  local showbreak, wraps = options.showbreak, options.wrap
  state.pane = {
    width = window.text_width(win),
    left = wraps and 0 or window.view(win).leftcol,
    wraps = wraps,
    linebreak = options.linebreak,
    showbreak = showbreak == "NONE" and "" or showbreak,
  }
  state.is_measured, state.matching = true, others.matching(win)
  state.cursor_row = win == vim.api.nvim_get_current_win() and vim.fn.line(".") - 1 or nil
  state.is_unsupported = options.rightleft or wraps and vim.o.cpoptions:find("n") ~= nil
end

---@private
---@param state md_render.PaintedWindow
---@param row integer
---@param line md_render.PaintedLine
function Painter:lay_out(state, row, line)
  local theirs = others.on_line(self.view.buf, row, state.matching, line.spelling)
  local pane = vim.tbl_extend("error", state.pane, {
    taken = wrapping.rows_taken(state.win, row),
    shows_source = line.is_bare or row == state.cursor_row or state.is_unsupported or not theirs,
  })
  if not (vim.deep_equal(pane, line.pane) and vim.deep_equal(theirs, line.others)) then
    line.pane, line.others, line.is_hung = pane, theirs, false
    line.rows, line.shows_source = self.view.handle:paint(row, pane, theirs)
  end
end

---@private
---@param state md_render.PaintedWindow
---@param line md_render.PaintedLine
function Painter:drop_surplus(state, line)
  if line.mark and vim.api.nvim_buf_is_valid(self.view.buf) then
    vim.api.nvim_buf_del_extmark(self.view.buf, namespace_of(state.win), line.mark)
  end
  line.mark, line.surplus = nil, {}
end

---@private
---@param state md_render.PaintedWindow
---@return boolean has_changed
function Painter:hang_surplus(state)
  local has_changed = false
  for row, line in pairs(state.lines) do
    local surplus = not line.is_hung and vim.list_slice(line.rows, assert(line.pane).taken + 1)
    line.is_hung = true
    if surplus and not vim.deep_equal(surplus, line.surplus) then
      self:drop_surplus(state, line)
      -- Its gravity puts it before a border or picture below the same line.
      local mark = { virt_lines = surplus, virt_lines_overflow = "scroll", right_gravity = false, undo_restore = false }
      line.mark = #surplus > 0 and vim.api.nvim_buf_set_extmark(self.view.buf, namespace_of(state.win), row, 0, mark)
        or nil
      line.surplus, has_changed = surplus, true
      -- Neovim counts them to the next line, and does not redraw that if it is cut off by the window's end.
      vim.api.nvim__redraw({ win = state.win, range = { row, row + 2 }, flush = false })
    end
  end
  return has_changed
end

---@param state md_render.PaintedWindow
---@param row integer
local function redraw(state, row)
  vim.api.nvim__redraw({ win = state.win, range = { row, row + 1 }, flush = false })
end

---Moves the lines as the edit has moved them, and drops those that have changed.
---@private
---@param state md_render.PaintedWindow
---@param repaints table<integer, integer?>
---@param change md_render.Change?
function Painter:follow(state, repaints, change)
  local lines = {}
  for old_row, line in pairs(state.lines) do
    local row = (not change or old_row < change.first) and old_row
      or change and old_row >= change.old_end and old_row + change.new_end - change.old_end
    if row and repaints[row] == line.fingerprint then
      lines[row] = line
    else
      self:drop_surplus(state, line)
      if row then
        redraw(state, row)
      end
    end
  end
  state.lines = lines
end

---@private
---@param state md_render.PaintedWindow
---@param shown md_render.InlineWindow
function Painter:add_lines(state, shown)
  local marks, is_measured = self.view.marks, false
  for row, fingerprint in pairs(marks.repaints) do
    local line, is_bare = state.lines[row], shown.fold_starts[row] or marks:is_bare(row, shown.is_current)
    -- The surplus of the line above the window can be on screen, though that line is never drawn.
    local is_above = row == shown.top and line and line.mark
    if not line or line.is_bare ~= is_bare or assert(line.pane).width ~= shown.width or is_above then
      if not is_measured then
        measure(state)
        is_measured = true
      end
      line = line or { fingerprint = fingerprint, surplus = {} } --[[@as md_render.PaintedLine]]
      state.lines[row], line.is_bare, line.spelling = line, is_bare, {}
      if vim.wo[state.win].spell then
        window.call(state.win, function()
          line.spelling = others.spelling(row)
        end)
      end
      self:lay_out(state, row, line)
      if not is_above then
        redraw(state, row)
      end
    end
  end
end

---Call after the marks have been drawn.
---@param windows md_render.InlineWindow[]
---@param change md_render.Change?
---@param has_changed boolean Whether the marks or the windows have.
---@return boolean has_new_heights
function Painter:update(windows, change, has_changed)
  local repaints, old, has_new_heights = self.view.marks.repaints, self.windows, false
  self.tick, self.windows = vim.api.nvim_buf_get_changedtick(self.view.buf), {}
  for _, shown in ipairs(next(repaints) and windows or {}) do
    local state = old[shown.win] or { win = shown.win, lines = {} } --[[@as md_render.PaintedWindow]]
    self.windows[shown.win], old[shown.win] = state, nil
    if has_changed then
      self:follow(state, repaints, change)
    end
    self:add_lines(state, shown)
    has_new_heights = self:hang_surplus(state) or has_new_heights
    if state.is_behind then
      state.is_behind = nil
      vim.api.nvim__redraw({ win = shown.win, valid = false, flush = false })
    end
  end
  self:clear(old)
  return has_new_heights
end

---@param windows? table<integer, md_render.PaintedWindow?> By default, all.
function Painter:clear(windows)
  windows = windows or self.windows
  for win, state in pairs(windows) do
    for _, line in pairs(state.lines) do
      self:drop_surplus(state, line)
    end
    if vim.api.nvim_win_is_valid(win) then
      vim.api.nvim__redraw({ win = win, valid = false, flush = false })
    end
    windows[win] = nil
  end
end

---@param row integer
---@return table<integer, integer?> counts By window.
function Painter:surplus_rows(row)
  local counts = {}
  for win, state in pairs(self.windows) do
    local line = state.lines[row]
    counts[win] = line and #line.surplus
  end
  return counts
end

---Call when Neovim starts to draw a window.
---@param win integer
---@return boolean has_lines
function Painter:start_window(win)
  local state = self.windows[win]
  if not state then
    return false
  elseif self.tick ~= vim.api.nvim_buf_get_changedtick(self.view.buf) then
    state.is_behind = true
    return false
  end
  -- Neovim decides on the width of the sign column only after this call.
  state.is_measured = false
  return true
end

---@private
---@param row integer
function Painter:colour_source(row)
  for _, mark in ipairs(self.view.handle:source_marks(row)) do
    local opts = mark.opts --[[@as vim.api.keyset.set_extmark?]]
    if mark.opts.conceal then
      opts = require("md-render._inline.marks").dimmed(self.view, mark.opts)
    end
    if opts then
      opts.ephemeral, opts.strict = true, false
      vim.api.nvim_buf_set_extmark(self.view.buf, namespace, row, mark.col, opts)
    end
  end
end

---Call while Neovim draws the row.
---@param win integer
---@param row integer
---@return boolean needs_update Its surplus may have changed.
function Painter:paint(win, row)
  local state = self.windows[win]
  local line = state and not state.is_behind and state.lines[row]
  if not state or not line then
    return false
  elseif not state.is_measured then
    measure(state)
  end
  if state.pane.width < NARROWEST then
    return true
  end
  self:lay_out(state, row, line)
  if line.shows_source then
    self:colour_source(row)
  end
  for index = 1, line.shows_source and 0 or assert(line.pane).taken do
    -- With 'smoothscroll', the rows that are out of sight are all drawn on the first that is not. The last must win.
    local mark = { virt_text = line.rows[index], virt_text_win_col = 0, priority = PRIORITY + index, ephemeral = true }
    local byte_col = wrapping.byte_col_on(win, row, index, assert(line.pane))
    vim.api.nvim_buf_set_extmark(self.view.buf, namespace, row, byte_col, mark)
  end
  return not line.is_hung
end

return Painter
