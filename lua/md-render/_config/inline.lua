---The options under `inline`: their types, checks and defaults.
local rule = require("md-render._config.rule")

local icon = rule.any(rule.string, rule.list(rule.string))
local look = rule.or_off(rule.record({ icon = icon, hl = rule.group }))
local elements, handlers = {}, {}
for name in
  ("heading rule bullet task quote callout details front_matter code table emphasis code_span link wikilink highlight math picture footnote html text"):gmatch(
    "%S+"
  )
do
  elements[name], handlers[name] = look, rule.callback
end
elements.heading = rule.or_off(rule.record({ icon = icon, hl = rule.group, rule = rule.boolean }))

---@class md_render.InlineOptions
---@field filetypes? string[] Those that have the inline view from the start.
---@field modes? ("n"|"v"|"i"|"c")[]
---@field reveal? "line"|"element"
---@field dim? boolean
---@field keep_heights? boolean
---@field indent? integer Cells for each level of heading.
---@field link_icons? table<string, string|{ icon: string, hl?: string }> By a Lua pattern for the destination.
---@field elements? table<string, false|{ icon?: string|string[], hl?: string, rule?: boolean }>
---@field handlers? table<string, md_render.Handler>

return rule.record({
  filetypes = rule.default({}, rule.list(rule.string)),
  modes = rule.default({ "n", "v", "i", "c" }, rule.list(rule.one_of("n", "v", "i", "c"))),
  reveal = rule.default("line", rule.one_of("line", "element")),
  dim = rule.default(false, rule.boolean),
  keep_heights = rule.default(false, rule.boolean),
  indent = rule.default(0, rule.integer(0)),
  link_icons = rule.map(
    rule.lua_pattern,
    rule.any(rule.string, rule.record({ icon = rule.required(rule.string), hl = rule.group }))
  ),
  elements = rule.record(elements),
  handlers = rule.record(handlers),
})
