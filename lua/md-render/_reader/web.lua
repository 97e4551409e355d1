---Pages that were fetched. Their links and pictures lead to the web, and never to a local file.
local native = require("md-render._native")
local notify = require("md-render._notify")
local paths = require("md-render._paths")

local M = {}

local LIMIT = { seconds = 30, bytes = 16 * 1024 * 1024 }
local NOT_FOUND = 404
local MOST_SYMBOLIC_LINKS = 4
local NO_README = "no README was found"

---These are known to answer with HTML, so the page itself is not asked for first.
local FORGES = { ["github.com"] = true, ["gitlab.com"] = true }

---@class md_render.WebPage
---@field url string Where its links start from: the address that redirects have led to, or else that on its forge.
---@field text? string Nil if it is no text.
---@field guess? string The encoding, if it had to be guessed.

---@param url string
---@return boolean
local function is_known_forge(url)
  return FORGES[url:match("://([^/]*)")] == true
end

---Some servers call every file HTML.
---@param page md_render.Fetched
---@return boolean
local function is_html(page)
  local is_named_markdown = paths.is_markdown((page.url:gsub("[?#].*", "")))
  local first_tag = page.body:sub(1, 1000):lower():match("^%s*<(!?%a+)")
  local starts_as_html = first_tag == "!doctype" or first_tag == "html"
  return (page.type or ""):find("html") ~= nil and (starts_as_html or not is_named_markdown)
end

---@alias md_render.Failure { problem: string, is_html: boolean?, status: integer? }

---@param url string
---@param done fun(page: md_render.Fetched?, failure: md_render.Failure?)
local function get_text(url, done)
  require("md-render._http").get(url, LIMIT, function()
    return true
  end, function(page, problem, status)
    if not page then
      return done(nil, { problem = problem or "download failed", status = status })
    elseif is_html(page) then
      return done(nil, { problem = ("this is a web page (%s), and not Markdown"):format(page.type), is_html = true })
    end
    -- A forge sends its files on to a host that knows nothing of their repository.
    if native.load().forge.is_raw_file(url) then
      page.url = url
    end
    done(page)
  end)
end

---A forge serves a symbolic link as the path that it holds.
---@param page md_render.Fetched
---@param links_left integer
---@param done fun(page: md_render.Fetched)
local function follow_symbolic_links(page, links_left, done)
  local target = links_left > 0 and native.load().forge.link_target(page.url, page.body)
  if not target then
    return done(page)
  end
  get_text(target, function(linked)
    if linked then
      follow_symbolic_links(linked, links_left - 1, done)
    else
      done(page)
    end
  end)
end

---Tries one address after the other, for as long as the server says that it has no such file.
---@param urls string[]
---@param done fun(page: md_render.Fetched?, failure: md_render.Failure?) With neither if it has none of them.
local function first_of(urls, done)
  if not urls[1] then
    return done(nil, nil)
  end
  get_text(urls[1], function(page, failure)
    if failure and (failure.is_html or failure.status == NOT_FOUND) then
      first_of(vim.list_slice(urls, 2), done)
    else
      done(page, failure)
    end
  end)
end

---Asks for `url` and for the sources behind it, if it has the shape of a forge's page. What is likelier comes first.
---@param url string
---@param sources { urls: string[], are_readmes: boolean }
---@param done fun(page: md_render.Fetched?, own_failure: md_render.Failure?, source_failure: md_render.Failure?)
local function get_text_or_source(url, sources, done)
  if is_known_forge(url) or not sources.are_readmes then
    return first_of(sources.urls, function(source, source_failure)
      if source then
        return done(source)
      end
      get_text(url, function(page, own_failure)
        done(page, own_failure, source_failure)
      end)
    end)
  end
  get_text(url, function(page, own_failure)
    if not (own_failure and own_failure.is_html) then
      return done(page, own_failure)
    end
    first_of(sources.urls, function(source, source_failure)
      done(source, own_failure, source_failure)
    end)
  end)
end

---Why `url` has led to no text.
---@param url string
---@param wanted_readme boolean
---@param own_failure md_render.Failure
---@param source_failure? md_render.Failure Other than that there is no such source.
---@return string
local function cause(url, wanted_readme, own_failure, source_failure)
  if not own_failure.is_html then
    return own_failure.problem
  elseif source_failure then
    return source_failure.problem
  elseif not wanted_readme then
    return own_failure.problem
  end
  -- On another host, any page may have the shape of a repository.
  return is_known_forge(url) and NO_README or ("%s; %s"):format(NO_README, own_failure.problem)
end

---A file of a forge has a name that tells what it is. Any other text counts as Markdown.
---@param page md_render.Fetched
---@return md_render.WebPage?
---@return string? problem
local function as_markdown(page)
  local forge = native.load().forge
  local file = forge.is_raw_file(page.url) and forge.kind_of(page.url) or { kind = "markdown" }
  if file.kind == "notebook" then
    return nil, "this is a Jupyter notebook (.ipynb), and not Markdown"
  end
  local text, guess = require("md-render._document.encoding").decode(page.body, page.charset)
  if text and file.language then
    text = native.load().fenced(text, file.language)
  end
  return { url = page.url, text = text, guess = guess }
end

---A page of GitHub or GitLab leads to the Markdown that it shows.
---@param url string
---@param done fun(page: md_render.WebPage?, problem: string?)
function M.fetch(url, done)
  local address = url:gsub("#.*", "")
  local sources = native.load().forge.sources(address)
  get_text_or_source(address, sources, function(found, own_failure, source_failure)
    if not found then
      notify.attempt(done, nil, cause(address, sources.are_readmes, assert(own_failure), source_failure))
      return
    end
    follow_symbolic_links(found, MOST_SYMBOLIC_LINKS, function(page)
      notify.attempt(done, as_markdown(page))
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
    return require("md-render._reader.links").open_outside(library.forge.page_for(base, url) or url)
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
