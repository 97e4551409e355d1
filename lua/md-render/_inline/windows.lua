---What the windows on a buffer need from its marks. Only those of the current tab page count.
local Settings = require("md-render._inline.settings")
local focus = require("md-render._inline.focus")
local window = require("md-render._ui.window")

local M = {}

---Lines beyond the screen that get marks too, so that scrolling a line seldom needs new ones.
M.MARGIN = 6

---A window with less room for text has been pushed aside. It has no say in the marks, and is not painted: Neovim gives
---each line in it thousands of rows.
M.NARROWEST = 8

---In a narrower window 'breakindent' gives up its indent to keep 20 cells for text.
local HANGING_WIDTH = 30

---@alias md_render.Rows [integer, integer] The first row, and the one after the last.

---@class md_render.InlineWindow
---@field win integer
---@field top integer
---@field bottom integer
---@field width integer
---@field left integer The cells that are scrolled out of sight.
---@field wraps boolean
---@field folds md_render.Rows[] The closed ones on and just below the screen, without a first row that is drawn as usual.
---@field fold_starts table<integer, true?>

---@class md_render.InlineWindows
---@field list md_render.InlineWindow[]
---@field shape md_render.InlineShape

---What the marks are made for. They are shared, so the window that allows least decides.
---@class md_render.InlineShape
---@field is_shown boolean
---@field width integer
---@field rule_width integer
---@field conceals boolean
---@field wraps boolean
---@field hangs boolean
---@field has_captures boolean The editor's tree-sitter highlighter is on.
---@field tab_stop integer
---@field is_fitted boolean A float that its owner has sized to the text, such as an LSP hover.

---@param modes string[]
---@param current string As `mode()` gives it.
---@return boolean
local function is_rendering_mode(modes, current)
  local mode = current:lower():gsub("[\22\19s]", "v"):gsub("r", "i")
  return vim.list_contains(modes, mode) or mode == "t"
end

