---Checks a Lua pattern. Trying it is not enough, since Lua finds a fault only when a match gets as far as that.
local M = {}

---The byte after the set that opens at `at`.
---@param pattern string
---@param at integer
---@return integer?
local function end_of_set(pattern, at)
  -- The first member may be a `]`.
  at = at + #pattern:match("^%[%^?", at)
  repeat
    at = at + (pattern:sub(at, at) == "%" and 2 or 1)
  until at > #pattern or pattern:sub(at, at) == "]"
  return at <= #pattern and at + 1 or nil
end

---The byte after the item that starts with a `%` at `at`.
---@param pattern string
---@param at integer
---@param captures integer How many have been closed.
---@return integer?
local function end_of_escape(pattern, at, captures)
  local kind = pattern:sub(at + 1, at + 1)
  if kind == "f" then
    return pattern:sub(at + 2, at + 2) == "[" and end_of_set(pattern, at + 2) or nil
  elseif kind:find("%d") and (kind == "0" or tonumber(kind) > captures) then
    return nil
  end
  local after = at + (kind == "b" and 4 or 2)
  return after <= #pattern + 1 and after or nil
end

---@param pattern string
---@return boolean
function M.is_well_formed(pattern)
  ---@type integer?
  local at = 1
  local open, closed = 0, 0
  while at and at <= #pattern and open >= 0 do
    local character = pattern:sub(at, at)
    if character == "[" then
      at = end_of_set(pattern, at)
    elseif character == "%" then
      at = end_of_escape(pattern, at, closed)
    elseif character == "(" then
      at, open = at + 1, open + 1
    elseif character == ")" then
      at, open, closed = at + 1, open - 1, closed + 1
    else
      at = at + 1
    end
  end
  return at ~= nil and open == 0
end

return M
