---The keys that a kind of view has, once the user's choices are applied.
local bindings = require("md-render._config.keys")
local config = require("md-render._config")

local M = {}

---The picture viewer has no text to read, and so only its own keys and that for help.
---@param kind string
---@param binding md_render.Binding
---@return boolean
local function is_in(kind, binding)
  if binding.only then
    return binding.only[kind] == true
  end
  return kind ~= "viewer" or binding.name == "help"
end

---The keys of each action that the view has. A default gives way to an action that the user has put on the same key.
---@param kind string
---@return { binding: md_render.Binding, keys: string[] }[]
function M.offered(kind)
  local chosen = config.get().keys
  local found = {}
  local taken = {}
  for _, binding in ipairs(bindings) do
    local given = chosen[binding.name]
    if given ~= false and is_in(kind, binding) then
      local keys = (type(given) == "string" and { given } or given) --[[@as string[]?]]
      found[#found + 1] = { binding = binding, keys = keys }
      for _, key in ipairs(keys or {}) do
        taken[key] = true
      end
    end
  end
  for _, entry in ipairs(found) do
    entry.keys = entry.keys or vim.tbl_filter(function(key)
      return not taken[key]
    end, entry.binding.keys)
  end
  return found
end

---@param kind string
---@param action string
---@return string?
function M.first_for(kind, action)
  for _, entry in ipairs(M.offered(kind)) do
    if entry.binding.name == action then
      return entry.keys[1]
    end
  end
end

return M
