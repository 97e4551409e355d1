---The options of a user who has set none.
---@type md_render.Config
return {
  width = 80,
  center = false,
  filetypes = { "markdown", "markdown.*", "mdx", "quarto", "rmd", "pandoc" },
  notations = {},
  table_overflow = "wrap",
  rainbow_brackets = false,
  callouts = {},
  tasks = {},
  autolinks = {},
  keys = {},
  inline = {
    filetypes = {},
    modes = { "n", "v", "i", "c" },
    reveal = "line",
    dim = false,
    keep_heights = false,
    indent = 0,
    link_icons = {},
    elements = {},
    handlers = {},
  },
  images = {
    mode = "auto",
    animate = true,
    download = true,
    download_in_pickers = false,
    remap = {},
    commands = {},
    cache_mb = 500,
  },
}
