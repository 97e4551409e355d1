---Fetches the elements that the engine has drawn, and passes them through the user's handlers.
local notify = require("md-render._notify")

local M = {}

---@alias md_render.Mark { row: integer, col: integer, opts: vim.api.keyset.set_extmark, _stays?: true, _is_handlers?: true }
---@alias md_render.Handler fun(buf: integer, first: integer, last: integer, element: md_render.Element): md_render.Mark[]?, boolean?

---Rows and byte columns count from 0; `end_row` is the element's last row.
---@class md_render.Element
---@field name string
---@field row integer
---@field col integer
---@field end_row integer
---@field end_col integer
---@field marks md_render.Mark[]
---@field _first_row integer Its borders may lie on the rows beside it.
---@field _last_row integer
---@field _hidden_rows? integer[]
---@field _open_marks? md_render.Mark[] For an element whose marks only make sense together: what it has without them.
---@field _picture? { key: integer, spec: md_render.PictureSpec, margin: md_render.Segment[], indent: integer, cols: integer, rows: integer, mark: integer? }
---@field _fingerprint? integer Missing where only drawing it again can tell whether it has changed.
---@field _is_custom? boolean A handler has had its say.
---@field _is_replaced? boolean Its handler wants none of our marks.
---@field _is_disturbed? boolean
---@field _unmarked_rows? table<integer, true> The rows whose marks are left out, for the cursor's sake or a fold's.
---@field _ids? integer[]
---@field _handlers_ids? integer[]

---A handler that fails is reported once, not on every key.
---@type table<function, true?>
local reported = setmetatable({}, { __mode = "k" })

---@param handler md_render.Handler
---@param buf integer
---@param rows [integer, integer]
---@param element md_render.Element
local function run_handler(handler, buf, rows, element)
  element._is_custom = true
  local ok, failure = pcall(function()
    local marks, replaces = handler(buf, rows[1], rows[2], element)
    local added = {}
    for index, mark in ipairs(marks or {}) do
      assert(mark.row and mark.col and mark.opts, "a mark needs `row`, `col` and `opts`")
      added[index] = vim.tbl_extend("force", mark, { _is_handlers = true })
    end
    element.marks = vim.list_extend(replaces and {} or element.marks, added)
    element._is_replaced = replaces
  end)
  if not ok and not reported[handler] then
    reported[handler] = true
    notify.warn(("the handler for `%s` failed: %s"):format(element.name, notify.reason(failure)))
  end
end

---@param view md_render.Inline
---@param index integer In the engine's last drawing.
---@param row_ranges md_render.Rows[] Those of that drawing.
---@return md_render.Element
function M.fetch(view, index, row_ranges)
  local element = view.handle:element(index)
  local handler = view.options.handlers[element.name]
  if handler then
    local around = vim.tbl_filter(function(rows)
      return element.row < rows[2]
    end, row_ranges)
    run_handler(handler, view.buf, around[1] or row_ranges[#row_ranges], element)
  end
  return element
end

return M
