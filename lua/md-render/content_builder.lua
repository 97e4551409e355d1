---Builds content tables from Markdown and from hand-made rows.
local engine = require("md-render._engine")
local native = require("md-render._native")

---@alias md_render.Span { col: integer, end_col: integer, hl: string, hl_eol?: boolean }
---@alias md_render.LinkSpan { line?: integer, col_start: integer, col_end: integer, url: string }

---Rows and byte columns count from 0; `:help md-render-content` has the details.
---@class md_render.Content
---@field lines string[]
---@field highlights { line: integer, groups: md_render.Span[] }[]
---@field link_metadata md_render.LinkSpan[]
---@field code_blocks table[]
---@field callout_folds { header_line: integer, source_line: integer, collapsed: boolean }[]
---@field expandable_regions { start_line: integer, end_line: integer, block_id: integer, expanded: boolean }[]
---@field image_placements table[]
---@field heading_anchors table<string, integer>
---@field footnote_anchors table<string, integer>
---@field source_line_map integer[]
---@field title_line? integer
---@field title_text? string
---@field close_line_idx? integer

---@class md_render.DocumentOptions
---@field max_width? number
---@field indent? string
---@field max_lines? number
---@field repo_base_url? string
---@field autolinks? md_render.Autolink[]
---@field fold_state? table<integer, boolean>
---@field expand_state? table<integer, boolean>
---@field source_line_offset? integer
---@field buf_dir? string

local FIELDS = {
  "lines",
  "highlights",
  "link_metadata",
  "code_blocks",
  "callout_folds",
  "expandable_regions",
  "image_placements",
  "heading_anchors",
  "footnote_anchors",
  "source_line_map",
}

---@class md_render.ContentBuilder: md_render.Content
---@field private _source_line integer
local ContentBuilder = {}
ContentBuilder.__index = ContentBuilder

---@return md_render.ContentBuilder
function ContentBuilder.new()
  local builder = { _source_line = 0 }
  for _, field in ipairs(FIELDS) do
    builder[field] = {}
  end
  return setmetatable(builder, ContentBuilder)
end

---@return md_render.Content
function ContentBuilder:result()
  local content = {}
  for _, field in ipairs(FIELDS) do
    content[field] = self[field]
  end
  return content --[[@as md_render.Content]]
end

---@param line integer The `source_line_map` value of the rows that follow.
function ContentBuilder:set_source_line(line)
  self._source_line = line
end

---@param text string
---@param spans? md_render.Span[]
function ContentBuilder:add_line(text, spans)
  local row = #self.lines
  self.lines[row + 1] = text
  self.source_line_map[row + 1] = self._source_line
  if spans and #spans > 0 then
    table.insert(self.highlights, { line = row, groups = spans })
  end
end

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
---@param parsing table Fields of the core's `ParseOptions`.
function ContentBuilder:_render(lines, opts, parsing)
  parsing.repo_base_url, parsing.autolinks = opts.repo_base_url, opts.autolinks
  local indent = opts.indent or "  "
  local layout = engine.layout_options({ width = opts.max_width or 80, indent = indent, long_code_rows = true })
  local document = native.load().parse(engine.join(lines), engine.parse_options(parsing))
  local page = native.load().layout(document, layout, engine.host())
  local state =
    { fold_state = opts.fold_state, expand_state = opts.expand_state, max_lines = engine.count(opts.max_lines) }
  local spans, is_truncated = page:append_content(self, state, opts.source_line_offset or 0)
  unflatten(spans, self.highlights)
  page:free()
  document:free()
  self._source_line = self.source_line_map[#self.lines] or self._source_line
  if is_truncated then
    self:add_line(indent .. "... (truncated)", { { col = 0, end_col = -1, hl = "Comment" } })
  end
end

---@param lines string[]
---@param opts? md_render.DocumentOptions
function ContentBuilder:render_document(lines, opts)
  self:_render(lines, opts or {}, { no_front_matter = true })
end

return { ContentBuilder = ContentBuilder }
