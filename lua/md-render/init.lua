---The public entry point. Modules and functions whose names start with `_` are private.
---@class md_render
---@field ContentBuilder md_render.ContentBuilder
---@field Markdown table
---@field MarkdownTable table
---@field FloatWin md_render.FloatWin
---@field TabWin md_render.TabWin
---@field display_utils table
---@field preview md_render.preview
local M = {}

---Optional: `vim.g.md_render` takes the same options.
---@param opts? md_render.Options
function M.setup(opts)
  local config = require("md-render._config")
  config.set(opts)
  for _, buf in
    ipairs((#config.get().inline.filetypes > 0 or config.get().completion) and vim.api.nvim_list_bufs() or {})
  do
    require("md-render._filetype")(buf)
  end
end

---Whether buffers get the inline view, by `set_inline` or else by the `inline.filetypes` option.
---@return boolean
function M.get_inline()
  return require("md-render._inline.switching").is_on_for_all()
end

---Switches the inline view in all buffers, present and future.
---@param is_on boolean
function M.set_inline(is_on)
  require("md-render._command").run({ "inline", is_on and "on" or "off", "all" }, {})
end

---As `:MdRender build`, for the hooks of plugin managers, which can run before the command exists.
function M.build()
  require("md-render._notify").attempt(require("md-render._build").start)
end

---Defines the highlight groups. The views do so themselves.
function M.setup_highlights()
  local groups = require("md-render._colours.groups")
  groups.hold(groups.OTHER_PLUGINS)
end

---Renders Markdown into a scratch buffer, with links, folds and pictures.
---@param buf integer
---@param text string|string[]
---@param opts? md_render.RenderOptions
---@return md_render.Handle
function M.render(buf, text, opts)
  return require("md-render._views.embedded").open(buf, text, opts or {})
end

---Shows the language servers' hover. A second call moves into it.
---@param opts? md_render.HoverOptions
function M.hover(opts)
  require("md-render._notify").attempt(require("md-render._build.when_loaded"), function()
    require("md-render._views.hover").show(opts or {})
  end)
end

---Scrolls the float of `hover` from outside it.
---@param rows integer Down; up if it is negative.
---@return boolean is_shown False if there is none, so that a mapping can fall back.
function M.scroll_hover(rows)
  vim.validate("rows", rows, "number")
  return require("md-render._views.hover").scroll(math.floor(rows))
end

local modules = {
  Markdown = "md-render.markdown",
  MarkdownTable = "md-render.markdown_table",
  FloatWin = "md-render.float_win",
  TabWin = "md-render.tab_win",
  display_utils = "md-render.display_utils",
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
