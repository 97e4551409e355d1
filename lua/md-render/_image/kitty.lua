---The images that a terminal with kitty's protocol holds, and their ids.
local sequences = require("md-render._native").load().sequences
local terminal = require("md-render._image.terminal")

local M = {}

---Ids are shared with every other program in the terminal, so they start from the process id.
local seed = math.floor(vim.uv.os_getpid() % 4093) + 1
---@type integer[]
local free_ids = {}
local used_ids = 0

---@return integer
local function new_id()
  if not terminal.has_true_colour() then
    -- A placeholder's colour is its id, which must then be one of the palette's colour cube.
    used_ids = used_ids + 1
    return 16 + (seed + used_ids) % 216
  elseif #free_ids == 0 then
    used_ids = used_ids + 1
    return seed * 0x1000 + used_ids % 0x1000
  end
  return table.remove(free_ids) --[[@as integer]]
end

---Writes commands of the protocol, each wrapped for tmux if that must pass them on.
---@param commands string[]
function M.send(commands)
  terminal.write(table.concat(terminal.get().tmux and vim.tbl_map(sequences.through_tmux, commands) or commands))
end

---@param frame md_render.Frame
---@param area? md_render.Area The cells that placeholders will show it in.
---@return integer? id
function M.upload(frame, area)
  local png = require("md-render._image.helper").read(frame.file)
  if png then
    frame.id = new_id()
    M.send(sequences.upload(png, frame.id, area and area.cols, area and area.rows))
    terminal.confirm_delivery()
    return frame.id
  end
end

---@param frame md_render.Frame
function M.free(frame)
  local id = assert(frame.id)
  M.send({ sequences.free(id) })
  free_ids[#free_ids + 1] = id > 255 and id or nil
  frame.id = nil
end

return M
