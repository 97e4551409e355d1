---`:Telescope md_render <builtin> [args]` runs a builtin picker with md-render's previewer.

---@param name string
---@return fun(opts?: table)
local function with_previewer(_, name)
  return function(opts)
    local builtin = require("telescope.builtin")[name == "md_render" and "find_files" or name]
    if not builtin then
      return vim.notify(("md-render: telescope has no picker `%s`"):format(name), vim.log.levels.ERROR)
    end
    builtin(vim.tbl_extend("force", opts or {}, { previewer = require("md-render.telescope").previewer() }))
  end
end

-- The type checker would take this for `md-render.telescope`.
---@diagnostic disable-next-line: undefined-field
return require("telescope").register_extension({ exports = setmetatable({}, { __index = with_previewer }) })
