---Prints the page of one source, all at once or some lines at a time.
local engine = require("md-render._engine")
local native = require("md-render._native")
local output = require("md-render._views.print.output")

---@class md_render.Printer
---@field page md_render.Page
---@field private look md_render.PrintLook
---@field private width number
---@field private around md_render.Surroundings
---@field private probes table<integer, md_render.Probe?> By the key of a picture.
local Printer = {}
Printer.__index = Printer

---A line past all others, and past the footnotes.
Printer.END = 2 ^ 32 - 1

---@param look md_render.PrintLook
---@param width number
---@return table
local function layout_for(look, width)
  return engine.layout_options({
    width = width,
    indent = "",
    long_code_rows = true,
    whole_words = true,
    addresses = look.addresses,
  })
end

---@param source md_render.Source
---@param look md_render.PrintLook
---@param opts md_render.ViewOptions
---@return md_render.Printer
function Printer.new(source, look, opts)
  local width = look:width()
  local page = native.load().layout(source.document, layout_for(look, width), engine.host())
  page:open_all()
  local around = { folder = opts.buf_dir or source:folder(), url = opts._url, is_offline = true }
  return setmetatable({ page = page, look = look, width = width, around = around, probes = {} }, Printer)
end

---Lays the page out anew if the terminal's width has changed.
function Printer:follow_width()
  local width = self.look:width()
  if width ~= self.width then
    self.width = width
    self.page:reflow(layout_for(self.look, width), engine.host())
    self:update()
  end
end

---@param edit? userdata
function Printer:update(edit)
  if edit then
    self.page:follow(edit)
  end
  self.page:update()
  self.page:open_all()
end

---@private
---@param spec md_render.PictureSpec
---@return md_render.Probe
---@return table? info
function Printer:probe(spec)
  if spec.kind == "image" and require("md-render._image.probe").needs_download(spec.text, self.around) then
    return {}
  elseif self.look:ask_for_graphics() then
    local found = require("md-render._views.print.pictures").probe(spec, self.around)
    local info = require("md-render._image.probe").info(found, spec.kind ~= "image")
    if info and info.size and spec.kind == "image" then
      info.size.most_rows = require("md-render._views.print.pictures").most_rows()
    end
    return found, info
  elseif spec.language == "mermaid" then
    local reply = require("md-render._image.helper").call(require("md-render._image.probe").text_job(spec))
    -- Without a build that has diagrams, the source is all that is wanted in a pipe.
    local is_news = not reply.needs_build and not reply.is_delayed
    return {}, is_news and require("md-render._image.probe").info(reply, true) or nil
  end
  return {}
end

---@private
---@param first integer
---@param last number
function Printer:learn_pictures(first, last)
  local page, infos = self.page, {}
  local boxes = page:pictures(page:row_from(first), page:row_from(last))
  local rooms = #boxes > 0 and require("md-render._image.probe").rooms(boxes) or {}
  for _, box in ipairs(boxes) do
    local room = rooms[box.key]
    local known = self.probes[box.key]
    local spec = (not known or known.room ~= room) and page:spec(box.first_row, box.key)
    if spec then
      spec.cols = room
      local found, info = self:probe(spec)
      found.room = room
      self.probes[box.key] = found
      infos[box.key] = info
    end
  end
  for key, info in pairs(infos) do
    page:learn(key, info)
  end
  if next(infos) then
    self:update()
  end
end

---@param first integer A row.
---@param last integer
---@return string
function Printer:text_of_rows(first, last)
  if not self.look.has_colour then
    return self.page:print(first, last)
  end
  self.look:learn_colours()
  self.page:colour(first, last, require("md-render._colours.code").tokens)
  return self.page:print(first, last, require("md-render._colours.text_look").over({}, not vim.o.termguicolors))
end

---Adds the rows of some source lines to the output.
---@param first integer
---@param last number
---@param is_at_top? boolean It needs no blank row to part it from what is before.
function Printer:print(first, last, is_at_top)
  self:learn_pictures(first, last)
  local row, end_row = self.page:row_from(first), self.page:row_from(last)
  if is_at_top and row < end_row and self.page:place(row, 0).element == "blank" then
    row = row + 1
  end
  local boxes = vim.tbl_filter(function(box)
    return #box.byte_cols > 0
  end, self.page:pictures(row, end_row))
  table.sort(boxes, function(one, other)
    return one.row + #one.byte_cols < other.row + #other.byte_cols
  end)
  local function write_up_to(next_row)
    if next_row > row then
      output.add(self:text_of_rows(row, next_row))
      row = next_row
    end
    return row
  end
  for _, box in ipairs(boxes) do
    require("md-render._views.print.pictures").draw(box, assert(assert(self.probes[box.key]).path), write_up_to)
  end
  write_up_to(end_row)
end

return Printer
