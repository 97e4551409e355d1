---iTerm2's inline images.
---@type md_render.Protocol
return {
  job = "frames",
  can_animate = function()
    return true
  end,
  show = require("md-render._image.pixels").painter("iterm"),
}
