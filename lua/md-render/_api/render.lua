---Lays a document out into a content table.
local engine = require("md-render._engine")
local native = require("md-render._native")

local M = {}

---@param spans md_render.FlatSpans
---@param highlights table[]
local function unflatten(spans, highlights)
  local numbers, last, row = spans.numbers, #highlights, -1
  for index = 1, #numbers, 4 do
    local span = { col = numbers[index + 1], end_col = numbers[index + 2], hl = spans.groups[numbers[index + 3]] }
    if numbers[index] == row then
      local groups = highlights[last].groups
      groups[#groups + 1] = span
    else
      row, last = numbers[index], last + 1
      highlights[last] = { line = row, groups = { span } }
    end
  end
end

---@param lines string[]
---@param opts md_render.DocumentOptions
---@param has_front_matter boolean
---@return md_render.Document
function M.parse(lines, opts, has_front_matter)
  local parsing =
    { repo_base_url = opts.repo_base_url, autolinks = opts.autolinks, no_front_matter = not has_front_matter }
  local document = native.load().parse(engine.join(lines), engine.parse_options(parsing))
  if opts.buf_dir and document:embeds_notes() then
    require("md-render._notes").new():fill(document, opts.buf_dir .. "/[No Name]", false)
  end
  return document
end

---Appends `document` to `builder`, and frees it.
---@param builder md_render.ContentBuilder
---@param document md_render.Document
---@param opts md_render.DocumentOptions
---@param table_overflow? string
function M.append(builder, document, opts, table_overflow)
  local indent, base = opts.indent or "  ", #builder.lines
  local layout =
    { width = opts.max_width or 80, indent = indent, long_code_rows = true, table_overflow = table_overflow }
  local page = native.load().layout(document, engine.layout_options(layout), engine.host())
  page:apply_states({ fold_state = opts.fold_state, expand_state = opts.expand_state })
  local has_pictures = #page:pictures(0, page:row_count()) > 0
  local placements = has_pictures and require("md-render._api.placements").reserve(page, opts.buf_dir) or {}
  local spans, is_truncated = page:append_content(builder, engine.count(opts.max_lines), opts.source_line_offset or 0)
  page:free()
  document:free()
  unflatten(spans, builder.highlights)
  for _, placement in ipairs(placements) do
    placement.line = base + placement.line
    builder.image_placements[#builder.image_placements + 1] = placement.line < #builder.lines and placement or nil
  end
  if #builder.lines > base then
    builder:set_source_line(builder.source_line_map[#builder.lines])
  end
  if is_truncated then
    builder:add_line(indent .. "... (truncated)", { { col = 0, end_col = -1, hl = "Comment" } })
  end
end

return M
