---Puts a page's text into its buffer.
local M = {}

---Up to here, passing a string for each row is quicker than getting ready for `:put`.
local FEW_ROWS = 300
---The text is copied several times on its way, so little of it is under way at once.
local BATCH_ROWS = 2000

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

---`:put` splits one string in place, at a third of the cost of making and passing a Lua string per line. The text is
---the value of a fixed expression, never part of a command.
---@param buf integer
---@param page md_render.Page
---@param hunk md_render.Hunk
local function put(buf, page, hunk)
  local expression = vim.fn.getreg("=", 1)
  vim.api.nvim_buf_call(buf, function()
    local view, had_folds = vim.fn.winsaveview(), vim.wo.foldenable
    -- `:put` goes to the end of a closed fold, and a borrowed window may have those of another buffer.
    vim.cmd("noautocmd setlocal nofoldenable")
    local row = hunk.first
    while row < hunk.new_end do
      local command = ("silent keepjumps %dput =v:lua.require'md-render._session.writer'.pending()"):format(row)
      local next_row = math.min(row + BATCH_ROWS, hunk.new_end)
      pending, row = page:text(row, next_row), next_row
      vim.cmd(command)
    end
    vim.api.nvim_buf_set_lines(buf, hunk.new_end, hunk.new_end + hunk.old_end - hunk.first, false, {})
    vim.cmd(had_folds and "noautocmd setlocal foldenable" or "")
    vim.fn.winrestview(view)
  end)
  pending = nil
  vim.fn.setreg("=", expression)
end

---@param buf integer
---@param page md_render.Page
---@param hunks md_render.Hunk[]
function M.apply(buf, page, hunks)
  if #hunks == 0 then
    return
  end
  unlocked(buf, function()
    for _, hunk in ipairs(hunks) do
      if hunk.new_end - hunk.first > FEW_ROWS then
        put(buf, page, hunk)
      else
        local lines = vim.split(page:text(hunk.first, hunk.new_end), "\n", { plain = true })
        lines[#lines] = nil
        vim.api.nvim_buf_set_lines(buf, hunk.first, hunk.old_end, false, lines)
      end
    end
  end)
end

---@param buf integer
---@param page md_render.Page
function M.replace_all(buf, page)
  unlocked(buf, function()
    vim.api.nvim_buf_set_lines(buf, 0, -1, false, {})
    put(buf, page, { first = 0, old_end = 1, new_end = page:row_count() })
  end)
end

---@param buf integer
---@param line string
function M.say(buf, line)
  unlocked(buf, function()
    vim.api.nvim_buf_set_lines(buf, 0, -1, false, { line })
  end)
end

return M
