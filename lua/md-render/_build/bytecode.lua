---Writes the file that `_bytecode.lua` reads.
local M = {}

---Every other module is loaded from its source, which keeps the file small.
local MODULES = [[
  _command _config/init _config/defaults _config/keys _config/rule _config/schema _engine _native _notify _paths
  _provenance
  _colours/groups _colours/palette _reader/hover _reader/keys _reader/search _api/render content_builder preview
  _view/buffer _view/cursor _view/first_screen _view/float _view/footer _view/frame _view/idle _view/input _view/launch _view/pager
  _view/painter _view/reloading _view/session _view/source _view/tab _view/window _view/writer
  _inline/init _inline/elements _inline/highlighter _inline/marks _inline/settings _inline/windows
]]

---@param folder string
---@return string
local function compile(folder)
  local entries = {}
  for stem in MODULES:gmatch("%S+") do
    local name, file = "md-render." .. stem:gsub("/init$", ""):gsub("/", "."), ("%s/%s.lua"):format(folder, stem)
    local mtime, chunk = vim.fn.getftime(file), loadfile(file)
    -- Times are in whole seconds, so a file this new could change again unnoticed.
    mtime = mtime < os.time() - 1 and mtime or -2
    entries[#entries + 1] = chunk
      and ("[%q] = { file = %q, mtime = %d, code = %q }"):format(name, file, mtime, string.dump(chunk))
  end
  local source = ("return { folder = %q, modules = { %s } }"):format(folder, table.concat(entries, ", "))
  return string.dump(assert(loadstring(source)), true)
end

---Does nothing where the plugin is not built, or cannot be written to.
---@param folder string
---@param path string
function M.write(folder, path)
  local draft = path .. "." .. vim.uv.os_getpid()
  local file = io.open(draft, "wb")
  if file then
    local is_written = file:write(compile(folder))
    if not (file:close() and is_written and vim.uv.fs_rename(draft, path)) then
      os.remove(draft)
    end
  end
end

return M
