---What the terminal can show, and the way to write to it.
local config = require("md-render._config")

local M = {}

---@alias md_render.ImageMode "placeholders"|"direct"|"blocks"|"none"

---@class md_render.Terminal
---@field name? string Of a terminal known to have graphics.
---@field tmux? { passes_through: boolean }
---@field cell? { width: integer, height: integer }

---WezTerm and Konsole speak the protocol but lack its placeholders, so only a terminal's name can tell.
---@type table<string, md_render.ImageMode?>
local MODES = { kitty = "placeholders", ghostty = "placeholders", wezterm = "direct", konsole = "direct" }
local VARIABLES = {
  KITTY_WINDOW_ID = "kitty",
  GHOSTTY_RESOURCES_DIR = "ghostty",
  WEZTERM_EXECUTABLE = "wezterm",
  KONSOLE_VERSION = "konsole",
}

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

---The environment in tmux is that of whoever started it, and a terminal's reply could arrive as typed keys.
---@param terminal md_render.Terminal
local function ask_tmux(terminal)
  local format = "#{allow-passthrough} #{client_termtype} #{client_termname}"
  local ok, result = pcall(function()
    return vim.system({ "tmux", "display-message", "-p", "-t", vim.env.TMUX_PANE or "", format }):wait(500)
  end)
  local reply = ok and result and result.stdout or ""
  -- tmux 3.3 prints the option as 0 or 1.
  local passes_through = vim.list_contains({ "1", "on", "all" }, reply:match("^%w+"))
  terminal.name, terminal.tmux = name_in(reply), { passes_through = passes_through }
end

---Over SSH the environment says little. Neovim takes the reply, a DCS, out of the input.
---@param terminal md_render.Terminal
local function ask_terminal(terminal)
  vim.api.nvim_create_autocmd("TermResponse", {
    group = vim.api.nvim_create_augroup("md_render_terminal", {}),
    callback = function(event)
      local version = event.data.sequence:match("^\27P>|(.*)")
      terminal.name = version and name_in(version)
      if terminal.name and M.on_change then
        M.on_change()
      end
      return version ~= nil
    end,
  })
  M.write("\27[>q")
end

---@return string?
function M.name_from_environment()
  -- A terminal started from another inherits its variables, but sets `TERM_PROGRAM` anew.
  local name = name_in(vim.env.TERM_PROGRAM or vim.env.TERM or "")
  for variable, terminal in pairs(vim.env.TERM_PROGRAM and {} or VARIABLES) do
    name = name or vim.env[variable] and terminal
  end
  return name
end

---@return md_render.Terminal
function M.get()
  if known then
    return known
  elseif not has_tty() or require("md-render._native").is_windows then
    return {}
  end
  ---@type md_render.Terminal
  local terminal = { cell = measure_cell() }
  known = terminal
  if vim.env.TMUX then
    ask_tmux(terminal)
  elseif not (vim.env.ZELLIJ or vim.env.STY or vim.env.NVIM) then
    terminal.name = M.name_from_environment()
    if not terminal.name and vim.env.SSH_CONNECTION then
      ask_terminal(terminal)
    end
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
  return M.get().cell or { width = 9, height = 18 }
end

---@return md_render.ImageMode
function M.mode()
  local chosen = config.get().images.mode
  if chosen ~= "auto" then
    return chosen --[[@as md_render.ImageMode]]
  end
  local terminal = M.get()
  local mode = MODES[terminal.name or ""]
  -- Under `ambiwidth=double` neither a placeholder nor a half block is one cell wide.
  local is_narrow = vim.o.ambiwidth == "single"
  if mode == "placeholders" and not is_narrow then
    mode = "direct"
  end
  if terminal.tmux and (mode == "direct" or not terminal.tmux.passes_through) then
    mode = nil
  end
  return mode or vim.o.termguicolors and is_narrow and #vim.api.nvim_list_uis() > 0 and "blocks" or "none"
end

---@return boolean
function M.has_graphics()
  local mode = M.mode()
  return mode == "placeholders" or mode == "direct"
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
  M.write(M.get().tmux and "\27Ptmux;" .. sequence:gsub("\27", "\27\27") .. "\27\\" or sequence)
end

return M
