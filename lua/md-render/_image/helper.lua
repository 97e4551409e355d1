---Asks the helper executable, `crates/media`, for one thing at a time.
local config = require("md-render._config")
local native = require("md-render._native")
local process = require("md-render._process")

local M = {}

---Must equal `INTERFACE` in `crates/media`.
local INTERFACE = 4
local TIMEOUT_MS, WAIT_MS = 30000, 2000

M.path = native.root .. "/.build/md-render-media" .. (native.is_windows and ".exe" or "")
M.cache = vim.fn.stdpath("cache") .. "/md-render"

---Health shows it whole, where a label is cut and a formula has none.
---@type string?
M.last_crash = nil

local enqueue = process.queue(2)

---@param job table
---@return string
function M.encode(job)
  local common = { interface = INTERFACE, cache = M.cache, cache_bytes = config.get().images.cache_mb * 2 ^ 20 }
  return vim.json.encode(vim.tbl_extend("error", job, common))
end

---The reply for a helper that has given none.
---@param problem string?
---@param crash string?
---@return table
local function failure(problem, crash)
  if not vim.uv.fs_stat(M.path) then
    return { error = "the helper is not built; run `:MdRender build`", needs_build = true }
  elseif problem and problem:find("memory allocation") then
    return { error = "too large" }
  elseif crash then
    return { error = ("the helper crashed with %s: %s"):format(crash, problem), is_crash = true }
  end
  return { error = problem or "failed" }
end

---@param output string?
---@param problem string?
---@param crash string?
---@return table
local function decode(output, problem, crash)
  local is_reply, decoded = pcall(vim.json.decode, output or "")
  ---@type table<string, any>
  local reply = is_reply and type(decoded) == "table" and decoded or failure(problem, crash)
  if reply.needs_build and native.is_building then
    return { error = "md-render is being built", is_delayed = true }
  elseif reply.is_crash then
    M.last_crash = reply.error
  end
  return reply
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
    done = function(output, problem, crash)
      done(decode(output, problem, crash))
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
