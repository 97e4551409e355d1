---Pages that were fetched. Their links and pictures lead to the web, and never to a local file.
local native = require("md-render._native")
local notify = require("md-render._notify")
local paths = require("md-render._paths")

local M = {}

local LIMIT = { seconds = 30, bytes = 16 * 1024 * 1024 }

---These are known to answer with HTML, so the page itself is not asked for first.
local FORGES = { ["github.com"] = true, ["gitlab.com"] = true }

---@class md_render.WebPage
---@field url string The address that redirects have led to.
---@field text? string Nil if it is no text.
---@field guess? string The encoding, if it had to be guessed.

---Some servers call every file HTML.
---@param page md_render.Fetched
---@return boolean
local function is_html(page)
  local is_named_markdown = paths.is_markdown((page.url:gsub("[?#].*", "")))
  local first_tag = page.body:sub(1, 1000):lower():match("^%s*<(!?%a+)")
  local starts_as_html = first_tag == "!doctype" or first_tag == "html"
  return (page.type or ""):find("html") ~= nil and (starts_as_html or not is_named_markdown)
end

---Tries one address after the other, until one has something other than HTML or the server cannot be reached.
---@param urls string[]
---@param done fun(page: md_render.Fetched?, problem: string?, was_html: boolean?) With the problem of the last.
local function first_of(urls, done)
  require("md-render._http").get(urls[1], LIMIT, function()
    return true
  end, function(page, problem, status)
    if page and not is_html(page) then
      done(page)
    elseif urls[2] and (page or status) then
      first_of(vim.list_slice(urls, 2), done)
    else
      done(nil, page and ("this is a web page (%s), and not Markdown"):format(page.type) or problem, page ~= nil)
    end
  end)
end

---A page of GitHub or GitLab leads to the Markdown that it shows.
---@param url string
---@param done fun(page: md_render.WebPage?, problem: string?)
function M.fetch(url, done)
  url = url:gsub("#.*", "")
  local function finish(page, problem)
    local text, guess
    if page then
      text, guess = require("md-render._document.encoding").decode(page.body, page.charset)
    end
    notify.attempt(done, page and { url = page.url, text = text, guess = guess }, problem)
  end
  local sources = native.load().forge_sources(url)
  local is_forge = FORGES[url:match("://([^/]*)")] and not url:find("/raw/")
  if is_forge or #sources == 1 then
    return first_of(vim.list_extend(sources, { url }), finish)
  end
  first_of({ url }, function(page, problem, was_html)
    if not was_html or #sources == 0 then
      return finish(page, problem)
    end
    first_of(sources, function(source)
      finish(source, not source and problem or nil)
    end)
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
  M.fetch(url, function(page, problem)
    if not page or not page.text then
      notify.warn(("%s: %s"):format(url, problem or require("md-render._document.encoding").BINARY))
    elseif not session.is_closed and vim.api.nvim_get_current_buf() == session.buf then
      require("md-render._reader.history").visit_text(session, page.text, page.url, page.guess)
      return anchor and jump(anchor)
    end
  end)
end

return M
