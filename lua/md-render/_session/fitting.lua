---Lays a session's page out for its windows. It is asked after every command, so it first tells whether anything differs.
local config = require("md-render._config")
local cursor = require("md-render._session.cursor")
local engine = require("md-render._engine")
local keys = require("md-render._config.chosen_keys")
local native = require("md-render._native")
local window = require("md-render._ui.window")
local writer = require("md-render._session.writer")

local M = {}

---@alias md_render.Fit { shape: string, spare_right: integer, config: md_render.Config }

---The fields of the core's `LayoutOptions` that depend on the window.
---@alias md_render.Measures { width: integer, indent: string, spare_left: integer, spare_right: integer }

---What a window with `room` cells for text gets.
---@param session md_render.Session
---@param room integer
---@return md_render.Measures
function M.measure(session, room)
  local options = config.get()
  local limit = engine.count(session.opts.max_width)
  local width = limit or math.min(room, options.width or room)
  local margin = options.center and not session.traits.room and math.max(0, math.floor((room - width) / 2)) or 0
  local may_widen = options.wide_blocks and not limit
  return {
    width = width + margin,
    indent = (" "):rep(margin) .. (session.opts.indent or "  "),
    spare_left = may_widen and margin or 0,
    spare_right = may_widen and room - width - margin or 0,
  }
end

---@param session md_render.Session
---@param spare_right integer
local function fit_wide_blocks(session, spare_right)
  local restore_cursors = cursor.save_all(session)
  session.page:set_spare_right(spare_right)
  session:update()
  restore_cursors()
end

---A forced fit also reads the rest of a document that has only its first screen.
---@param session md_render.Session
---@param force boolean
---@param on_change fun()
function M.fit(session, force, on_change)
  local traits, source, old = session.traits, session.source, session.is_laid_out and session.fitted
  local measures = M.measure(session, traits.room and traits.room() or window.narrowest(session:windows()))
  local is_large = traits.has_large_headings and traits.has_large_headings(session) or false
  local shape =
    table.concat({ measures.width, measures.indent, tostring(is_large), vim.o.ambiwidth, tostring(vim.o.emoji) }, ":")
  local has_new_config = old and old.config ~= config.current()
  if old and old.shape == shape and not has_new_config and not session.needs_reflow and not force then
    if old.spare_right ~= measures.spare_right then
      old.spare_right = measures.spare_right
      fit_wide_blocks(session, measures.spare_right)
    end
    return
  end
  session.fitted = { shape = shape, spare_right = measures.spare_right, config = config.current() }
  local restore_cursors = old and cursor.save_all(session) or function() end
  if force and source.is_partial or has_new_config and source:has_old_options() then
    source:read_anew()
  end
  session.needs_reflow = false
  local has_keys = (session.opts --[[@as md_render.RenderOptions]]).keys ~= false
  local layout = engine.layout_options(vim.tbl_extend("error", measures, {
    large_headings = is_large,
    is_compact = session.opts.compact,
    enlarge_key = has_keys and keys.first_for(session.kind, "view_picture") or nil,
  }))
  if old then
    session.page:reflow(layout, engine.host())
  else
    session.page = native.load().layout(source.document, layout, engine.host())
    session.is_laid_out = true
  end
  writer.replace_all(session.buf, session.page)
  session:redraw()
  restore_cursors()
  on_change()
  -- A float has now taken the page's size.
  restore_cursors()
end

return M
