---Runs work that waits for programs, without making the editor wait.
local native = require("md-render._native")

local M = {}

---@type vim.SystemObj?
local running

---Calls `work` as a coroutine, and `done` with its error if it has one.
---@param work async fun()
---@param done fun(problem: string?)
function M.start(work, done)
  coroutine.wrap(function()
    local ok, failure = pcall(work)
    done(not ok and require("md-render._notify").reason(failure) or nil)
  end)()
end

---Runs a program to its end, from inside a task. If it fails, the end of its complaint is thrown.
---@async
---@param argv string[]
---@param opts? { cwd?: string, stdin?: string, on_log?: fun(log: string) }
---@return string output
function M.run(argv, opts)
  opts = opts or {}
  if vim.fn.executable(argv[1]) == 0 then
    error(("`%s` is not installed"):format(vim.fs.basename(argv[1])), 0)
  end
  local task, log = assert(coroutine.running()), ""
  local function on_log(_, data)
    log = log .. (data or "")
    return opts.on_log and opts.on_log(log)
  end
  -- A process group can be ended whole, but on Windows it would open a console.
  local system = { cwd = opts.cwd, stdin = opts.stdin, stderr = on_log, detach = not native.is_windows }
  running = vim.system(
    argv,
    system,
    vim.schedule_wrap(function(result)
      running = nil
      assert(coroutine.resume(task, result))
    end)
  )
  local result = coroutine.yield()
  if result.code ~= 0 or result.signal ~= 0 then
    error(log ~= "" and vim.trim(log:sub(-1500)) or ("`%s` failed"):format(vim.fs.basename(argv[1])), 0)
  end
  return result.stdout or ""
end

function M.kill()
  if running then
    vim.uv.kill(native.is_windows and running.pid or -running.pid, "sigterm")
  end
end

return M
