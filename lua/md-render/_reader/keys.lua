---Maps the reader's keys in a view's buffer, and lists them.
local bindings = require("md-render._config.keys")
local config = require("md-render._config")

local M = {}

---@param session md_render.Session
---@param binding md_render.Binding
---@return string[]
local function keys_for(session, binding)
  local chosen = config.get().keys[binding.name]
  if chosen == false or binding.only and not binding.only[session.kind] then
    return {}
  end
  return type(chosen) == "string" and { chosen } or chosen --[[@as string[]?]] or binding.keys
end

---@param session md_render.Session
function M.attach(session)
  local mapped = {}
  for _, binding in ipairs(bindings) do
    local action = ("<Cmd>lua require('md-render.actions').%s()<CR>"):format(binding.name)
    for _, key in ipairs(keys_for(session, binding)) do
      mapped[#mapped + 1] = key
      -- `g` also starts other keys. The rest must not wait for the user's longer mappings, such as `<Space>x`.
      vim.api.nvim_buf_set_keymap(
        session.buf,
        "n",
        key,
        action,
        { noremap = true, nowait = key ~= "g", desc = binding.help }
      )
    end
  end
  session:on("close", function()
    for _, key in ipairs(session.kind == "embedded" and mapped or {}) do
      pcall(vim.api.nvim_buf_del_keymap, session.buf, "n", key)
    end
  end)
  require("md-render._reader.hover").attach(session)
end

---@param session md_render.Session
function M.list(session)
  local lines = {}
  for _, binding in ipairs(bindings) do
    local keys = keys_for(session, binding)
    lines[#lines + 1] = #keys > 0 and ("%-14s %s"):format(table.concat(keys, " "), binding.help) or nil
  end
  require("md-render._reader.popup").open(" Keys ", lines, function(line)
    return math.min(14, #line), "Special"
  end)
end

return M
