---The ways of getting a picture on screen. Each is a file here, named as in `images.mode`.
local M = {}

---tmux and iTerm2 drop a longer sequence. The margin is for the wrapper of one that tmux passes through.
local MOST_SEQUENCE_BYTES = 1024 * 1024 - 1024

---The size to which a picture is enlarged, and where in that an area starts. All are in pixels.
---@alias md_render.Detail { width: integer, height: integer, left: integer, top: integer }
---@alias md_render.Area { cols: integer, rows: integer, cell_width: integer, cell_height: integer, detail?: md_render.Detail }

---One image of a picture, as the helper made it. A protocol adds what it needs.
---@class md_render.Frame
---@field file? string A PNG.
---@field width? integer
---@field height? integer
---@field delay_ms? integer
---@field pixels? integer[][]
---@field is_sent? boolean
---@field id? integer
---@field group? string
---@field mosaic? md_render.Mosaic

---@class md_render.Protocol
---@field job "frames"|"blocks" What the helper is asked for.
---@field can_animate fun(): boolean
---@field send? fun(frame: md_render.Frame, area: md_render.Area): boolean Makes a frame ready to be shown.
---@field drop? fun(frame: md_render.Frame) Undoes `send`.
---@field segments? fun(frame: md_render.Frame, row: integer, area: md_render.Area): md_render.Segment[] Else cells stay blank.
---@field show? fun(shown: md_render.Shown[]) Draws over blank cells. It is called after every redraw.

---@param mode md_render.ImageMode
---@return md_render.Protocol
function M.of(mode)
  return require("md-render._image.protocols." .. (mode == "none" and "blocks" or mode))
end

---The longest sequence that arrives in this mode, if there is such a limit.
---@param mode md_render.ImageMode
---@return integer?
function M.most_sequence_bytes(mode)
  local is_limited = mode == "iterm" or require("md-render._image.terminal").get().tmux
  return is_limited and MOST_SEQUENCE_BYTES or nil
end

return M
