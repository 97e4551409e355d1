---How much the user wants pictures enlarged. It is the only thing that the plugin stores.
local M = {}

M.LEAST, M.MOST = 0.1, 10

---Format 1: `{ "version": 1, "image_scale": number }`. Keys that a later release adds are kept.
local path = vim.fn.stdpath("state") .. "/md-render/state.json"

---@return table
local function read()
  local ok, state = pcall(function()
    return vim.json.decode(table.concat(vim.fn.readfile(path)))
  end)
  return ok and type(state) == "table" and not vim.islist(state) and state or { version = 1 }
end

---@type number?
local scale

---@return number
function M.get()
  scale = scale or math.max(M.LEAST, math.min(M.MOST, tonumber(read().image_scale) or 1))
  return scale --[[@as number]]
end

---@param value number
function M.set(value)
  scale = value
  local partial = ("%s.%d"):format(path, vim.uv.os_getpid())
  vim.fn.mkdir(vim.fs.dirname(path), "p")
  vim.fn.writefile({ vim.json.encode(vim.tbl_extend("force", read(), { image_scale = value })) }, partial)
  assert(vim.uv.fs_rename(partial, path))
end

return M
