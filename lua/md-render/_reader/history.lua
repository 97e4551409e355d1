---Back and forward through the places and documents that a view has shown.
local Source = require("md-render._document.source")
local notify = require("md-render._notify")
local window = require("md-render._ui.window")

local M = {}

---@class md_render.Visit
---@field origin integer|string The source buffer, or the text where there is none.
---@field buf_dir? string
---@field url? string
---@field guess? string
---@field top md_render.Position
---@field cursor md_render.Position
---@field col integer

---@alias md_render.History { back: md_render.Visit[], forward: md_render.Visit[], loaded: integer[] }

---@type table<md_render.Session, md_render.History?>
local histories = {}

---Buffers that were loaded only to be read go with the view, unless the user has touched them since.
---@param loaded integer[]
local function unload(loaded)
  for _, buf in ipairs(loaded) do
    local info = vim.fn.getbufinfo(buf)[1]
    if info and info.listed == 0 and info.changed == 0 and #info.windows == 0 and not Source.is_watched(buf) then
      vim.api.nvim_buf_delete(buf, {})
    end
  end
end

---@param session md_render.Session
---@return md_render.History
local function history_of(session)
  local history = histories[session]
  if not history then
    history = { back = {}, forward = {}, loaded = {} }
    histories[session] = history
    session:on("close", function()
      histories[session] = nil
      vim.schedule_wrap(unload)(history.loaded)
    end)
  end
  return history
end

---@param session md_render.Session
---@return md_render.Visit
local function here(session)
  local view = vim.fn.winsaveview()
  return {
    origin = session.source.buf or session.source.document:text(),
    buf_dir = session.opts.buf_dir,
    url = session.opts._url,
    guess = session.opts._guess,
    top = session.page:position_of(view.topline - 1),
    cursor = session.page:position_of(view.lnum - 1),
    col = view.col,
  }
end

---Call before a jump.
---@param session md_render.Session
function M.remember(session)
  local history = history_of(session)
  table.insert(history.back, here(session))
  history.forward = {}
end

---@param session md_render.Session
---@param origin integer|string
---@param buf_dir? string
---@param url? string
---@param guess? string
local function show(session, origin, buf_dir, url, guess)
  if origin ~= (session.source.buf or session.source.document:text()) or url ~= session.opts._url then
    session:show_other(origin, { buf_dir = buf_dir, url = url, guess = guess })
  end
end

---Loads `buf` as `:buffer` does, because `bufload()` gives no choice about a swap file.
---@param buf integer
function M.load(buf)
  local scratch = vim.api.nvim_create_buf(false, true)
  local unseen = { relative = "editor", row = 0, col = 0, width = 1, height = 1, hide = true, noautocmd = true }
  local win, modelines = vim.api.nvim_open_win(scratch, false, unseen), vim.o.modelines
  -- A document that was only linked to does not get to set options.
  vim.o.modelines = 0
  local ok, failure = pcall(window.call, win, window.switch_to, buf)
  vim.o.modelines = modelines
  if vim.api.nvim_win_is_valid(win) then
    vim.api.nvim_win_hide(win)
  end
  vim.api.nvim_buf_delete(scratch, { force = true })
  if not ok then
    error(failure, 0)
  end
end

---A file that was only read stays out of the buffer list.
---@param session md_render.Session
---@param buf integer
local function list_once_edited(session, buf)
  local function list()
    vim.bo[buf].buflisted = true
    return true
  end
  if not vim.bo[buf].buflisted then
    vim.api.nvim_buf_attach(buf, false, { on_lines = list })
    session:autocmd("BufWinEnter", {}, function(event)
      if event.buf == buf and session.source.buf == buf then
        list()
      end
    end)
  end
end

---Shows the Markdown file at `path` from its top.
---@param session md_render.Session
---@param path string
---@return boolean is_shown False if the user gave up at the swap-file prompt.
function M.visit(session, path)
  local buf = vim.fn.bufadd(path)
  if not vim.api.nvim_buf_is_loaded(buf) then
    table.insert(history_of(session).loaded, buf)
    M.load(buf)
  end
  if not vim.api.nvim_buf_is_loaded(buf) then
    return false
  end
  list_once_edited(session, buf)
  if session.traits.on_visit then
    session.traits.on_visit(session.source.buf, buf)
  end
  M.remember(session)
  show(session, buf)
  vim.fn.winrestview({ lnum = 1, col = 0, topline = 1 })
  return true
end

---Shows a text that was fetched from `url`, from its top.
---@param session md_render.Session
---@param text string
---@param url string
---@param guess string? Its encoding.
function M.visit_text(session, text, url, guess)
  M.remember(session)
  show(session, text, nil, url, guess)
  vim.fn.winrestview({ lnum = 1, col = 0, topline = 1 })
end

---@param from "back"|"forward"
---@param to "back"|"forward"
---@return md_render.Action
local function traveller(from, to)
  return function(session)
    local history = history_of(session)
    ---@type md_render.Visit?
    local visit = table.remove(history[from])
    if not visit then
      return notify.info("nothing to go " .. from .. " to")
    elseif type(visit.origin) == "number" and not vim.api.nvim_buf_is_loaded(visit.origin) then
      return notify.warn("that buffer has been closed")
    end
    table.insert(history[to], here(session))
    show(session, visit.origin, visit.buf_dir, visit.url, visit.guess)
    local page = session.page
    vim.fn.winrestview({ topline = page:row_at(visit.top) + 1, lnum = page:row_at(visit.cursor) + 1, col = visit.col })
  end
end

M.back = traveller("back", "forward")
M.forward = traveller("forward", "back")

return M
