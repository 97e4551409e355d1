---Maps the reader's keys in a view's buffer, and lists them.
local chosen_keys = require("md-render._config.chosen_keys")

local M = {}

local LEAST_KEYS_WIDTH = 14
local LONGER = "<Plug>(_md-render-after-g)"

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
  for _, entry in ipairs(chosen_keys.offered(session.kind)) do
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
  local width = LEAST_KEYS_WIDTH
  local entries = chosen_keys.offered(session.kind)
  for _, entry in ipairs(entries) do
    width = math.max(width, #table.concat(entry.keys, " "))
  end
  for _, entry in ipairs(entries) do
    local keys = table.concat(entry.keys, " ")
    if keys ~= "" then
      table.insert(lines, keys .. (" "):rep(width + 1 - #keys) .. entry.binding.help)
    end
  end
  require("md-render._ui.popup").open(" Keys ", lines, function()
    return width, "Special"
  end)
end

return M
