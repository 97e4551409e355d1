---The public entry point. Modules and functions whose names start with `_` are private.
---@class md_render
---@field ContentBuilder md_render.ContentBuilder
---@field preview md_render.preview
local M = {}

---Optional: `vim.g.md_render` takes the same options.
---@param opts? md_render.Options
function M.setup(opts)
  require("md-render._config").set(opts)
end

---Defines the highlight groups. The views do so themselves.
function M.setup_highlights()
  require("md-render._colours.groups").define()
end

local modules = {
  preview = "md-render.preview",
}

return setmetatable(M, {
  __index = function(_, name)
    if name == "ContentBuilder" then
      return require("md-render.content_builder").ContentBuilder
    end
    return modules[name] and require(modules[name])
  end,
})
