---The options in force: the defaults, then `vim.g.md_render`, then `setup()`.
local M = {}

---What is wrong with the options in force.
---@type string[]
M.problems = {}

local from_setup, from_variable
---@type md_render.Config?
local current

---@return md_render.Config
function M.get()
  local variable = vim.g.md_render
  if current and vim.deep_equal(variable, from_variable) then
    return current
  end
  from_variable = variable
  local given = from_setup or variable
  if type(variable) == "table" and type(from_setup) == "table" then
    given = vim.tbl_deep_extend("force", variable, from_setup)
  end
  M.problems = {}
  ---@type md_render.Config
  local checked = given == nil and vim.deepcopy(require("md-render._config.defaults"))
    or require("md-render._config.rule").check(require("md-render._config.schema"), given, "", M.problems)
  current = checked
  if #M.problems > 0 then
    table.sort(M.problems)
    require("md-render._notify").warn(table.concat(M.problems, "; "))
  end
  return checked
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
  for _, buf in ipairs(#M.get().inline.filetypes > 0 and vim.api.nvim_list_bufs() or {}) do
    require("md-render._inline").start_by_option(buf)
  end
  vim.api.nvim_exec_autocmds("User", { pattern = "_MdRenderConfigured", modeline = false })
end

return M
