---Adds one rendered line to a builder, on as many rows as the engine wraps it to.
local engine = require("md-render._engine")
local native = require("md-render._native")

local M = {}

---The part of the bytes `first` to `last` that lies in `piece`, as columns of its row.
---@param piece { first: integer, last: integer, col: integer }
---@param first integer
---@param last integer
---@return integer? col
---@return integer? end_col
local function clip(piece, first, last)
  first, last = math.max(first, piece.first), math.min(last < 0 and piece.last or last, piece.last)
  if first < last then
    return piece.col + first - piece.first, piece.col + last - piece.first
  end
end

---@param builder md_render.ContentBuilder
---@param styled md_render.TableCell
---@param indent string
---@param max_width number
---@param bars string What starts the text and is repeated on every row.
---@param marker? string What follows the bars, and the other rows hang under.
function M.add(builder, styled, indent, max_width, bars, marker)
  local text, lead = styled.text, #bars + #(marker or "")
  local hang = bars .. (" "):rep(vim.api.nvim_strwidth(marker or ""))
  local width = engine.count(math.max(2, max_width - vim.api.nvim_strwidth(indent .. hang))) or 2
  for index, bytes in ipairs(native.load().api.wrap(text:sub(lead + 1), width, engine.host())) do
    local first, last = index == 1 and 0 or lead + bytes[1], lead + bytes[2]
    local prefix = index == 1 and indent or indent .. hang
    local pieces = { { first = first, last = last, col = #prefix } }
    if index > 1 then
      table.insert(pieces, { first = 0, last = #bars, col = #indent })
    end
    local spans = {}
    for _, piece in ipairs(pieces) do
      for _, span in ipairs(styled.highlights or {}) do
        local col, end_col = clip(piece, span.col, span.end_col)
        spans[#spans + 1] = col and { col = col, end_col = end_col, hl = span.hl, hl_eol = span.hl_eol }
      end
    end
    for _, link in ipairs(styled.links or {}) do
      local col, end_col = clip(pieces[1], link.col_start, link.col_end)
      if col then
        table.insert(
          builder.link_metadata,
          { line = #builder.lines, col_start = col, col_end = end_col, url = link.url }
        )
      end
    end
    builder:add_line(prefix .. text:sub(first + 1, last), spans)
  end
end

return M
