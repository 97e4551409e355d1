---Lets `require` take the modules on the way to a first page from one file of bytecode. Finding and parsing them would
---be a third of the time that a short page takes, and `vim.loader` saves none of it, as it opens a file for each.
local luajit = rawget(_G, "jit")
if not luajit or vim.in_fast_event() then
  return
end

---@class md_render.Bytecode
---@field folder string Where the sources were. Bytecode holds their paths.
---@field modules table<string, { file: string, mtime: integer, code: string }?>

local folder = vim.fn.fnamemodify(assert(debug.getinfo(1, "S")).source:sub(2), ":p:h")
local path = ("%s/../../.build/bytecode-%s-%s"):format(folder, luajit.version:sub(#"LuaJIT " + 1), luajit.arch)
local is_renewed = false

local function renew()
  if not is_renewed then
    is_renewed = true
    vim.schedule(function()
      require("md-render._build.bytecode").write(folder, path)
    end)
  end
end

local chunk = loadfile(path, "b")
---@type md_render.Bytecode?
local stored = chunk and chunk()
if not stored or stored.folder ~= folder then
  return renew()
end

table.insert(package.loaders, 2, function(name)
  local module = not vim.in_fast_event() and stored.modules[name] or nil
  if module and vim.fn.getftime(module.file) ~= module.mtime then
    return renew()
  end
  return module and loadstring(module.code)
end)
