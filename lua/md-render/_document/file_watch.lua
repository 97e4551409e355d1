---Tells when files or folders change. It polls, because editors save by replacing a file, which ends a watch on it.
local POLL_MS = 500

---@class md_render.FileWatch
---@field private on_change fun()
---@field private polls table<string, any>
local FileWatch = {}
FileWatch.__index = FileWatch

---@param on_change fun()
---@return md_render.FileWatch
function FileWatch.new(on_change)
  return setmetatable({ on_change = vim.schedule_wrap(on_change), polls = {} }, FileWatch)
end

---Watches just these from now on. An empty list leaves nothing running.
---@param paths string[]
function FileWatch:set(paths)
  local old = self.polls
  self.polls = {}
  for _, path in ipairs(paths) do
    local poll = old[path]
    if not poll then
      poll = assert(vim.uv.new_fs_poll())
      poll:start(path, POLL_MS, self.on_change)
    end
    self.polls[path], old[path] = poll, nil
  end
  for _, poll in pairs(old) do
    poll:close()
  end
end

return FileWatch
