---Keeps a rendered buffer named after its source.
local paths = require("md-render._paths")
local render_name = require("md-render._render_name")

local M = {}

---Renaming a buffer leaves an unloaded one under its old name.
local function delete_old_names()
  for _, buf in ipairs(vim.api.nvim_list_bufs()) do
    if not vim.api.nvim_buf_is_loaded(buf) and render_name.source_of(vim.api.nvim_buf_get_name(buf)) then
      vim.api.nvim_buf_delete(buf, {})
    end
  end
end

---Names the buffer after its source, and returns its full name.
---@param session md_render.Session
---@return string
local function name_after_source(session)
  delete_old_names()
  local path, taken = session.source:path(), {}
  for _, buf in ipairs(vim.api.nvim_list_bufs()) do
    taken[paths.key(vim.api.nvim_buf_get_name(buf))] = buf ~= session.buf
  end
  path = path ~= "" and path or vim.fs.joinpath(vim.fn.getcwd(), "[No Name]")
  local name, count = render_name.of(path, 1), 1
  while taken[paths.key(name)] do
    count = count + 1
    name = render_name.of(path, count)
  end
  if paths.normalise(vim.api.nvim_buf_get_name(session.buf)) ~= paths.normalise(name) then
    vim.api.nvim_buf_set_name(session.buf, name)
    delete_old_names()
  end
  return vim.api.nvim_buf_get_name(session.buf)
end

---Returns a function that gives the buffer's name.
---@param session md_render.Session
---@return fun(): string?
function M.keep(session)
  ---@type string?
  local name
  local function follow_source()
    name = not session.is_closed and session.source.buf and name_after_source(session) or name
  end
  follow_source()
  session:on("source", follow_source)
  session:on("wake", follow_source)
  session:autocmd("BufFilePost", {}, function(event)
    if event.buf == session.source.buf then
      follow_source()
    elseif event.buf == session.buf then
      -- `:saveas` renames the buffer before its write is refused.
      vim.schedule(follow_source)
    end
  end)
  return function()
    return name
  end
end

return M
