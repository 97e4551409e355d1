---Stores the rows of a painting that hang below its line. They are virtual lines, which only one window shows.
local others = require("md-render._inline.painting.others")

local M = {}

---@alias md_render.Surplus { rows: md_render.Segment[][], below_others: md_render.Segment[][] }

---@type md_render.Surplus
M.NONE = { rows = {}, below_others = {} }

---Neovim never frees a namespace, so those that no window needs any more are used again.
---@type integer[]
local spare_namespaces = {}
local namespace_count = 0

---A namespace whose virtual lines show in `win` alone, until `release_namespace`.
---@param win integer
---@return integer
local function take_namespace(win)
  local namespace = table.remove(spare_namespaces)
  if not namespace then
    namespace_count = namespace_count + 1
    namespace = vim.api.nvim_create_namespace("md_render_inline_surplus_" .. namespace_count)
    others.ours[namespace] = true
  end
  vim.api.nvim__ns_set(namespace, { wins = { win } })
  return namespace
end

---@param buf integer
---@param namespace integer
function M.release_namespace(buf, namespace)
  if vim.api.nvim_buf_is_valid(buf) then
    vim.api.nvim_buf_clear_namespace(buf, namespace, 0, -1)
  end
  table.insert(spare_namespaces, namespace)
end

---@param buf integer
---@param state md_render.PaintedWindow
---@param line md_render.PaintedLine
function M.drop(buf, state, line)
  for _, id in ipairs(line.surplus_marks) do
    vim.api.nvim_buf_del_extmark(buf, assert(state.namespace), id)
  end
  line.surplus_marks = {}
  line.surplus = M.NONE
end

---@param line md_render.PaintedLine
---@return md_render.Surplus
local function surplus_of(line)
  local rows = vim.list_slice(line.rows, assert(line.pane).taken + 1)
  local below_others = line.ends_below_others and { table.remove(rows) } or {} --[[@as md_render.Segment[][] ]]
  return { rows = rows, below_others = below_others }
end

---Neovim orders the virtual lines of one line by their marks' columns, and at one column by their gravity.
---@param buf integer
---@param state md_render.PaintedWindow
---@param row integer
---@param line md_render.PaintedLine
local function set_marks(buf, state, row, line)
  local function set(rows, byte_col, is_last)
    if #rows > 0 then
      state.namespace = state.namespace or take_namespace(state.win)
      local mark = { virt_lines = rows, virt_lines_overflow = "scroll", right_gravity = is_last, undo_restore = false }
      table.insert(line.surplus_marks, vim.api.nvim_buf_set_extmark(buf, state.namespace, row, byte_col, mark))
    end
  end
  set(line.surplus.rows, 0, false)
  set(line.surplus.below_others, -1, true)
end

---Brings the stored rows of a window up to date with its paintings.
---@param buf integer
---@param state md_render.PaintedWindow
---@return boolean has_changed
function M.store(buf, state)
  local has_changed = false
  for row, line in pairs(state.lines) do
    local surplus = not line.is_surplus_stored and surplus_of(line)
    line.is_surplus_stored = true
    if surplus and not vim.deep_equal(surplus, line.surplus) then
      M.drop(buf, state, line)
      line.surplus = surplus
      set_marks(buf, state, row, line)
      has_changed = true
      -- Neovim counts them to the next line, and does not redraw that if it is cut off by the window's end.
      vim.api.nvim__redraw({ win = state.win, range = { row, row + 2 }, flush = false })
    end
  end
  return has_changed
end

return M
