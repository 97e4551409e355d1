---What those who draw outside Neovim's grid must know of it: where text is, what covers it, and when it was wiped.
local window = require("md-render._ui.window")

local M = {}

---Neovim's own output goes first: a scroll that arrived later would drag ours along.
local DELAY_MS = 15
---Each redraw puts ours off again, but one plugin that never stops redrawing must not do so for good.
local LONGEST_WAIT_MS = 400

---@class md_render.Rectangle
---@field row number On the screen, from 1.
---@field col number
---@field rows number
---@field cols number

---How often the screen may have been cleared.
M.clears = 0
---How often a command's messages may have covered the windows.
M.messages = 0

---No event tells of `<C-l>`. Its sign is a window that is drawn whole though nothing has changed in it.
---@type table<integer, string?>
local states = {}
---@type table<integer, table<table, true>?>
local watchers = {}
local undrawn = {}

---@param win integer
---@param buf integer
---@param top integer
---@return boolean
local function is_unchanged(win, buf, top)
  local size = vim.api.nvim_win_get_width(win) .. "x" .. vim.api.nvim_win_get_height(win)
  local state, old =
    table.concat({ buf, top, size, vim.b[buf].changedtick, vim.b[buf]._md_render_redraws or 0 }, " "), states[win]
  states[win] = state
  return state == old
end

vim.api.nvim_set_decoration_provider(vim.api.nvim_create_namespace("md_render_screen"), {
  on_win = function(_, win, buf, top)
    if not watchers[buf] or not is_unchanged(win, buf, top) then
      return false
    end
    local bottom = vim.fn.line("w$", win) - 1
    undrawn = { [top] = true, [math.floor((top + bottom) / 2)] = true, [bottom] = true }
    return true
  end,
  on_line = function(_, _, _, row)
    if undrawn[row] then
      undrawn[row] = nil
      M.clears = M.clears + (next(undrawn) and 0 or 1)
    end
  end,
})

---Keeps the counts going while `owner` draws over the windows of `buf`.
---@param buf integer
---@param owner table
---@param is_drawing boolean
function M.watch(buf, owner, is_drawing)
  local owners, was_idle = watchers[buf] or {}, next(watchers) == nil
  owners[owner] = is_drawing or nil
  watchers[buf] = next(owners) and owners or nil
  for _, win in ipairs(is_drawing and vim.fn.win_findbuf(buf) or {}) do
    if not states[win] then
      is_unchanged(win, buf, vim.fn.line("w0", win) - 1)
    end
  end
  if was_idle ~= (next(watchers) == nil) then
    local group = vim.api.nvim_create_augroup("md_render_screen", {})
    states = was_idle and states or {}
    if was_idle then
      vim.api.nvim_create_autocmd("CmdlineLeave", {
        group = group,
        callback = function()
          M.messages = M.messages + 1
        end,
      })
    end
  end
end

---Has every cell written again.
function M.clear()
  M.clears = M.clears + 1
  vim.cmd.mode()
end

---Returns a function that has `draw` called once Neovim's own output has gone out.
---@param draw fun()
---@return fun(delay_ms?: number)
function M.after_drawing(draw)
  local calls, waiting_since = 0, nil
  return function(delay_ms)
    vim.uv.update_time()
    calls, waiting_since = calls + 1, waiting_since or vim.uv.now()
    local call = calls
    vim.defer_fn(function()
      local is_overdue = waiting_since and vim.uv.now() - waiting_since > LONGEST_WAIT_MS
      if call == calls or is_overdue then
        waiting_since = nil
        -- At a prompt, messages cover the windows. A redraw follows it.
        return vim.api.nvim_get_mode().mode:find("^r") or draw()
      end
    end, math.ceil(delay_ms or DELAY_MS))
  end
end

---@param win integer
---@param buf integer
---@return boolean
function M.shows(win, buf)
  return vim.list_contains(window.showing(buf), win) and not vim.api.nvim_win_get_config(win).hide
end

---@param win integer
---@return integer top
---@return integer right
---@return integer bottom
---@return integer left
local function borders(win)
  local border = vim.api.nvim_win_get_config(win).border
  local function side(index)
    local piece = type(border) == "table" and border[index] or ""
    return (type(piece) == "table" and piece[1] or piece) == "" and 0 or 1
  end
  return side(2), side(4), side(6), side(8)
end

---The cells of a window that show its text.
---@param win integer
---@return md_render.Rectangle
function M.text_of(win)
  local info, top, _, _, left = vim.fn.getwininfo(win)[1], borders(win)
  local row, col = info.winrow + top + info.winbar, info.wincol + left + info.textoff
  return { row = row, col = col, rows = info.height, cols = info.width - info.textoff }
