---Asks the engine for the elements on screen, and passes them through the user's handlers.
local config = require("md-render._config")
local engine = require("md-render._engine")
local notify = require("md-render._notify")
local window = require("md-render._view.window")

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
---@field _picture? { key: integer, subject: md_render.Subject, indent: integer, cols: integer, rows: integer, mark: integer? }
---@field _fingerprint? integer Missing where only drawing it again can tell whether it has changed.
---@field _is_revealed? boolean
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

---The stretches of rows from `first` to `last` that are not in a closed fold.
---@param win integer
---@param first integer
---@param last integer
---@return [integer, integer][]
function M.unfolded(win, first, last)
  local stretches, row = { { first, first } }, first
  vim.api.nvim_win_call(win, function()
    while row < last do
      local fold_end = vim.fn.foldclosedend(row + 1)
      if fold_end > 0 then
        table.insert(stretches, { fold_end, fold_end })
      end
      row = math.max(row + 1, fold_end)
      stretches[#stretches][2] = row
    end
  end)
  return stretches
end

---A handler that fails is reported once, not on every key.
---@type table<function, true?>
local reported = setmetatable({}, { __mode = "k" })

---@param handler md_render.Handler
---@param buf integer
---@param rows [integer, integer]
---@param element md_render.Element
local function run_handler(handler, buf, rows, element)
  element._fingerprint = nil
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
---@param win integer
---@param stretches [integer, integer][]
---@return md_render.Element[]
function M.on_screen(view, win, stretches)
  local inline = config.get().inline
  local options = {
    layout = engine.layout_options({ width = window.text_width(win) }),
    -- At level 1 hidden text leaves a space, which no table could allow for.
    conceals = vim.wo[win].conceallevel >= 2,
    wraps = vim.wo[win].wrap,
    keep_heights = inline.keep_heights,
    looks = looks(),
  }
  local found, seen = {}, {}
  for _, rows in ipairs(stretches) do
    for _, element in ipairs(rows[1] < rows[2] and view.marker:elements(rows[1], rows[2], options, engine.host()) or {}) do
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
