---Auto mode: the source while inserting, the rendering otherwise.
local Session = require("md-render._view.session")
local buffer = require("md-render._view.buffer")
local notify = require("md-render._notify")

local M = {}

local INSERT_KEYS = { "i", "I", "a", "A", "o", "O" }

---Lets a mapping that leaves Insert mode and enters it again finish first.
local RENDER_DELAY_MS = 50

local function toggle()
  return require("md-render._view.toggle")
end

---@param session md_render.Session
local function update_keys(session)
  local is_on = session.source.buf and vim.b[session.source.buf].md_render_auto
  for _, key in ipairs(INSERT_KEYS) do
    if is_on then
      vim.keymap.set("n", key, function()
        local count = vim.v.count > 0 and vim.v.count or ""
        toggle().show_source(session)
        vim.api.nvim_feedkeys(count .. key, "in", false)
      end, { buffer = session.buf, desc = "Edit the source" })
    else
      pcall(vim.api.nvim_buf_del_keymap, session.buf, "n", key)
    end
  end
end

---@param session md_render.Session
function M.attach(session)
  update_keys(session)
  session:on("source", function()
    update_keys(session)
  end)
end

---@param source integer
---@param is_on boolean
---@return integer augroup
local function switch(source, is_on)
  vim.b[source].md_render_auto = is_on or nil
  vim.tbl_map(update_keys, toggle().sessions_of(source))
  local group = vim.api.nvim_create_augroup("md_render_auto", { clear = false })
  vim.api.nvim_clear_autocmds({ group = group, buffer = source })
  return group
end

---@param opts md_render.ViewOptions
function M.on(opts)
  local source = buffer.current_source()
  if not source then
    return
  end
  local function render()
    if vim.api.nvim_get_current_buf() == source and vim.b.md_render_auto and vim.fn.mode(true) == "n" then
      notify.attempt(toggle().toggle, opts)
    end
  end
  vim.api.nvim_create_autocmd("InsertLeave", {
    group = switch(source, true),
    buffer = source,
    callback = function()
      vim.defer_fn(render, RENDER_DELAY_MS)
    end,
  })
  if not Session.current() then
    toggle().toggle(opts)
  end
end

function M.off()
  local source, session = buffer.current_source(), Session.current()
  if source then
    switch(source, false)
    if session and session.kind == "toggle" then
      toggle().show_source(session)
    end
  end
end

---@param opts md_render.ViewOptions
function M.toggle(opts)
  local source = buffer.current_source()
  if source and vim.b[source].md_render_auto then
    M.off()
  elseif source then
    M.on(opts)
  end
end

return M
