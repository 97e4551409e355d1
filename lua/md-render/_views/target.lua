---What the pager and print show for a file, a folder or an address.
local paths = require("md-render._paths")

local M = {}

local MOST_ENTRIES, MOST_DEPTH = 20000, 4
local GIT_MS = 3000

---@class md_render.Target
---@field origin? integer|string A buffer or a text. Nil for a fetched page that is no text.
---@field opts md_render.ViewOptions
---@field anchor? string Where it opens.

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

---The files and folders below `folder` that git ignores. Without git or a repository there are none.
---@param folder string
---@return table<string, true?>
local function ignored_in(folder)
  -- A repository's own configuration could name a program as its monitor.
  local argv = { "git", "-c", "core.fsmonitor=false", "ls-files", "-z", "--others", "--ignored", "--exclude-standard" }
  local listed =
    require("md-render._process").wait(vim.list_extend(argv, { "--directory" }), { cwd = folder, timeout_ms = GIT_MS })
  local ignored = {}
  for name in (listed or ""):gmatch("%Z+") do
    ignored[name:gsub("/$", "")] = true
  end
  return ignored
end

---Markdown that links to the Markdown files in a folder and those below it.
---@param folder string
---@return string
local function listing(folder)
  local ignored = ignored_in(folder)
  local function is_worth_entering(name)
    return not ignored[name] and not vim.fs.basename(name):find("^%.") and vim.fs.basename(name) ~= "node_modules"
  end
  local names, seen = {}, 0
  for name, kind in vim.fs.dir(folder, { depth = MOST_DEPTH, skip = is_worth_entering }) do
    names[#names + 1], seen =
      kind ~= "directory" and paths.is_markdown(name) and not ignored[name] and name or nil, seen + 1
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

---@param name string
---@return md_render.Target? target
---@return string? problem
local function on_disk(name)
  local path = paths.absolute(name, vim.fn.getcwd())
  local is_folder = vim.fn.isdirectory(path) == 1
  local file = not is_folder and path or readme_in(path)
  if not file then
    return { origin = listing(path), opts = { buf_dir = path } }
  elseif not vim.uv.fs_access(file, "R") then
    return nil, vim.uv.fs_stat(file) and "cannot be read" or "no such file"
  end
  local buf = vim.fn.bufadd(file)
  -- What came through a pipe cannot be read twice.
  if not vim.api.nvim_buf_is_loaded(buf) then
    require("md-render._reader.history").load(buf)
  end
  if not vim.api.nvim_buf_is_loaded(buf) then
    return nil, "it was not opened"
  end
  return { origin = buf, opts = {} }
end

---Parts `file#anchor`, unless a file has just that name.
---@param name string
---@return string file
---@return string? anchor
function M.split_anchor(name)
  local function exists(path)
    return vim.uv.fs_stat(paths.absolute(path, vim.fn.getcwd())) ~= nil
  end
  if not exists(name) then
    for sign in name:gmatch("()#") do
      local file = name:sub(1, sign --[[@as integer]] - 1)
      if file ~= "" and exists(file) then
        return file, name:sub(#file + 2)
      end
    end
  end
  return name
end

---@param name string A file, a folder or an address, each with an `#anchor` or without.
---@param done fun(target: md_render.Target?, problem: string?) Called at once, unless the target must be fetched.
function M.find(name, done)
  if not paths.is_address(name) then
    local file, anchor = M.split_anchor(name)
    local target, problem = on_disk(file)
    if target then
      target.anchor = anchor
    end
    return done(target, problem)
  end
  require("md-render._reader.web").fetch(name, function(page, problem)
    done(
      page and { origin = page.text, opts = { _url = page.url, _guess = page.guess }, anchor = name:match("#(.+)") },
      problem
    )
  end)
end

return M
