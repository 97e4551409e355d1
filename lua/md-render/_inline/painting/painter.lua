---Paints over lines in one window alone. Wrapped prose and the rows of a table whose cells wrap are always painted. A
---line that has marks is painted where those would not show it truly, which the engine decides.
---
---It is done while Neovim draws the line. So a match or another plugin's mark is known in the very redraw that shows
---it. Only the surplus rows are stored marks, since they change the line's height.
local Marks = require("md-render._inline.marks")
local focus = require("md-render._inline.focus")
local matches = require("md-render._inline.painting.matches")
local others = require("md-render._inline.painting.others")
local selection = require("md-render._inline.input.selection")
local surplus = require("md-render._inline.painting.surplus")
local window = require("md-render._ui.window")
local wrapping = require("md-render._inline.painting.wrapping")

---The highest that Neovim allows. A painting must hide the other texts on its line, since it shows them elsewhere.
local PRIORITY = 65535

local NARROWEST = require("md-render._inline.windows").NARROWEST

local namespace = vim.api.nvim_create_namespace("md_render_inline_paint")

---@class md_render.PaintedLine
---@field fingerprint integer
---@field spelling md_render.Highlight[]
---@field is_bare? boolean It is to show its source.
---@field pane? table What `rows` was made for, with `others`.
---@field others? md_render.Others
---@field rows md_render.Segment[][]
---@field is_unpainted? boolean Neovim's own drawing of it shows.
---@field ends_below_others? boolean Its last row goes below the virtual lines of other plugins.
---@field surplus md_render.Surplus As it is stored.
---@field is_surplus_stored? boolean `surplus` is known to agree with `rows`.
---@field surplus_marks integer[]

---@class md_render.PaintedWindow
---@field win integer
---@field shown md_render.InlineWindow
---@field lines table<integer, md_render.PaintedLine?> By row.
---@field namespace? integer That of the surplus.
---@field unmarked table<integer, boolean?> The rows that were painted for lack of their marks at the last update.
---@field is_measured boolean The next four fields hold for the redraw that is under way.
---@field pane table The fields of the core's `Pane` that all lines share.
---@field matching md_render.Matching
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

---@param state md_render.PaintedWindow
local function measure(state)
  local win = state.win
  local options = vim.wo[win]
  local showbreak = options.showbreak
  local wraps = options.wrap
  state.pane = {
    width = window.text_width(win),
    left = wraps and 0 or window.view(win).leftcol,
    wraps = wraps,
    linebreak = options.linebreak,
    showbreak = showbreak == "NONE" and "" or showbreak,
  }
  state.matching = matches.of(win)
  state.cursor_row = focus.cursor_row(win)
  state.is_unsupported = options.rightleft or wraps and vim.o.cpoptions:find("n") ~= nil
  state.is_measured = true
end

---@param state md_render.PaintedWindow
---@param row integer
local function redraw(state, row)
  vim.api.nvim__redraw({ win = state.win, range = { row, row + 1 }, flush = false })
end

---@private
---@param state md_render.PaintedWindow
---@param row integer
---@return boolean
function Painter:is_bare(state, row)
  return state.shown.fold_starts[row] or self.view.marks:is_bare(row, state.win)
end

---@private
---@param state md_render.PaintedWindow
---@param row integer
---@param fingerprint integer
---@return md_render.PaintedLine
function Painter:add_line(state, row, fingerprint)
  local line = { fingerprint = fingerprint, spelling = {}, rows = {}, surplus = surplus.NONE, surplus_marks = {} }
  state.lines[row] = line
  if vim.wo[state.win].spell then
    window.call(state.win, function()
      line.spelling = others.spelling(row)
    end)
  end
  return line
end

