---Puts a page's text into its buffer.
local M = {}

---The text that `:put` is about to fetch.
---@type string?
local pending

---@return string?
function M.pending()
  return pending
end

---@param buf integer
---@param change fun()
local function unlocked(buf, change)
  local options = vim.bo[buf]
  local was_modifiable, was_modified = options.modifiable, options.modified
  options.modifiable = true
  change()
  options.modifiable, options.modified = was_modifiable, was_modified
end

---@param buf integer
---@param hunks { first: integer, old_end: integer, lines: string[] }[]
function M.apply(buf, hunks)
  if #hunks > 0 then
    unlocked(buf, function()
      for _, hunk in ipairs(hunks) do
        vim.api.nvim_buf_set_lines(buf, hunk.first, hunk.old_end, false, hunk.lines)
      end
    end)
  end
end

---`:put` splits one string in place, at a third of the cost of making and passing a Lua string per line. The text is
---the value of a fixed expression, never part of a command.
---@param buf integer
---@param text string Each line ends in a newline.
function M.replace_all(buf, text)
  unlocked(buf, function()
    local expression = vim.fn.getreg("=", 1)
    pending = text
    vim.api.nvim_buf_set_lines(buf, 0, -1, false, {})
    vim.api.nvim_buf_call(buf, function()
      vim.cmd("silent keepjumps 0put =v:lua.require'md-render._view.writer'.pending()")
    end)
    vim.api.nvim_buf_set_lines(buf, -2, -1, false, {})
    vim.api.nvim_buf_call(buf, function()
      vim.fn.cursor(1, 1)
    end)
    pending = nil
    vim.fn.setreg("=", expression)
  end)
end

return M
