---The options under `images`: their types, checks and defaults.
local rule = require("md-render._config.rule")

---@class md_render.ImageOptions
---@field mode? "auto"|md_render.ImageMode
---@field animate? boolean
---@field download? boolean|fun(url: string): boolean
---@field download_in_pickers? boolean
---@field remap? table<string, string> Prefixes of addresses, and what replaces them.
---@field commands? table<string, string[]> By fence language: a command that turns its input into a picture.
---@field plantuml_server? string
---@field cache_mb? integer

return rule.record({
  mode = rule.default("auto", rule.one_of("auto", "placeholders", "direct", "sixel", "iterm", "blocks", "none")),
  animate = rule.default(true, rule.boolean),
  download = rule.default(true, rule.any(rule.boolean, rule.callback)),
  download_in_pickers = rule.default(false, rule.boolean),
  remap = rule.map(rule.string, rule.string),
  commands = rule.map(rule.pattern("^[^%u%s]+$", "a language in lower case"), rule.list(rule.string)),
  plantuml_server = rule.pattern("^https?://.", "an http or https address"),
  cache_mb = rule.default(500, rule.integer(1)),
})
