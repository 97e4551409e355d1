---Finds the files that a document names. A name is only ever joined and looked up, never expanded by Vim or a shell.
local native = require("md-render._native")
local paths = require("md-render._paths")

local M = {}

---A vault is searched for a name through at most this many entries.
local MOST_ENTRIES = 50000
---A document's names are looked for in one listing of the vault, which counts as current for this long.
local LISTING_MS = 300

---@param path string?
---@return string?
local function if_file(path)
  local stat = path and vim.uv.fs_stat(path)
  return stat and stat.type == "file" and path or nil
end

---@type { vault: string, expires: number, entries: table<string, string[]?> }?
local listing

---@param vault string
---@return table<string, string[]?> entries By the key of their last part.
local function entries_of(vault)
  if listing and listing.vault == vault and vim.uv.hrtime() < listing.expires then
    return listing.entries
  end
  local entries = {}
  local seen = 0
  local name_key = native.load().name_key
  local function is_visible(folder)
    return not vim.startswith(vim.fs.basename(folder), ".")
  end
  for entry in vim.fs.dir(vault, { depth = 32, skip = is_visible }) do
    local name = name_key(vim.fs.basename(entry))
    entries[name] = entries[name] or {}
    seen = seen + 1
    table.insert(entries[name], entry)
    if seen == MOST_ENTRIES then
      break
    end
  end
  listing = { vault = vault, expires = vim.uv.hrtime() + LISTING_MS * 1e6, entries = entries }
  return entries
end

---The file whose path ends in `name`, in any spelling. Of several, that from the vault's root or from `folder` comes
---first, and then the one with the shortest path.
---@param vault string
---@param name string
---@param folder string
---@return string?
local function search(vault, name, folder)
  local name_key = native.load().name_key
  local suffix = name_key("/" .. name)
  local function key_in(place)
    return name_key(place) .. suffix
  end
  local preferred = name:find("/") and { key_in(vault), key_in(folder) } or { key_in(folder), key_in(vault) }
  local by_key = {}
  local shortest
  for _, entry in ipairs(entries_of(vault)[vim.fs.basename(suffix)] or {}) do
    local path = vim.endswith(name_key("/" .. entry), suffix) and if_file(vault .. "/" .. entry)
    if path then
      by_key[name_key(path)] = path
      shortest = shortest and #shortest <= #path and shortest or path
    end
  end
  return by_key[preferred[1]] or by_key[preferred[2]] or shortest
end

---One of the settings of an Obsidian vault.
---@param vault string
---@param name string
---@return any
function M.vault_setting(vault, name)
  local ok, value = pcall(function()
    return vim.json.decode(table.concat(vim.fn.readfile(assert(if_file(vault .. "/.obsidian/app.json")))))[name]
  end)
  return ok and value or nil
end

---@param vault string
---@param folder string
---@return string
local function attachment_folder(vault, folder)
  local name = M.vault_setting(vault, "attachmentFolderPath")
  name = type(name) == "string" and name or ""
  return (vim.startswith(name, "./") and folder or vault) .. "/" .. name:gsub("%z", "")
end

---@param name string
---@param folder string
---@param vault string
---@return string?
local function find_elsewhere_in_vault(name, folder, vault)
  return if_file(paths.named_by_document(name, attachment_folder(vault, folder)))
    or if_file(paths.named_by_document(name, vault))
    or search(vault, (name:gsub("^%.?/", "")), folder)
end

---As Obsidian finds it, in a vault; else beside the document; or from the repository's root, as GitHub reads `/docs/a.md`.
---@param name string
---@param folder string
---@return string?
function M.find(name, folder)
  local beside = if_file(paths.named_by_document(name, folder))
  local starts_at_root = name:find("/") and not name:find("^%.%.?/") and not name:find("^~/")
  if beside and not starts_at_root then
    return beside
  end
  local vault = vim.fs.root(folder, ".obsidian")
  local from_root = vault and starts_at_root and if_file(paths.named_by_document("./" .. name, vault))
  local found = from_root or beside or vault and find_elsewhere_in_vault(name, folder, vault)
  local repository = not found and vim.startswith(name, "/") and vim.fs.root(folder, ".git")
  return repository and if_file(paths.named_by_document("." .. name, repository)) or found
end

---The file that a Markdown link names. A folder stands for its README.
---@param name string
---@param folder string
---@return string?
function M.find_linked(name, folder)
  return M.find(name, folder)
    or M.find(name .. ".md", folder)
    or M.find(name .. ".mdx", folder)
    or if_file(paths.named_by_document(name .. "/README.md", folder))
end

---The file that a wikilink names.
---@param name string
---@param folder string
---@return string?
function M.find_note(name, folder)
  return M.find(name .. ".md", folder) or M.find(name, folder)
end

return M
