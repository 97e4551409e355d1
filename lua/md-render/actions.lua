---What the keys of a view do. Each function acts on the view in the current window, and can be mapped as it is.
local Session = require("md-render._session")
local notify = require("md-render._notify")

---@type table<string, fun()>
local M = {}

---@alias md_render.Action fun(session: md_render.Session, row: integer, byte_col: integer): any

---@param name string
---@param action md_render.Action
local function define(name, action)
  M[name] = function()
    local session = Session.current()
    if not session then
      return notify.warn("this is not a rendered buffer")
    end
    notify.attempt(function()
      session:refresh()
      action(session, vim.fn.line(".") - 1, vim.fn.col(".") - 1)
    end)
  end
end

---@param module string
---@param name string
---@return md_render.Action
local function from(module, name)
  return function(...)
    return require("md-render." .. module)[name](...)
  end
end

---@param session md_render.Session
---@param row integer
---@param byte_col integer?
---@return boolean
local function is_on_picture(session, row, byte_col)
  return session.loader ~= nil and require("md-render._views.viewer").is_on_picture(session, row, byte_col)
end

---@param keys string
---@return md_render.Action
local function normal(keys)
  return function()
    vim.cmd.normal({ (vim.v.count > 0 and vim.v.count or "") .. vim.keycode(keys), bang = true })
  end
end

for _, name in ipairs({
  "toggle_fold",
  "follow_link",
  "yank_code",
  "yank_markdown",
  "toggle_task",
  "undo",
  "redo",
}) do
  define(name, from("_reader.act", name))
end
for _, name in ipairs({ "next_link", "previous_link", "next_heading", "previous_heading", "outline" }) do
  define(name, from("_reader.move", name))
end
define("activate", function(session, row, byte_col)
  local action = is_on_picture(session, row) and from("_views.viewer", "open") or from("_reader.act", "activate")
  action(session, row, byte_col)
end)
define("click", function(session)
  local act = require("md-render._reader.act")
  local row, byte_col = act.clicked_spot()
  if not row or not byte_col then
    return
  elseif not is_on_picture(session, row) then
    act.click(session, row, byte_col)
  elseif is_on_picture(session, row, byte_col) then
    require("md-render._views.viewer").open(session, row, byte_col)
  end
end)
define("back", from("_reader.history", "back"))
define("forward", from("_reader.history", "forward"))
define("view_picture", from("_views.viewer", "open"))
for _, name in ipairs({
  "zoom_in",
  "zoom_out",
  "reset_zoom",
  "pan_left",
  "pan_down",
  "pan_up",
  "pan_right",
  "zoom_in_at_mouse",
  "zoom_out_at_mouse",
  "grab",
  "drag",
}) do
  define(name, function(session)
    require("md-render._views.viewer.controls").run(session, name)
  end)
end
define("inspect", from("_reader.inspect", "show"))
define("help", from("_reader.keys", "list"))
define("page_down", normal("<C-f>"))
define("page_up", normal("<C-b>"))
define("half_page_down", normal("<C-d>"))
define("half_page_up", normal("<C-u>"))
define("top", normal("gg"))
define("next_file", function()
  vim.cmd.next()
end)
define("previous_file", function()
  vim.cmd.previous()
end)
define("quit", from("_views.pager", "quit"))
define("close", from("_views.buffer", "delete"))
define("save_and_close", function(session)
  require("md-render._session.saving").save_source(session, "update", false)
  vim.cmd.quit()
end)

return M
