---Shows the unfinished end of a stream on a terminal, and takes it away again.
---
---Others write to the terminal too: the writer's standard error, and the echo of keys. So the cursor waits on a blank row
---above the draft, and only what is below the cursor is ever erased. A scrolling region that ends above the draft keeps
---their lines out of it. That needs the number of the row, so where the terminal cannot be asked for the cursor's, the
---draft stands at the foot of the screen.
local native = require("md-render._native")
local output = require("md-render._views.print.output")
local questions = require("md-render._views.print.questions")

---Terminals ignore a smaller region.
local LEAST_REGION_ROWS = 2
local ASK_CURSOR = "\27[6n"
local TO_LAST_ROW = "\27[999B"
local SAVE_CURSOR = "\0277"
local RESTORE_CURSOR = "\0278"
local NO_WRAP = "\27[?7l"
local WRAP = "\27[?7h"
---It keeps the column, and scrolls at the foot of the screen.
local DOWN = "\27D"
local ERASE_REST_OF_ROW = "\27[K"
local ERASE_BELOW = SAVE_CURSOR .. "\27[B\r\27[J" .. RESTORE_CURSOR

---@class md_render.Draft
---@field private row? number The cursor's. It is `math.huge` if the terminal has not told it, and nil until it is asked.
---@field private is_shown boolean
---@field private has_region boolean
---@field private width? number The terminal's, when the draft was last drawn.
---@field private height? number
local Draft = {}
Draft.__index = Draft

---@param last_row? number Without it, all of the screen scrolls.
local function set_region(last_row)
  output.add(SAVE_CURSOR .. (last_row and ("\27[1;%dr"):format(last_row) or "\27[r") .. RESTORE_CURSOR)
end

---The rows by which `bytes` move the cursor down.
---@param bytes string
---@param width number
---@return number
local function rows_taken_by(bytes, width)
  local rows = 0
  for line in (bytes:match("^.*\n") or ""):gmatch("([^\n]*)\n") do
    local text = line:gsub("\27%[[%d;]*m", ""):gsub("\27%]8;;[^\7]*\7", "")
    -- Any other sequence draws a picture above, and puts the cursor back.
    local cells = text:find("\27") and 0 or vim.api.nvim_strwidth(text)
    rows = rows + math.max(1, math.ceil(cells / width))
  end
  return rows
end

---@return md_render.Draft
function Draft.new()
  return setmetatable({ is_shown = false, has_region = false, width = output.width(), height = output.height() }, Draft)
end

---For when the shell has had the terminal.
function Draft:forget_row()
  self.row = nil
end

---Only half of the screen, so that the cursor stays on it when a narrower terminal wraps each row once.
---@return integer
function Draft.most_rows()
  local height = output.is_terminal() and not native.load().tty.is_in_background() and output.height()
  return height and math.floor((height - 1) / 2) or 0
end

---@return boolean
function Draft:is_resized()
  return self.width ~= output.width() or self.height ~= output.height()
end

---Takes the draft away, and writes `finished` for good.
---@param finished string
function Draft:replace_with(finished)
  if self:is_resized() then
    self.width = output.width()
    self.height = output.height()
    self:forget_row()
    -- The terminal may have moved the cursor into the draft.
    output.add(self.is_shown and ERASE_REST_OF_ROW or "")
  end
  if finished ~= "" and self.has_region then
    -- These wrap only if someone has left a line unfinished, which then stays whole.
    output.add((" "):rep(math.floor(self.width or 0)) .. "\r" .. ERASE_REST_OF_ROW)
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
  if self.row and self.row < LEAST_REGION_ROWS and finished ~= "" then
    -- The region has let the cursor move down.
    self:forget_row()
  elseif self.row and self.row < math.huge then
    self.row = self.row + rows_taken_by(finished, self.width or math.huge)
  end
end

---@return number
local function ask_for_row()
  output.flush()
  return tonumber(questions.ask(ASK_CURSOR .. questions.ATTRIBUTES):match("\27%[(%d+);%d+R") or "") or math.huge
end

---Moves from the cursor's `row` to the one above a draft of so many `rows`.
---@param row number
---@param rows integer
---@return string
local function move_above_draft(row, rows)
  -- A narrower tmux makes room for wrapped rows at the top, even if its foot is empty. No row of ours must leave there.
  local could_be_pushed_off = rows > row and vim.env.TMUX ~= nil
  if row == math.huge or could_be_pushed_off then
    return TO_LAST_ROW .. ("\27[%dA"):format(rows)
  end
  return row < LEAST_REGION_ROWS and ("\27[%dH"):format(LEAST_REGION_ROWS) or ""
end

---Call after `replace_with`.
---@param text string Whole rows, no more than `most_rows`.
function Draft:show(text)
  if Draft.most_rows() == 0 or text == "" and not self.row then
    return self:forget_row()
  end
  local row = self.row or ask_for_row()
  local rows = select(2, text:gsub("\n", ""))
  if rows > 0 then
    output.add(DOWN:rep(rows) .. ("\27[%dA"):format(rows))
    output.add(
      SAVE_CURSOR .. move_above_draft(row, rows) .. NO_WRAP .. "\n" .. text:sub(1, -2) .. WRAP .. RESTORE_CURSOR
    )
    self.is_shown = true
  end
  local last_row = math.min(row, assert(self.height) - rows)
  self.row = row < math.huge and last_row or row
  set_region(math.max(LEAST_REGION_ROWS, last_row))
  self.has_region = true
end

return Draft