---@param first integer
---@param last integer
---@return md_render.Rows[] folds
---@return table<integer, true?> starts
local function closed_folds(first, last)
  local folds, starts, row, shows_first = {}, {}, first, vim.wo.foldtext == ""
  last = vim.wo.foldenable and last or first
  while row < last do
    local fold_end = vim.fn.foldclosedend(row + 1)
    if fold_end > 0 then
      local start = vim.fn.foldclosed(row + 1) - 1
      folds[#folds + 1], starts[start] = { start + (shows_first and 1 or 0), fold_end }, true
    end
    row = math.max(row + 1, fold_end)
  end
  return folds, starts
end

---@param win integer
---@return md_render.InlineWindow
local function measure(win)
  return vim.api.nvim_win_call(win, function()
    -- The rows next to the screen count, as virtual lines hang from them.
    local top, bottom = math.max(0, vim.fn.line("w0") - 2), vim.fn.line("w$") + 2
    local folds, fold_starts = closed_folds(top, bottom + M.MARGIN)
    return {
      win = win,
      top = top,
      bottom = bottom,
      width = window.text_width(win),
      left = vim.wo.wrap and 0 or vim.fn.winsaveview().leftcol,
      wraps = vim.wo.wrap,
      folds = folds,
      fold_starts = fold_starts,
    }
  end)
end

---Whether the window still has the width that was measured, and shows no line that has not been looked at. The marks
---themselves move its last line, as they hide lines and add others.
---@param shown md_render.InlineWindow
---@return boolean
function M.is_unchanged(shown)
  local info = vim.fn.getwininfo(shown.win)[1]
  local beyond = info.botline + 2 - shown.bottom
  return info.width - info.textoff == shown.width and (beyond == 0 or beyond <= M.MARGIN and #shown.folds == 0)
end

---@param buf integer
---@param modes string[] Those that render.
---@return md_render.InlineWindows
function M.of(buf, modes)
  local focused = focus.get()
  local list = {}
  local shape =
    { is_shown = true, width = 2 ^ 16, rule_width = 0, conceals = true, wraps = false, hangs = true, is_fitted = false }
  shape.has_captures, shape.tab_stop = vim.b[buf].ts_highlight == true, vim.bo[buf].tabstop
  for _, win in ipairs(window.showing(buf)) do
    local measured = vim.fn.win_gettype(win) ~= "autocmd" and measure(win)
    if measured and measured.width >= M.NARROWEST then
      local options = vim.wo[win]
      list[#list + 1] = measured
      shape.is_shown = shape.is_shown
        and not options.diff
        and (win ~= focused.win or is_rendering_mode(modes, focused.mode))
      shape.width = math.min(shape.width, measured.width)
      shape.rule_width = math.max(shape.rule_width, measured.width + measured.left)
      -- At level 1 hidden text leaves a space, which no table could allow for.
      shape.conceals = shape.conceals and options.conceallevel >= 2
      shape.hangs = shape.hangs and (not measured.wraps or Settings.hangs(win) and measured.width >= HANGING_WIDTH)
      shape.wraps = shape.wraps or measured.wraps
      shape.is_fitted = shape.is_fitted
        or not vim.bo[buf].modifiable and vim.bo[buf].buftype == "nofile" and window.is_floating(win)
    end
  end
  return { list = list, shape = shape }
end

---Neovim keeps the room of virtual lines above a window's top line after they are gone, and fills it with dashes. It
---also redraws a window wrongly whose top line is hidden.
---@param buf integer
function M.mend_tops(buf)
  for _, win in ipairs(vim.api.nvim_buf_is_valid(buf) and vim.fn.win_findbuf(buf) or {}) do
    local view = window.view(win)
    local top = vim.api.nvim_win_text_height(win, { start_row = view.topline - 1, end_row = view.topline - 1 })
    if view.topfill > top.fill then
      window.set_view(win, { topfill = top.fill })
    end
    if view.topfill > top.fill or top.all == top.fill then
      vim.api.nvim__redraw({ win = win, valid = false, flush = false })
    end
  end
end

---Neovim scrolls to the cursor's line, and not to the virtual lines below it. Below the last line, nothing would.
---Call in the window.
function M.show_end()
  local view, height = vim.fn.winsaveview(), window.text_height(vim.api.nvim_get_current_win())
  local function rows_from(line)
    return vim.api.nvim_win_text_height(0, { start_row = math.floor(line - 1), start_vcol = 0 }).all
  end
  local last = vim.api.nvim_win_text_height(0, { start_row = view.lnum - 1, end_row = view.lnum - 1 })
  if rows_from(view.lnum) == last.all - last.fill then
    return
  end
  local top = view.topline
  while top < view.lnum and rows_from(top) + (top == view.topline and view.topfill or 0) > height do
    top = top + 1
  end
  if top > view.topline then
    vim.fn.winrestview({
      topline = math.floor(top),
      topfill = 0,
      skipcol = 0,
    })
  end
end

---The rows that some window shows, with `margin` more at each end. They ascend and do not touch.
---@param windows md_render.InlineWindow[]
---@param margin integer
---@return md_render.Rows[]
function M.row_ranges(windows, margin)
  local pieces = {}
  for _, shown in ipairs(windows) do
    local first = math.max(0, shown.top - margin)
    for _, fold in ipairs(shown.folds) do
      pieces[#pieces + 1], first = { first, fold[1] }, fold[2]
    end
    pieces[#pieces + 1] = { first, shown.bottom + margin }
  end
  table.sort(pieces, function(one, other)
    return one[1] < other[1]
  end)
  local merged = {}
  for _, piece in ipairs(pieces) do
    local last = merged[#merged]
    if last and piece[1] <= last[2] then
      last[2] = math.max(last[2], piece[2])
    elseif piece[1] < piece[2] then
      merged[#merged + 1] = piece
    end
  end
  return merged
end

return M
