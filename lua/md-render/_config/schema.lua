---The options: their types, checks and defaults. A table that has no default of its own is empty.
local rule = require("md-render._config.rule")

---@class md_render.Options
---@field width? integer|false The most cells that text takes; `false` fills the window.
---@field wide_blocks? boolean Whether tables, code, formulas and diagrams may take more than `width`.
---@field center? boolean
---@field nerd_font? boolean Detected when nil.
---@field filetypes? string[]
---@field notations? table<string, boolean> By name, whether it is read.
---@field line_breaks? boolean Whether single line breaks are kept. By default, as an Obsidian vault says.
---@field table_overflow? "wrap"|"truncate"
---@field rainbow_brackets? boolean
---@field prebuilt? boolean|string Whether `:MdRender build` looks for an archive, or where.
---@field large_headings? boolean
---@field completion? boolean Of callout types and task states.
---@field callouts? table<string, { icon?: string, title?: string, hl?: string }>
---@field tasks? table<string, { icon?: string, hl?: string }>
---@field repo_base_url? string
---@field autolinks? md_render.Autolink[]
---@field keys? table<string, string|string[]|false>
---@field images? md_render.ImageOptions
---@field inline? md_render.InlineOptions

---@alias md_render.Autolink { key_prefix: string, url_template: string, is_alphanumeric?: boolean }

---@class md_render.Config: md_render.Options
---@field filetypes string[]
---@field notations table<string, boolean>
---@field images table<string, any>
---@field inline table<string, any>
---@field callouts table<string, { icon?: string, title?: string, hl?: string }>
---@field tasks table<string, { icon?: string, hl?: string }>
---@field keys table<string, string|string[]|false>

local keys, key = {}, rule.any(rule.string, rule.list(rule.string), rule.off)
for _, action in ipairs(require("md-render._config.keys")) do
  keys[action.name] = key
end

return rule.record({
  width = rule.default(80, rule.any(rule.integer(10), rule.off)),
  wide_blocks = rule.default(true, rule.boolean),
  center = rule.default(false, rule.boolean),
  nerd_font = rule.boolean,
  filetypes = rule.default({ "markdown", "markdown.*", "mdx", "quarto", "rmd", "pandoc" }, rule.list(rule.string)),
  -- The library has the names, so `config.check_notations` checks them later.
  notations = rule.map(rule.string, rule.boolean),
  line_breaks = rule.boolean,
  table_overflow = rule.default("wrap", rule.one_of("wrap", "truncate")),
  rainbow_brackets = rule.default(false, rule.boolean),
  prebuilt = rule.default(true, rule.any(rule.boolean, rule.pattern("^%l+://.", "an address"))),
  large_headings = rule.default(true, rule.boolean),
  completion = rule.default(false, rule.boolean),
  callouts = rule.map(
    rule.pattern("^%l[%l%d_-]*$", "a lower-case word"),
    rule.record({ icon = rule.string, title = rule.string, hl = rule.group })
  ),
  tasks = rule.map(rule.character, rule.record({ icon = rule.string, hl = rule.group })),
  repo_base_url = rule.string,
  autolinks = rule.default(
    {},
    rule.list(rule.record({
      key_prefix = rule.required(rule.string),
      url_template = rule.required(rule.string),
      is_alphanumeric = rule.boolean,
    }))
  ),
  keys = rule.record(keys),
  inline = require("md-render._config.inline"),
  images = require("md-render._config.images"),
})
