---What is highlighted in a window without any mark: the search, and the patterns of `matchadd()`.
local M = {}

---@class md_render.Matching
---@field list table[] As `getmatches()` gives them, with the rule for case written into each pattern.
---@field is_unknown boolean A match may be anywhere.

---@class md_render.Matched
---@field priority integer
---@field kind md_render.HighlightKind
---@field start integer
---@field stop integer
---@field group string

---@return string? pattern
---@return boolean? is_unknown
local function search_pattern()
  local kind = vim.fn.getcmdtype()
  local typed = vim.fn.getcmdline()
  if typed ~= "" and vim.o.incsearch and (kind == "/" or kind == "?") then
    return vim.o.hlsearch and vim.fn.matchstr(typed, ([[^\%%(\\.\|[^%s]\)*]]):format(kind)) or nil
  elseif kind == ":" and vim.o.incsearch and typed:find("^[^%a]*[sgv]%a*!?[/#]") then
    return nil, true
  end
  return vim.v.hlsearch == 1 and vim.fn.getreg("/") --[[@as string]] or nil
end

---@param win integer
---@return md_render.Matching
function M.of(win)
  local list = vim.fn.getmatches(win) --[[@as table[] ]]
  for _, match in ipairs(list) do
    -- `matchadd()` takes no notice of 'ignorecase', but `matchbufline()` does. A `\c` in the pattern still wins.
    match.pattern = match.pattern and match.pattern .. "\\C"
  end
  local pattern, is_unknown = search_pattern()
  if pattern and pattern ~= "" then
    local explicit = require("md-render._reader.matches").explicit(pattern)
    table.insert(list, { pattern = explicit, group = "Search", priority = 0 })
    -- One line alone cannot tell where these match.
    is_unknown = pattern:find("\\[n_]") ~= nil or pattern:find("%%[<>]?[%d.]*[Vl#']") ~= nil
  end
  return { list = list, is_unknown = is_unknown == true }
end

---@param matching md_render.Matching
---@param buf integer
---@param row integer
---@return md_render.Matched[]
function M.on_line(matching, buf, row)
  local matched = {}
  for _, match in ipairs(matching.list) do
    local function add(kind, start, stop)
      table.insert(matched, { priority = match.priority, kind = kind, start = start, stop = stop, group = match.group })
    end
    local is_valid, found = pcall(vim.fn.matchbufline, buf, match.pattern or [[\%0c]], row + 1, row + 1)
    ---@cast found table[]
    for _, one in ipairs(is_valid and found or {}) do
      add("match", one.byteidx, one.byteidx + #one.text)
    end
    for key, place in pairs(match) do
      if key:find("^pos%d") and place[1] == row + 1 then
        local start = math.floor(place[2] or 1) - 1
        add(place[2] and "mark" or "line", start, start + (place[3] or 1))
      end
    end
  end
  return matched
end

return M
