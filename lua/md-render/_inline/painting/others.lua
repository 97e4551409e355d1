---What the editor and other plugins draw on a line: matches, spelling, and their marks. A painting carries over what it
---can, and gives way to the rest.
local matches = require("md-render._inline.painting.matches")

local M = {}

---The namespaces of the inline view.
---@type table<integer, true?>
M.ours = {}

---For the marks that a user's handler returns. A painting carries them over like those of another plugin.
M.handlers_namespace = vim.api.nvim_create_namespace("md_render_inline_handlers")

---Of a search, and of `matchadd()` above that.
local SEARCH_PRIORITY = 10000
---What Neovim gives a mark by default. A plugin that asks for more wants to be seen over all colours.
local USUAL_PRIORITY = 4096

local ANY = {}
local TEXTS = { type = "virt_text" }
local VISIBLE = { "hl_group", "line_hl_group", "number_hl_group", "sign_text", "virt_text", "virt_lines" }
local SPELLING = { bad = "SpellBad", rare = "SpellRare", ["local"] = "SpellLocal" }
local PLACES = { eol = "after", eol_right_align = "right", right_align = "right", overlay = "over", inline = "inside" }

---@alias md_render.HighlightKind "mark"|"line"|"match"|"spelling"
---@alias md_render.Highlight { kind: md_render.HighlightKind, start: integer, end: integer, group: string }
---@alias md_render.OtherText { place: string|{ column: integer }, byte_col: integer, segments: [string, string[]][], priority: integer }
---@alias md_render.Others { highlights: md_render.Highlight[], texts: md_render.OtherText[], has_lines_below: boolean }

---With those that have started on an earlier line.
---@param buf integer
---@param row integer
---@return table[]
local function foreign_marks(buf, row)
  local marks = vim.api.nvim_buf_get_extmarks(buf, -1, { row, 0 }, { row, -1 }, { details = true, overlap = true })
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

---Collects values, and gives them back from the lowest priority to the highest.
---@return fun(priority: integer, value: table) add
---@return fun(): table[] sorted
local function ranking()
  local entries = {}
  local function add(priority, value)
    table.insert(entries, { priority = priority, index = #entries, value = value })
  end
  local function sorted()
    table.sort(entries, function(one, other)
      return one.priority < other.priority or one.priority == other.priority and one.index < other.index
    end)
    return vim.tbl_map(function(entry)
      return entry.value
    end, entries)
  end
  return add, sorted
end

---@param marks table[]
---@param row integer
---@return md_render.OtherText[]
local function texts_of(marks, row)
  local add, sorted = ranking()
  for _, mark in ipairs(marks) do
    local details = mark[4]
    if mark[2] == row and details.virt_text then
      add(details.priority, {
        place = PLACES[details.virt_text_pos] or { column = math.max(0, details.virt_text_win_col or 0) },
        byte_col = mark[3],
        segments = vim.tbl_map(function(chunk)
          return { chunk[1], listed(chunk[2]) }
        end, details.virt_text),
        priority = details.priority,
      })
    end
  end
  return sorted()
end

---@param marks table[]
---@param row integer
---@param matched md_render.Matched[]
---@return md_render.Highlight[]
local function highlights_of(marks, row, matched)
  local add, sorted = ranking()
  local function highlight(priority, kind, start, stop, groups)
    for _, group in ipairs(listed(groups)) do
      add(priority, { kind = kind, start = start, ["end"] = stop, group = group })
    end
  end
  for _, mark in ipairs(marks) do
    local details = mark[4]
    local priority = details.priority or 0
    local goes_on = (details.end_row or mark[2]) > row
    local start = mark[2] == row and mark[3] or 0
    local stop = goes_on and vim.v.maxcol or details.end_col or 0
    local is_whole_line = details.hl_eol and start == 0 and goes_on
    if is_whole_line then
      highlight(priority, "line", 0, 0, details.hl_group)
    end
    -- A line's background lies beneath our colours, unless it is meant to dim them.
    if start < stop and (not is_whole_line or priority > USUAL_PRIORITY) then
      highlight(priority, "mark", start, stop, details.hl_group)
    end
    highlight(priority, "line", 0, 0, details.line_hl_group)
  end
  for _, match in ipairs(matched) do
    highlight(SEARCH_PRIORITY + match.priority, match.kind, match.start, match.stop, match.group)
  end
  return sorted()
end

---@param buf integer
---@param row integer
---@param matching md_render.Matching
---@param spelling md_render.Highlight[]
---@return md_render.Others
function M.on_line(buf, row, matching, spelling)
  local marks = foreign_marks(buf, row)
  local highlights = vim.list_slice(spelling)
  vim.list_extend(highlights, highlights_of(marks, row, matches.on_line(matching, buf, row)))
  local has_lines_below = false
  for _, mark in ipairs(marks) do
    has_lines_below = has_lines_below or mark[2] == row and mark[4].virt_lines ~= nil and not mark[4].virt_lines_above
  end
  return { highlights = highlights, texts = texts_of(marks, row), has_lines_below = has_lines_below }
end

---Counting marks is much quicker than fetching their details.
---@param buf integer
---@param row integer
---@param namespace integer Or -1 for all.
---@param filter vim.api.keyset.get_extmarks
---@return integer
local function count(buf, row, namespace, filter)
  return #vim.api.nvim_buf_get_extmarks(buf, namespace, { row, 0 }, { row, -1 }, filter)
end

---Whether a line has virtual text from outside `namespace`.
---@param buf integer
---@param row integer
---@param namespace integer
---@return boolean
function M.have_text_on(buf, row, namespace)
  return count(buf, row, -1, TEXTS) > count(buf, row, namespace, TEXTS)
end

---A plugin that dims whole lines is showing labels to jump to, and no word may move while the user aims.
---@param details table
---@return boolean
local function is_backdrop(details)
  return details.hl_eol == true and details.priority > USUAL_PRIORITY
end

---@param details table
---@return boolean
local function is_visible(details)
  for _, field in ipairs(VISIBLE) do
    if details[field] ~= nil then
      return true
    end
  end
  return false
end

---Whether a hidden line has anything on it or beside it that the user should see.
---@param buf integer
---@param row integer
---@param matching md_render.Matching
---@param namespace integer That of our own marks there.
---@return boolean
function M.are_on(buf, row, matching, namespace)
  for _, match in ipairs(matches.on_line(matching, buf, row)) do
    -- The matching bracket comes with the cursor, which has rules of its own.
    if match.start < match.stop and match.group ~= "MatchParen" then
      return true
    end
  end
  local marks = count(buf, row, -1, ANY) > count(buf, row, namespace, ANY) and foreign_marks(buf, row) or {}
  local ignored = { [M.handlers_namespace] = true }
  for _, mark in ipairs(marks) do
    if is_backdrop(mark[4]) then
      ignored[mark[4].ns_id] = true
    end
  end
  for _, mark in ipairs(marks) do
    if mark[2] == row and not ignored[mark[4].ns_id] and is_visible(mark[4]) then
      return true
    end
  end
  return false
end

---Call in the window.
---@param row integer
---@return md_render.Highlight[]
function M.spelling(row)
  local highlights = {}
  for _, wrong in ipairs(vim.spell.check(vim.fn.getline(row + 1))) do
    local start = wrong[3] - 1
    local group = SPELLING[wrong[2]]
    if group then
      table.insert(highlights, { kind = "spelling", start = start, ["end"] = start + #wrong[1], group = group })
    end
  end
  return highlights
end

return M
