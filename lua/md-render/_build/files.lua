---The built files: trying them, and putting them in place so that a working install is never half replaced.
local helper = require("md-render._image.helper")
local native = require("md-render._native")
local process = require("md-render._process")
local stamp = require("md-render._stamp")

local M = {}

local ABANDONED_SECONDS = 24 * 60 * 60

M.LIBRARY = native.path:sub(#native.root + 2)
M.HELPER = helper.path:sub(#native.root + 2)

---A new folder in `parent`. Those that a killed Neovim has left there are removed.
---@param parent string
---@return string
function M.scratch_folder(parent)
  vim.fn.mkdir(parent, "p")
  for name in vim.fs.dir(parent) do
    local stat = vim.startswith(name, "work-") and vim.uv.fs_stat(parent .. "/" .. name)
    if stat and os.time() - stat.mtime.sec > ABANDONED_SECONDS then
      vim.fn.delete(parent .. "/" .. name, "rf")
    end
  end
  return (assert(vim.uv.fs_mkdtemp(parent .. "/work-XXXXXX")))
end

---Throws unless the files under `root` run here. Another Neovim loads the library, since a bad one could crash.
---@param root string
function M.try(root)
  local script = ("assert(assert(package.loadlib(%q, 'luaopen_mdrender'))().interface == %d, 'the library is of another version')"):format(
    root .. "/" .. M.LIBRARY,
    native.INTERFACE
  )
  process.check({ vim.v.progpath, "--clean", "-l", "-" }, { stdin = script })
  local about =
    vim.json.decode(process.check({ root .. "/" .. M.HELPER }, { stdin = helper.encode({ job = "about" }) }))
  if not about.diagrams then
    error(about.error or "the helper lacks diagrams", 0)
  end
end

---Moves files by rename from `folder`, which is inside the plugin's, to their places. The stamp goes last.
---@param folder string
function M.install(folder)
  for _, name in ipairs({ M.HELPER, M.LIBRARY, stamp.NAME }) do
    local new, place = folder .. "/" .. name, native.root .. "/" .. name
    if vim.uv.fs_stat(new) and not vim.uv.fs_rename(new, place) then
      -- Windows cannot replace a file that is in use, but can move it.
      local old = M.scratch_folder(native.root .. "/.build") .. "/old"
      assert(vim.uv.fs_rename(place, old))
      local _, problem = vim.uv.fs_rename(new, place)
      if problem then
        vim.uv.fs_rename(old, place)
        error(problem, 0)
      end
    end
  end
end

return M
