---Listens to keys while any inline view is awake, for the mouse and for scrolling.
local keys = require("md-render._session.input")
local pointer = require("md-render._inline.input.pointer")
local scrolling = require("md-render._inline.input.scrolling")

local M = {}

---By buffer.
---@type table<integer, md_render.Inline?>
local awake = {}

---@param key string After mappings.
---@param typed string Empty for a key that a mapping or a script has made.
---@return boolean is_taken Neovim is not to handle the key.
local function on_key(key, typed)
  if typed ~= "" then
    scrolling.on_typed(key, typed, awake[vim.api.nvim_get_current_buf()])
  end
  return pointer.on_key(key, typed, awake)
end

---Call before a window is left or leaves its buffer, since its options are copied or remembered then.
---@param win integer
function M.end_gesture_in(win)
  if pointer.is_in(win) then
    pointer.end_gesture(awake)
  end
end

---@param view md_render.Inline
function M.follow(view)
  awake[view.buf] = view
  keys.switch(on_key, true)
  local group = vim.api.nvim_create_augroup("md_render_inline_input", {})
  vim.api.nvim_create_autocmd("SafeState", { group = group, callback = scrolling.expect_command })
end

---@param view md_render.Inline
function M.unfollow(view)
  awake[view.buf] = nil
  if next(awake) == nil then
    keys.switch(on_key, false)
    vim.api.nvim_create_augroup("md_render_inline_input", { clear = true })
    pointer.end_gesture(awake)
  end
end

return M
