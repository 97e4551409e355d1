---A parsed document that keeps up with a buffer, or holds a fixed text. The views of one buffer share it, if they read
---the text alike.
---
---No text may be changed while Neovim reports an edit. So edits are only added up then, as the lines at each end that
---they have left alone, and `catch_up` hands the rest to the document later, as one edit.
local buffer_events = require("md-render._document.buffer_events")
local engine = require("md-render._engine")
local native = require("md-render._native")
local provenance = require("md-render._document.provenance")

local BATCH_LINES = 1000

---The options of a view that change how its text is read.
local READING_OPTIONS =
  { "autolinks", "repo_base_url", "buf_dir", "_decodes", "_is_github_only", "_guess", "_has_no_styles" }

---@alias md_render.Change { first: integer, old_end: integer, new_end: integer } The lines that were touched.

---@class md_render.SourceListener
---@field on_touch? fun() Called as the buffer changes, when no text may be changed.
---@field on_change? fun() Called soon after that.
---@field on_edit? fun(edit: userdata, change: md_render.Change) Called when anyone has brought the document up to date.
---@field on_restart? fun() Called when anyone has had all of the text read anew.
---@field on_gone? fun() Called once the buffer is unloaded for good.
---@field is_asleep? fun(): boolean

---@class md_render.Source
---@field document md_render.Document
---@field buf? integer
---@field revision integer Rises with every edit.
---@field private users integer Those who have got it from `of`, and not closed it.
---@field private listeners table<md_render.SourceListener, true?>
---@field private unchanged? { head: integer, tail: integer } The lines at each end that the document still has right.
---@field is_partial boolean The document has only the first screen yet.
---@field is_too_large? boolean The buffer has outgrown the limit, and the document is as it was before.
---@field guess? string The encoding that was guessed for it.
---@field private is_decoded? boolean The document has other bytes than the buffer.
---@field private parsed_with table
---@field private opts md_render.ViewOptions
---@field private notes_watch? md_render.FileWatch
---@field private are_notes_stale? boolean
---@field private line_count integer
---@field private is_closed? boolean
---@field private is_scheduled? boolean
local Source = {}
Source.__index = Source

