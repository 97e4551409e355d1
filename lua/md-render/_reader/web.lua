---Pages that were fetched. Their links and pictures lead to the web, and never to a local file.
local native = require("md-render._native")
local notify = require("md-render._notify")
local paths = require("md-render._paths")

local M = {}

local LIMIT = { seconds = 30, bytes = 16 * 1024 * 1024 }

---@param url string
---@param done fun(text: string?, url: string, guess: string?) With the address that redirects have led to, and as `_encoding.decode`.
function M.fetch(url, done)
  require("md-render._http").get(url, LIMIT, function()
    return true
  end, function(page, problem)
    if not page then
      return notify.warn(("%s: %s"):format(url, problem))
    end
    local text, guess = require("md-render._document.encoding").decode(page.body, page.charset)
    notify.attempt(done, text, page.url, guess)
  end)
end

---@param session md_render.Session
---@param base string
---@param link string
---@param jump fun(anchor: string)
function M.follow(session, base, link, jump)
  local library = native.load()
  local destination = library.destination(link)
  local url = library.resolve(base, destination.kind == "note" and "./" .. destination.path .. ".md" or link)
  if not url or library.destination(url).kind ~= "web" then
    return notify.warn("a page from the web can only link to the web")
  elseif not paths.is_address(url) or not paths.is_markdown((url:gsub("[?#].*", ""))) then
    return require("md-render._reader.links").open_outside(url)
  end
  local anchor = destination.anchor or url:match("#(.+)")
  M.fetch((url:gsub("#.*", "")), function(text, address, guess)
    if not text then
      notify.warn(("%s: %s"):format(url, require("md-render._document.encoding").BINARY))
    elseif not session.is_closed and vim.api.nvim_get_current_buf() == session.buf then
      require("md-render._reader.history").visit_text(session, text, address, guess)
      return anchor and jump(anchor)
    end
  end)
end

return M
