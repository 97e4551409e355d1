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

---@param url string
---@param partial string
---@param limit { seconds: integer, bytes: integer }
---@param done fun(problem: string?)
---@return fun() cancel
local function with_curl(url, partial, limit, done)
  local argv = { "curl", "--disable", "--silent", "--show-error", "--fail", "--globoff", "--location" }
  vim.list_extend(argv, { "--max-redirs", "5", "--proto", "=http,https", "--proto-redir", "=http,https", "--url", url })
  return enqueue({
    argv = argv,
    timeout_ms = limit.seconds * 1000,
    most_bytes = limit.bytes,
    done = function(body, problem)
      local file = body and io.open(partial, "wb")
      local is_written = file and file:write(body or "") and file:close()
      done(not is_written and (problem or "cannot write the cache"):gsub("^curl: %(%d+%) ", "") or nil)
    end,
  })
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
  return M.custom and with_custom(M.custom, url, partial, limit, keep) or with_curl(url, partial, limit, keep)
end

return M