---@param buf integer
---@param first integer
---@param last integer
---@return string
local function read(buf, first, last)
  local lines = vim.api.nvim_buf_get_lines(buf, first, last, false)
  -- An empty last line ends the text in a newline without copying it again.
  lines[#lines + 1] = ""
  return table.concat(lines, "\n")
end

---Lines are fetched in batches, so that Lua can use the same memory for each.
---@param buf integer
---@return fun(): string?
local function pieces_of(buf)
  local first, count = 0, vim.api.nvim_buf_line_count(buf)
  return function()
    first = first + BATCH_LINES
    return first - BATCH_LINES < count and read(buf, first - BATCH_LINES, first) or nil
  end
end

---@param origin integer|string A buffer, or the text itself.
---@param opts md_render.ViewOptions
---@param first_text? string Stands in for the buffer's text until `read_anew`.
---@return md_render.Source
function Source.of(origin, opts, first_text)
  local buf = type(origin) == "number" and origin or nil
  local fields =
    { buf = buf, opts = opts, revision = 0, line_count = 0, guess = opts._guess, users = 1, listeners = {} }
  local source = setmetatable(fields, Source)
  source.is_partial = first_text ~= nil
  source.parsed_with = source:parse_options()
  for _, other in ipairs(buf and buffer_events.sources_of(buf) or {}) do
    if other:can_stand_for(source) then
      other:catch_up()
      other.users = other.users + 1
      return other
    end
  end
  local text = first_text or buf and (source:decoded() or pieces_of(buf)) or origin --[[@as string]]
  source.document = native.load().parse(text, source.parsed_with)
  source:embed_notes(false)
  if buf then
    source.line_count = source.document:line_count()
    buffer_events.add(buf, source)
  end
  return source
end

---@private
---@param wanted md_render.Source
---@return boolean
function Source:can_stand_for(wanted)
  for _, name in ipairs(READING_OPTIONS) do
    if not vim.deep_equal(self.opts[name], wanted.opts[name]) then
      return false
    end
  end
  return not self.is_partial and not self.is_too_large and vim.deep_equal(self.parsed_with, wanted.parsed_with)
end

---@param listener md_render.SourceListener Give it to `close` too.
function Source:listen(listener)
  self.listeners[listener] = true
end

---@private
---@param name "on_touch"|"on_change"|"on_edit"|"on_restart"|"on_gone"
function Source:tell(name, ...)
  for _, listener in ipairs(vim.tbl_keys(self.listeners)) do
    -- An earlier one may have closed its view.
    if self.listeners[listener] and listener[name] then
      listener[name](...)
    end
  end
end

---A buffer without a name has come through a pipe, perhaps with sequences that were meant for a terminal.
---@param buf integer
---@param decoded? string Its text, if Neovim has misread it.
---@return string? text Nil if that is the buffer's own.
local function as_piped(buf, decoded)
  local text = decoded or read(buf, 0, -1)
  return text:find("\27", 1, true) and native.load().piped(text) or decoded
end

---The text of the buffer, where we may decode that ourselves and Neovim has misread it.
---@private
---@return string?
function Source:decoded()
  local text
  if self.opts._decodes and self.buf then
    text, self.guess = require("md-render._document.encoding").read_again(self.buf)
    if self:path() == "" then
      text = as_piped(self.buf, text)
    end
  end
  self.is_decoded = text ~= nil
  return text
end

---@private
---@return table
function Source:parse_options()
  local opts = self.opts
  local path = self.buf and self:path() or opts._path or opts._url
  local origin = not opts._is_github_only and provenance.of(path, self.buf, opts.buf_dir) or nil
  local is_up_to_vault = require("md-render._config").get().line_breaks == nil
  local is_kept = origin and is_up_to_vault and provenance.keeps_line_breaks(origin)
  return engine.parse_options({
    line_breaks = not origin and "at_indents" or is_kept and "all" or nil,
    autolinks = opts.autolinks,
    repo_base_url = opts.repo_base_url,
    provenance = origin,
    is_github_only = opts._is_github_only,
    has_no_styles = opts._has_no_styles,
    has_obsidian_tasks = not opts._is_github_only,
  })
end

---Whether `read_anew` would read the text otherwise, because the configuration has changed.
---@return boolean
function Source:has_old_options()
  return not vim.deep_equal(self.parsed_with, self:parse_options())
end

---A text with no folder of its own embeds nothing.
---@private
---@param have_files_changed boolean
function Source:embed_notes(have_files_changed)
  if not self.notes_watch and not self.document:embeds_notes() then
    return
  end
  local path = self.buf and self:path() or self.opts._path or ""
  if self.opts.buf_dir then
    path = self.opts.buf_dir .. "/" .. (path ~= "" and vim.fs.basename(path) or "[No Name]")
  elseif path == "" then
    return
  end
  self.notes_watch = self.notes_watch
    or require("md-render._document.file_watch").new(function()
      self.are_notes_stale = true
      self:announce()
    end)
  local files = require("md-render._document.notes").fill(self.document, path, have_files_changed)
  if files then
    self.notes_watch:set(files)
  end
end

---Stops watching the embedded notes, if no view is awake. They are read again at the next `catch_up`.
function Source:sleep()
  for listener in pairs(self.listeners) do
    if not (listener.is_asleep and listener.is_asleep()) then
      return
    end
  end
  if self.notes_watch then
    self.notes_watch:set({})
    self.are_notes_stale = true
  end
end

---Reads all of the text, with the options in force.
function Source:read_anew()
  local buf = self.buf and vim.api.nvim_buf_is_loaded(self.buf) and self.buf
  self.parsed_with = self:parse_options()
  self.document:start_over(buf and (self:decoded() or pieces_of(buf)) or self.document:text(), self.parsed_with)
  self.revision = self.revision + 1
  self:embed_notes(true)
  self.is_partial = false
  self.unchanged = nil
  self.line_count = self.document:line_count()
  self:tell("on_restart")
end

---Replaces lines of the document.
---@param first integer
---@param last integer
---@param text string
function Source:edit(first, last, text)
  local old_count = self.document:line_count()
  local edit = self.document:edit(first, last, text)
  local have_files_changed = self.are_notes_stale == true
  self.are_notes_stale = nil
  self.revision = self.revision + 1
  self:embed_notes(have_files_changed)
  self:tell("on_edit", edit, { first = first, old_end = last, new_end = last + self.document:line_count() - old_count })
end

---@param buf integer
---@return boolean
function Source.is_within_limits(buf)
  local count = vim.api.nvim_buf_line_count(buf)
  return native.load().allows(vim.api.nvim_buf_get_offset(buf, count), count)
end

---@param buf integer
---@return boolean
function Source.is_watched(buf)
  return #buffer_events.sources_of(buf) > 0
end

---For `buffer_events`, as are the next two.
---@param first integer
---@param old_end integer
---@param new_end integer
function Source:record_lines(first, old_end, new_end)
  self:touch(first, self.line_count - old_end)
  self.line_count = self.line_count + new_end - old_end
  self:tell("on_touch")
end

function Source:record_reload()
  self:touch(0, 0)
end

function Source:reattach()
  if self.is_closed then
    return
  elseif self.buf and vim.api.nvim_buf_is_loaded(self.buf) then
    buffer_events.add(self.buf, self)
    self:touch(0, 0)
  else
    self.buf = nil
    self.unchanged = nil
    self:tell("on_gone")
  end
end

---@private
---@param head integer
---@param tail integer
function Source:touch(head, tail)
  local known = self.unchanged or { head = head, tail = tail }
  self.unchanged = { head = math.min(known.head, head), tail = math.max(0, math.min(known.tail, tail)) }
  self:announce()
end

---@private
function Source:announce()
  if not self.is_scheduled then
    self.is_scheduled = true
    vim.schedule(function()
      self.is_scheduled = false
      self:tell("on_change")
    end)
  end
end

---Whether `catch_up` has anything to do.
---@return boolean
function Source:is_behind()
  return self.unchanged ~= nil or self.are_notes_stale == true
end

---Brings the document up to date.
function Source:catch_up()
  local unchanged, buf = self.unchanged, self.buf
  if self.is_partial then
    return
  elseif not unchanged and self.are_notes_stale and not self.is_closed then
    self:edit(0, 0, "")
    return
  elseif not unchanged or not buf or not vim.api.nvim_buf_is_loaded(buf) then
    return
  end
  local count = vim.api.nvim_buf_line_count(buf)
  -- The edit below fails with the message, which one time is enough.
  local was_too_large = self.is_too_large
  self.is_too_large = not Source.is_within_limits(buf)
  if was_too_large and self.is_too_large then
    return
  end
  local was_decoded = self.is_decoded
  local decoded = self:decoded()
  -- An emptied buffer gains a line that no event reports.
  if count ~= self.line_count or was_decoded or decoded then
    unchanged = { head = 0, tail = 0 }
  end
  local old_end = self.document:line_count() - unchanged.tail
  self:edit(unchanged.head, old_end, decoded or read(buf, unchanged.head, count - unchanged.tail))
  self.unchanged = nil
  self.line_count = count
end

---Empty if there is none.
---@return string
function Source:path()
  return self.buf and vim.api.nvim_buf_is_valid(self.buf) and vim.api.nvim_buf_get_name(self.buf) or ""
end

---Where relative paths start.
---@return string
function Source:folder()
  local path = self:path()
  return path ~= "" and vim.fs.dirname(path) or vim.fn.getcwd()
end

---@param listener? md_render.SourceListener
function Source:close(listener)
  if listener then
    self.listeners[listener] = nil
  end
  self.users = self.users - 1
  self:sleep()
  if self.users == 0 then
    self.is_closed = true
    if self.buf then
      buffer_events.remove(self.buf, self)
    end
    self.document:free()
  end
end

return Source