end

---The screen row on which a row of the buffer starts, if it is in the window and in no closed fold.
---@param win integer
---@param row number
---@return number?
function M.row_of(win, row)
  local view = vim.api.nvim_win_call(win, function()
    return vim.fn.foldclosed(math.floor(row) + 1) < 0 and vim.fn.winsaveview() or nil
  end)
  if view and row >= view.topline - 1 and row < vim.api.nvim_buf_line_count(vim.api.nvim_win_get_buf(win)) then
    local text, range = M.text_of(win), { start_row = view.topline - 1, start_vcol = 0, end_row = row, end_vcol = 0 }
    local above = vim.api.nvim_win_text_height(win, range --[[@as table]]).all + view.topfill
    return above < text.rows and text.row + above or nil
  end
end

---Text that changes whenever the cursor's line or a selection is drawn anew on these rows of the buffer.
---@param win integer
---@param first integer
---@param count integer
---@return string
function M.cursor_on(win, first, count)
  local line, is_selecting = vim.fn.line(".", win), M.is_selecting(win)
  local is_lit = vim.wo[win].cursorline and line > first and line <= first + count
  return (is_lit or is_selecting) and line .. tostring(is_selecting) or ""
end

---@param win integer
---@return boolean
function M.is_selecting(win)
  return vim.api.nvim_win_get_buf(win) == vim.api.nvim_get_current_buf() and vim.fn.mode():find("^[vVsS\22\19]") ~= nil
end

---@param one md_render.Rectangle
---@param other md_render.Rectangle
---@return md_render.Rectangle?
function M.overlap(one, other)
  local row, col = math.max(one.row, other.row), math.max(one.col, other.col)
  local rows = math.min(one.row + one.rows, other.row + other.rows) - row
  local cols = math.min(one.col + one.cols, other.col + other.cols) - col
  return rows > 0 and cols > 0 and { row = row, col = col, rows = rows, cols = cols } or nil
end

---The completion menu, and the floats that are above `win`.
---@param win integer
---@return md_render.Rectangle[]
local function covers(win)
  local found, menu, level = {}, vim.fn.pum_getpos(), vim.api.nvim_win_get_config(win).zindex or 0
  local text = M.text_of(win)
  if menu.row then
    -- With room for its padding, scroll bar and border.
    found[1] = { row = menu.row, col = menu.col - 1, rows = menu.height + 3, cols = menu.width + 4 }
  end
  for _, other in ipairs(vim.api.nvim_tabpage_list_wins(0)) do
    local float = vim.api.nvim_win_get_config(other)
    if not float.hide and ((float.zindex or 0) > level or float.zindex == level and other > win) then
      local corner, top, right, bottom, left = vim.fn.win_screenpos(other), borders(other)
      local rows, cols = (float.height or 0) + top + bottom, (float.width or 0) + left + right
      local cover = { row = corner[1], col = corner[2], rows = rows, cols = cols }
      -- Pickers draw a border as a window of its own, which has the same level and lies behind.
      local is_frame = float.zindex == level and not float.focusable and vim.deep_equal(M.overlap(cover, text), text)
      found[#found + 1] = not is_frame and cover or nil
    end
  end
  return found
end

---What is left of `area` around `cover`.
---@param area md_render.Rectangle
---@param cover md_render.Rectangle
---@return md_render.Rectangle[]
local function without(area, cover)
  local hole, left = M.overlap(area, cover), {}
  if not hole then
    return { area }
  end
  for _, side in ipairs({
    { row = area.row, col = area.col, rows = hole.row - area.row, cols = area.cols },
    { row = hole.row + hole.rows, col = area.col, rows = area.rows, cols = area.cols },
    { row = hole.row, col = area.col, rows = hole.rows, cols = hole.col - area.col },
    { row = hole.row, col = hole.col + hole.cols, rows = hole.rows, cols = area.cols },
  }) do
    left[#left + 1] = M.overlap(side, area)
  end
  return left
end

---The pieces of `area` that nothing covers.
---@param win integer
---@param area md_render.Rectangle?
---@return md_render.Rectangle[]
function M.uncovered(win, area)
  if not area then
    return {}
  end
  local pieces = { area }
  for _, cover in ipairs(covers(win)) do
    local rest = {}
    for _, piece in ipairs(pieces) do
      vim.list_extend(rest, without(piece, cover))
    end
    pieces = rest
  end
  return pieces
end

return M
