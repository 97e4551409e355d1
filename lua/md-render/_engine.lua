---Calls the Rust engine with the user's configuration and what only the editor knows.
local config = require("md-render._config")
local native = require("md-render._native")

local M = {}

---Lua patterns backtrack, and a document chooses the address.
local MATCHED_BYTES = 500

---The 'runtimepath' on which nvim-web-devicons was not found. A search that fails goes through every plugin.
---@type string?
local searched_path

---@return table?
local function find_devicons()
  local name = "nvim-web-devicons"
  if package.loaded[name] or package.preload[name] or searched_path ~= vim.o.runtimepath then
    local is_found, devicons = pcall(require, name)
    searched_path = not is_found and vim.o.runtimepath or nil
    return is_found and devicons --[[@as table]] or nil
  end
end

---@param language string
---@param file string
---@return string? icon
---@return string? group
local function file_icon(language, file)
  local filetype = native.load().language(language):gsub("^bash$", "sh")
  local devicons = find_devicons()
  if devicons then
    local icon, group =
      devicons.get_icon(vim.fs.basename(file), file:match("%.(%w+)$") or language, { default = false })
    if icon then
      return icon, group
    end
    return devicons.get_icon_by_filetype(filetype, { default = false })
  end
  local mini = rawget(_G, "MiniIcons")
  if mini then
    local icon, group, is_default = mini.get(file ~= "" and "file" or "filetype", file ~= "" and file or filetype)
    return not is_default and icon or nil, group
  end
end

---The icon of the longest pattern that matches.
---@param icons table<string, any>
---@param url string
---@return string? icon
---@return string? group
local function link_icon(icons, url)
  local best
  for pattern in pairs(icons) do
    local is_better = not best or #pattern > #best or #pattern == #best and pattern < best
    best = is_better and url:sub(1, MATCHED_BYTES):find(pattern) and pattern or best
  end
  local look = best and icons[best]
  if type(look) == "table" then
    return look.icon, look.hl
  end
  return look
end

---@return boolean
function M.has_nerd_font()
  local chosen = config.get().nerd_font
  if chosen == nil then
    chosen = vim.g.have_nerd_font
  end
  if chosen ~= nil then
    return chosen ~= false and chosen ~= 0
  end
  local mini = rawget(_G, "MiniIcons")
  if mini then
    return mini.config.style ~= "ascii"
  end
  return find_devicons() ~= nil
end

---@param link_icons? table<string, any>
---@return table
function M.host(link_icons)
  return {
    -- After a space, as on screen: a combining mark at the start of a string would count as a cell.
    width = function(cluster)
      return vim.api.nvim_strwidth(" " .. cluster) - 1
    end,
    custom_widths = #vim.fn.getcellwidths() > 0,
    file_icon = file_icon,
    link_icon = link_icons and next(link_icons) and function(url)
      return link_icon(link_icons, url)
    end or nil,
  }
end

---@return table
function M.theme()
  local options = config.get()
  return { nerd_font = M.has_nerd_font(), callouts = options.callouts, tasks = options.tasks }
end

---@param overrides? table Fields of the core's `ParseOptions`.
---@return table
function M.parse_options(overrides)
  config.check_notations()
  local options = config.get()
  local task_states = vim.tbl_keys(options.tasks)
  table.sort(task_states)
  return vim.tbl_extend("force", {
    task_states = table.concat(task_states),
    repo_base_url = options.repo_base_url,
    autolinks = options.autolinks,
    notations = options.notations,
    line_breaks = options.line_breaks and "all" or nil,
  }, overrides or {})
end

---@param overrides table Fields of the core's `LayoutOptions`.
---@return table
function M.layout_options(overrides)
  local options = config.get()
  local merged = vim.tbl_extend("force", {
    table_overflow = options.table_overflow,
    rainbow_brackets = options.rainbow_brackets,
    diagram_languages = vim.list_extend({ "plantuml", "puml" }, vim.tbl_keys(options.images.commands)),
    theme = M.theme(),
  }, overrides)
  merged.width = M.count(merged.width)
  return merged
end

---Callers give fractions and `math.huge` where the core takes a whole number.
---@param number number?
---@return integer?
function M.count(number)
  return number and math.floor(math.max(0, math.min(number, 2 ^ 31 - 1)))
end

---@param lines string[]
---@return string
function M.join(lines)
  -- A last line needs no newline unless it is empty, and adding one copies the text.
  return table.concat(lines, "\n") .. (lines[#lines] == "" and "\n" or "")
end

return M
