---Shows the screen that a large document opens on before the rest of it is read.
---
---A view opens inside `around`. There `text_of` gives it the lines near the cursor, which it parses as if they were all.
---Once that screen is drawn, the whole text is parsed in their place. No key is read meanwhile, so nothing else ever
---meets a partial document.
local M = {}

---A smaller document is whole before anyone could see its first screen.
M.LEAST_BYTES = 400 * 1024

---Lines on each side of the cursor. More than a screen, as rows join the lines of a paragraph.
local REACH = 250

---What completes each document that has only its first screen yet. Nil outside `around`.
---@type fun()[]?
local completions

---@param buf integer
---@return boolean
function M.is_large(buf)
  return vim.api.nvim_buf_get_offset(buf, vim.api.nvim_buf_line_count(buf)) >= M.LEAST_BYTES
end

---The text around `line`, with the lines before it left empty so that each keeps its number.
---@param read fun(first: integer, last: integer): string[]
---@param line integer
---@return string
function M.text_around(read, line)
  local first = math.max(0, line - REACH)
  local lines, start = read(first, line + REACH), 1
  -- A heading is seldom inside anything.
  for index = 2, first > 0 and math.min(#lines, math.floor(REACH / 2)) or 0 do
    start = lines[index - 1] == "" and (start == 1 or lines[index]:find("^#+ ")) and index or start
  end
  return ("\n"):rep(first + start - 1) .. table.concat(lines, "\n", start) .. "\n"
end

---What to show first of `buf`. Nil if it is to be read whole at once.
---@param buf integer
---@param line integer
---@return string?
function M.text_of(buf, line)
  if not completions or not M.is_large(buf) or #vim.api.nvim_list_uis() == 0 then
    return nil
  end
  return M.text_around(function(first, last)
    return vim.api.nvim_buf_get_lines(buf, first, last, false)
  end, line)
end

---@param complete fun() Reads the rest. If that fails, it closes the view and throws.
function M.complete_later(complete)
  table.insert(assert(completions), complete)
end

---Runs `open`. If that has opened a large document, draws the screen, and returns only once the document is whole.
---@param open function
function M.around(open, ...)
  local outer, own = completions, {}
  completions = own
  local ok, failure = pcall(open, ...)
  completions = outer
  if #own > 0 then
    vim.api.nvim__redraw({ valid = true, flush = true, cursor = true })
  end
  for _, complete in ipairs(own) do
    local is_whole, cause = pcall(complete)
    if not is_whole then
      ok, failure = false, cause
    end
  end
  if not ok then
    error(failure, 0)
  end
end

return M
