---Connects a session's page to a loader.
local Loader = require("md-render._image.loader")
local cursor = require("md-render._session.cursor")

---@param session md_render.Session
---@return md_render.Loader
return function(session)
  local page = session.page
  return Loader.new({
    buf = session.buf,
    around = { folder = session:folder(), is_offline = session.traits.is_offline, url = session.opts._url },
    boxes = function(first, last)
      return page:pictures(first, last)
    end,
    spec = function(box)
      return page:spec(box.first_row, box.key)
    end,
    learn = function(infos)
      local restore = cursor.save_all(session)
      for key, info in pairs(infos) do
        page:learn(key, info or nil)
      end
      session:update()
      restore()
    end,
  })
end
