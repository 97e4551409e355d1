---Writes to the terminal between the frames of Neovim's TUI, and never inside one.
---
---Neovim 0.12 passes our bytes through the TUI. Before that, the TUI is another process that writes to the same
---terminal, and a slow terminal takes either's output in pieces. So we first wait until the TUI has written all that
---it was given. It is given nothing new while we write, since that is done without returning to the editor.
---What it writes of its own accord, soon after it starts, has to wait for a write that blocks.
local M = {}

local STDERR = 2
---After a write that was cut short, no more than this is copied for each further try.
local WRITE_BYTES = 1024 * 1024

---@type string[]
local waiting = {}
local is_waiting_for_tui = false
local redraw_count = 0

if not rawget(vim.api, "nvim_ui_send") then
  vim.api.nvim_set_decoration_provider(vim.api.nvim_create_namespace("md_render_wire"), {
    on_start = function()
      redraw_count = redraw_count + 1
      return false
    end,
  })
end

---Writes all of it, however long the reader takes.
---@param descriptor integer
---@param bytes string
---@return string? problem As a code, such as EPIPE.
function M.write_all(descriptor, bytes)
  local sent = 0
  while sent < #bytes do
    local count, _, code = vim.uv.fs_write(descriptor, sent == 0 and bytes or bytes:sub(sent + 1, sent + WRITE_BYTES))
    if code == "EAGAIN" then
      vim.uv.sleep(1)
    elseif not count then
      return code
    end
    sent = sent + (count or 0)
  end
end

---The TUI has made standard error non-blocking, so the terminal is opened anew.
---@return integer?
local function open_terminal()
  local has_name, name = pcall(function()
    local ffi = require("ffi")
    ffi.cdef('const char *md_render_ttyname(int) asm("ttyname");')
    local found = (ffi.C --[[@as table]]).md_render_ttyname(STDERR)
    return found ~= nil and ffi.string(found)
  end)
  local constants = vim.uv.constants --[[@as table]]
  return has_name and name and vim.uv.fs_open(name, constants.O_WRONLY + constants.O_NOCTTY, 0) or nil
end

---The TUI handles its messages in order and finishes each write, so any answer means that it has written all that
---came before. It knows no such request, and answers with an error.
local function ask_tui()
  for _, ui in ipairs(vim.api.nvim_list_uis()) do
    local client = vim.api.nvim_get_chan_info(ui.chan).client
    if ui.stdout_tty and client and client.name == "nvim-tui" then
      pcall(vim.rpcrequest, ui.chan, "md_render_are_you_idle")
    end
  end
end

---While the editor waits, it handles the TUI's own events. A resize then gives the TUI a frame after our question.
local function wait_for_tui()
  repeat
    local columns = vim.o.columns
    local lines = vim.o.lines
    local redraws = redraw_count
    ask_tui()
  until redraws == redraw_count and columns == vim.o.columns and lines == vim.o.lines
end

---@param bytes string
function M.write(bytes)
  local ui_send = rawget(vim.api, "nvim_ui_send")
  if ui_send then
    return ui_send(bytes)
  elseif vim.fn.has("win32") == 1 then
    vim.api.nvim_chan_send(vim.v.stderr, bytes)
    return
  end
  table.insert(waiting, bytes)
  -- The events that are handled during the wait can lead here again.
  if not is_waiting_for_tui then
    is_waiting_for_tui = true
    wait_for_tui()
    is_waiting_for_tui = false
    local all = table.concat(waiting)
    waiting = {}
    local descriptor = open_terminal()
    M.write_all(descriptor or STDERR, all)
    if descriptor then
      vim.uv.fs_close(descriptor)
    end
  end
end

return M
