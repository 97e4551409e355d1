---Draws a printed page's pictures over the blank rows that have just been written for them.
local helper = require("md-render._image.helper")
local output = require("md-render._views.print.output")
local probe = require("md-render._image.probe")
local sequences = require("md-render._native").load().sequences
local terminal = require("md-render._image.terminal")

local M = {}

---Longer than the helper is given.
local WAIT_MS = 60000

---@param start fun(done: fun(result: table)): any
---@return table
local function awaited(start)
  local result
  start(function(given)
    result = given
  end)
  vim.wait(WAIT_MS, function()
    return result ~= nil
  end)
  return result or {}
end

---@param spec md_render.PictureSpec
---@param around md_render.Surroundings
---@return md_render.Probe
function M.probe(spec, around)
  return awaited(function(done)
    probe.start(spec, around, done)
  end)
end

---@param job table
---@return table
local function run(job)
  job.background = require("md-render._colours.palette").paper()
  return awaited(function(done)
    helper.run(job, done)
  end)
end

---@param frame md_render.Frame
---@param area md_render.Area
---@return table<integer, string> bytes By row, from 0.
local function as_placeholders(frame, area)
  local id, rows = require("md-render._image.kitty").upload(frame, area), {}
  if not id then
    return rows
  end
  for row = 0, area.rows - 1 do
    local colour = id <= 255 and "5;" .. id or ("2;%d;%d;%d"):format(id / 0x10000, id / 0x100 % 0x100, id % 0x100)
    rows[row] = ("\27[38;%sm%s\27[39m"):format(colour, sequences.placeholders(row, area.cols))
  end
  return rows
end

---@param frame md_render.Frame
---@param area md_render.Area
---@return table<integer, string> bytes By row, from 0.
local function as_placement(frame, area)
  local id = require("md-render._image.kitty").upload(frame)
  local whole = { id = id, number = 1, x = 0, y = 0, width = frame.width, height = frame.height }
  return id and { [0] = sequences.place(vim.tbl_extend("error", whole, { cols = area.cols, rows = area.rows })) } or {}
end

---@param frame md_render.Frame
---@param area md_render.Area
---@return table<integer, string> bytes By row, from 0.
local function as_pixels(frame, area)
  local reply, rows =
    run({
      job = "crop",
      area = area,
      crop = { top = 0, left = 0, rows = area.rows, cols = area.cols },
      protocol = terminal.mode(),
      frames = { frame.file },
      most_bytes = terminal.get().tmux and require("md-render._image.tmux").MOST_SEQUENCE_BYTES,
    }), {}
  for _, strip in ipairs(reply.frames and reply.frames[1] or {}) do
    rows[strip.top] = helper.read(strip.file)
  end
  return rows
end

local PRINTINGS = { placeholders = as_placeholders, direct = as_placement, sixel = as_pixels, iterm = as_pixels }

---The cursor is on the row after the box's last.
---@param box md_render.PictureBox
---@param path string
function M.draw(box, path)
  local cell = terminal.cell()
  local area = { cols = box.cols, rows = #box.byte_cols, cell_width = cell.width, cell_height = cell.height }
  local frames = run({ job = "frames", path = path, area = area, animate = false }).frames
  for row, bytes in vim.spairs(frames and PRINTINGS[terminal.mode()](frames[1], area) or {}) do
    output.add(sequences.above(area.rows - row, box.cell_col, bytes))
  end
end

return M
