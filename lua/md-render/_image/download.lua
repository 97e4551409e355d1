---Fetches pictures from the web into the cache.
local config = require("md-render._config")
local helper = require("md-render._image.helper")

local M = {}

local FRESH_SECONDS = 7 * 24 * 60 * 60
local IMAGE = { seconds = 10, bytes = 20 * 1024 * 1024 }
local VIDEO = { seconds = 30, bytes = 100 * 1024 * 1024 }

---@alias md_render.DownloadFn fun(url: string, dest: string, done: fun(ok: boolean)): any

---@type md_render.DownloadFn?
M.custom = nil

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

---@param url string
---@param partial string
---@param limit { seconds: integer, bytes: integer }
---@param done fun(problem: string?)
---@return fun() cancel
local function with_curl(url, partial, limit, done)
  return require("md-render._http").get(url, limit, M.is_allowed, function(page, problem)
    local file = page and io.open(partial, "wb")
    local is_written = page and file and file:write(page.body) and file:close()
    done(not is_written and (problem or "cannot write the cache") or nil)
  end)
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
