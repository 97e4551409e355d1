-- Reads the whole screen of the inline view as a person would. Every word of the lines in view must stand there once
-- and in order, and so must every text of another plugin. Nothing here asks the plugin what it has drawn.
local source = require("support.reading.source")

local M = {}

local FACTS = require("support.editor").root .. "/tests/support/reading/facts.lua"
-- Stands for a cell that a label covers.
local LABEL = {}

local function cells_of(screen, window, line)
  local rows = {}
  for row = line.top, line.bottom do
    local cells = {}
    for col = window.left, window.right do
      table.insert(cells, { text = screen.rows[row][col][1], background = screen:attributes_at(row, col).background })
    end
    -- Neovim ends a line that the window cuts off in these.
    if line.lacks_end and screen:text(row, window.right - 2, window.right) == "@@@" then
      cells = vim.list_slice(cells, 1, #cells - 3)
    end
    table.insert(rows, cells)
  end
  return rows
end

local function text_of(cells, first)
  local parts = {}
  for col = first or 1, #cells do
    table.insert(parts, cells[col].text)
  end
  return table.concat(parts)
end

-- Blanks each copy of `note`, and counts them. The window's edge or a table's border may cut one short.
local function take_out_note(rows, note)
  local count = 0
  for _, cells in ipairs(rows) do
    for col, cell in ipairs(cells) do
      local rest = cell.text ~= "" and vim.startswith(note, cell.text) and text_of(cells, col)
      local is_cut = rest and vim.startswith(note, (rest:gsub(" ?│ *$", ""))) and (#rest > 2 or #cell.text > 1)
      if rest and (vim.startswith(rest, note) or is_cut) then
        count = count + 1
        for covered = col, math.min(#cells, col + vim.fn.strwidth(note) - 1) do
          cells[covered].text = cells[covered].text == "│" and "│" or " "
        end
      end
    end
  end
  return count
end

local function take_out_label(rows, label)
  local count = 0
  for _, cells in ipairs(rows) do
    for _, cell in ipairs(cells) do
      if cell.text == label.text and cell.background == label.background then
        count = count + 1
        cell.is_label = true
      end
    end
  end
  return count
end

-- Row by row, or column by column where the rows are those of a grid.
local function letters_of(rows, is_table)
  local columns = {}
  for _, cells in ipairs(rows) do
    local column = 1
    for _, cell in ipairs(cells) do
      column = column + (is_table and cell.text == "│" and 1 or 0)
      columns[column] = columns[column] or {}
      if cell.is_label or cell.text ~= "" and source.is_letter(cell.text) then
        table.insert(columns[column], cell.is_label and LABEL or cell.text)
      end
    end
  end
  local letters = {}
  for _, column in vim.spairs(columns) do
    vim.list_extend(letters, column)
  end
  return letters
end

-- Whether `seen` spells `written`, less whole runs of markup. `leeway` says what else is allowed.
local function spells(seen, written, leeway)
  local tried = {}
  local pending = {}
  local function try(at_seen, at_written)
    local key = at_seen * (#written + 2) + at_written
    if not tried[key] then
      tried[key] = true
      table.insert(pending, { at_seen, at_written })
    end
  end
  for start = 1, leeway.lacks_start and #written + 1 or 1 do
    try(1, start)
  end
  while #pending > 0 do
    local at_seen, at_written = unpack(table.remove(pending))
    local letter = written[at_written]
    if at_seen > #seen and (not letter or leeway.lacks_end) then
      return true
    end
    if letter and (seen[at_seen] == letter.text or seen[at_seen] == LABEL) then
      try(at_seen + 1, at_written + 1)
    end
    if seen[at_seen] == LABEL or seen[at_seen] and leeway.open_places[at_written] then
      try(at_seen + 1, at_written)
    end
    for _, after in ipairs(letter and letter.skips_to or {}) do
      try(at_seen, after)
    end
  end
  return false
end

local function is_full(cells)
  return text_of(cells, math.max(1, #cells - 5)):find("%S") ~= nil
end

-- Neovim has no room for a remark after a last row that is full, or after hidden text that would fill the only row.
local function lacks_room(rows, window, text)
  local last = vim.iter(rows):rfind(function(cells)
    return text_of(cells):find("%S") ~= nil
  end)
  local spare = window.right - window.left + 1 - vim.fn.strdisplaywidth(text)
  return last ~= nil and is_full(last) or spare < 8 and (spare >= 0 or not window.wraps)
end

local function marks_a_word(label, written)
  return vim.iter(written):any(function(letter)
    return letter.byte == label.byte and not letter.is_markup
  end)
end

-- What is wrong with one line, if anything is.
local function fault_in(rows, window, line, kind)
  local text = window.source[line.number]
  local first_row = rows[1] and text_of(rows[1]) or ""
  local is_grid = kind == "table" and select(2, first_row:gsub("│", "")) > 1
  local is_records = kind == "table" and not is_grid and not first_row:find("|")
  local written, open_places = source.letters(text, is_records and "records" or kind)
  local leeway = {
    lacks_start = line.lacks_start or window.is_scrolled_sideways,
    lacks_end = line.lacks_end or not window.wraps and (kind == "table" or rows[1] ~= nil and is_full(rows[1])),
    open_places = open_places,
  }
  local is_whole = not leeway.lacks_start and not leeway.lacks_end
  local may_lack_room = lacks_room(rows, window, text)
  for _, foreign in ipairs(line.texts) do
    local count = foreign.is_label and take_out_label(rows, foreign) or take_out_note(rows, foreign.text)
    local is_needed = foreign.is_label and marks_a_word(foreign, written) or not foreign.is_label and not may_lack_room
    if count > 1 or count == 0 and is_whole and is_needed then
      return ("`%s` stands %d times"):format(foreign.text, count)
    end
  end
  local is_cut_grid = kind == "table" and not is_whole and (#rows > 1 or line.lacks_start or line.lacks_end)
  if kind ~= "drawn" and not is_cut_grid and not spells(letters_of(rows, is_grid), written, leeway) then
    return "its words do not stand once and in order"
  end
end

local function is_under_float(floats, window, line)
  return vim.iter(floats):any(function(float)
    return float.top <= line.bottom
      and float.bottom >= line.top
      and float.left <= window.right
      and float.right >= window.left
  end)
end

-- The first fault on the screen, or nil. `preview` has the `pattern` and `replacement` that a command shows in `buf`.
function M.fault(editor, preview)
  local facts = editor:get("dofile(...)", FACTS)
  for _, window in ipairs(facts.windows) do
    for number, line in ipairs(preview and preview.buf == window.buf and window.source or {}) do
      window.source[number] = line:gsub(preview.pattern, preview.replacement)
    end
    local kinds = source.kinds(window.source)
    for _, line in ipairs(window.lines) do
      local is_readable = not line.is_folded and not is_under_float(facts.floats, window, line)
      local fault = is_readable and fault_in(cells_of(editor.screen, window, line), window, line, kinds[line.number])
      if fault then
        return ("line %d, on rows %d to %d: %s\n%s\n%s"):format(
          line.number,
          line.top,
          line.bottom,
          fault,
          window.source[line.number],
          editor:dump()
        )
      end
    end
  end
end

-- As `fault`, but it throws, and the current window must have the inline view.
function M.check(editor, preview)
  assert(editor:get("vim.b.md_render_inline"), "there is no inline view")
  local fault = M.fault(editor, preview)
  if fault then
    error(fault, 2)
  end
  return editor
end

return M
