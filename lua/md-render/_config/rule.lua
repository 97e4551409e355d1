---Rules that check a value of an option. A wrong value is reported by its path and gives way to the default.
local M = {}

---@class md_render.Rule
---@field expected string
---@field accepts fun(value: any): boolean
---@field default? any
---@field is_required? boolean
---@field fields? table<string, md_render.Rule>
---@field key? md_render.Rule
---@field item? md_render.Rule

---@param expected string
---@param accepts fun(value: any): boolean
---@return md_render.Rule
local function rule(expected, accepts)
  return { expected = expected, accepts = accepts }
end

---@param base md_render.Rule
---@param fields table
---@return md_render.Rule
local function with(base, fields)
  return setmetatable(fields, { __index = base }) --[[@as md_render.Rule]]
end

---@param name type
---@return md_render.Rule
local function typed(name)
  return rule("a " .. name, function(value)
    return type(value) == name
  end)
end

M.string = typed("string")
M.boolean = typed("boolean")
M.callback = typed("function")

M.character = rule("one character", function(value)
  return type(value) == "string" and vim.fn.strchars(value) == 1
end)

---@param pattern string
---@param expected string
---@return md_render.Rule
function M.pattern(pattern, expected)
  return rule(expected, function(value)
    return type(value) == "string" and value:find(pattern) ~= nil
  end)
end

M.lua_pattern = rule("a Lua pattern", function(value)
  return type(value) == "string" and require("md-render._config.pattern").is_well_formed(value)
end)

M.group = M.pattern("^[%w_.@-]+$", "the name of a highlight group")

---@param least integer
---@return md_render.Rule
function M.integer(least)
  return rule("a whole number from " .. least, function(value)
    return type(value) == "number" and value % 1 == 0 and value >= least
  end)
end

---@return md_render.Rule
function M.one_of(...)
  local choices, names = { ... }, {}
  for index, choice in ipairs(choices) do
    names[index] = type(choice) == "string" and ("%q"):format(choice) or tostring(choice)
  end
  return rule(table.concat(names, " or "), function(value)
    return vim.list_contains(choices, value)
  end)
end

M.off = M.one_of(false)

---@param ... md_render.Rule
---@return md_render.Rule
function M.any(...)
  local choices, names = { ... }, {}
  for index, choice in ipairs(choices) do
    names[index] = choice.expected
  end
  return rule(table.concat(names, " or "), function(value)
    for _, choice in ipairs(choices) do
      local problems = {}
      M.check(choice, value, "", problems)
      if #problems == 0 then
        return true
      end
    end
    return false
  end)
end

---@param item md_render.Rule
---@return md_render.Rule
function M.list(item)
  return { expected = "a list", accepts = vim.islist, item = item }
end

---@param key md_render.Rule
---@param item md_render.Rule
---@return md_render.Rule
function M.map(key, item)
  return with(typed("table"), { key = key, item = item, default = {} })
end

---@param fields table<string, md_render.Rule?>
---@return md_render.Rule
function M.record(fields)
  return with(typed("table"), { fields = fields, default = {} })
end

---@param value any
---@param inner md_render.Rule
---@return md_render.Rule
function M.default(value, inner)
  return with(inner, { default = value })
end

---For an option that stays as it is unless it is given.
---@param inner md_render.Rule
---@return md_render.Rule
function M.without_default(inner)
  return {
    expected = inner.expected,
    accepts = inner.accepts,
    fields = inner.fields,
    key = inner.key,
    item = inner.item,
  }
end

---A table, or `false`.
---@param inner md_render.Rule
---@return md_render.Rule
function M.or_off(inner)
  return with(M.any(typed("table"), M.off), { fields = inner.fields })
end

---@param inner md_render.Rule
---@return md_render.Rule
function M.required(inner)
  return with(inner, { is_required = true })
end

---@param path string
---@param key any
---@return string
local function child(path, key)
  return path == "" and tostring(key) or ("%s.%s"):format(path, key)
end

---@param fields table<string, md_render.Rule>
---@param value table
---@param path string
---@param problems string[]
---@return table?
local function check_record(fields, value, path, problems)
  for key in pairs(value) do
    if not fields[key] then
      problems[#problems + 1] = ("unknown option `%s`"):format(child(path, key))
    end
  end
  local checked = {}
  for key, field in pairs(fields) do
    local is_absent = value[key] == nil and field.default == nil and not field.is_required
    if not is_absent then
      checked[key] = M.check(field, value[key], child(path, key), problems)
    end
    if checked[key] == nil and field.is_required then
      return nil
    end
  end
  return checked
end

---Returns what is valid of `value`, with defaults filled in, and adds a line to `problems` for the rest.
---@param wanted md_render.Rule
---@param value any
---@param path string
---@param problems string[]
---@return any
function M.check(wanted, value, path, problems)
  if value == nil and wanted.is_required or value ~= nil and not wanted.accepts(value) then
    local name = path == "" and "the options" or ("`%s`"):format(path)
    local given = vim.inspect(value, { newline = " ", indent = "" })
    problems[#problems + 1] = ("%s must be %s, not %s"):format(name, wanted.expected, given)
    value = nil
  end
  if value == nil then
    value = wanted.default
  end
  if value and wanted.fields then
    return check_record(wanted.fields, value, path, problems)
  elseif value == nil or not wanted.item then
    return value
  end
  local checked = {}
  for key, item in pairs(value) do
    local place = #checked + 1
    if wanted.key then
      place = M.check(wanted.key, key, child(path, key), problems)
    end
    if place ~= nil then
      checked[place] = M.check(wanted.item, item, child(path, key), problems)
    end
  end
  return checked
end

return M
