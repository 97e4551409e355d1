---Prints standard input while it arrives. A finished block is written for good. On a terminal the rest is shown below
---it, and taken away again before the next is written.
local Draft = require("md-render._views.print.draft")
local Input = require("md-render._views.print.input")
local Printer = require("md-render._views.print.printer")
local Source = require("md-render._document.source")
local encoding = require("md-render._document.encoding")
local native = require("md-render._native")
local output = require("md-render._views.print.output")
local questions = require("md-render._views.print.questions")

---A long block is read again whole with each batch. Resting for a multiple of that time makes the batches longer in
---step, and so keeps the total linear.
local REST_FACTOR = 2

---@class md_render.Stream
---@field private draft md_render.Draft
---@field private source md_render.Source
---@field private printer md_render.Printer
---@field private progress md_render.Progress
---@field private whole_lines integer Those of the document that have their end.
---@field private tail string The line after them.
---@field private is_utf8 boolean If it is not, only the whole text can tell how it is encoded.
---@field private follows_link? boolean A link's definition was the last thing printed.
---@field private reading_ms number What the last batch took to parse and lay out.
local Stream = {}
Stream.__index = Stream

---`<C-z>` waits only for a draft to be taken away. A write to a full pipe would keep it waiting for good.
local function catch_signals()
  native.load().signals.catch_interrupt()
  if output.is_terminal() then
    native.load().signals.catch_stop()
  end
end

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

---The tail, without a character whose last bytes have yet to come.
---@private
---@return string
function Stream:readable_tail()
  local library = native.load()
  return library.piped(library.is_utf8(self.tail) and self.tail or (self.tail:gsub("[\194-\244][\128-\191]*$", "")))
end

---The last rows of what is unfinished.
---@private
---@return string
function Stream:text_of_draft()
  local most_rows = Draft.most_rows()
  if most_rows == 0 then
    return ""
  elseif self.is_utf8 then
    self:replace(self.whole_lines, self:readable_tail())
  end
  local page = self.printer.page
  local first = page:row_from(self.progress:line())
  local last = page:row_from(Printer.END)
  -- The cursor's own row parts the draft from what is above.
  if first < last and page:place(first, 0).element == "blank" then
    first = first + 1
  end
  return first < last and self.printer:text_of_rows(math.max(first, last - most_rows), last) or ""
end

---@private
---@param batch string
function Stream:take(batch)
  local text = self.tail .. batch
  local line_end = #text - (text:reverse():find("\n", 1, true) or #text + 1) + 1
  local lines = text:sub(1, line_end)
  self.tail = text:sub(line_end + 1)
  self.reading_ms = 0
  self.is_utf8 = self.is_utf8 and native.load().is_utf8(lines) and not encoding.is_doubtful(text)
  self.printer:follow_width()
  if self.is_utf8 and lines ~= "" then
    self:replace(self.whole_lines, native.load().piped(lines))
    self.whole_lines = self.source.document:line_count()
    self:print_finished(false)
  end
  local draft = self:text_of_draft()
  self.draft:replace_with(output.take())
  self.draft:show(draft)
  output.flush()
end

---Leaves the terminal as the shell expects it.
---@private
function Stream:withdraw()
  self.draft:replace_with(output.take())
  self.draft:forget_row()
  output.flush()
end

---Prints what is finished while the input lasts, or until `<C-c>`.
---@private
---@param input md_render.Input
---@return string bytes All that has come.
function Stream:follow(input)
  local signals = native.load().signals
  local batches = {}
  local has_begun = false
  local function needs_attention()
    return signals.is_interrupted() or signals.is_asked_to_stop() or has_begun and self.draft:is_resized()
  end
  while true do
    local batch = input:next_batch(REST_FACTOR * self.reading_ms, needs_attention)
    table.insert(batches, batch)
    has_begun = has_begun or batch ~= ""
    if input.has_ended or signals.is_interrupted() then
      return table.concat(batches)
    elseif signals.is_asked_to_stop() then
      self:withdraw()
      -- The process stops here, until the job is continued.
      signals.release()
      catch_signals()
    end
    if has_begun then
      self:take(batch)
    end
  end
end

---@private
---@param bytes string
function Stream:finish(bytes)
  local text, guess = encoding.decode(bytes)
  if guess then
    self:withdraw()
    output.complain("standard input: " .. encoding.describe(guess))
  end
  self.printer:follow_width()
  self:replace(0, native.load().piped(text or error(encoding.BINARY, 0)))
  self:print_finished(true)
end

---@param look md_render.PrintLook
function Stream.run(look)
  local input = Input.open()
  local source = Source.of("", { _has_no_styles = not look.has_colour })
  local self = setmetatable({
    draft = Draft.new(),
    source = source,
    printer = Printer.new(source, look, {}),
    progress = source.document:progress(),
    whole_lines = 0,
    tail = "",
    is_utf8 = true,
    reading_ms = 0,
  }, Stream)
  -- Also when a signal ends the editor.
  vim.api.nvim_create_autocmd("VimLeavePre", {
    callback = function()
      pcall(self.withdraw, self)
    end,
  })
  questions.has_live_writer = true
  catch_signals()
  local is_done, failure = pcall(function()
    local bytes = self:follow(input)
    questions.has_live_writer = not input.has_ended
    self:finish(bytes)
  end)
  self:withdraw()
  native.load().signals.release()
  if not is_done or input.problem then
    error(failure or "reading it failed: " .. input.problem, 0)
  end
end

return Stream
