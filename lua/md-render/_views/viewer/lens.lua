---Which part of a picture the viewer shows, and how large.

local MOST_ZOOM = 16

---@alias md_render.Pixels { x: number, y: number }

---@class md_render.Lens
---@field zoom number Pixels of the screen for each of the picture.
---@field private size md_render.Pixels Of the picture.
---@field private centre md_render.Pixels The point of the picture that is in the middle of the screen.
---@field private least_opening_zoom number
---@field private opening_centre md_render.Pixels
---@field private screen md_render.Area
local Lens = {}
Lens.__index = Lens

---It opens on the whole picture, unless that would be smaller than `least_zoom`.
---@param size md_render.Pixels
---@param least_zoom number
---@param centre md_render.Pixels
---@param screen md_render.Area
---@return md_render.Lens
function Lens.new(size, least_zoom, centre, screen)
  local fields = { size = size, least_opening_zoom = least_zoom, opening_centre = centre, screen = screen }
  local self = setmetatable(fields, Lens) --[[@as md_render.Lens]]
  self:reset()
  return self
end

---@return md_render.Pixels
function Lens:screen_pixels()
  return { x = self.screen.cols * self.screen.cell_width, y = self.screen.rows * self.screen.cell_height }
end

---@private
---@return number
function Lens:fitting_zoom()
  local screen = self:screen_pixels()
  return math.min(screen.x / self.size.x, screen.y / self.size.y)
end

---No edge of the picture comes further in than that of the screen.
---@private
function Lens:keep_on_picture()
  local screen = self:screen_pixels()
  for _, axis in ipairs({ "x", "y" }) do
    local half = math.min(screen[axis] / self.zoom, self.size[axis]) / 2
    self.centre[axis] = math.max(half, math.min(self.size[axis] - half, self.centre[axis]))
  end
end

function Lens:reset()
  self.zoom = math.max(self:fitting_zoom(), self.least_opening_zoom)
  self.centre = vim.deepcopy(self.opening_centre)
  self:keep_on_picture()
end

---A picture that has just filled the screen goes on doing so.
---@param screen md_render.Area
function Lens:resize(screen)
  local was_fitting = self.zoom == self:fitting_zoom()
  self.screen = screen
  self.zoom = was_fitting and self:fitting_zoom() or self.zoom
  self:keep_on_picture()
end

---@param factor number
---@param fixed? md_render.Pixels The point that stays where it is, from the middle of the screen.
function Lens:zoom_by(factor, fixed)
  local old = self.zoom
  local fitting = self:fitting_zoom()
  self.zoom = math.max(math.min(fitting, 1), math.min(old * factor, math.max(MOST_ZOOM, 4 * fitting)))
  fixed = fixed or { x = 0, y = 0 }
  self.centre.x = self.centre.x + fixed.x / old - fixed.x / self.zoom
  self.centre.y = self.centre.y + fixed.y / old - fixed.y / self.zoom
  self:keep_on_picture()
end

---@param by md_render.Pixels Of the screen.
function Lens:pan(by)
  self.centre.x = self.centre.x + by.x / self.zoom
  self.centre.y = self.centre.y + by.y / self.zoom
  self:keep_on_picture()
end

---The cells that the picture takes, and the part of it that is in them unless that is all.
---@return integer cols
---@return integer rows
---@return md_render.Detail? detail
function Lens:view()
  local screen = self.screen
  local width = math.max(1, math.floor(self.size.x * self.zoom + 0.5))
  local height = math.max(1, math.floor(self.size.y * self.zoom + 0.5))
  local cols = math.ceil(width / screen.cell_width)
  local rows = math.ceil(height / screen.cell_height)
  if cols <= screen.cols and rows <= screen.rows then
    return cols, rows, nil
  end
  local pixels = self:screen_pixels()
  return math.min(cols, screen.cols),
    math.min(rows, screen.rows),
    {
      width = width,
      height = height,
      left = math.floor(math.max(0, math.min(self.centre.x * self.zoom - pixels.x / 2, width - pixels.x))),
      top = math.floor(math.max(0, math.min(self.centre.y * self.zoom - pixels.y / 2, height - pixels.y))),
    }
end

---An arrow for each way in which there is more of the picture.
---@return string
function Lens:more()
  local _, _, detail = self:view()
  if not detail then
    return ""
  end
  local pixels = self:screen_pixels()
  return (detail.left > 0 and "←" or "")
    .. (detail.top > 0 and "↑" or "")
    .. (detail.top + pixels.y + 1 < detail.height and "↓" or "")
    .. (detail.left + pixels.x + 1 < detail.width and "→" or "")
end

return Lens
