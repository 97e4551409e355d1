---Draws for terminals that keep no pictures. Pixels are put on cells, and last until those are written again.
local helper = require("md-render._image.helper")
local parts = require("md-render._image.parts")
local protocols = require("md-render._image.protocols")
local screen = require("md-render._ui.screen")
local sequences = require("md-render._native").load().sequences
local terminal = require("md-render._image.terminal")

local M = {}

---While the reader scrolls, nothing is encoded or sent.
local REST_MS = 60

---@alias md_render.Strip { top: integer, file: string } The bytes that draw a picture's rows from `top` on.
---@alias md_render.Encoding { frames: md_render.Strip[][]?, cancel: fun() }

---@param part md_render.Part
---@return boolean
local function is_whole(part)
  return part.rows == part.picture.area.rows and part.cols == part.picture.area.cols
end

---@param part md_render.Part
---@return string
local function place_of(part)
  return ("%s %d,%d %d,%d %dx%d"):format(part.picture, part.row, part.col, part.top, part.left, part.rows, part.cols)
end

---@class md_render.PixelPainter
---@field protocol "sixel"|"iterm"
---@field wanted md_render.Shown[]
---@field sent table<string, string> By place: what was sent there, and under which circumstances.
---@field encodings table<string, md_render.Encoding?>
---@field places string Of all the parts, when they were last looked at.
---@field moved_at integer
---@field apply_soon fun(delay_ms?: number)
local PixelPainter = {}
PixelPainter.__index = PixelPainter

---The strips of a part, once the helper has made them. A cropped animation stands still.
---@param part md_render.Part
---@param used table<string, md_render.Encoding?>
---@return md_render.Strip[]?
function PixelPainter:strips_of(part, used)
  local picture = part.picture
  local frames = is_whole(part) and picture.frames or { picture.frames[1] }
  local crop = { top = part.top, left = part.left, rows = part.rows, cols = part.cols }
  local name = ("%s %d %d,%d %dx%d"):format(picture, #frames, crop.top, crop.left, crop.rows, crop.cols)
  used[name] = used[name] or self.encodings[name]
  if not used[name] then
    local job = { job = "crop", area = picture.area, crop = crop, protocol = self.protocol }
    job.background = require("md-render._colours.palette").paper()
    job.most_bytes = protocols.most_sequence_bytes(self.protocol)
    job.frames = vim.tbl_map(function(frame)
      return frame.file
    end, frames)
    local encoding = {}
    encoding.cancel = helper.run(job, function(reply)
      encoding.frames = reply.frames
      self.apply_soon()
    end)
    used[name] = encoding
  end
  local encoded = used[name].frames
  return encoded and (encoded[picture.index] or encoded[1])
end

---Says whether all of it could be sent.
---@param part md_render.Part
---@param strips md_render.Strip[]
---@return boolean
function PixelPainter:send(part, strips)
  for _, strip in ipairs(strips) do
    local bytes = helper.read(strip.file)
    if not bytes then
      return false
    end
    -- tmux draws Sixel itself.
    bytes = self.protocol == "iterm" and terminal.get().tmux and sequences.through_tmux(bytes) or bytes
    terminal.write(sequences.at(part.row + strip.top - part.top, part.col, bytes))
  end
  return true
end

---@param now md_render.Part[]
function PixelPainter:paint(now)
  local used = {}
  for _, part in ipairs(now) do
    local strips, place = self:strips_of(part, used), place_of(part)
    local state = strips and ("%s %d %d %s"):format(strips[1].file, screen.clears, screen.messages, part.cursor)
    if strips and state and state ~= self.sent[place] and self:send(part, strips) then
      self.sent[place] = state
    end
  end
  for name, encoding in pairs(self.encodings) do
    if not used[name] then
      encoding.cancel()
    end
  end
  self.encodings = used
end

function PixelPainter:apply()
  local now = parts.of(self.wanted)
  local places = vim.tbl_map(place_of, now)
  if table.concat(places, ";") ~= self.places then
    self.places, self.moved_at = table.concat(places, ";"), vim.uv.now()
  end
  for place in pairs(self.sent) do
    if not vim.list_contains(places, place) then
      -- Terminals differ in whether pixels move with scrolled text, so only this is sure to remove them.
      self.sent = {}
      screen.clear()
      break
    end
  end
  local rest = self.moved_at + REST_MS - vim.uv.now()
  if rest > 0 then
    self.apply_soon(rest)
  else
    self:paint(now)
  end
end

---@param protocol "sixel"|"iterm"
---@return fun(shown: md_render.Shown[])
function M.painter(protocol)
  local fields = { protocol = protocol, wanted = {}, sent = {}, encodings = {}, places = "", moved_at = 0 }
  local painter = setmetatable(fields, PixelPainter) --[[@as md_render.PixelPainter]]
  painter.apply_soon = screen.after_drawing(function()
    painter:apply()
  end)
  return function(shown)
    painter.wanted = shown
    if #shown > 0 or painter.places ~= "" then
      painter.apply_soon()
    end
  end
end

return M
