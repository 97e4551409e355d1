---Adds one rendered line to a builder, on as many rows as the engine wraps it to.
local engine = require("md-render._engine")
local native = require("md-render._native")

local M = {}

---@param builder md_render.ContentBuilder
---@param styled md_render.TableCell
---@param indent string
---@param max_width number
---@param bars string What starts the text and is repeated on every row.
---@param marker? string What follows the bars, and the other rows hang under.
function M.add(builder, styled, indent, max_width, bars, marker)
  local spans, links = styled.highlights or {}, styled.links or {}
  local span_cols = vim.tbl_map(function(span)
    return { span.col, span.end_col }
  end, spans)
  local link_cols = vim.tbl_map(function(link)
    return { link.col_start, link.col_end }
  end, links)
  local hanging, width = { indent = indent, bars = bars, marker = marker or "" }, engine.count(max_width)
  local rows = native.load().api.hanging_rows(styled.text, hanging, span_cols, link_cols, width, engine.host())
  for _, row in ipairs(rows) do
    for _, part in ipairs(row.links) do
      local link = { line = #builder.lines, col_start = part.col, col_end = part.end_col, url = links[part.index].url }
      table.insert(builder.link_metadata, link)
    end
    local row_spans = vim.tbl_map(function(part)
      return { col = part.col, end_col = part.end_col, hl = spans[part.index].hl, hl_eol = spans[part.index].hl_eol }
    end, row.spans)
    builder:add_line(row.prefix .. styled.text:sub(row.bytes[1] + 1, row.bytes[2]), row_spans)
  end
end

return M
