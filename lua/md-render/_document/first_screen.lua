---Shows the screen that a large document opens on before the rest of it is read.
local M = {}

---A smaller document is whole before anyone could see its first screen.
M.LEAST_BYTES = 400 * 1024

---Lines on each side of the cursor. More than a screen, as rows join the lines of a paragraph.
local REACH = 250

---The sessions that have only their first screen yet. Nil unless someone will complete them.
---@type md_render.Session[]?
local partial

---Whether a redraw would be seen.
---@return boolean
function M.is_seen()
  return #vim.api.nvim_list_uis() > 0
end

function M.flush()
  vim.api.nvim__redraw({ valid = true, flush = true, cursor = true })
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
  local is_large = partial and vim.api.nvim_buf_get_offset(buf, vim.api.nvim_buf_line_count(buf)) >= M.LEAST_BYTES
  return is_large
      and M.is_seen()
      and M.text_around(function(first, last)
        return vim.api.nvim_buf_get_lines(buf, first, last, false)
      end, line)
    or nil
end

---@param session md_render.Session
function M.complete_later(session)
  table.insert(assert(partial), session)
end

---Runs `open`. If that has opened a large document, draws the screen, and returns only once the page is whole.
---@param open function
function M.around(open, ...)
  local outer, sessions = partial, {}
  partial = sessions
  local ok, failure = pcall(open, ...)
  partial = outer
  if #sessions > 0 then
    M.flush()
  end
  for _, session in ipairs(sessions) do
    local is_whole, cause = pcall(session.complete, session)
    if not is_whole then
      require("md-render._views.buffer").delete(session)
      ok, failure = false, cause
    end
  end
  if not ok then
    error(failure, 0)
  end
end

return M
