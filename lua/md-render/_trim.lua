---Trims in linear time. A pattern that ends in `%s+$` starts anew at each space of a run, and so does `vim.trim` of
---Neovim 0.11 on a text of nothing but spaces. Either hangs the editor on some thousands of them.
local M = {}

---@param text string
---@return string
function M.right(text)
  return text:match("^.*%S") or ""
end

---@param text string
---@return string
function M.both(text)
  return M.right(text:sub(text:find("%S") or #text + 1))
end

return M
