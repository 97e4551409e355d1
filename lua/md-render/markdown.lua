---Markdown a line at a time.
local engine = require("md-render._engine")
local native = require("md-render._native")

local M = {}

---@param text string
---@param repo_base_url? string
---@param autolinks? md_render.Autolink[]
---@param ref_links? table<string, string>
---@param footnote_map? table<string, integer>
---@return any
function M._render(text, repo_base_url, autolinks, ref_links, footnote_map)
  local parsing =
    { repo_base_url = repo_base_url, autolinks = autolinks, ref_links = ref_links, footnote_map = footnote_map }
  return native.load().api.render_line(text, engine.parse_options(parsing), engine.theme(), engine.host())
end

---@param text string One line, with its block marker.
---@param repo_base_url? string
---@param autolinks? md_render.Autolink[]
---@param ref_links? table<string, string> From `parse_reference_links`.
---@param footnote_map? table<string, integer> From `parse_footnotes`.
---@return string text
---@return md_render.Span[] spans
---@return md_render.LinkSpan[] links
---@return "heading"|"blockquote"|nil kind
---@return string? list_marker
---@return string? callout_style
---@return "+"|"-"|nil fold_sign
---@return string? heading_text
function M.render(text, repo_base_url, autolinks, ref_links, footnote_map)
  local line = M._render(text, repo_base_url, autolinks, ref_links, footnote_map)
  local styled = line.styled
  return styled.text,
    styled.highlights,
    styled.links,
    line.kind,
    line.list_marker,
    line.callout_style,
    line.fold_sign,
    line.heading_text
end

---The anchor that GitHub gives a heading.
---@param text string
---@return string
function M.heading_slug(text)
  return native.load().parse("# " .. text):outline()[1].slug
end

---@param lines string[]
---@return { label: string, text: string }[] definitions
---@return table<string, integer> footnote_map
function M.parse_footnotes(lines)
  local definitions, numbers = native.load().api.footnotes(engine.join(lines)), {}
  for number, definition in ipairs(definitions) do
    numbers[definition.label] = number
  end
  return definitions, numbers
end

---@param lines string[]
---@return table<string, string> ref_links By lower-case label.
function M.parse_reference_links(lines)
  return native.load().api.link_definitions(engine.join(lines))
end

---@param lines string[]
---@return string[]
function M.renumber_ordered_lists(lines)
  return native.load().api.renumbered(engine.join(lines))
end

---@param line string
---@return string? marker One of `-`, `*`, `+`, `.` and `)`.
function M.list_marker_type(line)
  return native.load().api.list_marker_type(line)
end

return M
