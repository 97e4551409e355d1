---Runs the programs that a build needs. The build has a Neovim of its own, so it can wait for them.
local M = {}

---Returns the program's output. If it fails, the end of its complaint is thrown.
---@param argv string[]
---@param opts? { cwd?: string, stdin?: string, on_log?: fun(log: string) }
---@return string
function M.run(argv, opts)
  opts = opts or {}
  if vim.fn.executable(argv[1]) == 0 then
    error(("`%s` is not installed"):format(vim.fs.basename(argv[1])), 0)
  end
  local log = ""
  local function on_log(_, data)
    log = log .. (data or "")
    if opts.on_log then
      opts.on_log(log)
    end
  end
  local result = vim.system(argv, { cwd = opts.cwd, stdin = opts.stdin, stderr = on_log }):wait()
  if result.code ~= 0 or result.signal ~= 0 then
    error(log ~= "" and vim.trim(log:sub(-1500)) or ("`%s` failed"):format(vim.fs.basename(argv[1])), 0)
  end
  return result.stdout or ""
end

return M
