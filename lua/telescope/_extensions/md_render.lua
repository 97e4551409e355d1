---`:Telescope md_render <builtin> [args]` runs a builtin picker with md-render's previewer.

---Builtins that list no files, and keep the previewers they have.
local OTHERS = {
  "autocommands",
  "builtin",
  "colorscheme",
  "git_bcommits",
  "git_bcommits_range",
  "git_branches",
  "git_commits",
  "git_stash",
  "highlights",
  "man_pages",
  "pickers",
}

---@param name string
---@return fun(opts?: table)
local function with_previewer(_, name)
  return function(opts)
    local builtin = require("telescope.builtin")[name == "md_render" and "find_files" or name]
    if not builtin then
      return vim.notify(("md-render: telescope has no picker `%s`"):format(name), vim.log.levels.ERROR)
    end
    opts = vim.tbl_extend("force", {}, opts or {})
    if not vim.list_contains(OTHERS, name) then
      local configured = vim.tbl_get(require("telescope.config"), "pickers", name) or {}
      opts.previewer = require("md-render.telescope").previewer(vim.tbl_extend("force", configured, opts))
    end
    builtin(opts)
  end
end

-- The type checker would take this for `md-render.telescope`.
---@diagnostic disable-next-line: undefined-field
return require("telescope").register_extension({ exports = setmetatable({}, { __index = with_previewer }) })
