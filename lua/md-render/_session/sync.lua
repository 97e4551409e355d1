---Keeps a source and its rendering on the same text while both are on screen.
---
---One window leads: the one the user moves. The others' views are computed from its view alone, so nothing feeds back.
local cursor = require("md-render._session.cursor")
local window = require("md-render._ui.window")

local M = {}

local WHEEL = { [vim.keycode("<ScrollWheelUp>")] = true, [vim.keycode("<ScrollWheelDown>")] = true }

---@alias md_render.Mapping fun(from: integer): integer, integer A line to its rows, or a row to its lines.

---@param leader integer
---@param follower integer
---@param map md_render.Mapping
---@param target md_render.Spot? Nil leaves the follower's cursor where it is.
local function align(leader, follower, map, target)
  local top, bottom = vim.fn.line("w0", leader), vim.fn.line("w$", leader)
  local height, count = window.text_height(follower), vim.fn.line("$", follower)
  local lnum = target and math.min(target[1] + 1, count) or vim.fn.line(".", follower)
  local topline = top == 1 and 1 or map(top - 1) + 1
  if top > 1 and bottom == vim.fn.line("$", leader) then
    topline = math.max(topline, count - height + 1)
  end
  local margin = math.min(vim.wo[follower].scrolloff, math.floor((height - 1) / 2))
  topline = math.max(1, math.min(topline, lnum - margin), math.min(lnum + margin, count) - height + 1)
  window.set_view(follower, { topline = topline, lnum = lnum })
  if target then
    window.put_cursor(follower, lnum - 1, target[2])
  end
end

---@param session md_render.Session
function M.attach(session)
  -- Per session, because several can mark one source.
  ---@type { buf: integer, id: integer }?
  local shadow
  local namespace = vim.api.nvim_create_namespace("md_render_shadow")
  ---The top line that each follower was left on, by which its own scrolling is told from ours.
  local placed = {}

  local function clear_shadow()
    if shadow then
      pcall(vim.api.nvim_buf_del_extmark, shadow.buf, namespace, shadow.id)
      shadow = nil
    end
  end

  ---@param leader integer
  local function follow(leader)
    clear_shadow()
    local source, buf = session.source.buf, vim.api.nvim_win_get_buf(leader)
    local other = buf == source and session.buf or buf == session.buf and source or nil
    local followers = window.showing(other)
    if not other or #followers == 0 or not session.is_laid_out then
      return
    end
    local page, row = session.page, vim.fn.line(".", leader) - 1
    local function map(from)
      return (buf == source and page.rows_of or page.lines_of)(page, from)
    end
    -- Further windows on the source are the user's own, open on other parts of it.
    for _, follower in ipairs(buf == source and followers or { followers[1] }) do
      local target = buf == source and { page:cell_at(row, cursor.of(leader)[2]) }
        or cursor.moved_in_source(session, leader, cursor.of(follower))
      align(leader, follower, map, target)
      placed[follower] = vim.fn.line("w0", follower)
    end
    local first, last = map(row)
    last = math.min(last, vim.api.nvim_buf_line_count(other))
    if first < last then
      shadow = { buf = other, id = window.highlight_rows(other, namespace, first, last, "MdRenderShadowCursor") }
    end
    session:colour_windows()
  end

  ---What the followers were last placed for.
  local followed

  local function follow_current()
    local state = {
      vim.api.nvim_get_current_win(),
      cursor.of(0),
      window.showing(session.buf),
      window.showing(session.source.buf),
    }
    if not vim.deep_equal(state, followed) then
      followed = state
      follow(vim.api.nvim_get_current_win())
    end
  end

  session:on("change", function()
    followed = nil
    follow_current()
  end)
  session:on("sleep", clear_shadow)
  -- SafeState is for windows that come and go without the focus.
  session:autocmd({ "CursorMoved", "CursorMovedI", "WinEnter", "BufWinEnter", "SafeState" }, {}, function()
    -- Rows would be looked up for lines that the page does not have yet.
    if #session:windows() > 0 then
      session:refresh()
    end
    follow_current()
  end)
  session:autocmd("BufWinLeave", { buffer = session.buf }, function()
    followed = nil
    clear_shadow()
  end)
  local is_wheel = false
  require("md-render._session.input").listen(session, function(key)
    is_wheel = WHEEL[key:sub(-3)] == true
  end)
  session:autocmd("WinScrolled", {}, function()
    local leader = is_wheel and vim.fn.getmousepos().winid or vim.api.nvim_get_current_win()
    if vim.v.event[tostring(leader)] and placed[leader] ~= vim.fn.line("w0", leader) then
      placed[leader] = nil
      follow(leader)
    end
  end)
end

return M
