---One picture at one size, ready to be drawn: frames in the terminal, or rows of half blocks.
local blocks = require("md-render._image.blocks")
local config = require("md-render._config")
local helper = require("md-render._image.helper")
local kitty = require("md-render._image.kitty")
local terminal = require("md-render._image.terminal")

---@alias md_render.Frame { file: string, delay_ms: integer, id?: integer, group?: string, height_px?: number }
---@alias md_render.Shown { win: integer, buf: integer, slot: md_render.Slot, picture: md_render.ScaledPicture, repaint?: function }

---@class md_render.ScaledPicture
---@field round integer When it was last near the screen.
---@field buffers table<integer, true?>
---@field frame? md_render.Frame The one on screen.
---@field private mode md_render.ImageMode
---@field private area { cols: integer, rows: integer, cell_width: integer, cell_height: integer }
---@field private frames md_render.Frame[]
---@field private index integer
---@field private mosaic? md_render.Mosaic
---@field private shown md_render.Shown[]
---@field private animation? table The job for all its frames, until it is first on screen.
---@field private cancel? fun()
---@field private timer? uv.uv_timer_t
local ScaledPicture = {}
ScaledPicture.__index = ScaledPicture

---@param slot md_render.Slot
---@param reject fun(problem: string): any
---@return md_render.ScaledPicture
function ScaledPicture.new(slot, reject)
  local file, cell, mode = assert(slot.file), terminal.cell(), terminal.mode()
  local area = { cols = slot.cols, rows = #slot.byte_cols, cell_width = cell.width, cell_height = cell.height }
  local self = setmetatable(
    { round = 0, buffers = {}, mode = mode, area = area, frames = {}, index = 1, shown = {} },
    ScaledPicture
  )
  local job = { job = "frames", path = file.path, area = area, animate = false }
  if mode == "blocks" then
    job = { job = "blocks", path = file.path, area = area, background = require("md-render._colours.palette").paper() }
  end
  self.cancel = helper.run(job, function(reply)
    if reply.error then
      reject(reply.error)
    elseif reply.pixels then
      self.mosaic = blocks.compose(reply.pixels)
    else
      self.frames = reply.frames
      self:turn_to(1)
      -- Without true colour there are too few ids for frames.
      local is_moving = file.animated and config.get().images.animate and (vim.o.termguicolors or mode == "direct")
      self.animation = is_moving and vim.tbl_extend("force", job, { animate = true }) or nil
    end
    self:repaint()
  end)
  return self
end

---@return boolean
function ScaledPicture:is_ready()
  return self.frame ~= nil or self.mosaic ~= nil
end

---Frames are sent when they are first shown.
---@private
---@param index integer
function ScaledPicture:turn_to(index)
  local frame = self.frames[index]
  local file = not frame.id and io.open(frame.file, "rb")
  if file then
    local png = file:read("a")
    file:close()
    frame.id = kitty.upload(png, self.mode == "placeholders" and self.area or nil)
    frame.group, frame.height_px = kitty.define_group(frame.id), png:byte(23) * 256 + png:byte(24)
  end
  self.index, self.frame = index, frame.id and frame or self.frame
end

---@private
function ScaledPicture:repaint()
  for _, place in ipairs(self.shown) do
    if place.repaint then
      place.repaint(place.win)
    elseif vim.api.nvim_buf_is_valid(place.buf) then
      local rows = { place.slot.row, place.slot.row + self.area.rows }
      vim.api.nvim__redraw({ buf = place.buf, range = rows, flush = false })
    end
  end
end

---Virtual text for a row, counted from 1; nil until the picture has loaded.
---@param row integer
---@return md_render.Segment[]?
function ScaledPicture:segments(row)
  if self.frame and self.mode == "placeholders" then
    return { { kitty.placeholders(row, self.area.cols), self.frame.group or "" } }
  end
  return self.frame and { { (" "):rep(self.area.cols), "" } } or self.mosaic and self.mosaic.rows[row]
end

---Says where pictures are on screen. An animation runs only while it is among them.
---@param shown md_render.Shown[]
function ScaledPicture:show_in(shown)
  local was_hidden = #self.shown == 0
  self.shown = vim.tbl_filter(function(place)
    return place.picture == self
  end, shown)
  -- It may have loaded while it was off screen, where virtual lines keep what they were given.
  if was_hidden and self:is_ready() then
    self:repaint()
  end
  if #self.shown == 0 then
    return self.timer and self.timer:stop()
  elseif self.animation then
    self.cancel = helper.run(self.animation, function(reply)
      -- The still stays first in the list, outside the loop.
      vim.list_extend(self.frames, reply.frames or {})
      self.timer = #self.frames > 2 and vim.uv.new_timer() or nil
      self:play()
    end)
    self.animation = nil
  end
  self:play()
end

---@private
function ScaledPicture:play()
  local timer = self.timer
  if timer and #self.shown > 0 and not timer:is_active() then
    timer:start(
      self.frames[self.index].delay_ms,
      0,
      vim.schedule_wrap(function()
        if not timer:is_closing() then
          self:turn_to(self.index < #self.frames and self.index + 1 or 2)
          self:repaint()
          self:play()
        end
      end)
    )
  end
end

function ScaledPicture:free()
  if self.cancel then
    self.cancel()
  end
  if self.timer then
    self.timer:close()
  end
  for _, frame in ipairs(self.frames) do
    if frame.id then
      kitty.free(frame.id)
    end
  end
  if self.mosaic then
    blocks.release(self.mosaic)
  end
  self.timer, self.frame, self.mosaic, self.frames = nil, nil, nil, {}
end

return ScaledPicture
