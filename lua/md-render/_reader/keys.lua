---Maps the reader's keys in a view's buffer, and lists them.
local bindings = require("md-render._config.keys")
local config = require("md-render._config")

local M = {}

local LONGER = "<Plug>(_md-render-after-g)"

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

---`g` acts at once. If the next key makes a longer mapping of it, as in `gO`, its move is taken back and that one runs.
---@param action fun() That of `g`.
function M.after_g(action)
  local view = vim.fn.winsaveview()
  action()
  local function has_key()
    return vim.fn.getchar(1) ~= 0
  end
  if not has_key() then
    vim.cmd.redraw()
  end
  local key = vim.wait(vim.o.timeoutlen, has_key, 5) and vim.fn.getcharstr(0) or ""
  local map = key ~= "" and key ~= "g" and vim.fn.maparg("g" .. vim.fn.keytrans(key), "n", false, true) or {}
  if next(map) == nil then
    return key ~= "g" and vim.api.nvim_feedkeys(key, "it", false)
  end
  vim.fn.winrestview(view)
  -- Typed again, its first key would be this one.
  map.lhs, map.lhsraw, map.lhsrawalt, map.buffer = LONGER, vim.keycode(LONGER), nil, 1
  vim.fn.mapset("n", false, map)
  vim.api.nvim_feedkeys(vim.keycode(LONGER), "i", false)
end

---@param session md_render.Session
function M.attach(session)
  local mapped, on_g = {}, nil
  local function map(binding, key, call)
    mapped[#mapped + 1] = { binding.mode or "n", key }
    -- No key waits for the user's longer mappings, such as `<Space>x`.
    local opts = { noremap = true, nowait = true, desc = binding.help }
    vim.api.nvim_buf_set_keymap(session.buf, binding.mode or "n", key, ("<Cmd>lua %s<CR>"):format(call), opts)
  end
  for _, entry in ipairs(offered(session)) do
    for _, key in ipairs(entry.keys) do
      if key == "g" and not entry.binding.mode then
        on_g = entry.binding
      else
        map(entry.binding, key, ("require('md-render.actions').%s()"):format(entry.binding.name))
      end
    end
  end
  -- Last, since `nowait` does not hold against mappings that are made later.
  if on_g then
    map(on_g, "g", ("require('md-render._reader.keys').after_g(require('md-render.actions').%s)"):format(on_g.name))
  end
  session:on("close", function()
    for _, old in ipairs(session.kind == "embedded" and mapped or {}) do
      pcall(vim.api.nvim_buf_del_keymap, session.buf, old[1], old[2])
    end
  end)
  require("md-render._reader.hover").attach(session)
  require("md-render._reader.search").attach(session)
end

---@param session md_render.Session
function M.list(session)
  local lines = {}
  for _, entry in ipairs(offered(session)) do
    local binding, keys = entry.binding, entry.keys
    lines[#lines + 1] = #keys > 0 and ("%-14s %s"):format(table.concat(keys, " "), binding.help) or nil
  end
  require("md-render._ui.popup").open(" Keys ", lines, function(line)
    return math.min(14, #line), "Special"
  end)
end

return M
