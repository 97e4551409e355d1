---The options of the inline view in one buffer, and what the engine is told of them.
local config = require("md-render._config")
local engine = require("md-render._engine")
local wrapping = require("md-render._inline.painting.wrapping")

local M = {}

---`inline`, with the overrides for the buffer's buftype and then its filetype.
---@param buf integer
---@return table<string, any>
function M.of(buf)
  local inline = config.get().inline
  local by_buftype, by_filetype =
    inline.overrides.buftype[vim.bo[buf].buftype], inline.overrides.filetype[vim.bo[buf].filetype]
  return vim.tbl_deep_extend("force", inline, by_buftype or {}, by_filetype or {}) --[[@as table<string, any>]]
end

---@param elements table<string, table|false>
---@return table
local function looks(elements)
  local converted = {}
  for name, look in pairs(elements) do
    converted[name] = look and vim.deepcopy(look) or { off = true }
    converted[name].icon = look and type(look.icon) == "string" and { look.icon } or converted[name].icon
  end
  return converted
end

---What starts git's own lines, if the buffer holds a commit message.
---@param buf integer
---@return string?
local function comment_leader(buf)
  if vim.bo[buf].filetype == "gitcommit" then
    return vim.bo[buf].commentstring:match("^([^%s%%]+) ?%%s$") or "#"
  end
end

---@param view md_render.Inline
---@param shape md_render.InlineShape
function M.configure(view, shape)
  local options = view.options
  view.handle:configure({
    layout = engine.layout_options({ width = shape.width }),
    rule_width = shape.rule_width,
    conceals = shape.conceals,
    wraps = shape.wraps,
    keep_heights = options.keep_heights or shape.is_fitted,
    hangs = shape.hangs and shape.wraps,
    indent = options.indent,
    hides_fences = shape.is_fitted,
    looks = looks(options.elements),
    flows = options.flow and wrapping.counts_hidden_text(),
    has_captures = shape.has_captures,
    handled = vim.tbl_keys(options.handlers),
    comment_leader = comment_leader(view.buf),
    tab_stop = shape.tab_stop,
  }, engine.host(options.link_icons))
end

return M
