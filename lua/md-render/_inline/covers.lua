---Paints a row over in a window for which the shared marks are wrong. That is so where another window's cursor or fold
---has taken marks away, and in a window that is scrolled sideways, where Neovim would tear tables and rules apart.
local M = {}

---Above our overlays, and beneath the virtual text of diagnostics.
local PRIORITY = 900

local namespace = vim.api.nvim_create_namespace("md_render_inline_covers")

---By window, then row.
---@alias md_render.Covers table<integer, table<integer, md_render.Segment[]?>?>

---@param view md_render.Inline
---@return table<integer, boolean?> bare The rows that lack marks: true for the cursor's sake, false for a fold's.
---@return table<integer, true?> custom The rows that a user's handler draws on.
local function special_rows(view)
  local bare, custom = {}, {}
  for _, element in ipairs(view.marks.elements) do
    for row, is_revealed in pairs(element._bare_rows or {}) do
      bare[row] = bare[row] or is_revealed
    end
    for row = element.row, element._is_custom and element.end_row or -1 do
      custom[row] = true
    end
  end
  return bare, custom
end

---@param view md_render.Inline
---@param shown md_render.InlineWindow
---@return table<integer, md_render.Segment[]?>
local function covers_for(view, shown)
  local bare, custom = special_rows(view)
  local is_current, covers = shown.is_current, {}
  for _, rows in ipairs(require("md-render._inline.windows").row_ranges({ shown }, 0)) do
    local first, last = rows[2], rows[1]
    for row = rows[1], rows[2] - 1 do
      if shown.left > 0 or bare[row] ~= nil and not (is_current and bare[row]) then
        first, last = math.min(first, row), row + 1
      end
    end
    for _, drawn in ipairs(first < last and view.handle:rows(first, last, shown.left) or {}) do
      local row = drawn.row
      local is_wrong = bare[row] ~= nil or shown.left > 0 and drawn.must_align
      local fits = not shown.wraps or drawn.cells <= shown.width
      covers[row] = is_wrong and fits and not custom[row] and not (is_current and bare[row]) and drawn.segments or nil
    end
  end
  return covers
end

---@param view md_render.Inline
---@param shown md_render.InlineWindows
function M.update(view, shown)
  local old = view.covers
  view.covers = {}
  for _, window in ipairs(shown.list) do
    local may_need = shown.shape.is_shown and (#shown.list > 1 or window.left > 0)
    local covers = may_need and covers_for(view, window) or {}
    view.covers[window.win] = next(covers) and covers or nil
    if not vim.deep_equal(old[window.win], view.covers[window.win]) then
      vim.api.nvim__redraw({ win = window.win, valid = false, flush = false })
    end
  end
end

---Call while the row is being drawn.
---@param buf integer
---@param row integer
---@param segments md_render.Segment[]?
function M.paint(buf, row, segments)
  if segments then
    local mark = { virt_text = segments, virt_text_win_col = 0, priority = PRIORITY, ephemeral = true }
    vim.api.nvim_buf_set_extmark(buf, namespace, row, 0, mark)
  end
end

return M
