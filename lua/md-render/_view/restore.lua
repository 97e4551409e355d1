---`:mksession` keeps only the name of a rendered buffer. This puts a view back in its place.
local Session = require("md-render._view.session")
local buffer = require("md-render._view.buffer")
local notify = require("md-render._notify")
local toggle = require("md-render._view.toggle")

---@param husk integer
local function restore(husk)
  local path = vim.api.nvim_buf_is_valid(husk) and vim.api.nvim_buf_get_name(husk):match("^(.*)" .. buffer.NAME_SUFFIX)
  local is_empty = path and vim.deep_equal(vim.api.nvim_buf_get_lines(husk, 0, 2, false), { "" })
  if not is_empty or not path or Session.all[husk] or not vim.uv.fs_stat(path) then
    return
  end
  local source = vim.fn.bufadd(path)
  vim.fn.bufload(source)
  local windows, is_split = vim.fn.win_findbuf(husk), #vim.fn.win_findbuf(source) > 0
  for _, win in ipairs(windows) do
    vim.api.nvim_win_set_buf(win, source)
  end
  if vim.api.nvim_buf_is_valid(husk) then
    vim.api.nvim_buf_delete(husk, { force = true })
  end
  for _, win in ipairs(windows) do
    vim.api.nvim_win_call(win, function()
      toggle.show(source, {}, is_split, vim.fn.line(".") - 1)
    end)
  end
end

---@param husk integer
return vim.schedule_wrap(function(husk)
  notify.attempt(restore, husk)
end)
