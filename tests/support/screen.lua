-- The grid that a UI would draw from Neovim's redraw events.
local Screen = {}
Screen.__index = Screen

function Screen.new()
  return setmetatable({ rows = {}, attributes = { [0] = {} } }, Screen)
end

function Screen:grid_resize(_, width, height)
  self.width, self.height = width, height
  self:grid_clear()
end

function Screen:grid_clear()
  self.rows = {}
  for row = 1, self.height do
    self.rows[row] = {}
    for col = 1, self.width do
      self.rows[row][col] = { " ", 0 }
    end
  end
end

function Screen:hl_attr_define(id, attributes)
  self.attributes[id] = attributes
end

function Screen:grid_line(_, row, col, cells)
  local id
  for _, cell in ipairs(cells) do
    id = cell[2] or id
    for _ = 1, cell[3] or 1 do
      col = col + 1
      self.rows[row + 1][col] = { cell[1], id }
    end
  end
end

function Screen:grid_scroll(_, top, bottom, left, right, by)
  local first, last, step = top + 1, bottom - by, 1
  if by < 0 then
    first, last, step = bottom, top + 1 - by, -1
  end
  for row = first, last, step do
    for col = left + 1, right do
      self.rows[row][col] = self.rows[row + by][col]
    end
  end
end

function Screen:redraw(events)
  for _, event in ipairs(events) do
    for index = 2, Screen[event[1]] and #event or 0 do
      self[event[1]](self, unpack(event[index]))
    end
  end
end

function Screen:text(row, first, last)
  local cells = {}
  for col = first or 1, last or self.width do
    cells[#cells + 1] = self.rows[row][col][1]
  end
  return table.concat(cells)
end

-- Without trailing spaces and trailing empty rows.
function Screen:lines(last)
  local lines = {}
  for row = 1, last or self.height do
    lines[row] = self:text(row):gsub(" +$", "")
  end
  while lines[#lines] == "" do
    lines[#lines] = nil
  end
  return lines
end

-- The row and column, from 1, of the first `text` at or right of column `from`.
function Screen:find(text, from)
  for row = 1, self.height do
    local byte = self:text(row, from):find(text, 1, true)
    for col = from or 1, byte and self.width or 0 do
      byte = byte - #self.rows[row][col][1]
      if byte <= 0 then
        return row, col
      end
    end
  end
end

function Screen:attributes_at(row, col)
  return self.attributes[self.rows[row][col][2]]
end

return Screen
