---What each button does on a painting. Neovim would go by the source beneath it, so what it does there is corrected
---afterwards, or done in its place.
local cursor = require("md-render._session.cursor")
local notify = require("md-render._notify")
local selection = require("md-render._inline.input.selection")

local M = {}

---Takes the place of a click. It is one key that no keyboard has, so a plugin that reads it instead comes to no harm.
local STAND_IN = "<F57>"
local RUN_REPLACED = "<Cmd>lua require('md-render._inline.input.buttons').run_replaced()<CR>"

---@class md_render.MouseEvent
---@field button "Left"|"Right"|"Middle"
---@field action "press"|"drag"|"release"
---@field modifiers string Such as `C` for Ctrl.
---@field clicks integer
---@field win integer That of the gesture.
---@field line integer Where Neovim takes the pointer to be.
---@field spot? md_render.Spot What a painting shows there.

---@type { event: md_render.MouseEvent, correct: fun(), group: integer }?
local pending

---Where the selection starts, once the left button has met a painting.
---@type md_render.Spot?
local anchor

function M.drop_correction()
  if pending then
    vim.api.nvim_del_augroup_by_id(pending.group)
    pending = nil
  end
end

---Makes the correction that is due. A selection that starts in Insert mode is ready only once that mode is left.
function M.finish_correction()
  local due = pending
  local starts_selection = due and (due.event.clicks > 1 or due.event.action ~= "press")
  if not due or starts_selection and vim.fn.mode():find("[iR]") then
    return
  end
  M.drop_correction()
  -- A plugin that was waiting for a key may have taken the click, and a click in the fold column moves no cursor.
  local has_landed = vim.fn.line(".") == due.event.line or not due.event.spot
  if vim.api.nvim_get_current_win() == due.event.win and has_landed then
    due.correct()
  end
end

---Runs `correct` once Neovim has handled the event, and before it draws or handles another key.
---@param event md_render.MouseEvent
---@param correct fun()
local function afterwards(event, correct)
  local group = vim.api.nvim_create_augroup("md_render_inline_click", {})
  pending = { event = event, correct = correct, group = group }
  vim.api.nvim_create_autocmd({ "CursorMoved", "CursorMovedI" }, { group = group, callback = M.finish_correction })
  -- These two are for a cursor that Neovim has left where it was.
  vim.api.nvim_create_autocmd("ModeChanged", { group = group, callback = vim.schedule_wrap(M.finish_correction) })
  vim.schedule(M.finish_correction)
end

---@param event md_render.MouseEvent
local function go_to_spot(event)
  if event.win ~= vim.api.nvim_get_current_win() then
    selection.stop()
    vim.api.nvim_set_current_win(event.win)
  end
  selection.move(assert(event.spot))
end

---@type { event: md_render.MouseEvent, command: (fun(): string)? }?
local replaced

---Only for the mapping of `STAND_IN`. The `.` command may call it again, and then it does nothing.
function M.run_replaced()
  local click = replaced
  replaced = nil
  if not click then
    return
  end
  local keys = click.command and click.command()
  go_to_spot(click.event)
  if keys then
    notify.attempt(vim.cmd.normal, { keys, bang = true })
  end
end

---Has Neovim move to the spot in place of the click, and then run `command` there. A count, a register or an operator
---that was typed before still waits for it.
---@param event md_render.MouseEvent
---@param command? fun(): string Keys for Normal mode.
local function instead(event, command)
  local buf = vim.api.nvim_get_current_buf()
  replaced = { event = event, command = command }
  vim.keymap.set({ "n", "o" }, STAND_IN, RUN_REPLACED, { buffer = buf })
  vim.api.nvim_feedkeys(vim.keycode(STAND_IN), "im", false)
  vim.schedule(function()
    replaced = nil
    pcall(vim.keymap.del, { "n", "o" }, STAND_IN, { buffer = buf })
  end)
end

---@return string
local function paste_command()
  local is_unnamed = vim.v.register == '"' or vim.v.register == "+" and vim.o.clipboard:find("unnamedplus") ~= nil
  local register = is_unnamed and vim.fn.has("clipboard") == 1 and "*" or vim.v.register
  return ('"%s%dgP'):format(register, vim.v.count1)
end

---@param event md_render.MouseEvent
local function select_with_left(event)
  if event.action == "press" then
    anchor = event.spot
  end
  if not event.spot and not anchor then
    return
  end
  afterwards(event, function()
    local head = event.spot or cursor.of(0)
    anchor = anchor or { vim.fn.line("v") - 1, vim.fn.col("v") - 1 }
    if event.clicks == 2 then
      selection.select_words(anchor, head)
    elseif event.clicks > 2 and event.action == "press" then
      selection.select(head, head)
    else
      selection.move(head)
    end
  end)
end

---@param event md_render.MouseEvent
local function open_menu_at_spot(event)
  if event.win ~= vim.api.nvim_get_current_win() or not selection.contains(assert(event.spot)) then
    selection.stop()
    go_to_spot(event)
  end
  -- With this value Neovim opens the menu and leaves the cursor alone.
  vim.o.mousemodel = "popup"
  local function restore()
    vim.o.mousemodel = "popup_setpos"
    return true
  end
  local autocommand = vim.api.nvim_create_autocmd("MenuPopup", { callback = restore })
  vim.schedule(function()
    pcall(vim.api.nvim_del_autocmd, autocommand)
    restore()
  end)
end

---What Neovim does with an event, by `:help mouse-mode-table`.
---@param event md_render.MouseEvent
---@return "motion"|"paste"|"menu"|"tag"|"search"|"select"|"extend"
local function meaning_of(event)
  local has_menu = vim.o.mousemodel:find("^popup") ~= nil
  if vim.fn.mode(true):find("^no") then
    return "motion"
  elseif event.button == "Middle" then
    return "paste"
  elseif event.button == "Right" then
    return has_menu and "menu" or "extend"
  elseif event.modifiers == "C" then
    return "tag"
  elseif event.modifiers == "S" then
    return has_menu and "extend" or "search"
  end
  return "select"
end

---@type table<string, (fun(): string)?>
local COMMANDS = {
  paste = paste_command,
  tag = function()
    return vim.keycode("<C-]>")
  end,
  search = function()
    return vim.v.count1 .. "*"
  end,
}

---Call just before Neovim handles a press, or a move of the pointer with a button down.
---@param event md_render.MouseEvent
---@return boolean is_replaced Neovim is not to handle it.
function M.act(event)
  local meaning = meaning_of(event)
  if meaning == "select" then
    select_with_left(event)
  elseif not event.spot then
    return false
  elseif meaning == "extend" then
    afterwards(event, function()
      go_to_spot(event)
    end)
  elseif event.action ~= "press" then
    return false
  elseif meaning == "menu" and vim.o.mousemodel == "popup_setpos" then
    open_menu_at_spot(event)
  elseif meaning == "motion" and event.win == vim.api.nvim_get_current_win() then
    instead(event)
    return true
  elseif COMMANDS[meaning] and vim.fn.mode(true) == "n" then
    instead(event, COMMANDS[meaning])
    return true
  end
  return false
end

return M
