---What the terminal can show, and the way to write to it.
local cell_size = require("md-render._image.cell")
local config = require("md-render._config")
local identity = require("md-render._image.identity")

local M = {}

---@alias md_render.ImageMode "placeholders"|"direct"|"sixel"|"iterm"|"blocks"|"none"

---@class md_render.Terminal: md_render.Identity
---@field tmux? md_render.Tmux Of a tmux that can be asked. `name` is then that of its terminal.
---@field cell? md_render.Cell
---@field is_windows_client? boolean It is reached through the SSH client of Windows.

---Several speak kitty's protocol but lack its placeholders, so only a terminal's name can tell.
---@type table<string, md_render.ImageMode?>
local MODES = {
  kitty = "placeholders",
  ghostty = "placeholders",
  konsole = "direct",
  wezterm = "iterm",
  iterm = "iterm",
  vscode = "iterm",
  ["xterm.js"] = "iterm",
  foot = "sixel",
  ["windows terminal"] = "sixel",
}
---Their pictures are off until the user turns them on, and then they report Sixel too.
local OPT_IN = { vscode = true, ["xterm.js"] = true }
---It scales Sixel from cells of this size, whatever its font.
local WINDOWS_TERMINAL_CELL = { width = 10, height = 20 }

---@type md_render.Terminal?
local known

---Called when the terminal turns out to be other than was thought.
---@type fun()?
M.on_change = nil

---@return boolean
local function has_tty()
  for _, ui in ipairs(vim.api.nvim_list_uis()) do
    if ui.stdout_tty then
      return true
    end
  end
  return false
end

---@param terminal md_render.Terminal
local function ask_tmux(terminal)
  if terminal.multiplexer ~= "tmux" or not vim.env.TMUX then
    terminal.tmux = nil
    return
  end
  terminal.tmux = terminal.tmux or require("md-render._image.tmux").ask()
  terminal.name = identity.name_in(terminal.tmux.client)
end

---@param terminal md_render.Terminal
local function ask_terminal(terminal)
  local function summary()
    return { M.mode(), M.cell(), terminal.tmux ~= nil }
  end
  local before, version = summary(), nil
  M.write(identity.ask(terminal, function()
    ask_tmux(terminal)
    if terminal.version ~= version then
      version = terminal.version
      vim.schedule(function()
        vim.api.nvim_exec_autocmds("User", { pattern = "_MdRenderTerminalNamed", modeline = false })
      end)
    end
    local now = summary()
    if not vim.deep_equal(now, before) and M.on_change then
      M.on_change()
    end
    before = now
  end))
end

---Whether the terminal, or else the one that the environment names, has kitty's protocol.
---@return boolean
function M.seems_like_kitty()
  local name = M.get().name or identity.name_from_environment()
  return vim.list_contains({ "kitty", "ghostty", "konsole", "wezterm" }, name)
end

---What can be known of the terminal without asking it.
---@return md_render.Terminal
local function guess()
  local terminal = identity.guess() --[[@as md_render.Terminal]]
  terminal.cell, terminal.is_windows_client = cell_size.measure()
  return terminal
end

---@return md_render.Terminal
function M.get()
  if known then
    return known
  elseif not has_tty() then
    return {}
  end
  local terminal = guess()
  known = terminal
  ask_tmux(terminal)
  ask_terminal(terminal)
  return terminal
end

---Writes in place of a UI, where there is none.
---@type fun(bytes: string)?
local own_writer

---For a caller that has the terminal to itself, and has asked it `identity.ALL_QUESTIONS`.
---@param replies string
---@param write fun(bytes: string)
function M.take_over(replies, write)
  local terminal = guess()
  identity.learn_all(terminal, replies)
  ask_tmux(terminal)
  known, own_writer = terminal, write
end

function M.forget()
  known = nil
end

---Whether the size of a cell has changed since it was last measured.
---@return boolean
function M.measure_again()
  local cell = known and cell_size.measure()
  if known and not vim.deep_equal(cell, known.cell) then
    known.cell = cell
    return true
  end
  return false
end

---@return md_render.Cell
function M.cell()
  local terminal = M.get()
  local is_windows_terminal = terminal.name == "windows terminal" or terminal.is_windows_client and not terminal.version
  return is_windows_terminal and WINDOWS_TERMINAL_CELL or terminal.cell or { width = 9, height = 18 }
end

---@return boolean
function M.tmux_draws_sixel()
  local terminal = M.get()
  local tmux = terminal.tmux
  if not tmux or not tmux.client_takes_sixel then
    return false
  elseif tmux.is_built_with_sixel ~= nil then
    return tmux.is_built_with_sixel
  end
  return terminal.has_sixel == true
end

---@param terminal md_render.Terminal
---@return md_render.ImageMode?
local function graphics_of(terminal)
  local mode, tmux = MODES[terminal.name or ""], terminal.tmux
  -- Under `ambiwidth=double` a placeholder is two cells wide.
  if mode == "placeholders" and vim.o.ambiwidth ~= "single" then
    mode = "direct"
  end
  if tmux and not identity.multiplexer_in(tmux.client) then
    return mode == "placeholders" and tmux.passthrough ~= "off" and mode or M.tmux_draws_sixel() and "sixel" or nil
  elseif terminal.multiplexer then
    -- It reports Sixel whatever the terminal behind it can do, and drops what is not wrapped for it.
    return nil
  elseif OPT_IN[terminal.name or ""] then
    return terminal.has_sixel and mode or nil
  elseif mode == "sixel" and terminal.has_sixel == false then
    return nil
  end
  return mode or terminal.has_sixel and "sixel" or nil
end

---@return md_render.ImageMode
function M.mode()
  local chosen = config.get().images.mode
  if chosen ~= "auto" then
    return chosen --[[@as md_render.ImageMode]]
  end
  local has_blocks = vim.o.termguicolors and vim.o.ambiwidth == "single" and #vim.api.nvim_list_uis() > 0
  return graphics_of(M.get()) or has_blocks and "blocks" or "none"
end

---@return boolean
function M.has_graphics()
  local mode = M.mode()
  return mode ~= "blocks" and mode ~= "none"
end

---Whether a cell's colour reaches the terminal in all its 24 bits.
---@return boolean
function M.has_true_colour()
  local tmux = M.get().tmux
  return vim.o.termguicolors and (not tmux or tmux.has_rgb)
end

---@param bytes string
function M.write(bytes)
  if own_writer then
    own_writer(bytes)
  elseif has_tty() then
    require("md-render._image.wire").write(bytes)
  end
end

---tmux drops what a hidden pane sends. Without focus events, only asking tells when to send it again.
function M.confirm_delivery()
  local tmux = M.get().tmux
  if tmux and not tmux.has_focus_events and M.on_change then
    require("md-render._image.tmux").watch_hidden(M.on_change)
  end
end

return M
