---Keeps a scroll going its way. A scroll drags the cursor along, and a line or block that then opened for the cursor
---would push the text back.
local notify = require("md-render._notify")

local M = {}

---@type table<string, integer?>
local DIRECTIONS = {}
for direction, keys in pairs({
  [1] = { "<C-e>", "<C-d>", "<C-f>", "<PageDown>", "<S-Down>", "<ScrollWheelDown>" },
  [-1] = { "<C-y>", "<C-u>", "<C-b>", "<PageUp>", "<S-Up>", "<ScrollWheelUp>" },
}) do
  for _, key in ipairs(keys) do
    DIRECTIONS[vim.keycode(key)] = direction
  end
end

---That of the last key, if it scrolls.
---@type integer?
local direction

---Whether the next key is sure to be a command. It could be the `x` of `fx`, or one that a plugin is waiting for.
local expects_command = false

---Call when Neovim has nothing pending.
function M.expect_command()
  expects_command = true
end

---One scroll key that Neovim itself carries out.
---@class md_render.ScrollStep
---@field win integer
---@field start vim.fn.winsaveview.ret The window before the key.

---@type md_render.ScrollStep?
local step

---@param view md_render.Inline
local function start_step(view)
  local start = vim.fn.winsaveview()
  local is_at_top = start.topline == 1 and start.skipcol == 0
  if direction == -1 and is_at_top or direction == 1 and vim.fn.line("w$") == vim.fn.line("$") then
    return
  end
  local started = { win = vim.api.nvim_get_current_win(), start = start }
  step = started
  vim.schedule(function()
    -- No event tells of a scroll that has got nowhere.
    if step == started then
      notify.attempt(view.update, view)
      step = nil
    end
  end)
end

---@param key string
---@return boolean
local function scrolls_current_window(key)
  if not vim.fn.keytrans(key):find("Wheel") then
    return true
  end
  return vim.fn.getmousepos().winid == vim.api.nvim_get_current_win() and not vim.o.mousescroll:find("ver:0")
end

---@param key string After mappings.
---@param typed string
---@param view md_render.Inline? That of the current buffer.
function M.on_typed(key, typed, view)
  local was_scrolling = direction ~= nil
  local is_command = expects_command and key == typed
  direction = DIRECTIONS[typed]
  step = nil
  -- Keys can come faster than Neovim comes to rest.
  expects_command = is_command and (direction ~= nil or typed:find("^%d$") ~= nil)
  if not view then
    return
  elseif was_scrolling and not direction then
    view:update_soon()
  elseif is_command and M.is_under_way() and scrolls_current_window(key) then
    start_step(view)
  end
end

---@return boolean
function M.is_under_way()
  return direction ~= nil and vim.fn.mode(true) == "n"
end

---Moves the cursor on, in the direction of the scroll, to a row that is not hidden.
---@param hidden table<integer, true?>
---@return integer row
function M.leave_hidden(hidden)
  local start = vim.fn.line(".") - 1
  local row = start
  while hidden[row] do
    row = row + assert(direction)
  end
  if row == start or row < 0 or row >= vim.fn.line("$") then
    return start
  end
  -- Unlike `cursor()`, this keeps the column that the user wants.
  vim.fn.winrestview({ lnum = row + 1 })
  return row
end

---Whether `now` lies further in the direction of the scroll than `start`.
---@param start vim.fn.winsaveview.ret
---@param now vim.fn.winsaveview.ret
---@return boolean
local function is_past(start, now)
  local distance = now.topline - start.topline
  if distance == 0 then
    distance = start.topfill - now.topfill + now.skipcol - start.skipcol
  end
  return distance * assert(direction) > 0
end

---@return vim.fn.winsaveview.ret
local function settled_view()
  -- Asking for the top line has Neovim scroll as the cursor and 'scrolloff' demand.
  vim.fn.line("w0")
  return vim.fn.winsaveview()
end

---Beside virtual lines, Neovim can undo a scroll in order to keep the cursor in view. The cursor gives way instead.
---@param scrolled vim.fn.winsaveview.ret The current window as the scroll has left it, before it got new marks.
---@param marks md_render.InlineMarks
function M.keep_direction(scrolled, marks)
  if not step or step.win ~= vim.api.nvim_get_current_win() then
    return
  end
  local start = step.start
  step = nil
  local undone = settled_view()
  if is_past(start, undone) then
    return
  end
  local wanted = is_past(start, scrolled) and scrolled or start
  local lnum = wanted.lnum
  for _ = 1, vim.fn.winheight(0) do
    repeat
      lnum = lnum + assert(direction)
    until not marks:hides(lnum - 1)
    if lnum < 1 or lnum > vim.fn.line("$") then
      break
    end
    vim.fn.winrestview(vim.tbl_extend("force", wanted, { lnum = lnum }))
    if is_past(start, settled_view()) then
      return
    end
  end
  vim.fn.winrestview(undone)
end

return M
