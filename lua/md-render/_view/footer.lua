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
  local chunks =
    { { filled, "MdRenderFooterBar" }, { ("─"):rep(cells - math.ceil(halves / 2)), "MdRenderFooterBarEmpty" } }
  return vim.tbl_filter(function(chunk)
    return chunk[1] ~= ""
  end, chunks)
end

---@param parts md_render.Segment[][]
---@return md_render.Segment[] chunks
---@return integer cells
local function join(parts)
  local chunks, cells = {}, 0
  for _, part in ipairs(parts) do
    if #part > 0 then
      chunks[#chunks + 1] = { #chunks == 0 and " " or "  ", "MdRenderFooter" }
      vim.list_extend(chunks, part)
    end
  end
  chunks[#chunks + 1] = #chunks > 0 and { " ", "MdRenderFooter" } or nil
  for _, chunk in ipairs(chunks) do
    cells = cells + vim.api.nvim_strwidth(chunk[1])
  end
  return chunks, cells
end

---As much of the footer as fits in `width`.
---@param info { name?: string, line?: integer, total?: integer }
---@param width integer
---@return md_render.Segment[]
function M.chunks(info, width)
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
    local chunks, cells = join(parts)
    if cells <= width then
      return chunks
    end
  end
  return {}
end

---@param win integer
---@param chunks md_render.Segment[]
---@param position? "left"|"center"|"right"
function M.set(win, chunks, position)
  if vim.api.nvim_win_is_valid(win) and vim.api.nvim_win_get_config(win).relative ~= "" then
    vim.api.nvim_win_set_config(
      win,
      #chunks > 0 and { footer = chunks, footer_pos = position or "right" } or { footer = "" }
    )
  end
end

return M
