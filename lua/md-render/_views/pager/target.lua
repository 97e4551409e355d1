---What the pager shows for a file, a folder or an address.
local paths = require("md-render._paths")

local M = {}

local MOST_ENTRIES, MOST_DEPTH = 20000, 4

---@param text string
---@return string
local function escaped(text)
  return require("md-render._native").load().literal((text:gsub("%c", " ")))
end

---@param folder string
---@return string?
local function readme_in(folder)
  for _, name in ipairs(vim.fn.readdir(folder)) do
    if name:lower():find("^readme%.%a+$") and paths.is_markdown(name) then
      return folder .. "/" .. name
    end
  end
end

---Markdown that links to the Markdown files in a folder and those below it.
---@param folder string
---@return string
local function listing(folder)
  local function is_worth_entering(name)
    return not vim.fs.basename(name):find("^%.") and vim.fs.basename(name) ~= "node_modules"
  end
  local names, seen = {}, 0
  for name, kind in vim.fs.dir(folder, { depth = MOST_DEPTH, skip = is_worth_entering }) do
    names[#names + 1], seen = kind ~= "directory" and paths.is_markdown(name) and name or nil, seen + 1
    if seen == MOST_ENTRIES then
      break
    end
  end
  table.sort(names)
  local items = vim.tbl_map(function(name)
    return ("- [%s](./%s)"):format(
      escaped(name),
      name:gsub("[^%w/.]", function(byte)
        return ("%%%02X"):format(byte:byte())
      end)
    )
  end, names)
  return ("# %s\n\n%s"):format(
    escaped(vim.fs.basename(folder)),
    #items > 0 and table.concat(items, "\n") or "No Markdown files."
  )
end

---Calls `show` with a buffer or a text, at once unless it must be fetched.
---@param target string
---@param show fun(origin: integer|string|nil, opts: md_render.ViewOptions) It gets nil for a binary page.
function M.open(target, show)
  if paths.is_address(target) then
    return require("md-render._reader.web").fetch(target, function(text, url, guess)
      show(text, { _url = url, _guess = guess })
    end)
  end
  local path = paths.absolute(target, vim.fn.getcwd())
  local is_folder = vim.fn.isdirectory(path) == 1
  local file = not is_folder and path or readme_in(path)
  if not file then
    return show(listing(path), { buf_dir = path })
  elseif vim.fn.filereadable(file) == 0 then
    error("no such file: " .. target, 0)
  end
  local buf = vim.fn.bufadd(file)
  require("md-render._reader.history").load(buf)
  if vim.api.nvim_buf_is_loaded(buf) then
    show(buf, {})
  end
end

return M
