---Large headings in kitty. Neovim draws blanks in their place, and they are written over those.
---
---kitty moves aside whatever is written on the lower half of large text, so each is erased before its rows change.
local config = require("md-render._config")
local screen = require("md-render._ui.screen")
local sequences = require("md-render._native").load().sequences
local terminal = require("md-render._image.terminal")
local text_look = require("md-render._colours.text_look")
local window = require("md-render._ui.window")

local M = {}

local FIRST_KITTY = { 0, 40, 0 }
---Above the spans that the painter draws.
local PRIORITY = 4000
local SLOWEST_REDRAW_MS = 300

---@class md_render.LargeRow
---@field win integer
---@field buf integer
---@field row integer In the buffer.
---@field win_col integer
---@field cells integer
---@field draw string
---@field erase string
---@field state string It is drawn again when this changes.

---@type table<md_render.Session, true?>
local sessions = {}
---By window and row.
---@type table<string, md_render.LargeRow?>, table<string, md_render.LargeRow?>
local wanted, drawn = {}, {}
local namespace = vim.api.nvim_create_namespace("md_render_large_headings")
local is_paused = false

---@return boolean
local function is_supported()
  local version = (terminal.get().version or ""):match("^kitty%((%d+%.%d+)")
  return version ~= nil and vim.version.ge(version, FIRST_KITTY)
end

---The cursor and matches are only right on plain text.
---@param win integer
---@param buf integer
---@param row integer
---@param margin integer
---@return boolean
local function is_being_read_closely(win, buf, row, margin)
  local cursor = vim.api.nvim_win_get_cursor(win)
  if cursor[1] == row + 1 and cursor[2] > margin and win == vim.api.nvim_get_current_win() then
    return true
  elseif vim.v.hlsearch == 0 or vim.fn.getreg("/") == "" then
    return false
  end
  local ok, start = pcall(vim.fn.match, vim.fn.getbufoneline(buf, row + 1), vim.fn.getreg("/") --[[@as string]])
  return ok and start >= 0
end

---@param session md_render.Session
---@param win integer
---@param row integer
---@return md_render.LargeRow?
local function plan(session, win, row)
  local top, text = screen.row_of(win, row), screen.text_of(win)
  if not top or screen.row_of(win, row + 1) ~= top + 1 then
    return nil
  end
  local look_of = text_look.in_window(win)
  local bytes, cells, margin = session.page:large_text(row, look_of)
  local win_col = vim.api.nvim_strwidth(vim.fn.getbufoneline(session.buf, row + 1):sub(1, margin))
  local area = { row = top, col = text.col + win_col, rows = 2, cols = cells }
  local is_clear = vim.deep_equal(screen.uncovered(win, screen.overlap(area, text)), { area })
  if is_clear and not is_being_read_closely(win, session.buf, row, margin) then
    bytes = sequences.at(area.row, area.col, bytes)
    local erase = sequences.at(area.row, area.col, sequences.erase_large(cells, look_of({})))
    local state = bytes .. screen.cursor_on(win, row, 2)
    return {
      win = win,
      buf = session.buf,
      row = row,
      win_col = win_col,
      cells = cells,
      draw = bytes,
      erase = erase,
      state = state,
    }
  end
end

---@return table<string, md_render.LargeRow?>
local function plan_all()
  local rows = {}
  for session in pairs(not is_paused and sessions or {}) do
    for _, win in ipairs(session.is_laid_out and session:windows() or {}) do
      local view = screen.shows(win, session.buf) and window.view(win)
      if view and view.leftcol == 0 and not screen.is_selecting(win) then
        for _, row in ipairs(session.page:large_rows(view.topline - 1, view.topline + vim.fn.winheight(win))) do
          rows[win .. " " .. row] = plan(session, win, row)
        end
      end
    end
  end
  return rows
end

---@param rows table<string, md_render.LargeRow?>
---@param others table<string, md_render.LargeRow?>
local function redraw_unlike(rows, others)
  for name, large in pairs(rows) do
    local other = others[name]
    if (not other or other.cells ~= large.cells) and vim.api.nvim_win_is_valid(large.win) then
      vim.api.nvim__redraw({ win = large.win, range = { large.row, large.row + 2 }, flush = false })
    end
  end
end

local clears = screen.clears

