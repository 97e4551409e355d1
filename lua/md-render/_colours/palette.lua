---Reads colours from the colorscheme and mixes them.
local M = {}

---@param name string
---@return vim.api.keyset.get_hl_info
function M.get(name)
  return vim.api.nvim_get_hl(0, { name = name, link = false, create = false })
end

---Returns a function that gives the foreground of the first group that has one. It asks about each group once.
---@return fun(...: string): { fg: integer?, ctermfg: integer? }
function M.inker()
  local known = {}
  return function(...)
    for _, name in ipairs({ ... }) do
      local group = known[name] or M.get(name)
      known[name] = group
      if group.fg or group.ctermfg then
        return { fg = group.fg, ctermfg = group.ctermfg }
      end
    end
    return {}
  end
end

---@param colour integer
---@return integer, integer, integer
local function channels(colour)
  return math.floor(colour / 0x10000), math.floor(colour / 0x100) % 0x100, colour % 0x100
end

---@param colour integer
---@return number
local function brightness(colour)
  local red, green, blue = channels(colour)
  return 0.3 * red + 0.59 * green + 0.11 * blue
end

---@param colour integer
---@param base integer
---@param share number
---@return integer
function M.mix(colour, base, share)
  local mixed, under = 0, { channels(base) }
  for index, channel in ipairs({ channels(colour) }) do
    mixed = mixed * 0x100 + math.floor(channel * share + (under[index] or 0) * (1 - share) + 0.5)
  end
  return mixed
end

---The background of ordinary windows. A transparent one is taken to be a usual terminal's.
---@return integer
function M.paper()
  return M.get("Normal").bg or (vim.o.background == "dark" and 0x1a1a1a or 0xffffff)
end

---@return integer
function M.text()
  return M.get("Normal").fg or (vim.o.background == "dark" and 0xd0d0d0 or 0x202020)
end

---Returns a function that gives a background with a share of a colour in it.
---@return fun(colour: integer?, share: number): { bg: integer, ctermbg: integer }
function M.tinter()
  local base, text = M.paper(), M.text()
  local float = M.get("NormalFloat").bg or base
  -- Tints must show in floats and windows alike, so they start from whichever background is nearer to the text.
  local step = (brightness(float) - brightness(base)) * (brightness(text) > brightness(base) and 1 or -1)
  if step > 0 and step < 24 then
    base = float
  end
  return function(colour, share)
    local mixed = M.mix(colour or text, base, share)
    local grey = math.max(0, math.min(23, math.floor((brightness(mixed) - 3) / 10)))
    return { bg = mixed, ctermbg = 232 + grey }
  end
end

return M
