---The first thing that a command does, since the library may not have been built yet.
local native = require("md-render._native")

---Calls `open` now, or offers to get the library first.
---@param open fun()
return function(open)
  local ok, problem = pcall(native.load)
  if ok then
    open()
  elseif not rawget(_G, "jit") then
    error(problem, 0)
  else
    require("md-render._build").offer(tostring(problem), open)
  end
end
