---Tells views of the keys that Neovim is about to act on, through one listener that is gone while all views sleep.
local notify = require("md-render._notify")

local M = {}

---One that returns true takes the key away from Neovim.
---@alias md_render.KeyListener fun(key: string, typed: string): boolean?

local namespace = vim.api.nvim_create_namespace("md_render_input")
---@type table<md_render.KeyListener, true?>
local listeners = {}

---@param key string
---@param typed string
---@return string?
local function tell(key, typed)
  local is_taken = false
  for _, listener in ipairs(vim.tbl_keys(listeners)) do
    notify.attempt(function()
      is_taken = listener(key, typed) == true or is_taken
    end)
  end
  return is_taken and "" or nil
end

---@param listener md_render.KeyListener
---@param is_listening boolean
function M.switch(listener, is_listening)
  listeners[listener] = is_listening or nil
  vim.on_key(next(listeners) and tell or nil, namespace)
end

---Listens for as long as the session is awake.
---@param session md_render.Session
---@param listener md_render.KeyListener
function M.listen(session, listener)
  local function update()
    M.switch(listener, not session.watch.is_asleep and not session.is_closed)
  end
  update()
  session:on("wake", update)
  session:on("sleep", update)
end

return M