---@private
---@param state md_render.PaintedWindow
---@param row integer
---@param line md_render.PaintedLine
function Painter:lay_out(state, row, line)
  if not state.is_measured then
    measure(state)
  end
  local theirs = others.on_line(self.view.buf, row, state.matching, line.spelling)
  theirs.highlights[#theirs.highlights + 1] = selection.highlight(state.win, row)
  line.is_bare = self:is_bare(state, row)
  local pane = vim.tbl_extend("error", state.pane, {
    taken = wrapping.rows_taken(state.win, row),
    shows_source = line.is_bare or row == state.cursor_row or state.is_unsupported or state.matching.is_unknown,
    lacks_marks = self.view.marks.unmarked[row] == true,
  })
  if not (vim.deep_equal(pane, line.pane) and vim.deep_equal(theirs, line.others)) then
    line.pane = pane
    line.others = theirs
    line.rows, line.is_unpainted, line.ends_below_others = self.view.handle:paint(row, pane, theirs)
    line.is_surplus_stored = #line.rows <= pane.taken and #line.surplus_marks == 0
  end
end

---Moves the lines as the edit has moved them, and drops those that have changed.
---@private
---@param state md_render.PaintedWindow
---@param change md_render.Change?
function Painter:follow(state, change)
  local view = self.view
  local lines = {}
  for old_row, line in pairs(state.lines) do
    local row = (not change or old_row < change.first) and old_row
      or change and old_row >= change.old_end and old_row + change.new_end - change.old_end
    if row and (view.marks.repaints[row] or view.handle:fingerprint(row)) == line.fingerprint then
      lines[row] = line
    else
      surplus.drop(view.buf, state, line)
      if row then
        redraw(state, row)
      end
    end
  end
  state.lines = lines
end

---Lays out the lines whose height may have changed, so that their surplus is there before Neovim scrolls or draws.
---@private
---@param state md_render.PaintedWindow
function Painter:lay_out_ahead(state)
  state.is_measured = false
  for row, fingerprint in pairs(self.view.marks.repaints) do
    if not state.lines[row] then
      self:add_line(state, row, fingerprint)
    end
  end
  for row, line in pairs(state.lines) do
    local is_outdated = not line.pane
      or line.pane.width ~= state.shown.width
      or line.is_bare ~= self:is_bare(state, row)
    -- The surplus of the line above the window can be on screen, though that line is never drawn.
    local is_above = row == state.shown.top and #line.surplus_marks > 0
    if is_outdated or is_above then
      self:lay_out(state, row, line)
    end
    if is_outdated then
      redraw(state, row)
    end
  end
end

---A row can come to need a painting, or cease to, with no change that Neovim knows of: the focus has moved on.
---@private
---@param state md_render.PaintedWindow
function Painter:find_unmarked(state)
  local before = state.unmarked
  state.unmarked = {}
  for row in pairs(self.view.marks.unmarked) do
    if not self:is_bare(state, row) then
      state.unmarked[row] = true
    end
  end
  if not vim.deep_equal(before, state.unmarked) then
    vim.api.nvim__redraw({ win = state.win, valid = false, flush = false })
  end
end

---Call after the marks have been drawn.
---@param windows md_render.InlineWindow[]
---@param change md_render.Change?
---@param has_changed boolean Whether the marks or the windows have.
---@return boolean has_new_surplus
function Painter:update(windows, change, has_changed)
  local old = self.windows
  local has_new_surplus = false
  self.tick = vim.api.nvim_buf_get_changedtick(self.view.buf)
  self.windows = {}
  for _, shown in ipairs(windows) do
    local state = old[shown.win] or { win = shown.win, lines = {}, unmarked = {} } --[[@as md_render.PaintedWindow]]
    old[shown.win] = nil
    self.windows[shown.win] = state
    state.shown = shown
    if has_changed then
      self:follow(state, change)
    end
    self:find_unmarked(state)
    self:lay_out_ahead(state)
    has_new_surplus = surplus.store(self.view.buf, state) or has_new_surplus
    if state.is_behind then
      state.is_behind = nil
      vim.api.nvim__redraw({ win = shown.win, valid = false, flush = false })
    end
  end
  self:clear(old)
  return has_new_surplus
end

---@param windows? table<integer, md_render.PaintedWindow?> By default, all.
function Painter:clear(windows)
  windows = windows or self.windows
  for win, state in pairs(windows) do
    if state.namespace then
      surplus.release_namespace(self.view.buf, state.namespace)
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
    counts[win] = line and #line.surplus.rows
  end
  return counts
end

---The character that a painting shows under the mouse.
---@param mouse vim.fn.getmousepos.ret
---@return md_render.Spot?
function Painter:spot_under(mouse)
  local state = self.windows[mouse.winid]
  if not state or state.is_behind then
    return nil
  end
  local cell = mouse.screencol - require("md-render._ui.screen").text_of(mouse.winid).col
  -- Neovim counts virtual lines to the line after them.
  for row = mouse.line - 1, mouse.line - 2, -1 do
    local line = state.lines[row]
    local top = line and not line.is_unpainted and wrapping.first_screen_row(mouse.winid, row, #line.rows)
    if line and top and top <= mouse.screenrow then
      local byte_col =
        self.view.handle:byte_col_at(row, line.pane, line.others, mouse.screenrow - top, math.max(0, cell))
      return byte_col and { row, byte_col }
    end
  end
end

---Whether the text has changed since the last update.
---@return boolean
function Painter:is_outdated()
  return self.tick ~= vim.api.nvim_buf_get_changedtick(self.view.buf)
end

---Call when Neovim starts to draw a window.
---@param win integer
---@return boolean may_paint
function Painter:start_window(win)
  local state = self.windows[win]
  if not state then
    return false
  elseif self:is_outdated() then
    state.is_behind = true
    return false
  end
  -- Neovim decides on the width of the sign column only after this call.
  state.is_measured = false
  return true
end

---A line that has marks gets a painting only once something may be wrong with them.
---@private
---@param state md_render.PaintedWindow
---@param row integer
---@return md_render.PaintedLine?
function Painter:line_to_paint(state, row)
  local marks = self.view.marks
  if state.lines[row] or marks.handled[row] then
    return state.lines[row]
  end
  local is_in_doubt = state.unmarked[row]
    or marks.aligned[row] and (state.shown.left > 0 or others.have_text_on(self.view.buf, row, Marks.namespace))
  if not is_in_doubt then
    return nil
  end
  local fingerprint = self.view.handle:fingerprint(row)
  return fingerprint and self:add_line(state, row, fingerprint)
end

---@private
---@param row integer
function Painter:colour_source(row)
  for _, mark in ipairs(self.view.handle:source_marks(row)) do
    local opts = mark.opts --[[@as vim.api.keyset.set_extmark?]]
    if mark.opts.conceal then
      opts = Marks.dimmed(self.view, mark.opts)
    end
    if opts then
      opts.ephemeral = true
      opts.strict = false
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
  local line = state and self:line_to_paint(state, row)
  if not state or not line then
    return false
  elseif not state.is_measured then
    measure(state)
  end
  if state.pane.width < NARROWEST then
    return true
  end
  self:lay_out(state, row, line)
  local pane = assert(line.pane)
  if not line.is_unpainted then
    -- With 'smoothscroll', the rows that are out of sight are all drawn on the first that is not. The last one wins.
    for index = 1, pane.taken do
      vim.api.nvim_buf_set_extmark(self.view.buf, namespace, row, wrapping.byte_col_on(win, row, index, pane), {
        virt_text = line.rows[index],
        virt_text_win_col = 0,
        priority = PRIORITY,
        ephemeral = true,
      })
    end
  elseif self.view.marks.repaints[row] then
    -- Any other line has its colours as stored marks.
    self:colour_source(row)
  end
  return not line.is_surplus_stored
end

return Painter
