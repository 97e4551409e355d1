---Asks the engine for the elements on screen, and passes them through the user's handlers.
local config = require("md-render._config")
local engine = require("md-render._engine")
local notify = require("md-render._notify")

local M = {}

---@alias md_render.Mark { row: integer, col: integer, opts: vim.api.keyset.set_extmark }
---@alias md_render.Handler fun(buf: integer, first: integer, last: integer, element: md_render.Element): md_render.Mark[]?, boolean?

---Rows and byte columns count from 0; `end_row` is the element's last row.
---@class md_render.Element
---@field name string
---@field row integer
---@field col integer
---@field end_row integer
---@field end_col integer
---@field marks md_render.Mark[]
---@field _is_whole boolean
---@field _picture? { key: integer, spec: md_render.PictureSpec, margin: md_render.Segment[], indent: integer, cols: integer, rows: integer, mark: integer? }
---@field _fingerprint? integer Missing where only drawing it again can tell whether it has changed.
---@field _is_custom? boolean A handler has had its say.
---@field _is_disturbed? boolean
---@field _bare_rows? table<integer, boolean> The rows whose marks are left out: true for the cursor, false for a fold.
---@field _ids? integer[]

---@return table
local function looks()
  local converted = {}
  for name, look in pairs(config.current().inline.elements) do
    local icons = look and (type(look.icon) == "string" and { look.icon } or look.icon) or nil
    converted[name] = look and { icons = icons, hl = look.hl, rule = look.rule } or { off = true }
  end
  return converted
end

---@param shape md_render.InlineShape
---@return table
local function options_for(shape)
  return {
    layout = engine.layout_options({ width = shape.width }),
    rule_width = shape.rule_width,
    conceals = shape.conceals,
    wraps = shape.wraps,
    keep_heights = config.get().inline.keep_heights or shape.is_fitted,
    hangs = shape.hangs and shape.wraps,
    indent = config.get().inline.indent,
    hides_fences = shape.is_fitted,
    looks = looks(),
  }
end

---Rows as their marks draw them, without the first `left` cells.
---@param view md_render.Inline
---@param shape md_render.InlineShape
---@param first integer
---@param last integer
---@param left integer
---@return md_render.DrawnRow[]
function M.rows(view, shape, first, last, left)
  return view.handle:rows(first, last, left, options_for(shape), engine.host())
end

---A handler that fails is reported once, not on every key.
---@type table<function, true?>
local reported = setmetatable({}, { __mode = "k" })

---@param handler md_render.Handler
---@param buf integer
---@param rows [integer, integer]
---@param element md_render.Element
local function run_handler(handler, buf, rows, element)
  element._fingerprint, element._is_custom = nil, true
  local ok, failure = pcall(function()
    local marks, replaces = handler(buf, rows[1], rows[2], element)
    for _, mark in ipairs(marks or {}) do
      assert(mark.row and mark.col and mark.opts, "a mark needs `row`, `col` and `opts`")
    end
    element.marks = vim.list_extend(replaces and {} or element.marks, marks or {})
  end)
  if not ok and not reported[handler] then
    reported[handler] = true
    notify.warn(("the handler for `%s` failed: %s"):format(element.name, notify.reason(failure)))
  end
end

---@param view md_render.Inline
---@param shape md_render.InlineShape
---@param row_ranges md_render.Rows[]
---@return md_render.Element[]
function M.on_screen(view, shape, row_ranges)
  local inline, options = config.get().inline, options_for(shape)
  local found, seen = {}, {}
  for _, rows in ipairs(row_ranges) do
    for _, element in
      ipairs(view.handle:elements(rows[1], rows[2], options, engine.host(), require("md-render._colours.code").tokens))
    do
      if not (element._is_whole and seen[element.row]) then
        seen[element.row] = seen[element.row] or element._is_whole
        found[#found + 1] = element
        if inline.handlers[element.name] then
          run_handler(inline.handlers[element.name], view.buf, rows, element)
        end
      end
    end
  end
  return found
end

return M
