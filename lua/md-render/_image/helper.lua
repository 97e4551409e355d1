---Asks the helper executable, `crates/media`, for one thing at a time.
local config = require("md-render._config")
local native = require("md-render._native")
local process = require("md-render._process")

local M = {}

---Must equal `INTERFACE` in `crates/media`.
local INTERFACE = 3
local TIMEOUT_MS, WAIT_MS = 30000, 2000

M.path = native.root .. "/.build/md-render-media" .. (native.is_windows and ".exe" or "")
M.cache = vim.fn.stdpath("cache") .. "/md-render"

local enqueue = process.queue(2)

---@param job table
---@return string
function M.encode(job)
  local common = { interface = INTERFACE, cache = M.cache, cache_bytes = config.get().images.cache_mb * 2 ^ 20 }
  return vim.json.encode(vim.tbl_extend("error", job, common))
end

---@param output string?
---@param problem string?
---@return table
local function decode(output, problem)
  local ok, reply = pcall(vim.json.decode, output or "")
  if ok then
    return reply --[[@as table]]
  elseif not vim.uv.fs_stat(M.path) then
    return { error = "the helper is not built; run `make`" }
  end
  return { error = problem and problem:find("memory allocation") and "too large" or problem or "failed" }
end

---The reply has `error` if the job failed.
---@param job table
---@param done fun(reply: table)
---@return fun() cancel
function M.run(job, done)
  return enqueue({
    argv = { M.path },
    stdin = M.encode(job),
    timeout_ms = TIMEOUT_MS,
    most_bytes = 16 * 1024 * 1024,
    done = function(output, problem)
      done(decode(output, problem))
    end,
  })
end

---Waits for the reply.
---@param job table
---@return table
function M.call(job)
  return decode(process.wait({ M.path }, { stdin = M.encode(job), timeout_ms = WAIT_MS }))
end

---The bytes of a file that a job has made, unless the cache has dropped it since.
---@param path string?
---@return string?
function M.read(path)
  local file = path and io.open(path, "rb")
  local bytes = file and file:read("a")
  return file and file:close() and bytes or nil
end

return M
