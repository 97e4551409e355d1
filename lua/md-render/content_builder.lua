---Builds content tables from Markdown and from hand-made rows.
local render = require("md-render._api.render")

local function rows()
  return require("md-render._api.rows")
end

---@alias md_render.Span { col: integer, end_col: integer, hl: string, hl_eol?: boolean }
---@alias md_render.LinkSpan { line?: integer, col_start: integer, col_end: integer, url: string }

---Rows and byte columns count from 0; `:help md-render-content` has the details.
---@class md_render.Content
---@field lines string[]
---@field highlights { line: integer, groups: md_render.Span[] }[]
---@field link_metadata md_render.LinkSpan[]
---@field code_blocks { language: string, start_line: integer, end_line: integer, prefix_len: integer?, source_lines: string[]? }[]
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

---@param label string
---@param value string
---@param value_hl? string
function ContentBuilder:add_labeled(label, value, value_hl)
  local text = ("%s: %s"):format(label, value)
  self:add_line(text, {
    { col = 0, end_col = #label + 1, hl = "Comment" },
    { col = #label + 2, end_col = #text, hl = value_hl or "Normal" },
  })
end

---@param lines string[]
---@param opts? md_render.DocumentOptions
function ContentBuilder:render_document(lines, opts)
  render.append(self, render.parse(lines, opts or {}, false), opts or {})
end

---@param table_lines string[]
---@param indent string
---@param max_width number
---@param repo_base_url? string
---@param autolinks? md_render.Autolink[]
---@param expanded? boolean Wrap cells even where `table_overflow` says to cut them.
---@param buf_dir? string
---@param per_row_source? boolean Each row maps to its own line, counted from the current source line.
function ContentBuilder:add_table(
  table_lines,
  indent,
  max_width,
  repo_base_url,
  autolinks,
  expanded,
  buf_dir,
  per_row_source
)
  local first_row, regions, line = #self.lines + 1, #self.expandable_regions, self._source_line
  local opts =
    { indent = indent, max_width = max_width, repo_base_url = repo_base_url, autolinks = autolinks, buf_dir = buf_dir }
  local lines = vim.tbl_map(require("md-render._trim").both, table_lines)
  render.append(self, render.parse(lines, opts, false), opts, expanded and "wrap" or nil)
  for row = first_row, #self.lines do
    self.source_line_map[row] = line + (per_row_source and self.source_line_map[row] - 1 or 0)
  end
  for index = #self.expandable_regions, regions + 1, -1 do
    self.expandable_regions[index] = nil
  end
  self._source_line = line
end

---Also takes `(text, indent, repo_base_url, autolinks, ref_links, footnote_map)` with a line of Markdown.
---@param text string From `Markdown.render`, as are the spans and links.
---@param spans md_render.Span[]|string
function ContentBuilder:add_simple_markdown(text, spans, ...)
  if type(spans) == "string" then
    self:add_markdown_line(text, spans, math.huge, ...)
  else
    local links, indent = ...
    rows().add(self, { text = text, highlights = spans, links = links }, indent or "", math.huge, "")
  end
end

---Also takes the arguments of `add_markdown_line`.
---@param text string From `Markdown.render`, as are the spans and links.
---@param spans md_render.Span[]|string
function ContentBuilder:add_wrapped_markdown(text, spans, ...)
  if type(spans) == "string" then
    self:add_markdown_line(text, spans, ...)
  else
    local links, indent, max_width, quote_prefix, list_marker = ...
    rows().add(
      self,
      { text = text, highlights = spans, links = links },
      indent,
      max_width,
      quote_prefix or "",
      list_marker
    )
  end
end

---@param text string One line of Markdown.
---@param indent string
---@param max_width number
---@param ... any `repo_base_url`, `autolinks`, `ref_links` and `footnote_map`, as for `Markdown.render`.
---@return string? callout_style
---@return string? fold_sign
function ContentBuilder:add_markdown_line(text, indent, max_width, ...)
  local markdown, row, links = require("md-render.markdown"), #self.lines, #self.link_metadata
  local line = markdown._render(text, ...)
  rows().add(self, line.styled, indent, max_width, line.quote_prefix, line.list_marker)
  if line.heading_text then
    local slug = markdown.heading_slug(line.heading_text)
    self.heading_anchors[slug] = self.heading_anchors[slug] or row
  end
  for index = links + 1, #self.link_metadata do
    local link = self.link_metadata[index]
    local anchor, count = link.url:gsub("^#footnote%-def%-", "footnote-ref-")
    if count > 0 then
      self.footnote_anchors[anchor] = self.footnote_anchors[anchor] or link.line or row
    end
  end
  return line.callout_style, line.fold_sign
end

return { ContentBuilder = ContentBuilder }
