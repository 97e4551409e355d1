---Shows the unfinished end of a stream on a terminal, and takes it away again.
---
---Others write to the terminal too: the writer's standard error, and the echo of keys. So the cursor waits on a blank row
---above the draft, and only what is below the cursor is ever erased. A scrolling region that ends at that row keeps their
---lines out of the draft. It needs the row's number, which is sure once the screen is full or the terminal has told it.
local native = require("md-render._native")
local output = require("md-render._views.print.output")

local SAVE_CURSOR, RESTORE_CURSOR = "\0277", "\0278"
local NO_WRAP, WRAP = "\27[?7l", "\27[?7h"
---It keeps the column, and scrolls at the foot of the screen.
local DOWN = "\27D"
---The row's rest, and the rows below by themselves: tmux moves a screen that is erased from its top into the scrollback.
local ERASE_BELOW = "\27[K" .. SAVE_CURSOR .. "\27[B\r\27[J" .. RESTORE_CURSOR

---@class md_render.Draft
---@field private lowest_row number The cursor is on this row of the screen, or above it.
---@field private is_shown boolean
---@field private has_region boolean
---@field private terminal table What `state_of_terminal` gave when the draft was last drawn.
local Draft = {}
Draft.__index = Draft

---@return table
local function state_of_terminal()
  return { width = output.width(), height = output.height(), typed_bytes = native.load().tty.typed_bytes() }
end

---@param last_row? number Without it, all of the screen scrolls.
local function set_region(last_row)
  output.add(SAVE_CURSOR .. (last_row and ("\27[1;%dr"):format(last_row) or "\27[r") .. RESTORE_CURSOR)
end

---The rows by which `bytes` move the cursor down, or more.
---@param bytes string
---@param width number
---@return number
local function rows_taken_by(bytes, width)
  local rows = 0
  for line in bytes:gmatch("([^\n]*)\n") do
    local text = line:gsub("\27%[[%d;]*m", ""):gsub("\27%]8;;[^\7]*\7", "")
    -- What is left of sequences draws a picture.
    if text:find("\27") then
      return math.huge
    end
    rows = rows + math.max(1, math.ceil(vim.api.nvim_strwidth(text) / width))
  end
  return rows
end

---@return md_render.Draft
function Draft.new()
  local fields = { lowest_row = math.huge, is_shown = false, has_region = false, terminal = state_of_terminal() }
  return setmetatable(fields, Draft)
end

---@param row? integer Where the cursor is, if anyone knows.
function Draft:set_row(row)
  self.lowest_row = row or math.huge
end

---Only half of the screen, so that the cursor stays on it when a narrower terminal wraps each row once.
---@return integer
function Draft.most_rows()
  local height = output.is_terminal() and not native.load().tty.is_in_background() and output.height()
  return height and math.floor((height - 1) / 2) or 0
end

---Whether the terminal has changed its size, or has echoed a line.
---@return boolean
function Draft:is_disturbed()
  return not vim.deep_equal(self.terminal, state_of_terminal())
end

---Takes the draft away, and writes `finished` for good.
---@param finished string
function Draft:replace_with(finished)
  local terminal = state_of_terminal()
  if terminal.width ~= self.terminal.width or terminal.height ~= self.terminal.height then
    self:set_row(nil)
  end
  self.terminal = terminal
  if finished ~= "" and self.has_region then
    -- These wrap only if someone has left a line unfinished, which then stays whole.
    output.add((" "):rep(terminal.width or 0) .. "\r")
  end
  if self.has_region then
    set_region(nil)
  end
  if self.is_shown then
    output.add(ERASE_BELOW)
  end
  self.has_region = false
  self.is_shown = false
  output.add(finished)
  if self.lowest_row < (terminal.height or 0) then
    self.lowest_row = self.lowest_row + rows_taken_by(finished, terminal.width)
  end
end

---Call after `replace_with`.
---@param text string Whole rows, no more than `most_rows`.
function Draft:show(text)
  if Draft.most_rows() == 0 then
    return self:set_row(nil)
  end
  local rows = select(2, text:gsub("\n", ""))
  if rows > 0 then
    output.add(DOWN:rep(rows) .. ("\27[%dA"):format(rows))
    output.add(SAVE_CURSOR .. NO_WRAP .. "\n" .. text:sub(1, -2) .. WRAP .. RESTORE_CURSOR)
    self.is_shown = true
  end
  -- A region has two rows at least.
  self.lowest_row = math.max(2, math.min(self.lowest_row, self.terminal.height - rows))
  set_region(self.lowest_row)
  self.has_region = true
end

return Draft
