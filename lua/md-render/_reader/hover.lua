---Shows the address of the link, or the text of the abbreviation, under the mouse or the cursor, in the bottom right corner.
local M = {}

local DELAY_MS = 100
local MOUSE_MOVE = vim.keycode("<MouseMove>")

local namespace = vim.api.nvim_create_namespace("md_render_hover")

---Also returns the folder that a note is looked for from.
---@alias md_render.UrlAt fun(row: integer, byte_col: integer, has_rested: boolean?): string?, string?

---By buffer.
---@type table<integer, md_render.UrlAt?>
local finders = {}

---@type { timer: uv.uv_timer_t, mousemoveevent: boolean }?
local running
---@type integer?
local shown

local function hide()
  if shown then
    require("md-render._corner").close(shown)
    shown = nil
  end
end

---@param url string
---@param folder string?
local function show(url, folder)
  local library = require("md-render._native").load()
  local destination = library.destination(url)
  local file = folder
    and destination.kind == "note"
    and require("md-render._lookup").find_note(destination.path, folder)
  if file then
    url = vim.fn.fnamemodify(file, ":~:.") .. (destination.anchor and "#" .. destination.anchor or "")
  end
  shown = require("md-render._corner").open(library.printable(url:sub(1, 2000)), math.floor(vim.o.columns / 2))
end

---@param win integer
---@param lnum integer
---@param col integer
local function point_at(win, lnum, col)
  if not running then
    return
  end
  running.timer:stop()
  local function is_in_view()
    return win > 0 and lnum > 0 and vim.api.nvim_win_is_valid(win) and finders[vim.api.nvim_win_get_buf(win)]
  end
  local finder = is_in_view()
  if not finder or not finder(lnum - 1, col - 1) then
    hide()
  end
  local function look_again()
    local current = is_in_view()
    hide()
    if current then
      local url, folder = current(lnum - 1, col - 1, true)
      return url and show(url, folder)
    end
  end
  if finder then
    running.timer:start(DELAY_MS, 0, vim.schedule_wrap(look_again))
  end
end

local function start()
  running = { timer = assert(vim.uv.new_timer()), mousemoveevent = vim.o.mousemoveevent }
  vim.o.mousemoveevent = true
  -- A listener, since a global `<MouseMove>` mapping would replace the user's.
  vim.on_key(function(key)
    if key == MOUSE_MOVE then
      vim.schedule(function()
        local mouse = vim.fn.getmousepos()
        point_at(mouse.winid, mouse.line, mouse.column)
      end)
    end
  end, namespace)
end

---Starts hovering in `buf`, and returns the function that ends it.
---@param buf integer
---@param url_at md_render.UrlAt
---@return fun()
function M.watch(buf, url_at)
  finders[buf] = url_at
  if not running then
    start()
  end
  return function()
    finders[buf] = nil
    vim.schedule(hide)
    if running and next(finders) == nil then
      vim.on_key(nil, namespace)
      running.timer:close()
      vim.o.mousemoveevent = running.mousemoveevent
      running = nil
    end
  end
end

---@param session md_render.Session
function M.attach(session)
  local function watch()
    return M.watch(session.buf, function(row, byte_col, has_rested)
      local page = session.is_laid_out and session.page
      -- An abbreviation is looked for in the whole document, which is too much for every move.
      local text = page and (page:place(row, byte_col).url or has_rested and page:abbreviation_at(row, byte_col))
      return text or nil, session:folder()
    end)
  end
  session:on("wake", watch)
  session:on("sleep", watch())
  session:autocmd("CursorMoved", { buffer = session.buf }, function()
    point_at(vim.api.nvim_get_current_win(), vim.fn.line("."), vim.fn.col("."))
  end)
  session:autocmd("BufLeave", { buffer = session.buf }, function()
    vim.schedule_wrap(point_at)(0, 0, 0)
  end)
end

return M
