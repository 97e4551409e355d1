---Actions on what is under the cursor.
local notify = require("md-render._notify")

local M = {}

---@param session md_render.Session
---@param row integer
function M.toggle_fold(session, row)
  local was_fold = session.page:place(row, 0).is_fold
  local position = session.page:position_of(row)
  local line = session.page:flip(row)
  if line then
    session:update()
    vim.fn.cursor((was_fold and session.page:rows_of(line) or session.page:row_at(position)) + 1, vim.fn.col("."))
  end
end

---@param session md_render.Session
---@param row integer
---@param byte_col integer
function M.follow_link(session, row, byte_col)
  local url = session.page:place(row, byte_col).url
  if url then
    require("md-render._reader.links").follow(session, url)
  end
end

---@param session md_render.Session
---@param row integer
---@param byte_col integer
function M.activate(session, row, byte_col)
  local action = session.page:place(row, byte_col).url and M.follow_link or M.toggle_fold
  action(session, row, byte_col)
end

---The row and byte column under the mouse, if that is on the text of the current window.
---@return integer? row
---@return integer? byte_col
function M.clicked_spot()
  local mouse = vim.fn.getmousepos()
  if mouse.winid ~= vim.api.nvim_get_current_win() or mouse.line == 0 then
    return nil
  end
  -- Below the text, the mouse is reported on its last line.
  if vim.fn.screenpos(mouse.winid, mouse.line, vim.fn.col({ mouse.line, "$" })).row < mouse.screenrow then
    return nil
  end
  return mouse.line - 1, mouse.column - 1
end

---As `activate`, but the header of a fold folds even where it has a link.
---@param session md_render.Session
---@param row integer
---@param byte_col integer
function M.click(session, row, byte_col)
  local place = session.page:place(row, byte_col)
  local action = place.is_fold and place.element ~= "heading" and M.toggle_fold or M.activate
  action(session, row, byte_col)
end

---@param text string
---@param kind "c"|"l"
local function yank(text, kind)
  vim.fn.setreg(vim.v.register, text, kind)
  if vim.v.register == "+" or vim.v.register == "*" then
    vim.fn.setreg('"', text, kind)
  end
  local lines = select(2, text:gsub("\n", "")) + (kind == "c" and 1 or 0)
  notify.info(("yanked %d line%s"):format(lines, lines == 1 and "" or "s"))
end

---@param session md_render.Session
---@param row integer
function M.yank_code(session, row)
  local code = session.page:code_at(row)
  if not code then
    return notify.info("no code block here")
  end
  yank(code, "l")
end

---Without a selection, takes the cursor's row.
---@param session md_render.Session
function M.yank_markdown(session)
  local mode, first, last = vim.fn.mode(), vim.fn.getpos("v"), vim.fn.getpos(".")
  if first[2] > last[2] or first[2] == last[2] and first[3] > last[3] then
    first, last = last, first
  end
  if mode == "v" then
    yank(session.page:markdown_between(first[2] - 1, first[3] - 1, last[2] - 1, last[3] - 1), "c")
  else
    yank(session.page:markdown_of_rows(first[2] - 1, last[2]), "l")
  end
  if mode ~= "n" then
    vim.cmd.normal({ vim.keycode("<Esc>"), bang = true })
    vim.fn.setpos(".", first)
  end
end

---@param session md_render.Session
---@param row integer
function M.toggle_task(session, row)
  local task, buf = session.page:place(row, 0).task, session.source.buf
  if not task then
    return notify.info("no task here")
  elseif not buf or not vim.bo[buf].modifiable then
    return notify.warn("the source cannot be changed")
  end
  local line, first, last = task.line, task.byte_col, task.byte_col + #task.state
  -- Bytes that had to be repaired for display would shift the column.
  if vim.api.nvim_buf_get_text(buf, line, first - 1, line, last + 1, {})[1] ~= "[" .. task.state .. "]" then
    return notify.warn("the task's box is not where it was expected")
  end
  vim.api.nvim_buf_call(buf, function()
    -- Setting 'undolevels' ends the undo step, so that each tick is undone on its own.
    vim.cmd("let &l:undolevels = &l:undolevels")
    vim.api.nvim_buf_set_text(buf, line, first, line, last, { task.state:lower() == "x" and " " or "x" })
  end)
  session:refresh()
end

---@param key string
---@return md_render.Action
local function in_source(key)
  return function(session)
    local buf, keys = session.source.buf, vim.v.count1 .. vim.keycode(key)
    if not buf then
      return notify.warn("the source cannot be changed")
    end
    local tick, line = vim.b[buf].changedtick, 0
    require("md-render._ui.window").call_in_buffer(buf, function()
      vim.cmd.normal({ keys, bang = true })
      line = vim.fn.line("'[") - 1
    end)
    session:refresh()
    if vim.b[buf].changedtick ~= tick then
      vim.fn.cursor(session.page:rows_of(line) + 1, 0)
    end
  end
end

M.undo = in_source("u")
M.redo = in_source("<C-r>")

return M
