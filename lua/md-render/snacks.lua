---A preview function for the pickers of snacks.nvim.
local M = {}

---@param opts? { namespace?: string }
---@return fun(ctx: table): any
function M.preview(opts)
  local picker = require("md-render._picker")
  local namespace, show = opts and opts.namespace or "md_render_snacks", picker.previewer()
  return function(ctx)
    local snacks = rawget(_G, "Snacks")
    local path = snacks.picker.util.path(ctx.item)
    show(nil)
    if not picker.can_show(path, ctx.item.buf) then
      return snacks.picker.preview.file(ctx)
    end
    ctx.preview:reset()
    local buf = ctx.preview:scratch()
    ctx.preview:set_title(ctx.item.preview_title or ctx.item.title or vim.fs.basename(path))
    show({
      win = ctx.win,
      buf = buf,
      path = path,
      source = ctx.item.buf,
      line = ctx.item.pos and ctx.item.pos[1],
      pattern = ctx.item.search and picker.pattern_of(ctx.item.search),
      namespace = namespace,
      line_group = "Visual",
    })
  end
end

return M
