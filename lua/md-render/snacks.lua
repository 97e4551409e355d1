---A preview function for the pickers of snacks.nvim.
local M = {}

---@param ctx table
---@param line string
---@return [integer, integer][]
local function matches(ctx, line)
  local item, search = ctx.item, vim.tbl_get(ctx.preview, "filter", "search") or ""
  if item.positions then
    return vim.tbl_map(function(position)
      return { position - 1, position }
    end, item.positions)
  elseif item.pos and item.end_pos then
    return { { item.pos[2], item.end_pos[1] == item.pos[1] and item.end_pos[2] or #line } }
  end
  return item.pos and search ~= "" and require("md-render._views.picker").match_at(line, item.pos[2], search) or {}
end

---@param opts? { namespace?: string }
---@return fun(ctx: table): any
function M.preview(opts)
  local picker = require("md-render._views.picker")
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
      matches = function(line)
        return matches(ctx, line)
      end,
      match_group = "SnacksPickerSearch",
      namespace = namespace,
      line_group = "Visual",
    })
  end
end

return M
