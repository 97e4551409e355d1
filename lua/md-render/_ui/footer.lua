---The footer of a float: file name, position and a progress bar.
local M = {}

local BAR_CELLS, SHORT_BAR_CELLS = 10, 4

---@alias md_render.Segment [string, string] Text and highlight group.

---@param share number
---@param cells integer
---@return md_render.Segment[]
local function bar(share, cells)
  local halves = math.floor(share * cells * 2 + 0.5)
  local filled = ("━"):rep(math.floor(halves / 2)) .. ("╾"):rep(halves % 2)
  local segments =
    { { filled, "MdRenderFooterBar" }, { ("─"):rep(cells - math.ceil(halves / 2)), "MdRenderFooterBarEmpty" } }
  return vim.tbl_filter(function(segment)
    return segment[1] ~= ""
  end, segments)
end

---@param parts md_render.Segment[][]
---@return md_render.Segment[] segments
---@return integer cells
local function join(parts)
  local segments, cells = {}, 0
  for _, part in ipairs(parts) do
    if #part > 0 then
      segments[#segments + 1] = { #segments == 0 and " " or "  ", "MdRenderFooter" }
      vim.list_extend(segments, part)
    end
  end
  segments[#segments + 1] = #segments > 0 and { " ", "MdRenderFooter" } or nil
  for _, segment in ipairs(segments) do
    cells = cells + vim.api.nvim_strwidth(segment[1])
  end
  return segments, cells
end

---As much of the footer as fits in `width`.
---@param info { name?: string, line?: integer, total?: integer }
---@param width integer
---@return md_render.Segment[]
function M.segments(info, width)
  local name = info.name and info.name ~= "" and { { vim.fn.strtrans(info.name), "MdRenderFooterName" } } or {}
  local candidates = {}
  if info.line and info.total and info.total > 0 then
    local line = math.max(1, math.min(info.line, info.total))
    local position = { { ("%" .. #tostring(info.total) .. "d/%d"):format(line, info.total), "MdRenderFooter" } }
    local share = info.total > 1 and (line - 1) / (info.total - 1) or 1
    for cells = BAR_CELLS, SHORT_BAR_CELLS, -1 do
      candidates[#candidates + 1] = { name, position, bar(share, cells) }
    end
    candidates[#candidates + 1] = { name, position }
  end
  candidates[#candidates + 1] = { name }
  for _, parts in ipairs(candidates) do
    local segments, cells = join(parts)
    if cells <= width then
      return segments
    end
  end
  return {}
end

---@param win integer
---@param segments md_render.Segment[]
---@param position? "left"|"center"|"right"
function M.set(win, segments, position)
  if vim.api.nvim_win_is_valid(win) and vim.api.nvim_win_get_config(win).relative ~= "" then
    vim.api.nvim_win_set_config(
      win,
      #segments > 0 and { footer = segments, footer_pos = position or "right" } or { footer = "" }
    )
  end
end

return M
