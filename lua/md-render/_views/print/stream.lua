---Prints standard input while it arrives. A finished block is written for good. On a terminal the rest is shown below
---it, and taken away again before the next is written.
local Input = require("md-render._views.print.input")
local Printer = require("md-render._views.print.printer")
local Source = require("md-render._document.source")
local encoding = require("md-render._document.encoding")
local native = require("md-render._native")
local output = require("md-render._views.print.output")

---A long block is read again whole with each batch. Resting for a multiple of that time makes the batches longer in
---step, and so keeps the total linear.
local REST_FACTOR = 2

---Row by row, since tmux moves a screen that is erased from its top into the scrollback.
local ERASE_ROW_ABOVE = "\27[A\27[2K"
local NO_WRAP, WRAP = "\27[?7l", "\27[?7h"

---@class md_render.Stream
---@field private source md_render.Source
---@field private printer md_render.Printer
---@field private progress md_render.Progress
---@field private whole_lines integer Those of the document that have their end.
---@field private tail string The line after them.
---@field private is_utf8 boolean Otherwise only the whole text can tell how it is encoded.
---@field private draft_rows integer Those on the terminal that are to be taken away.
---@field private follows_link? boolean A link's definition was the last thing printed.
---@field private reading_ms number What the last batch took to parse and lay out.
local Stream = {}
Stream.__index = Stream

---Replaces the document from a line on.
---@private
---@param first integer
---@param text string
function Stream:replace(first, text)
  local started = vim.uv.hrtime()
  self.printer:update(self.source:edit(first, self.source.document:line_count(), text))
  self.reading_ms = self.reading_ms + (vim.uv.hrtime() - started) / 1e6
end

---@private
---@param has_ended boolean
function Stream:print_finished(has_ended)
  local started = vim.uv.hrtime()
  local printables, page = self.progress:advance(has_ended), self.printer.page
  self.reading_ms = self.reading_ms + (vim.uv.hrtime() - started) / 1e6
  for _, printable in ipairs(printables) do
    if printable.url then
      local definition = native.load().printable(("[%s]: %s"):format(printable.label, printable.url))
      output.add((self.follows_link and "" or "\n") .. definition .. "\n")
      self.follows_link = true
    elseif page:row_from(printable.first) < page:row_from(printable.last) then
      self.printer:print(printable.first, printable.last)
      self.follows_link = false
    end
  end
end

---@private
function Stream:erase_draft()
  output.add(self.draft_rows > 0 and "\r" .. ERASE_ROW_ABOVE:rep(self.draft_rows) or "")
  self.draft_rows = 0
end

---Only as many of its last rows as the cursor can go back over, so none of them ever reaches the scrollback.
---@private
---@param height integer
function Stream:show_draft(height)
  local tail = self.tail
  self:replace(self.whole_lines, native.load().is_utf8(tail) and tail or (tail:gsub("[\194-\244][\128-\191]*$", "")))
  local last = self.printer.page:row_from(Printer.END)
  local first = math.max(self.printer.page:row_from(self.progress:line()), last - math.max(0, height - 2))
  self.draft_rows = last - first --[[@as integer]]
  output.add(first < last and NO_WRAP .. self.printer:text_of_rows(first --[[@as integer]], last) .. WRAP or "")
end

---@private
---@param batch string
function Stream:take(batch)
  local text = self.tail .. batch
  local line_end = #text - (text:reverse():find("\n", 1, true) or #text + 1) + 1
  local lines = text:sub(1, line_end)
  self.tail, self.reading_ms = text:sub(line_end + 1), 0
  self.is_utf8 = self.is_utf8 and native.load().is_utf8(lines) and not text:find("%z")
  if not self.is_utf8 then
    return
  end
  self:erase_draft()
  if lines ~= "" then
    self:replace(self.whole_lines, lines)
    self.whole_lines = self.source.document:line_count()
    self:print_finished(false)
  end
  local height = output.is_terminal() and output.height()
  if height then
    self:show_draft(height)
  end
  output.flush()
end

---@param look md_render.PrintLook
---@return boolean is_interrupted
function Stream.run(look)
  local input, source, batches = Input.open(), Source.of("", {}), {}
  local self = setmetatable({
    source = source,
    printer = Printer.new(source, look, {}),
    progress = source.document:progress(),
    whole_lines = 0,
    tail = "",
    is_utf8 = true,
    draft_rows = 0,
    reading_ms = 0,
  }, Stream)
  repeat
    batches[#batches + 1] = input:next_batch(REST_FACTOR * self.reading_ms)
    local has_ended = input.has_ended
    if not has_ended then
      self:take(batches[#batches])
    end
  until has_ended
  self:erase_draft()
  local text, guess = encoding.decode(table.concat(batches))
  if guess then
    output.complain("standard input: " .. encoding.describe(guess))
  end
  self:replace(0, text or error(encoding.BINARY, 0))
  self:print_finished(true)
  -- The writer of the pipe may have died of it first.
  return native.load().is_interrupted()
end

return Stream
