---What the terminal can show, and the way to write to it.
local config = require("md-render._config")

local M = {}

---@alias md_render.ImageMode "placeholders"|"direct"|"sixel"|"iterm"|"blocks"|"none"

---@class md_render.Terminal
---@field name? string Of a terminal known to have graphics.
---@field version? string As the terminal has stated it, with its name.
---@field has_sixel? boolean As the terminal has stated it.
---@field tmux? md_render.Tmux
---@field cell? { width: integer, height: integer }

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
local VARIABLES = {
  KITTY_WINDOW_ID = "kitty",
  GHOSTTY_RESOURCES_DIR = "ghostty",
  WEZTERM_EXECUTABLE = "wezterm",
  KONSOLE_VERSION = "konsole",
  WT_SESSION = "windows terminal",
}
---It scales Sixel from cells of this size, whatever its font.
local WINDOWS_TERMINAL_CELL = { width = 10, height = 20 }

---@type md_render.Terminal?
local known

---Called when the terminal turns out to be other than was thought.
---@type fun()?
M.on_change = nil

---@param text string
---@return string?
local function name_in(text)
  for name in pairs(MODES) do
    if text:lower():find(name, 1, true) then
      return name
    end
  end
end

---@return boolean
local function has_tty()
  for _, ui in ipairs(vim.api.nvim_list_uis()) do
    if ui.stdout_tty then
      return true
    end
  end
  return false
end

---@return { width: integer, height: integer }?
local function measure_cell()
  local ok, size = pcall(function()
    local ffi = require("ffi")
    ffi.cdef('int md_render_ioctl(int, unsigned long, ...) asm("ioctl");')
    local fields = ffi.new("uint16_t[4]") --[[@as table]]
    local window_size = jit.os == "Linux" and 0x5413 or 0x40087468
    return (ffi.C --[[@as table]]).md_render_ioctl(2, window_size, fields) == 0 and fields
  end)
  -- Rows, columns, width and height. Some terminals report no pixels.
  if ok and size and size[0] > 0 and size[1] > 0 and size[2] >= size[1] and size[3] >= size[0] then
    return { width = math.floor(size[2] / size[1]), height = math.floor(size[3] / size[0]) }
  end
end

---Neovim takes the replies out of the input. That about Sixel reaches plugins from 0.12 on.
---@param terminal md_render.Terminal
local function ask_terminal(terminal)
  local hears_attributes = vim.fn.has("nvim-0.12") == 1
  vim.api.nvim_create_autocmd("TermResponse", {
    group = vim.api.nvim_create_augroup("md_render_terminal", {}),
    callback = function(event)
      local version, attributes =
        event.data.sequence:match("^\27P>|(.*)"), event.data.sequence:match("^\27%[%?([%d;]*)c")
      local mode = M.mode()
      if version then
        terminal.name, terminal.version = name_in(version) or terminal.name, version
        vim.schedule(function()
          vim.api.nvim_exec_autocmds("User", { pattern = "_MdRenderTerminalNamed", modeline = false })
        end)
      elseif attributes then
        terminal.has_sixel = (attributes .. ";"):find(";4;") ~= nil
      end
      if M.mode() ~= mode and M.on_change then
        M.on_change()
      end
      -- The reply to Neovim's own question about attributes can come before ours about the name.
      return terminal.version ~= nil and (terminal.has_sixel ~= nil or not hears_attributes)
    end,
  })
  M.write(hears_attributes and "\27[>q\27[c" or "\27[>q")
end

---@return string?
function M.name_from_environment()
  -- A terminal started from another inherits its variables, but sets `TERM_PROGRAM` anew.
  local name = name_in(vim.env.TERM_PROGRAM or vim.env.TERM or "")
  for variable, terminal in pairs(vim.env.TERM_PROGRAM and {} or VARIABLES) do
    name = name or vim.env[variable] and terminal
  end
  -- iTerm2 sets this one so that SSH passes it on.
  return name or not vim.env.TERM_PROGRAM and name_in(vim.env.LC_TERMINAL or "") or nil
end

---Whether the terminal, or else the one that the environment names, has kitty's protocol.
---@return boolean
function M.seems_like_kitty()
  return vim.list_contains({ "kitty", "ghostty", "konsole", "wezterm" }, M.get().name or M.name_from_environment())
end

---@return md_render.Terminal
function M.get()
  if known then
    return known
  elseif not has_tty() then
    return {}
  end
  ---@type md_render.Terminal
  local terminal = { cell = measure_cell() }
  known = terminal
  if vim.env.TMUX then
    terminal.tmux = require("md-render._image.tmux").ask()
    terminal.name = name_in(terminal.tmux.client)
  elseif not (vim.env.ZELLIJ or vim.env.STY or vim.env.NVIM) then
    terminal.name = M.name_from_environment()
    ask_terminal(terminal)
  end
  return terminal
end

function M.forget()
  known = nil
end

---Whether the size of a cell has changed since it was last measured.
---@return boolean
function M.measure_again()
  local cell = known and measure_cell()
  if known and not vim.deep_equal(cell, known.cell) then
    known.cell = cell
    return true
  end
  return false
end

---@return { width: integer, height: integer }
function M.cell()
  local terminal = M.get()
  return terminal.name == "windows terminal" and WINDOWS_TERMINAL_CELL or terminal.cell or { width = 9, height = 18 }
end

---@param terminal md_render.Terminal
---@return md_render.ImageMode?
local function graphics_of(terminal)
  local mode, tmux = MODES[terminal.name or ""], terminal.tmux
  -- Under `ambiwidth=double` a placeholder is two cells wide.
  if mode == "placeholders" and vim.o.ambiwidth ~= "single" then
    mode = "direct"
  end
  if tmux then
    return mode == "placeholders" and tmux.passthrough ~= "off" and mode or tmux.has_sixel and "sixel" or nil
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
  local ui_send = rawget(vim.api, "nvim_ui_send")
  if ui_send then
    ui_send(bytes)
  elseif has_tty() then
    vim.api.nvim_chan_send(vim.v.stderr, bytes)
  end
end

---Writes a sequence that tmux must pass on.
---@param sequence string
function M.send(sequence)
  local wrap = M.get().tmux and require("md-render._native").load().sequences.through_tmux or tostring
  M.write(wrap(sequence) --[[@as string]])
end

---tmux drops what a hidden pane sends. Without focus events, only asking tells when to send it again.
function M.confirm_delivery()
  local tmux = M.get().tmux
  if tmux and not tmux.has_focus_events and M.on_change then
    require("md-render._image.tmux").watch_hidden(M.on_change)
  end
end

return M
