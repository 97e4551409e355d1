---The Kitty graphics protocol.
local terminal = require("md-render._image.terminal")

local M = {}

local CHUNK_BYTES = 4096
local PLACEHOLDER = vim.fn.nr2char(0x10EEEE)

---The combining marks that stand for 0, 1, 2 and so on after a placeholder.
local NUMBER_RANGES = [[
  305 30D-30E 310 312 33D-33F 346 34A-34C 350-352 357 35B 363-36F 483-487 592-595 597-599 59C-5A1 5A8-5A9 5AB-5AC 5AF
  5C4 610-617 657-65B 65D-65E 6D6-6DC 6DF-6E2 6E4 6E7-6E8 6EB-6EC 730 732-733 735-736 73A 73D 73F-741 743 745 747
  749-74A 7EB-7F1 7F3 816-819 81B-823 825-827 829-82D 951 953-954 F82-F83 F86-F87 135D-135F 17DD 193A 1A17 1A75-1A7C
  1B6B 1B6D-1B73 1CD0-1CD2 1CDA-1CDB 1CE0 1DC0-1DC1 1DC3-1DC9 1DCB-1DCC 1DD1-1DE6 1DFE 20D0-20D1 20D4-20D7 20DB-20DC
  20E1 20E7 20E9 20F0 2CEF-2CF1 2DE0-2DFF A66F A67C-A67D A6F0-A6F1 A8E0-A8F1 AAB0 AAB2-AAB3 AAB7-AAB8 AABE-AABF AAC1
  FE20-FE26 10A0F 10A38 1D185-1D189 1D1AA-1D1AD 1D242-1D244
]]

---@type string[]
local numbers = {}
for first, last in NUMBER_RANGES:gmatch("(%x+)%-?(%x*)") do
  for code = tonumber(first, 16), tonumber(last ~= "" and last or first, 16) do
    numbers[#numbers + 1] = vim.fn.nr2char(math.floor(code))
  end
end

---`q=2`, since a reply would arrive as typed keys.
---@param keys string
---@param payload? string
---@return string
local function command(keys, payload)
  return ("\27_G%s,q=2%s\27\\"):format(keys, payload and ";" .. payload or "")
end

---Ids are shared with every other program in the terminal, so they start from the process id.
local seed = math.floor(vim.uv.os_getpid() % 4093) + 1
---@type integer[]
local free_ids = {}
local used_ids = 0

---@return integer
local function new_id()
  if not vim.o.termguicolors then
    -- A placeholder's colour is its id, and there are only 256.
    used_ids = used_ids + 1
    return 16 + (seed + used_ids) % 240
  elseif #free_ids == 0 then
    used_ids = used_ids + 1
    return seed * 0x1000 + used_ids % 0x1000
  end
  return table.remove(free_ids) --[[@as integer]]
end

---Sends a PNG inline, which also works over SSH, and returns its id.
---@param png string
---@param area? { cols: integer, rows: integer } The cells that placeholders will show it in.
---@return integer
function M.upload(png, area)
  local id, data = new_id(), vim.base64.encode(png)
  local keys = area and ("a=T,U=1,c=%d,r=%d"):format(area.cols, area.rows) or "a=t"
  keys = ("%s,f=100,t=d,i=%d,"):format(keys, id)
  for start = 1, #data, CHUNK_BYTES do
    local more = start + CHUNK_BYTES <= #data and "m=1" or "m=0"
    terminal.send(command((start == 1 and keys or "") .. more, data:sub(start, start + CHUNK_BYTES - 1)))
  end
  return id
end

---@param id integer
function M.free(id)
  terminal.send(command("a=d,d=I,i=" .. id))
  free_ids[#free_ids + 1] = id > 255 and id or nil
end

---The highlight group that makes placeholders show the image.
---@param id integer
---@return string
function M.define_group(id)
  local group = "_MdRenderImage" .. id
  vim.api.nvim_set_hl(0, group, { fg = id, ctermfg = id <= 255 and id or nil, nocombine = true })
  return group
end

---Each cell names its row and column, so it stays right when its neighbours are covered or scrolled away.
---@param row integer From 1.
---@param cols integer
---@return string
function M.placeholders(row, cols)
  local start = PLACEHOLDER .. numbers[row]
  return start .. table.concat(numbers, start, 1, cols)
end

---@class md_render.Placement
---@field id integer
---@field row integer On the screen, from 1.
---@field col integer
---@field rows integer
---@field cols integer
---@field top_px integer The part of the image that is shown.
---@field height_px integer

---@param number integer
---@param at md_render.Placement
function M.place(number, at)
  local keys = ("a=p,i=%d,p=%d,c=%d,r=%d,y=%d,h=%d,C=1"):format(
    at.id,
    number,
    at.cols,
    at.rows,
    at.top_px,
    at.height_px
  )
  terminal.send(("\0277\27[%d;%dH%s\0278"):format(at.row, at.col, command(keys)))
end

---@param number integer
---@param id integer
function M.unplace(number, id)
  terminal.send(command(("a=d,d=i,i=%d,p=%d"):format(id, number)))
end

return M
