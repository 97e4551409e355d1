---One budget for all the frames that the terminal holds. Past 320 MB it would drop some without a word.
local M = {}

M.most_bytes = 256 * 1024 * 1024

---@type table<md_render.Frame, { picture: md_render.ScaledPicture, order: integer }?>
local held = {}
local held_bytes, count = 0, 0

---@param frame md_render.Frame
---@return integer
local function size_of(frame)
  return 4 * (frame.width or 0) * (frame.height or 0)
end

---@param frame md_render.Frame
function M.drop(frame)
  local entry = held[frame]
  if entry then
    held[frame], held_bytes, frame.is_sent = nil, held_bytes - size_of(frame), false
    assert(entry.picture.protocol.drop)(frame)
  end
end

function M.drop_all()
  for frame in pairs(held) do
    M.drop(frame)
  end
end

---The oldest frame off screen; else the newest of an animation, which is the last to be needed again.
---@return md_render.Frame?
local function least_needed()
  local found, lowest = nil, math.huge
  for frame, entry in pairs(held) do
    local is_on_screen = entry.picture:is_on_screen()
    local need = is_on_screen and 2 * count - entry.order or entry.order - count
    if need < lowest and not (is_on_screen and entry.picture.frame == frame) then
      found, lowest = frame, need
    end
  end
  return found
end

---Sends a frame, unless the terminal has it.
---@param picture md_render.ScaledPicture
---@param frame md_render.Frame
function M.hold(picture, frame)
  local send = picture.protocol.send
  if frame.is_sent or not send then
    frame.is_sent = true
    return
  end
  while held_bytes + size_of(frame) > M.most_bytes do
    local other = least_needed()
    if not other then
      break
    end
    M.drop(other)
  end
  frame.is_sent = send(frame, picture.area)
  if frame.is_sent then
    count, held_bytes = count + 1, held_bytes + size_of(frame)
    held[frame] = { picture = picture, order = count }
  end
end

return M