---@param is_again boolean
---@return boolean has_drawn
local function draw(is_again)
  local bytes = {}
  for name, large in pairs(wanted) do
    bytes[#bytes + 1] = (is_again or not drawn[name] or clears ~= screen.clears) and large.draw or nil
    drawn[name] = large
  end
  clears = screen.clears
  if #bytes > 0 then
    terminal.write(table.concat(bytes))
  end
  return #bytes > 0
end

local draw_again = screen.after_drawing(function()
  draw(true)
end)

local draw_soon = screen.after_drawing(function()
  -- Before 0.12 nothing orders our output after Neovim's, whose blanks may still be on their way.
  if draw(false) and vim.fn.has("nvim-0.12") == 0 then
    draw_again(SLOWEST_REDRAW_MS)
  end
end)

---@param name string
local function erase(name)
  terminal.write(assert(drawn[name]).erase)
  drawn[name] = nil
end

---Neovim uncovers what lies beneath a float at once, and not in its next redraw.
---@param buf integer
local function erase_in(buf)
  for name, large in pairs(drawn) do
    if large.buf == buf and vim.api.nvim_win_is_valid(large.win) then
      erase(name)
    end
  end
end

---Call before Neovim draws.
local function update()
  local old = wanted
  wanted = plan_all()
  for name, large in pairs(drawn) do
    if not vim.api.nvim_win_is_valid(large.win) then
      -- It closed with autocommands off, and what lay beneath has been drawn.
      drawn[name] = nil
      vim.schedule(screen.clear)
    elseif not wanted[name] or wanted[name].state ~= large.state then
      erase(name)
    end
  end
  redraw_unlike(old, wanted)
  redraw_unlike(wanted, old)
  if next(wanted) then
    draw_soon()
  end
end

vim.api.nvim_set_decoration_provider(namespace, {
  on_start = function()
    if next(sessions) or next(wanted) then
      update()
    end
    return next(wanted) ~= nil
  end,
  on_line = function(_, win, buf, row)
    local large = wanted[win .. " " .. row] or wanted[win .. " " .. row - 1]
    if large then
      vim.api.nvim_buf_set_extmark(buf, namespace, row, 0, {
        virt_text = { { (" "):rep(large.cells) } },
        virt_text_win_col = large.win_col,
        priority = PRIORITY,
        ephemeral = true,
      })
    end
  end,
})

---@param session md_render.Session
local function follow(session)
  local function set(is_drawing)
    sessions[session] = is_drawing or nil
    screen.watch(session.buf, M, is_drawing)
  end
  set(not session.watch.is_asleep)
  session:on("wake", function()
    set(true)
  end)
  session:on("sleep", function()
    erase_in(session.buf)
    set(false)
    is_paused = is_paused and next(sessions) ~= nil
  end)
  session:autocmd({ "WinClosed", "TabLeave" }, {}, function(event)
    if event.event == "TabLeave" or vim.fn.winbufnr(tonumber(event.match) or 0) == session.buf then
      erase_in(session.buf)
    end
  end)
  local was_on_heading = false
  -- A moving cursor alone causes no redraw.
  session:autocmd("CursorMoved", { buffer = session.buf }, function()
    local line = vim.fn.line(".")
    local is_on_heading = #session.page:large_rows(line - 1, line) > 0
    if is_on_heading or was_on_heading then
      update()
    end
    was_on_heading = is_on_heading
  end)
  -- Messages, menus and the shell cover windows without a redraw.
  session:autocmd(
    { "CmdlineEnter", "CmdlineLeave", "VimSuspend", "VimResume", "CompleteChanged", "CompleteDone" },
    {},
    function(event)
      local is_typed = event.event == "CmdlineEnter" and vim.fn.state("m") == ""
      is_paused = is_typed or event.event == "VimSuspend"
      update()
    end
  )
end

---@type table<md_render.Session, true?>
local followed = setmetatable({}, { __mode = "k" })

---Whether a session's headings are large. If so, they are drawn from now on.
---@param session md_render.Session
---@return boolean
function M.are_for(session)
  local is_large = config.get().large_headings and is_supported() or false
  if is_large and not followed[session] then
    followed[session] = true
    follow(session)
  end
  return is_large
end

---@param word string "on", "off" or "toggle".
function M.switch(word)
  local is_on = word == "on" or word == "toggle" and not config.get().large_headings
  config.switch("large_headings", is_on)
  local known = terminal.get()
  local is_awaited = known.name == "kitty" and not known.tmux and not known.version
  local lack = is_on and not (is_supported() or is_awaited) and ", but need kitty 0.40 or later outside tmux" or ""
  require("md-render._notify").info(("large headings are %s%s"):format(is_on and "on" or "off", lack))
end

return M
