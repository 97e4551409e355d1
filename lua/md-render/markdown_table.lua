---Pipe tables as data.
local engine = require("md-render._engine")
local native = require("md-render._native")

local M = {}

---@alias md_render.TableCell { text: string, highlights: md_render.Span[], links: md_render.LinkSpan[] }

---@class md_render.ParsedTable
---@field headers md_render.TableCell[]
---@field rows md_render.TableCell[][]
---@field alignments ("left"|"center"|"right")[]
---@field col_widths integer[]
---@field empty_header boolean

---@param lines string[]
---@param repo_base_url? string
---@param autolinks? md_render.Autolink[]
---@return md_render.ParsedTable?
function M.parse(lines, repo_base_url, autolinks)
  local parsing = engine.parse_options({ repo_base_url = repo_base_url, autolinks = autolinks })
  return native
    .load().api
    .parse_table(engine.join(vim.tbl_map(require("md-render._trim").both, lines)), parsing, engine.theme(), engine.host())
end

---@param parsed md_render.ParsedTable
---@param indent? string
---@param max_width? number
---@param expanded? boolean Wrap cells even where `table_overflow` says to cut them.
---@param buf_dir? string
---@return string[] lines
---@return md_render.Span[][] spans
---@return md_render.LinkSpan[][] links
---@return table[] images
---@return integer[] source_rows
function M.render(parsed, indent, max_width, expanded, buf_dir)
  local builder = require("md-render.content_builder").ContentBuilder.new()
  local opts = { indent = indent or "", max_width = max_width or math.huge, buf_dir = buf_dir, source_line_offset = -1 }
  local document = native.load().api.table_document(parsed)
  require("md-render._api.render").append(builder, document, opts, expanded and "wrap" or nil)
  local spans, links = {}, {}
  for index in ipairs(builder.lines) do
    spans[index], links[index] = {}, {}
  end
  for _, row in ipairs(builder.highlights) do
    spans[row.line + 1] = row.groups
  end
  for _, link in ipairs(builder.link_metadata) do
    table.insert(links[assert(link.line) + 1], link)
    link.line = nil
  end
  for _, image in ipairs(builder.image_placements) do
    image.resolved, image.line_offset, image.path, image.line = image.path, image.line, nil, nil
  end
  return builder.lines, spans, links, builder.image_placements, builder.source_line_map
end

return M
