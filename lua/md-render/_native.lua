---Loads the Rust library, which `_native_types.lua` describes.
local M = {}

---Must equal `INTERFACE` in `crates/mdrender`.
M.INTERFACE = 13

M.root = require("md-render._paths").root
M.is_windows = vim.fn.has("win32") == 1
M.path = M.root .. "/lua/mdrender" .. (M.is_windows and ".dll" or ".so")

M.is_building = false
---A process cannot load a second library from the same path.
M.has_been_opened = false

---@type md_render.Native?
local loaded

---@param problem string
local function fail(problem)
  local remedy = M.is_building and "A build is running" or "Run `:MdRender build`, or `make` in " .. M.root
  error(("md-render: the library %s. %s"):format(problem, remedy), 0)
end

---The library is built against LuaJIT, and would crash any other Lua.
function M.check_luajit()
  if not rawget(_G, "jit") then
    error("md-render: this Neovim was built without LuaJIT, which the plugin needs", 0)
  end
end

---Git is asked only if it has changed a file since the build was last found to be current.
local function warn_if_stale()
  local git = vim.uv.fs_stat(M.root .. "/.git/index") or vim.uv.fs_stat(M.root .. "/.git")
  local stamp = git and vim.uv.fs_stat(M.root .. "/.build/sources")
  if git and not (stamp and stamp.mtime.sec > git.mtime.sec) then
    vim.schedule(function()
      if not M.is_building and require("md-render._stamp").is_stale() then
        require("md-render._notify").warn("the build is older than its source; run `:MdRender build`")
      end
    end)
  end
end

---Throws a message that names the remedy.
---@return md_render.Native
function M.load()
  if loaded then
    return loaded
  end
  M.check_luajit()
  if not vim.uv.fs_stat(M.path) then
    fail("is not built")
  end
  local open, problem = package.loadlib(M.path, "luaopen_mdrender")
  if not open then
    fail(("cannot be loaded (%s)"):format(problem))
  end
  ---@cast open fun(): md_render.Native
  local native = open()
  M.has_been_opened = true
  if native.interface ~= M.INTERFACE then
    fail("is from another version of the plugin, and Neovim must be restarted once it is rebuilt")
  end
  loaded = native
  warn_if_stale()
  return native
end

return M
