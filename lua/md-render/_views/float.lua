---The float view, and the demo, which is a float on the showcase.
local Session = require("md-render._session")
local buffer = require("md-render._views.buffer")
local current = require("md-render._session.current")
local cursor = require("md-render._session.cursor")
local footer = require("md-render._ui.footer")
local frame = require("md-render._ui.frame")
local saving = require("md-render._session.saving")

local M = {}

local LOOK = { cursorline = true }

---@return integer
local function room()
  return frame.most_width() - 2
end

---@param kind string
---@param origin integer|string
---@param title string
---@param opts md_render.ViewOptions
---@return md_render.Session session
---@return integer win
local function open(kind, origin, title, opts)
  local session = buffer.open({ kind = kind, room = room }, origin, opts, LOOK)
  session:fit()
  local function placement()
    return frame.around(math.max(session.page:widest_cells(), #title), session.page:row_count())
  end
  local win = frame.enter(session.buf, title, placement())
  -- The minimal style has just undone some of this.
  require("md-render._ui.window").dress(win, LOOK)
  local function resize()
    if vim.list_contains(session:windows(), win) then
      vim.api.nvim_win_set_config(win, placement())
    end
  end
  session:on("change", resize)
  session:autocmd({ "VimResized", "TabEnter" }, {}, resize)
  session:autocmd("User", { pattern = "_MdRenderOutlineSwitched" }, resize)
  session:autocmd("OptionSet", { pattern = "cmdheight" }, resize)
  return session, win
end

---@param kind string
---@return boolean was_open
local function close(kind)
  local session = Session.of_kind(kind)
  if session then
    buffer.delete(session)
  end
  return session ~= nil
end

---@param session md_render.Session
---@param win integer
local function keep_footer(session, win)
  local shown
  local function update()
    if vim.list_contains(session:windows(), win) then
      local line = session.page:lines_of(vim.api.nvim_win_get_cursor(win)[1] - 1)
      local name = vim.trim(vim.fs.basename(session.source:path()) .. (saving.is_unsaved(session) and " [+]" or ""))
      local info = { name = name, line = line + 1, total = session.source.document:line_count() }
      local segments = footer.segments(info, vim.api.nvim_win_get_width(win))
      if not vim.deep_equal(segments, shown) then
        shown = segments
        footer.set(win, segments)
      end
    end
  end
  session:on("change", update)
  session:autocmd({ "CursorMoved", "SafeState" }, {}, update)
  update()
end

---@param opts md_render.ViewOptions
function M.toggle(opts)
  local source = not close("float") and current.source()
  if source then
    local origin, spot = vim.api.nvim_get_current_win(), current.spot()
    local session, win = open("float", source, " Markdown Preview ", opts)
    cursor.start_at(session, win, spot)
    cursor.hand_back(session, win, origin)
    keep_footer(session, win)
  end
end

---@param opts md_render.ViewOptions
function M.toggle_demo(opts)
  if not close("demo") then
    local folder = require("md-render._native").root .. "/assets"
    local text = table.concat(vim.fn.readfile(folder .. "/showcase.md"), "\n")
    open("demo", text, " Markdown Rendering Demo ", { buf_dir = folder, max_width = opts.max_width }):colour_windows()
  end
end

return M
