---kitty's Unicode placeholders: cells whose colour names an image, and which move with the text.
local kitty = require("md-render._image.kitty")
local sequences = require("md-render._native").load().sequences
local terminal = require("md-render._image.terminal")

local PALETTE_LEVELS = { 0, 95, 135, 175, 215, 255 }

---The colour that becomes this number when tmux rounds it to 256 colours.
---@param number integer From 16 to 231.
---@return integer
local function palette_colour(number)
  local colour = 0
  for _, step in ipairs({ 36, 6, 1 }) do
    colour = colour * 0x100 + (PALETTE_LEVELS[math.floor((number - 16) / step) % 6 + 1] or 0)
  end
  return colour
end

---@type md_render.Protocol
return {
  job = "frames",
  -- Without true colour there are too few ids for frames.
  can_animate = terminal.has_true_colour,
  send = function(frame, area)
    local id = kitty.upload(frame, area)
    if id then
      local is_small = id <= 255
      frame.group = "_MdRenderImage" .. id
      -- 'winblend' would mix the colour, and so change the id.
      local look = { fg = is_small and palette_colour(id) or id, ctermfg = is_small and id or nil, blend = 0 }
      vim.api.nvim_set_hl(0, frame.group, vim.tbl_extend("error", look, { nocombine = true }))
    end
    return id ~= nil
  end,
  drop = kitty.free,
  segments = function(frame, row, area)
    return { { sequences.placeholders(row - 1, area.cols), frame.group or "" } }
  end,
}
