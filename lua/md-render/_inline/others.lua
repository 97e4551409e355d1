---What the editor and other plugins draw on a line: matches, spelling, and their marks. A painting carries over what it
---can, and gives way to the rest.
local M = {}

---The namespaces of the inline view.
---@type table<integer, true?>
M.ours = {}

---Of a search, and of `matchadd()` above that.
local SEARCH_PRIORITY = 10000

local VISIBLE = { "hl_group", "line_hl_group", "number_hl_group", "sign_text", "virt_text", "virt_lines" }
local SPELLING = { bad = "SpellBad", rare = "SpellRare", ["local"] = "SpellLocal" }

---@alias md_render.Highlight { kind: "mark"|"line"|"match"|"spelling", start: integer, end: integer, group: string }
---@alias md_render.Others { highlights: md_render.Highlight[], note: [string, string[]][] }

---What is highlighted in one window without any mark.
---@class md_render.Matching
---@field list table[] As `getmatches()` gives them.
---@field is_unknown boolean A match may be anywhere.

---@return string? pattern
---@return boolean? is_unknown
local function search_pattern()
  local kind, typed = vim.fn.getcmdtype(), vim.fn.getcmdline()
  if typed ~= "" and vim.o.incsearch and (kind == "/" or kind == "?") then
    return vim.o.hlsearch and vim.fn.matchstr(typed, ([[^\%%(\\.\|[^%s]\)*]]):format(kind)) or nil
  elseif kind == ":" and vim.o.incsearch and typed:find("^[^%a]*[sgv]%a*!?[/#]") then
    return nil, true
  end
  return vim.v.hlsearch == 1 and vim.fn.getreg("/") --[[@as string]] or nil
end

---@param win integer
---@return md_render.Matching
function M.matching(win)
  local list, pattern, is_unknown = vim.fn.getmatches(win), search_pattern()
  if pattern and pattern ~= "" then
    local explicit = require("md-render._reader.matches").explicit(pattern)
    list[#list + 1] = { pattern = explicit, group = "Search", priority = 0 }
    -- One line alone cannot tell where these match.
    is_unknown = pattern:find("\\[n_]") ~= nil or pattern:find("%%[<>]?[%d.]*[Vl#']") ~= nil
  end
  return { list = list, is_unknown = is_unknown == true }
end

---@param matching md_render.Matching
---@param buf integer
---@param row integer
---@param add fun(priority: integer, kind: string, start: integer, stop: integer, group: string|string[]|nil)
local function each_match(matching, buf, row, add)
  for _, match in ipairs(matching.list) do
    local priority = SEARCH_PRIORITY + match.priority
    local is_valid, found = pcall(vim.fn.matchbufline, buf, match.pattern or [[\%0c]], row + 1, row + 1)
    for _, one in
      ipairs(is_valid and found --[[@as table[] ]] or {})
    do
      add(priority, "match", one.byteidx, one.byteidx + #one.text, match.group)
    end
    for key, place in pairs(match) do
      if key:find("^pos%d") and place[1] == row + 1 then
        local start = math.floor(place[2] or 1) - 1
        add(priority, place[2] and "mark" or "line", start, start + (place[3] or 1), match.group)
      end
    end
  end
end

---@param buf integer
---@param row integer
---@param overlap boolean
---@return table[]
local function foreign_marks(buf, row, overlap)
  local marks = vim.api.nvim_buf_get_extmarks(buf, -1, { row, 0 }, { row, -1 }, { details = true, overlap = overlap })
  return vim.tbl_filter(function(mark)
    local details = assert(mark[4])
    return not M.ours[details.ns_id] and not details.invalid
  end, marks)
end

---@param groups string|string[]|nil
---@return string[]
local function listed(groups)
  return type(groups) == "table" and groups or { groups } --[[@as string[] ]]
end

---@param buf integer
---@param row integer
---@param matching md_render.Matching
---@param spelling md_render.Highlight[]
---@return md_render.Others? others Nil if something is drawn that only the bare line can show.
function M.on_line(buf, row, matching, spelling)
  local ranked, note = {}, {}
  local function add(priority, kind, start, stop, groups)
    for _, group in ipairs(listed(groups)) do
      ranked[#ranked + 1] =
        { priority + #ranked / 2 ^ 16, { kind = kind, start = start, ["end"] = stop, group = group } }
    end
  end
  for _, mark in ipairs(foreign_marks(buf, row, true)) do
    local details, starts_here = mark[4], mark[2] == row
    local last_row, priority = details.end_row or mark[2], details.priority or 0
    if starts_here and details.virt_text and details.virt_text_pos ~= "eol" then
      return nil
    end
    for _, segment in ipairs(starts_here and details.virt_text or {}) do
      note[#note + 1] = { segment[1], listed(segment[2]) }
    end
    local start, stop = starts_here and mark[3] or 0, last_row > row and vim.v.maxcol or details.end_col or 0
    local is_whole_line = details.hl_eol and start == 0 and last_row > row
    add(priority, is_whole_line and "line" or "mark", start, stop, start < stop and details.hl_group or nil)
    add(priority, "line", 0, 0, details.line_hl_group)
  end
  each_match(matching, buf, row, add)
  table.sort(ranked, function(one, other)
    return one[1] < other[1]
  end)
  local highlights = vim.list_slice(spelling)
  for _, entry in ipairs(ranked) do
    highlights[#highlights + 1] = entry[2]
  end
  return not matching.is_unknown and { highlights = highlights, note = note } or nil
end

---Whether anything is drawn on the line or beside it.
---@param buf integer
---@param row integer
---@param matching md_render.Matching
---@param namespace integer That of our own marks there.
---@return boolean
function M.are_on(buf, row, matching, namespace)
  local is_found = false
  each_match(matching, buf, row, function(_, _, start, stop)
    is_found = is_found or start < stop
  end)
  -- Counting is much quicker than fetching the details of our own marks.
  local function count(counted)
    return #vim.api.nvim_buf_get_extmarks(buf, counted, { row, 0 }, { row, -1 }, {})
  end
  for _, mark in ipairs(count(-1) > count(namespace) and foreign_marks(buf, row, false) or {}) do
    for _, field in ipairs(VISIBLE) do
      is_found = is_found or mark[4][field] ~= nil
    end
  end
  return is_found
end

---Call in the window.
---@param row integer
---@return md_render.Highlight[]
function M.spelling(row)
  local highlights = {}
  for _, wrong in ipairs(vim.spell.check(vim.fn.getline(row + 1))) do
    local start, group = wrong[3] - 1, SPELLING[wrong[2]]
    highlights[#highlights + 1] = group
      and { kind = "spelling", start = start, ["end"] = start + #wrong[1], group = group }
  end
  return highlights
end

return M
