---Gathers what the core needs to tell a document's dialect by: its name, its filetype, and the files above it.
local native = require("md-render._native")
local paths = require("md-render._paths")

local M = {}

---Each name is looked up, as listing a folder such as the user's home could take long.
---@param folder string
---@return string[]
local function signs_above(folder)
  local names, signs = native.load().sign_names(), {}
  for above in vim.fs.parents(paths.absolute("document", folder)) do
    -- Above a share of Windows is only its server.
    for _, name in ipairs(paths.named_by_document(above, folder) and names or {}) do
      local path = vim.fs.joinpath(above, name)
      signs[#signs + 1] = vim.uv.fs_stat(path) and path or nil
    end
  end
  return signs
end

---@param path string? Its file or address.
---@param buf integer?
---@param folder string? Where it counts as being, if that is not its file's.
---@return table
function M.of(path, buf, folder)
  path = path or ""
  local is_file = path ~= "" and not path:find("^%a[%w+.-]+://")
  folder = folder and paths.absolute(folder, vim.fn.getcwd()) or is_file and vim.fs.dirname(path) or nil
  local library = native.load()
  return {
    file_name = library.printable(vim.fs.basename(path) or ""),
    filetype = buf and library.printable(vim.bo[buf].filetype),
    signs = folder and vim.tbl_map(library.printable, signs_above(folder)),
  }
end

---Obsidian keeps single line breaks, unless its vault says otherwise.
---@param provenance table
---@return boolean
function M.keeps_line_breaks(provenance)
  for _, sign in ipairs(provenance.signs or {}) do
    if vim.fs.basename(sign) == ".obsidian" then
      return require("md-render._lookup").vault_setting(vim.fs.dirname(sign), "strictLineBreaks") ~= true
    end
  end
  return false
end

return M
