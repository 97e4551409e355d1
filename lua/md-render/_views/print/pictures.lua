---Draws a printed page's pictures over the blank rows that have just been written for them.
local helper = require("md-render._image.helper")
local output = require("md-render._views.print.output")
local probe = require("md-render._image.probe")
local protocols = require("md-render._image.protocols")
local sequences = require("md-render._native").load().sequences
local terminal = require("md-render._image.terminal")

local M = {}

---Longer than the helper is given.
local WAIT_MS = 60000
---A multiple of this many rows ends where one of Sixel's stripes of six pixels does, and so leaves no gap.
local SIXEL_ROWS = 6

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

---Gives the bytes that draw `rows` rows of a picture from `top` on, by the row at which each starts.
---@alias md_render.BandPrinter fun(top: integer, rows: integer): table<integer, string>

---@param frame md_render.Frame
---@param area md_render.Area
---@return md_render.BandPrinter?
local function as_placeholders(frame, area)
  local id = require("md-render._image.kitty").upload(frame, area)
  if not id then
    return nil
  end
  local colour = id <= 255 and "5;" .. id or ("2;%d;%d;%d"):format(id / 0x10000, id / 0x100 % 0x100, id % 0x100)
  return function(top, rows)
    local bytes = {}
    for row = top, top + rows - 1 do
      bytes[row] = ("\27[38;%sm%s\27[39m"):format(colour, sequences.placeholders(row, area.cols))
    end
    return bytes
  end
end

---@param frame md_render.Frame
---@param area md_render.Area
---@return md_render.BandPrinter?
local function as_placements(frame, area)
  local id = require("md-render._image.kitty").upload(frame)
  if not id then
    return nil
  end
  return function(top, rows)
    local band = { id = id, number = top + 1, cols = area.cols, rows = rows, x = 0, width = frame.width }
    band.y = top * area.cell_height
    band.height = rows * area.cell_height
    return { [top] = sequences.place(band) }
  end
end

---@param frame md_render.Frame
---@param area md_render.Area
---@return md_render.BandPrinter
local function as_pixels(frame, area)
  return function(top, rows)
    local reply = run({
      job = "crop",
      area = area,
      crop = { top = top, left = 0, rows = rows, cols = area.cols },
      protocol = terminal.mode(),
      frames = { frame.file },
      most_bytes = protocols.most_sequence_bytes(terminal.mode()),
    })
    local bytes = {}
    for _, strip in ipairs(reply.frames and reply.frames[1] or {}) do
      bytes[strip.top] = helper.read(strip.file)
    end
    return bytes
  end
end

local PRINTINGS = { placeholders = as_placeholders, direct = as_placements, sixel = as_pixels, iterm = as_pixels }

---The most rows that can be drawn at once. The cursor cannot go back to a row that has left the screen.
---@return integer?
function M.most_rows()
  local height = output.height()
  return height and math.max(1, height - 2)
end

---A picture that is taller than the screen is drawn in bands, each as soon as its blank rows have been written.
---@param box md_render.PictureBox
---@param path string
---@param write_up_to fun(row: integer): integer Writes the page's rows before that one, and gives the cursor's row.
function M.draw(box, path, write_up_to)
  local cell = terminal.cell()
  local area = { cols = box.cols, rows = #box.byte_cols, cell_width = cell.width, cell_height = cell.height }
  local frames = run({ job = "frames", path = path, area = area, animate = false }).frames
  local print_band = frames and PRINTINGS[terminal.mode()](frames[1], area)
  if not print_band then
    return
  end
  local band_rows = M.most_rows() or area.rows
  if area.rows > band_rows and band_rows > SIXEL_ROWS then
    band_rows = band_rows - band_rows % SIXEL_ROWS
  end
  for top = 0, area.rows - 1, band_rows do
    local rows = math.min(band_rows, area.rows - top)
    local cursor_row = write_up_to(box.row + top + rows)
    for row, bytes in vim.spairs(print_band(top, rows)) do
      output.add(sequences.above(cursor_row - box.row - row, box.cell_col, bytes))
    end
  end
end

return M
