---The name of a rendered buffer: that of its source and ` [render]`, or ` [render 2]` for the next. Session files hold it.
local M = {}

---@param path string
---@param number integer
---@return string
function M.of(path, number)
  return number == 1 and path .. " [render]" or ("%s [render %d]"):format(path, number)
end

---Nil for the name of any other buffer.
---@param name string
---@return string? path
function M.source_of(name)
  return name:match("^(.*) %[render ?%d*%]$")
end

return M
