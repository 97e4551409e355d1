---Maps the reader's keys in a view's buffer, and lists them.
local bindings = require("md-render._config.keys")
local config = require("md-render._config")

local M = {}

---The keys of each action that the view has. A default gives way to an action that the user has put on the same key.
---@param session md_render.Session
---@return { binding: md_render.Binding, keys: string[] }[]
local function offered(session)
  local chosen, found, taken = config.get().keys, {}, {}
  for _, binding in ipairs(bindings) do
    local given = chosen[binding.name]
    if given ~= false and (not binding.only or binding.only[session.kind]) then
      local keys = (type(given) == "string" and { given } or given) --[[@as string[]?]]
      found[#found + 1] = { binding = binding, keys = keys }
      for _, key in ipairs(keys or {}) do
        taken[key] = true
      end
    end
  end
  for _, entry in ipairs(found) do
    entry.keys = entry.keys or vim.tbl_filter(function(key)
      return not taken[key]
    end, entry.binding.keys)
  end
  return found
end

---@param session md_render.Session
function M.attach(session)
  local mapped = {}
  for _, entry in ipairs(offered(session)) do
    local binding = entry.binding
    local action = ("<Cmd>lua require('md-render.actions').%s()<CR>"):format(binding.name)
    for _, key in ipairs(entry.keys) do
      mapped[#mapped + 1] = { binding.mode or "n", key }
      -- `g` also starts other keys. The rest must not wait for the user's longer mappings, such as `<Space>x`.
      vim.api.nvim_buf_set_keymap(
        session.buf,
        binding.mode or "n",
        key,
        action,
        { noremap = true, nowait = key ~= "g", desc = binding.help }
      )
    end
  end
  session:on("close", function()
    for _, map in ipairs(session.kind == "embedded" and mapped or {}) do
      pcall(vim.api.nvim_buf_del_keymap, session.buf, map[1], map[2])
    end
  end)
  require("md-render._reader.hover").attach(session)
end

---@param session md_render.Session
function M.list(session)
  local lines = {}
  for _, entry in ipairs(offered(session)) do
    local binding, keys = entry.binding, entry.keys
    lines[#lines + 1] = #keys > 0 and ("%-14s %s"):format(table.concat(keys, " "), binding.help) or nil
  end
  require("md-render._reader.popup").open(" Keys ", lines, function(line)
    return math.min(14, #line), "Special"
  end)
end

return M
