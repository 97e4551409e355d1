---kitty's placements at screen positions, for terminals without placeholders. They are cropped and moved by hand.
local kitty = require("md-render._image.kitty")
local parts = require("md-render._image.parts")
local screen = require("md-render._ui.screen")
local sequences = require("md-render._native").load().sequences

---@type { id: integer, upload: integer?, bytes: string }[]
local placed = {}
---@type md_render.Shown[]
local wanted = {}
---After a new upload, the same id stands for an image that has no placement yet.
---@type table<integer, integer?>
local uploads = {}
local clears = screen.clears

---@param part md_render.Part
---@param number integer
---@return { id: integer, upload: integer?, bytes: string }?
local function placement(part, number)
  local frame, area = part.picture.frame, part.picture.area
  if frame and frame.id then
    local across, down = (frame.width or 0) / area.cols, (frame.height or 0) / area.rows
    local at = { id = frame.id, number = number, cols = part.cols, rows = part.rows }
    at.x, at.width = math.floor(part.left * across), math.floor(part.cols * across)
    at.y, at.height = math.floor(part.top * down), math.floor(part.rows * down)
    return { id = frame.id, upload = uploads[frame.id], bytes = sequences.at(part.row, part.col, sequences.place(at)) }
  end
end

local apply_soon = screen.after_drawing(function()
  if clears ~= screen.clears then
    -- Clearing the screen frees the images too.
    clears = screen.clears
    require("md-render._image.memory").drop_all()
  end
  local now = {}
  for _, part in ipairs(parts.of(wanted)) do
    part.picture:send()
    now[#now + 1] = placement(part, #now + 1)
  end
  -- The new ones first, so that an animation never shows a gap.
  for number, at in ipairs(now) do
    if not vim.deep_equal(at, placed[number]) then
      kitty.send({ at.bytes })
    end
  end
  for number, old in ipairs(placed) do
    if not now[number] or now[number].id ~= old.id then
      kitty.send({ sequences.unplace(old.id, number) })
    end
  end
  placed = now
end)

---@type md_render.Protocol
return {
  job = "frames",
  can_animate = function()
    return true
  end,
  send = function(frame)
    local id = kitty.upload(frame)
    if id then
      uploads[id] = (uploads[id] or 0) + 1
    end
    return id ~= nil
  end,
  drop = kitty.free,
  show = function(shown)
    wanted = shown
    if #shown > 0 or #placed > 0 then
      apply_soon()
    end
  end,
}
