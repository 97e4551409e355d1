---Sixel. The terminal cannot scale it, and frames would be too slow, so a moving picture stands still.
---@type md_render.Protocol
return {
  job = "frames",
  can_animate = function()
    return false
  end,
  show = require("md-render._image.pixels").painter("sixel"),
}
