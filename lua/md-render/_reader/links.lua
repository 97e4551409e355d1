---Follows links. Nothing but http, https and mailto reaches the system opener unasked.
local history = require("md-render._reader.history")
local lookup = require("md-render._lookup")
local native = require("md-render._native")
local notify = require("md-render._notify")
local paths = require("md-render._paths")

local M = {}

---@param target string
local function open(target)
  local _, problem = vim.ui.open(target)
  if problem then
    notify.warn(problem)
  end
end

---@param target string
local function open_if_confirmed(target)
  local question = ("Open %s with the system's opener?"):format(native.load().printable(target))
  if vim.fn.confirm(question, "&Yes\n&No", 2) == 1 then
    open(target)
  end
end

---Opens an address outside Neovim.
---@param url string
function M.open_outside(url)
  local kind = native.load().destination(url).kind
  if kind == "web" then
    open(url)
  elseif not vim.startswith(url, "-") then
    open_if_confirmed(url)
  end
end

---Puts a source line at the top of the window.
---@param session md_render.Session
---@param line integer
function M.jump(session, line)
  local row = session:reveal(line)
  vim.cmd("normal! m'")
  local last_top = session.page:row_count() - vim.fn.winheight(0)
  vim.fn.winrestview({ lnum = row + 1, col = 0, topline = math.max(0, math.min(row, last_top)) + 1 })
end

---@param session md_render.Session
---@param anchor string
---@param remember boolean
function M.jump_to_anchor(session, anchor, remember)
  local line = session.page:anchor_line(anchor)
  if not line then
    return notify.warn(("no heading or anchor `%s`"):format(anchor))
  end
  if remember then
    history.remember(session)
  end
  M.jump(session, line)
  local row, byte_col = session.page:reference_to(anchor, line)
  if row and byte_col then
    vim.fn.cursor(row + 1, byte_col + 1)
  end
end

---@param session md_render.Session
---@param url string
function M.follow(session, url)
  local destination = native.load().destination(url)
  if destination.kind == "anchor" then
    return M.jump_to_anchor(session, destination.anchor or "", true)
  elseif session.traits.follow_link and session.traits.follow_link(url) then
    return
  elseif session.opts._url then
    return require("md-render._reader.web").follow(session, session.opts._url, url, function(anchor)
      M.jump_to_anchor(session, anchor, false)
    end)
  elseif destination.kind == "web" or destination.kind == "foreign" then
    return M.open_outside(url)
  end
  local find = destination.kind == "note" and lookup.find_note or lookup.find_linked
  local path = find(destination.path, session:folder())
  if not path and destination.kind == "note" then
    return M.open_outside(url)
  elseif not path then
    return notify.warn("no such file: " .. destination.path)
  elseif not paths.is_markdown(path) then
    return open_if_confirmed(path)
  end
  if history.visit(session, path) and destination.anchor then
    M.jump_to_anchor(session, destination.anchor, false)
  end
end

return M
