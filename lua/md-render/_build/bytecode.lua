---An editor that was started with release 000033c calls this when an update has made its file of bytecode stale.
local M = {}

---@param path string That file, which nothing reads any more.
function M.write(_, path)
  os.remove(path)
end

return M
