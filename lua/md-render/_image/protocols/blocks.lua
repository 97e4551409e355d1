---Pictures made of `▀`, two pixels to a cell.

---Neovim has 20,000 highlight groups and never frees one, so a fixed number are used again and again.
local MOST_GROUPS = 8000
local TRANSPARENT = -1

---@alias md_render.Mosaic { rows: md_render.Segment[][], groups: table<number, string> }

---@type string[]
local free_groups = {}
local group_count = 0

---@param groups table<number, string>
---@param fg integer
---@param bg integer
---@return string?
local function group_for(groups, fg, bg)
  local pair = fg * 0x2000000 + bg
  if not groups[pair] and #free_groups == 0 and group_count < MOST_GROUPS then
    group_count = group_count + 1
    free_groups[1] = "_MdRenderBlock" .. group_count
  end
  if not groups[pair] and #free_groups > 0 then
    groups[pair] = table.remove(free_groups) --[[@as string]]
    vim.api.nvim_set_hl(0, groups[pair], { fg = fg, bg = bg ~= TRANSPARENT and bg or nil })
  end
  return groups[pair]
end

---@param pixels integer[][]
---@return md_render.Mosaic
local function compose(pixels)
  local mosaic = { rows = {}, groups = {} }
  for row = 1, #pixels / 2 do
    local segments = {}
    for col, upper in ipairs(pixels[2 * row - 1]) do
      local block, fg, bg = "▀", upper, pixels[2 * row][col]
      if upper == TRANSPARENT then
        block, fg, bg = "▄", bg, upper
      end
      local group = fg ~= TRANSPARENT and group_for(mosaic.groups, fg, bg)
      segments[col] = group and { block, group } or { " ", "" }
    end
    mosaic.rows[row] = segments
  end
  return mosaic
end

---@type md_render.Protocol
return {
  job = "blocks",
  can_animate = function()
    return false
  end,
  send = function(frame)
    frame.mosaic = compose(frame.pixels or {})
    return true
  end,
  drop = function(frame)
    vim.list_extend(free_groups, vim.tbl_values(assert(frame.mosaic).groups))
  end,
  segments = function(frame, row)
    return assert(frame.mosaic).rows[row]
  end,
}
