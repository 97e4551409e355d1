---One picture at one size: its frames, and which of them is showing.
local config = require("md-render._config")
local helper = require("md-render._image.helper")
local memory = require("md-render._image.memory")
local protocols = require("md-render._image.protocols")
local terminal = require("md-render._image.terminal")
local window = require("md-render._ui.window")

---@alias md_render.Shown { win: integer, buf: integer, box: md_render.PictureBox, picture: md_render.ScaledPicture, repaint?: function }

---@class md_render.ScaledPicture
---@field round integer When it was last near the screen.
---@field buffers table<integer, true?>
---@field frame? md_render.Frame The one on screen.
---@field protocol md_render.Protocol
---@field area md_render.Area
---@field frames md_render.Frame[]
---@field index integer
---@field private on_turn fun() Tells of a new frame that changes no cell.
---@field private shown md_render.Shown[]
---@field private animation? table The job for all its frames, until it is first on screen.
---@field private cancel? fun()
---@field private timer? uv.uv_timer_t
local ScaledPicture = {}
ScaledPicture.__index = ScaledPicture

---@param box md_render.PictureBox
---@param reject fun(problem: string): any
---@param on_turn fun()
---@return md_render.ScaledPicture
function ScaledPicture.new(box, reject, on_turn)
  local file, cell, protocol = assert(box.file), terminal.cell(), protocols.of(terminal.mode())
  local area = { cols = box.cols, rows = #box.byte_cols, cell_width = cell.width, cell_height = cell.height }
  area.detail = box.detail
  local self = setmetatable(
    { round = 0, buffers = {}, protocol = protocol, area = area, frames = {}, index = 1, shown = {}, on_turn = on_turn },
    ScaledPicture
  )
  local background = require("md-render._colours.palette").paper()
  local job = { job = protocol.job, path = file.path, area = area, animate = false, background = background }
  self.cancel = helper.run(job, function(reply)
    if reply.error then
      reject(reply.error)
    else
      self.frames = reply.frames or { { pixels = reply.pixels } }
      self:turn_to(1)
      local is_moving = file.animated and not box.detail and config.get().images.animate and protocol.can_animate()
      self.animation = is_moving and vim.tbl_extend("force", job, { animate = true }) or nil
    end
    self:repaint()
    on_turn()
  end)
  return self
end

---@return boolean
function ScaledPicture:is_ready()
  return self.frame ~= nil
end

---@return boolean
function ScaledPicture:is_on_screen()
  return #self.shown > 0
end

---Frames are sent when they are first shown.
---@private
---@param index integer
function ScaledPicture:turn_to(index)
  local frame = self.frames[index]
  memory.hold(self, frame)
  self.index, self.frame = index, frame.is_sent and frame or self.frame
end

---Sends the frame that is showing, if it has had to make room for others.
function ScaledPicture:send()
  if self.frame then
    memory.hold(self, self.frame)
  end
end

---@private
function ScaledPicture:repaint()
  for _, place in ipairs(self.shown) do
    local is_valid = vim.api.nvim_buf_is_valid(place.buf)
    if is_valid and place.repaint then
      window.record_redraw(place.buf)
      place.repaint(place.win)
    elseif is_valid then
      window.redraw(place.buf, { place.box.row, place.box.row + self.area.rows })
    end
  end
end

---Virtual text for a row, counted from 1; nil until the picture has loaded.
---@param row integer
---@return md_render.Segment[]?
function ScaledPicture:segments(row)
  local frame, segments = self.frame, self.protocol.segments
  if frame and not segments then
    return { { (" "):rep(self.area.cols), "" } }
  end
  return frame and frame.is_sent and segments and segments(frame, row, self.area) or nil
end

---Says where pictures are on screen. An animation runs only while it is among them.
---@param shown md_render.Shown[]
function ScaledPicture:show_in(shown)
  local was_hidden = #self.shown == 0
  self.shown = vim.tbl_filter(function(place)
    return place.picture == self
  end, shown)
  -- It may have loaded while it was off screen, where virtual lines keep what they were given.
  if was_hidden and #self.shown > 0 and self:is_ready() then
    self:send()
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
      self.frames[self.index].delay_ms or 0,
      0,
      vim.schedule_wrap(function()
        if not timer:is_closing() then
          self:turn_to(self.index < #self.frames and self.index + 1 or 2)
          if self.protocol.segments then
            self:repaint()
          else
            self.on_turn()
          end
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
    memory.drop(frame)
  end
  self.timer, self.frame, self.frames = nil, nil, {}
end

return ScaledPicture
