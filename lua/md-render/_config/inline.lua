---The options under `inline`: their types, checks and defaults.
local rule = require("md-render._config.rule")

---@param own table<string, md_render.Rule> What the element takes besides an icon and a group.
---@return md_render.Rule
local function look(own)
  local common = { icon = rule.any(rule.string, rule.list(rule.string)), hl = rule.group }
  return rule.or_off(rule.record(vim.tbl_extend("error", common, own)))
end

local elements, handlers = {}, {}
for name in
  ("heading rule bullet task quote callout details front_matter code table emphasis code_span link wikilink highlight math picture footnote html text"):gmatch(
    "%S+"
  )
do
  elements[name], handlers[name] = look({}), rule.callback
end
local BLOCK = { width = rule.one_of("full", "block"), padding = rule.integer(0), sign = rule.boolean }
elements.code = look(BLOCK)
elements.heading = look(vim.tbl_extend("error", BLOCK, { rule = rule.boolean }))
elements.table = look({
  border = rule.one_of("single", "rounded", "double", "heavy", "ascii", "none"),
  alignment_marks = rule.boolean,
})

---What can differ from one buffer to another.
---@class md_render.InlineLook
---@field modes? ("n"|"v"|"i"|"c")[]
---@field reveal? "line"|"element"
---@field dim? boolean
---@field flow? boolean Whether wrapped text is drawn without the gaps that hidden text leaves.
---@field keep_heights? boolean
---@field indent? integer Cells for each level of heading.
---@field link_icons? table<string, string|{ icon: string, hl?: string }> By a Lua pattern for the destination.
---@field elements? table<string, false|md_render.ElementLook>
---@field handlers? table<string, md_render.Handler>

---@class md_render.ElementLook
---@field icon? string|string[]
---@field hl? string
---@field rule? boolean For `heading`.
---@field width? "full"|"block" For `heading` and `code`.
---@field padding? integer For `heading` and `code`.
---@field sign? boolean For `heading` and `code`.
---@field border? "single"|"rounded"|"double"|"heavy"|"ascii"|"none" For `table`.
---@field alignment_marks? boolean For `table`.

---@class md_render.InlineOptions: md_render.InlineLook
---@field filetypes? string[] Those that have the inline view from the start.
---@field ignore? fun(buf: integer): boolean Whether a buffer of those filetypes is left out.
---@field overrides? { filetype?: table<string, md_render.InlineLook>, buftype?: table<string, md_render.InlineLook> }

local PER_BUFFER = {
  modes = rule.default({ "n", "v", "i", "c" }, rule.list(rule.one_of("n", "v", "i", "c"))),
  reveal = rule.default("line", rule.one_of("line", "element")),
  dim = rule.default(false, rule.boolean),
  flow = rule.default(true, rule.boolean),
  keep_heights = rule.default(false, rule.boolean),
  indent = rule.default(0, rule.integer(0)),
  link_icons = rule.map(
    rule.lua_pattern,
    rule.any(rule.string, rule.record({ icon = rule.required(rule.string), hl = rule.group }))
  ),
  elements = rule.record(elements),
  handlers = rule.record(handlers),
}

local overrides = rule.map(rule.string, rule.record(vim.tbl_map(rule.without_default, PER_BUFFER)))

return rule.record(vim.tbl_extend("error", PER_BUFFER, {
  filetypes = rule.default({}, rule.list(rule.string)),
  ignore = rule.callback,
  overrides = rule.record({ filetype = overrides, buftype = overrides }),
}))
