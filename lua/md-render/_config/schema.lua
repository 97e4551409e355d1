---Every option, with the values it takes.
local rule = require("md-render._config.rule")

---@class md_render.Options
---@field width? integer|false The most cells that text takes; `false` fills the window.
---@field center? boolean
---@field nerd_font? boolean Detected when nil.
---@field filetypes? string[]
---@field notations? table<string, boolean> By name, whether it is read.
---@field table_overflow? "wrap"|"truncate"
---@field rainbow_brackets? boolean
---@field prebuilt? boolean|string Whether `:MdRender build` looks for an archive, or where.
---@field large_headings? boolean
---@field callouts? table<string, { icon?: string, title?: string, hl?: string }>
---@field tasks? table<string, { icon?: string, hl?: string }>
---@field repo_base_url? string
---@field autolinks? md_render.Autolink[]
---@field keys? table<string, string|string[]|false>
---@field images? md_render.ImageOptions
---@field inline? md_render.InlineOptions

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

---@class md_render.ImageOptions
---@field mode? "auto"|md_render.ImageMode
---@field animate? boolean
---@field download? boolean|fun(url: string): boolean
---@field download_in_pickers? boolean
---@field remap? table<string, string> Prefixes of addresses, and what replaces them.
---@field commands? table<string, string[]> By fence language: a command that turns its input into a picture.
---@field plantuml_server? string
---@field cache_mb? integer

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

local notations = {}
for name in
  ([[abbreviation aside attributes block_id callout citation code_group code_mark colon_fence comment component contents
  definition_list embed emoji fence_options gitbook grid_table highlight hugo jekyll keys kramdown latex line_block
  markdown_in_html math mdx mkdocs myst pandoc_div picture_size pymdown script simple_table tag wikilink]]):gmatch(
    "%S+"
  )
do
  notations[name] = rule.boolean
end

local schema = rule.record({
  width = rule.any(rule.integer(10), rule.off),
  center = rule.boolean,
  nerd_font = rule.boolean,
  filetypes = rule.list(rule.string),
  notations = rule.record(notations),
  table_overflow = rule.one_of("wrap", "truncate"),
  rainbow_brackets = rule.boolean,
  prebuilt = rule.any(rule.boolean, rule.pattern("^%l+://.", "an address")),
  large_headings = rule.boolean,
  callouts = rule.map(
    rule.pattern("^%l[%l%d_-]*$", "a lower-case word"),
    rule.record({ icon = rule.string, title = rule.string, hl = rule.group })
  ),
  tasks = rule.map(rule.character, rule.record({ icon = rule.string, hl = rule.group })),
  repo_base_url = rule.string,
  autolinks = rule.list(rule.record({
    key_prefix = rule.required(rule.string),
    url_template = rule.required(rule.string),
    is_alphanumeric = rule.boolean,
  })),
  keys = rule.record(keys),
  inline = rule.record({
    filetypes = rule.list(rule.string),
    modes = rule.list(rule.one_of("n", "v", "i", "c")),
    reveal = rule.one_of("line", "element"),
    dim = rule.boolean,
    keep_heights = rule.boolean,
    indent = rule.integer(0),
    link_icons = rule.map(
      rule.lua_pattern,
      rule.any(rule.string, rule.record({ icon = rule.required(rule.string), hl = rule.group }))
    ),
    elements = rule.record(elements),
    handlers = rule.record(handlers),
  }),
  images = rule.record({
    mode = rule.one_of("auto", "placeholders", "direct", "sixel", "iterm", "blocks", "none"),
    animate = rule.boolean,
    download = rule.any(rule.boolean, rule.callback),
    download_in_pickers = rule.boolean,
    remap = rule.map(rule.string, rule.string),
    commands = rule.map(rule.pattern("^[^%u%s]+$", "a language in lower case"), rule.list(rule.string)),
    plantuml_server = rule.pattern("^https?://.", "an http or https address"),
    cache_mb = rule.integer(1),
  }),
})

return rule.with_defaults(schema, require("md-render._config.defaults"))
