---The options in force: the defaults, then md-render.nvim's settings, `vim.g.md_render`, `setup()` and commands.
local M = {}

---What is wrong with the options in force.
---@type string[]
M.problems = {}

local from_setup, from_variable
---@type any, table<string, any>
local inherited, from_commands = {}, {}
---@type md_render.Config?
local current

---What is no table is passed on for the schema to name.
---@param lower any
---@param upper any
---@return any
local function merge(lower, upper)
  if type(lower) == "table" and type(upper) == "table" then
    return vim.tbl_deep_extend("force", lower, upper)
  end
  return upper == nil and lower or upper
end

---@return md_render.Config
function M.get()
  local variable, width = vim.g.md_render, tonumber(vim.g.md_render_max_width)
  width = width and math.floor(math.max(10, math.min(width, 2 ^ 31 - 1)))
  if current and vim.deep_equal(variable, from_variable) and width == inherited.width then
    return current
  end
  from_variable = variable
  inherited.width = width
  -- A `g:md_render_max_width` is a limit for wide blocks too.
  if width then
    inherited.wide_blocks = false
  else
    inherited.wide_blocks = nil
  end
  local given =
    merge(merge(merge(next(inherited) and inherited, variable), from_setup), next(from_commands) and from_commands)
  M.problems = {}
  ---@type md_render.Config
  local checked = require("md-render._config.rule").check(require("md-render._config.schema"), given, "", M.problems)
  current = checked
  if #M.problems > 0 then
    table.sort(M.problems)
    require("md-render._notify").warn(table.concat(M.problems, "; "))
  end
  return checked
end

---Drops and reports the names in `notations` that the library does not know. `setup()` cannot, as it may come first.
function M.check_notations()
  local notations = M.get().notations
  local known = next(notations) and require("md-render._native").load().notation_names() or {}
  for name in vim.spairs(notations) do
    if not vim.list_contains(known, name) then
      notations[name] = nil
      table.insert(M.problems, ("unknown option `notations.%s`"):format(name))
      require("md-render._notify").warn(M.problems[#M.problems])
    end
  end
end

---As `get`, without a look at `vim.g.md_render`, for code that runs on every key.
---@return md_render.Config
function M.current()
  return current or M.get()
end

---@param filetypes string[] In which `*` stands for all, and `name.*` for those that start so.
---@param buf integer
---@return boolean
function M.lists_filetype(filetypes, buf)
  local is_any = vim.list_contains(filetypes, "*") and not vim.b[buf].md_render
  local filetype = vim.bo[buf].filetype
  return is_any or vim.list_contains(filetypes, filetype) or vim.list_contains(filetypes, (filetype:gsub("%..*", ".*")))
end

---@param opts? md_render.Options
function M.set(opts)
  from_setup, current = opts, nil
  M.get()
  vim.api.nvim_exec_autocmds("User", { pattern = "_MdRenderConfigured", modeline = false })
end

---Takes what md-render.nvim's own functions were given. Our options win where both are set.
---@param opts md_render.Options
function M.inherit(opts)
  inherited = vim.tbl_deep_extend("force", inherited, opts)
  M.set(from_setup)
end

---For a command that switches an option. It wins over everything.
---@param name string
---@param value any Nil gives the option back to the configuration.
function M.switch(name, value)
  from_commands[name] = value
  M.set(from_setup)
end

return M
