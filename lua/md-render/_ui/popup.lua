---A list in a float, above the view. It closes when it is left.
local frame = require("md-render._ui.frame")

local M = {}

---@param title string
---@param lines string[]
---@param style fun(line: string, index: integer): integer, string How many bytes at the start of a line get which group.
---@param choose? fun(index: integer) Called on `<CR>`, back in the view.
---@return integer win
function M.open(title, lines, style, choose)
  local origin, buf = vim.api.nvim_get_current_win(), vim.api.nvim_create_buf(false, true)
  local namespace = vim.api.nvim_create_namespace("md_render_popup")
  for index, line in ipairs(lines) do
    vim.api.nvim_buf_set_lines(buf, index - 1, -1, false, { " " .. line })
    local bytes, group = style(line, index)
    vim.api.nvim_buf_set_extmark(buf, namespace, index - 1, 0, { end_col = bytes + 1, hl_group = group })
  end
  vim.bo[buf].bufhidden, vim.bo[buf].modifiable = "wipe", false
  local placement = frame.around_lines(lines)
  placement.width = math.max(placement.width, #title)
  placement.zindex = math.max(60, (vim.api.nvim_win_get_config(origin).zindex or 0) + 1)
  local win = frame.enter(buf, title, placement)
  vim.wo[win][0].cursorline, vim.wo[win][0].wrap = choose ~= nil, choose == nil
  local function close()
    pcall(vim.api.nvim_win_close, win, true)
  end
  local function go_back()
    pcall(vim.api.nvim_set_current_win, origin)
    close()
  end
  for _, key in ipairs({ "q", "<Esc>", "<C-c>" }) do
    vim.keymap.set("n", key, go_back, { buffer = buf, nowait = true })
  end
  vim.keymap.set("n", "<CR>", function()
    local index = vim.fn.line(".")
    go_back()
    return choose and choose(index)
  end, { buffer = buf })
  vim.api.nvim_create_autocmd("WinLeave", { buffer = buf, callback = vim.schedule_wrap(close) })
  return win
end

return M
