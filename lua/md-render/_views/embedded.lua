---A view in a buffer that belongs to someone else: another plugin, or a picker.
local Session = require("md-render._session")
local Source = require("md-render._document.source")

---@class md_render.RenderOptions: md_render.ViewOptions
---@field keys? boolean `false` leaves the buffer's mappings alone.

---@class md_render.Handle
---@field buf integer
---@field _session md_render.Session
---@field private _source md_render.Source
---@field private _pieces string[] The text so far.
---@field private _tail string Its last line, if that has not ended.
local Handle = {}
Handle.__index = Handle

local TRAITS = {
  kind = "embedded",
  load_pictures = function(session)
    return require("md-render._views.pictures")(session)
  end,
}

---@param text string|string[]
---@return string
local function as_text(text)
  vim.validate("text", text, { "string", "table" })
  return type(text) == "table" and table.concat(text, "\n") .. (#text > 0 and "\n" or "") or text --[[@as string]]
end

---@param text string
---@return string
local function unfinished_line(text)
  local start = #text
  while start > 0 and text:byte(start) ~= 10 do
    start = start - 1
  end
  return text:sub(start + 1)
end

---@param buf integer
---@param text string|string[]
---@param opts md_render.RenderOptions
---@param traits? table Those of `md_render.Traits` in which it differs from other embedded views.
---@return md_render.Handle
function Handle.open(buf, text, opts, traits)
  buf = buf == 0 and vim.api.nvim_get_current_buf() or buf
  if vim.bo[buf].buftype == "" and (vim.bo[buf].modified or vim.api.nvim_buf_get_name(buf) ~= "") then
    error("md-render: the buffer holds a file or unsaved text; render into a scratch buffer", 0)
  end
  text = as_text(text)
  local source, previous = Source.of(text, opts), Session.all[buf]
  if previous then
    previous:close()
  end
  local session =
    Session.new(vim.tbl_extend("error", TRAITS, traits or {}) --[[@as md_render.Traits]], buf, source, opts)
  vim.bo[buf].undolevels = -1
  -- Pickers delete their buffers with autocommands off.
  vim.api.nvim_buf_attach(buf, false, {
    on_lines = function()
      return session.is_closed
    end,
    on_detach = vim.schedule_wrap(function()
      session:close()
    end),
  })
  session:fit()
  session:colour_windows()
  if opts.keys ~= false then
    require("md-render._reader.keys").attach(session)
  end
  return setmetatable(
    { buf = buf, _session = session, _source = source, _pieces = { text }, _tail = unfinished_line(text) },
    Handle
  )
end

---Replaces the document from line `first` on.
---@private
---@param first fun(count: integer): integer
---@param text string
function Handle:_replace(first, text)
  local session = self._session
  if session.is_closed then
    return
  elseif session.source == self._source then
    local count = session.source.document:line_count()
    session.source:edit(first(count), count, text)
    session:refresh()
  else
    -- The reader has followed a link to another document.
    self._source = Source.of(table.concat(self._pieces), session.opts)
    session:set_source(self._source)
  end
  self._tail = unfinished_line(text)
end

---Shows another text. Only the rows that differ are replaced.
---@param text string|string[]
function Handle:update(text)
  self._pieces = { as_text(text) }
  self:_replace(function()
    return 0
  end, self._pieces[1])
end

---Adds to the text. A string may end anywhere, even inside a character; a list is whole lines.
---Windows whose cursor is on the last row stay at the end.
---@param text string|string[]
function Handle:append(text)
  local tail = self._tail
  text = (type(text) == "table" and tail ~= "" and "\n" or "") .. as_text(text)
  local following = vim.tbl_filter(function(win)
    return vim.fn.line(".", win) == vim.fn.line("$", win)
  end, self._session:windows())
  table.insert(self._pieces, text)
  self:_replace(function(count)
    return tail == "" and count or count - 1
  end, tail .. text)
  for _, win in ipairs(following) do
    vim.api.nvim_win_set_cursor(win, { vim.api.nvim_buf_line_count(self.buf), 0 })
  end
end

---Stops rendering. The text stays, without its colours, pictures and keys.
function Handle:close()
  if not self._session.is_closed and vim.api.nvim_buf_is_valid(self.buf) then
    vim.b[self.buf].md_render = nil
    self._session:redraw()
  end
  self._session:close()
end

return Handle
