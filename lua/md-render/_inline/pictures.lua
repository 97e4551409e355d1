---Pictures in the inline view, as virtual lines.
local Loader = require("md-render._image.loader")
local display = require("md-render._image.display")

local M = {}

---@param view md_render.Inline
---@param element md_render.Element
---@return md_render.PictureBox
local function box_of(view, element)
  local picture = assert(element._picture)
  return {
    key = picture.key,
    first_row = element.row,
    row = element.end_row,
    cols = picture.cols,
    room = picture.spec.cols,
    byte_cols = vim.fn["repeat"]({ 0 }, picture.rows),
    win_col = picture.indent,
    is_below = true,
    gaps = view.painter:surplus_rows(element.end_row),
    spec = picture.spec,
    file = view.loader and view.loader:probe_of(picture.key),
  }
end

---@param view md_render.Inline
---@return md_render.Loader
local function new_loader(view)
  return Loader.new({
    buf = view.buf,
    around = { folder = view.source:folder() },
    boxes = function(first, last)
      local boxes = {}
      for _, element in ipairs(view.marks.elements) do
        -- Its lines can still be on screen when the line they hang from has left.
        local is_near = element._picture and element.row - 1 < last and element.end_row + 1 >= first
        boxes[#boxes + 1] = is_near and box_of(view, element) or nil
      end
      return boxes
    end,
    spec = function(box)
      return box.spec
    end,
    learn = function(infos)
      for key, info in pairs(infos) do
        view.handle:learn(key, info or nil)
      end
      view:draw_anew()
    end,
    repaint = function()
      M.draw(view)
    end,
  })
end

---@param view md_render.Inline
function M.draw(view)
  view.loader = view.loader or new_loader(view)
  for _, element in ipairs(view.marks.elements) do
    local picture = element._picture
    if picture and picture.rows > 0 then
      local box, lines = box_of(view, element), {}
      for row = 1, picture.rows do
        lines[row] = vim.list_extend(vim.list_slice(picture.margin), display.segments(box, row))
      end
      local ids = assert(element._ids)
      local is_drawn = vim.list_contains(ids, picture.mark)
      local mark = {
        id = is_drawn and picture.mark or nil,
        virt_lines = lines,
        virt_lines_overflow = "scroll",
        undo_restore = false,
        strict = false,
      }
      picture.mark = vim.api.nvim_buf_set_extmark(view.buf, view.marks.namespace, box.row, 0, mark)
      ids[#ids + 1] = not is_drawn and picture.mark or nil
    end
  end
end

return M
