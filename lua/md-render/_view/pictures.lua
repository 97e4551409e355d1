---Connects a session's page to a gallery.
local Gallery = require("md-render._image.gallery")
local window = require("md-render._view.window")

---@param session md_render.Session
---@return md_render.Gallery
return function(session)
  local page = session.page
  return Gallery.new({
    buf = session.buf,
    around = { folder = session:folder(), is_offline = session.is_offline },
    slots = function(first, last)
      return page:pictures(first, last)
    end,
    subject = function(slot)
      return page:subject(slot.first_row, slot.key)
    end,
    learn = function(findings)
      local restore = session:save_positions()
      for key, finding in pairs(findings) do
        page:learn(key, finding or nil)
      end
      session:update()
      restore()
    end,
    fill_rows = session.fills_window and function()
      return math.max(1, window.text_height(session:windows()[1] or vim.api.nvim_get_current_win()) - 1)
    end or nil,
  })
end
