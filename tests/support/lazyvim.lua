-- Starts the real LazyVim.
local t = require("support")

local M = {}

-- The plugins that download parsers, servers or a binary of their own are left out.
local LAZYVIM = [[lua << END
local spec = { { "LazyVim/LazyVim", import = "lazyvim.plugins", opts = { news = { lazyvim = false } } }, %s }
for _, name in ipairs({
  "nvim-treesitter", "nvim-treesitter-textobjects", "nvim-ts-autotag", "mason.nvim", "mason-lspconfig.nvim",
  "blink.cmp", "friendly-snippets", "catppuccin", "grug-far.nvim", "lazydev.nvim",
}) do
  table.insert(spec, { name, enabled = false })
end
table.insert(spec, { "nvim-lspconfig", enabled = %s })
-- lazy.nvim resets 'runtimepath', and would lose the parsers of a Neovim that was unpacked into another folder.
local parsers = vim.tbl_map(vim.fs.dirname, vim.api.nvim_get_runtime_file("parser", true))
require("lazy").setup({
  spec = spec,
  dev = { path = %q, patterns = { "" } },
  install = { missing = false },
  performance = { rtp = { paths = parsers } },
})
vim.g.snacks_animate = false
END]]

-- Options: those of `t.start`, a `spec` for this plugin, `has_lspconfig`, and a `recipe` line for the init file.
function M.start(opts)
  for _, name in ipairs({ "LazyVim", "snacks.nvim", "bufferline.nvim", "which-key.nvim", "persistence.nvim" }) do
    t.peer(name)
  end
  local spec = opts.spec or ("{ dir = %q }"):format(t.Editor.root)
  local editor = t.start(vim.tbl_extend("keep", opts, {
    runtime = { t.peer("lazy.nvim") },
    config = { LAZYVIM:format(spec, opts.has_lspconfig == true, vim.env.PEERS), opts.recipe },
    width = 100,
    height = 30,
  }))
  editor:wait("LazyVim's keys", function()
    return editor:get("vim.fn.maparg(' bo') ~= '' and package.loaded['which-key.state'] ~= nil")
  end)
  local absent = editor:lua([[
    local plugins = vim.iter(require("lazy").plugins())
    return plugins:map(function(plugin) return not plugin._.installed and plugin.name or nil end):totable()
  ]])
  t.eq(absent, {})
  -- Under LazyVim's 'splitkeep', the arrival of the tab line scrolls any buffer.
  return editor:cmd("1")
end

-- A `spec` with LazyVim's extra for Markdown and the recipe from the help.
function M.spec_from_help()
  local help = table.concat(vim.fn.readfile(t.Editor.root .. "/doc/md-render.txt"), "\n")
  local recipe = help:match(">lua\n(\treturn {.-)\n<"):gsub('url = "URL"', ("dir = %q"):format(t.Editor.root))
  local extras = '{ import = "lazyvim.plugins.extras.lang.markdown" }, { "markdown-preview.nvim", enabled = false }'
  return ("%s, (function() %s end)()"):format(extras, recipe)
end

return M
