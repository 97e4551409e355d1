---Pictures in the inline view, as virtual lines.
local Gallery = require("md-render._image.gallery")
local display = require("md-render._image.display")

local M = {}

---@param view md_render.Inline
---@param element md_render.Element
---@return md_render.Slot
local function slot_of(view, element)
  local picture = assert(element._picture)
  return {
    key = picture.key,
    first_row = element.row,
    row = element.end_row,
    cols = picture.cols,
    byte_cols = vim.fn["repeat"]({ 0 }, picture.rows),
    win_col = picture.indent,
    is_below = true,
    subject = picture.subject,
    file = view.gallery and view.gallery:probe_of(picture.key),
  }
end

---@param view md_render.Inline
---@return md_render.Gallery
local function new_gallery(view)
  return Gallery.new({
    buf = view.buf,
    around = { folder = view.source:folder() },
    slots = function(first, last)
      local slots = {}
      for _, element in ipairs(view.marks.elements) do
        -- Its lines can still be on screen when the line they hang from has left.
        local is_near = element._picture and element.row < last and element.end_row + 1 >= first
        slots[#slots + 1] = is_near and slot_of(view, element) or nil
      end
      return slots
    end,
    subject = function(slot)
      return slot.subject
    end,
    learn = function(findings)
      for key, finding in pairs(findings) do
        view.marker:learn(key, finding or nil)
      end
      view.revision = view.revision + 1
      assert(view.source.on_change)()
    end,
    repaint = function()
      M.draw(view)
    end,
  })
end

---@param view md_render.Inline
function M.draw(view)
  view.gallery = view.gallery or new_gallery(view)
  for _, element in ipairs(view.marks.elements) do
    local picture = element._picture
    if picture and picture.rows > 0 then
      local slot, lines = slot_of(view, element), {}
      for row = 1, picture.rows do
        lines[row] = vim.list_extend({ { (" "):rep(picture.indent) } }, display.chunks(slot, row))
      end
      local ids = assert(element._ids)
      local is_drawn = vim.list_contains(ids, picture.mark)
      local mark =
        { id = is_drawn and picture.mark or nil, virt_lines = lines, virt_lines_overflow = "scroll", strict = false }
      picture.mark = vim.api.nvim_buf_set_extmark(view.buf, view.marks.namespace, element.end_row, 0, mark)
      ids[#ids + 1] = not is_drawn and picture.mark or nil
    end
  end
end

return M
