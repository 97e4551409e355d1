---Fetches pictures from the web into the cache.
local config = require("md-render._config")
local helper = require("md-render._image.helper")

local M = {}

local FRESH_SECONDS = 7 * 24 * 60 * 60
local IMAGE = { seconds = 10, bytes = 20 * 1024 * 1024 }
local VIDEO = { seconds = 30, bytes = 100 * 1024 * 1024 }
local MOST_REDIRECTS, RETRY_MS, LONGEST_TRAILER = 5, 1000, 16384

---@alias md_render.DownloadFn fun(url: string, dest: string, done: fun(ok: boolean)): any

---@type md_render.DownloadFn?
M.custom = nil

local enqueue = require("md-render._image.process").queue(4)

---@param url string
---@return boolean
function M.is_allowed(url)
  local download = config.get().images.download
  return download == true or type(download) == "function" and download(url) and true or false
end

---@param url string
---@return string path
---@return boolean is_fresh
function M.cached(url)
  local path = ("%s/images/%s"):format(helper.cache, vim.fn.sha256(url))
  local stat = vim.uv.fs_stat(path)
  return path, stat ~= nil and os.time() - stat.mtime.sec < FRESH_SECONDS
end

---@alias md_render.Reply { status: integer, location: string?, body: string }

---One request, whose redirect is reported and not followed.
---@param url string
---@param limit { seconds: integer, bytes: integer }
---@param done fun(reply: md_render.Reply?, problem: string?)
---@return fun() cancel
local function request(url, limit, done)
  local argv = { "curl", "--disable", "--silent", "--show-error", "--globoff", "--compressed" }
  vim.list_extend(argv, { "--proto", "=http,https", "--write-out", "\n%{http_code} %{redirect_url}", "--url", url })
  return enqueue({
    argv = argv,
    timeout_ms = limit.seconds * 1000,
    most_bytes = limit.bytes,
    done = function(output, problem)
      local trailer = output and output:sub(-LONGEST_TRAILER):match(".*(\n%d+ .*)")
      if not output or not trailer then
        return done(nil, ((problem or "download failed"):gsub("^curl: %(%d+%) ", "")))
      end
      local status, location = trailer:match("(%d+) (.*)")
      done({
        status = tonumber(status) --[[@as integer]],
        location = location ~= "" and location or nil,
        body = output:sub(1, -#trailer - 1),
      })
    end,
  })
end

---@param url string
---@param partial string
---@param limit { seconds: integer, bytes: integer }
---@param done fun(problem: string?)
---@return fun() cancel
local function with_curl(url, partial, limit, done)
  local redirects, has_retried, is_cancelled, cancel = 0, false, false, nil
  local function ask(address)
    cancel = not is_cancelled
      and request(address, limit, function(reply, problem)
        if not reply then
          done(problem)
        elseif reply.location and redirects == MOST_REDIRECTS then
          done("too many redirects")
        elseif reply.location and not M.is_allowed(reply.location) then
          done("redirected to an address that `images.download` refuses")
        elseif reply.location then
          redirects = redirects + 1
          ask(reply.location)
        elseif (reply.status == 429 or reply.status == 503) and not has_retried then
          has_retried = true
          vim.defer_fn(function()
            ask(address)
          end, RETRY_MS)
        elseif reply.status >= 300 then
          done(("the server answered %d"):format(reply.status))
        else
          local file = io.open(partial, "wb")
          done(not (file and file:write(reply.body) and file:close()) and "cannot write the cache" or nil)
        end
      end)
  end
  ask(url)
  return function()
    is_cancelled = true
    return cancel and cancel()
  end
end

---@param custom md_render.DownloadFn
---@param url string
---@param partial string
---@param limit { seconds: integer, bytes: integer }
---@param done fun(problem: string?)
---@return fun()? cancel Nil if the user's function does not take the job.
local function with_custom(custom, url, partial, limit, done)
  local timer = vim.uv.new_timer()
  local function cancel()
    return timer:is_closing() or timer:close()
  end
  local finish = vim.schedule_wrap(function(succeeded)
    if not timer:is_closing() then
      cancel()
      done(not succeeded and "download failed" or nil)
    end
  end)
  timer:start(2000 * limit.seconds, 0, finish)
  local ok, is_taken = pcall(custom, url, partial, finish)
  if ok and is_taken then
    return cancel
  end
  cancel()
end

---@param url string An http or https address.
---@param is_video boolean
---@param done fun(path: string?, problem: string?)
---@return fun() cancel
function M.fetch(url, is_video, done)
  local path, limit = M.cached(url), is_video and VIDEO or IMAGE
  local partial = ("%s.%d.part"):format(path, vim.uv.hrtime() % 1e9)
  pcall(vim.fn.mkdir, vim.fs.dirname(path), "p")
  local function keep(problem)
    if problem or not vim.uv.fs_rename(partial, path) then
      os.remove(partial)
    end
    -- An old copy is better than none.
    done(vim.uv.fs_stat(path) and path or nil, problem or "download failed")
  end
  local cancel
  -- A login or error page can come with status 200.
  local function check(problem)
    if problem then
      return keep(problem)
    end
    cancel = helper.run({ job = "probe", input = { kind = "file", path = partial } }, function(reply)
      keep(reply.error)
    end)
  end
  cancel = M.custom and with_custom(M.custom, url, partial, limit, check) or with_curl(url, partial, limit, check)
  return function()
    cancel()
    os.remove(partial)
  end
end

return M
