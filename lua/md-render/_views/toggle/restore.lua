---Brings back the views of a session file. `:mksession` itself keeps only the name of a rendered buffer.
local Session = require("md-render._session")
local auto = require("md-render._views.toggle.auto")
local render_name = require("md-render._render_name")
local toggle = require("md-render._views.toggle")
local window = require("md-render._ui.window")

local M = {}

---Puts a view in the place of the empty buffer that has its name.
---@param empty integer
local function restore_view(empty)
  local path = vim.api.nvim_buf_is_valid(empty) and render_name.source_of(vim.api.nvim_buf_get_name(empty))
  if not path or Session.all[empty] or not vim.list_contains({ 0, -1 }, vim.fn.getfsize(vim.fn.bufname(empty))) then
    return
  elseif vim.bo[empty].modified or not vim.uv.fs_stat(path) then
    return
  end
  local source, views = vim.fn.bufadd(path), {}
  vim.bo[source].buflisted = true
  for _, win in ipairs(vim.fn.win_findbuf(empty)) do
    local is_split = vim.list_contains(vim.fn.tabpagebuflist(vim.fn.win_id2tabwin(win)[1]), source)
    views[#views + 1] = { win = win, is_split = is_split }
  end
  for _, view in ipairs(views) do
    window.call(view.win, window.switch_to, source)
  end
  if vim.api.nvim_buf_is_valid(empty) then
    vim.api.nvim_buf_delete(empty, { force = true })
  end
  for _, view in ipairs(vim.api.nvim_buf_is_loaded(source) and views or {}) do
    window.call(view.win, function()
      toggle.show(source, {}, view.is_split, require("md-render._session.cursor").of(0))
    end)
  end
end

---Call after a session file has been read.
function M.load()
  for _, buf in ipairs(vim.api.nvim_list_bufs()) do
    if auto.is_on(buf) then
      auto.set(buf, {})
    end
  end
  vim.tbl_map(restore_view, vim.api.nvim_list_bufs())
  vim.tbl_map(auto.render_later, vim.api.nvim_list_wins())
end

return M
