---Paths: their one spelling, and how they compare.
---
---On Windows one file has many spellings. A buffer's name has backslashes, an event's `match` has forward slashes, and
---either may differ in case. So paths are never compared as strings anywhere else.
local M = {}

local IS_WINDOWS = vim.fn.has("win32") == 1
local EXTENSIONS = { "md", "markdown", "mdx", "qmd", "rmd", "mdown", "mkd" }

---@param path string
---@return boolean
function M.is_markdown(path)
  return vim.list_contains(EXTENSIONS, path:lower():match("%.(%a+)$") or "")
end

---@param name string
---@return boolean
function M.is_address(name)
  return name:lower():find("^https?://") ~= nil
end

---With forward slashes, and without `.`, `..` or a leading `~`. Variables are not expanded.
---@param path string
---@return string
function M.normalise(path)
  -- The path of a `file:` address has a slash before its drive.
  return vim.fs.normalize(IS_WINDOWS and path:match("^/(%a:.*)") or path, { expand_env = false })
end

---Equal for two spellings of one path.
---@param path string
---@return string
function M.key(path)
  return IS_WINDOWS and vim.fn.tolower(M.normalise(path)) or M.normalise(path)
end

---@param first string
---@param second string
---@return boolean
function M.are_same(first, second)
  return M.key(first) == M.key(second)
end

---With symbolic links followed.
---@param path string
---@return string
function M.real(path)
  return M.normalise(vim.uv.fs_realpath(path) or path)
end

---@param path string
---@param folder string
---@return boolean
function M.is_below(path, folder)
  return vim.startswith(M.key(path), M.key(folder):gsub("/$", "") .. "/")
end

---@param name string
---@param folder string
---@return string
function M.absolute(name, folder)
  local start = IS_WINDOWS and name:gsub("\\", "/") or name
  local is_absolute = start:find("^~?/") or start:find("^%a:[/\\]")
  return M.normalise(is_absolute and name or folder:gsub("/$", "") .. "/" .. name)
end

---@param path string
---@return string?
local function network_share(path)
  return IS_WINDOWS and M.key(path):match("^//[^/]*/?[^/]*") or nil
end

---As `absolute`, but nil for a network share other than the document's own. Windows gives the user's credentials to
---any server that a path names.
---@param name string
---@param folder string
---@return string?
function M.named_by_document(name, folder)
  if name:find("%z") then
    return nil
  end
  local path = M.absolute(name, folder)
  local share = network_share(path)
  return (not share or share == network_share(folder)) and path or nil
end

local this_file = assert(debug.getinfo(1, "S")).source:sub(2)
---The plugin's folder.
M.root = M.normalise(vim.fn.fnamemodify(this_file, ":p:h:h:h"))

return M
