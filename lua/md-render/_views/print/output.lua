---Standard output and standard error, for print.
local write = require("md-render._image.wire").write_all

local M = {}

local STDOUT, STDERR = 1, 2

---Thrown when the reader of a pipe has gone, which is no failure.
M.CLOSED = "EPIPE"

---@type string[]
local waiting = {}

---xterm puts off scrolling, and then leaves strips of a Sixel picture behind. This saves that mode and changes it.
local SCROLL_AT_ONCE = "\27[?4s\27[?4h"
local SCROLL_AS_BEFORE = "\27[?4r"

---Set it when pictures are drawn in xterm.
---@type boolean
M.must_scroll_at_once = false

---It is written by `flush`, together with the rest, so that a terminal does not flicker.
---@param bytes string
function M.add(bytes)
  waiting[#waiting + 1] = bytes
end

---Removes what has been added and not yet written, and returns it.
---@return string
function M.take()
  local bytes = table.concat(waiting)
  waiting = {}
  return bytes
end

function M.flush()
  local bytes = M.take()
  local problem = write(STDOUT, M.must_scroll_at_once and SCROLL_AT_ONCE .. bytes .. SCROLL_AS_BEFORE or bytes)
  if problem then
    error(problem, 0)
  end
end

---@param message string
function M.complain(message)
  write(STDERR, vim.fn.strtrans("md-render: " .. message) .. "\n")
end

---@return boolean
function M.is_terminal()
  return vim.uv.guess_handle(STDOUT) == "tty" and vim.env.TERM ~= "dumb"
end

---@type table<integer, any>
local ttys = {}

---@param descriptor integer
---@return integer? width
---@return integer? height
local function size_of(descriptor)
  if ttys[descriptor] == nil then
    ttys[descriptor] = vim.uv.guess_handle(descriptor) == "tty" and vim.uv.new_tty(descriptor, false) or false
  end
  local tty, width, height = ttys[descriptor], nil, nil
  if tty then
    width, height = tty:get_winsize()
  end
  if width and width > 0 then
    return width, tonumber(height) --[[@as integer]]
  end
end

---@return integer?
function M.height()
  return (select(2, size_of(STDOUT)))
end

---@param name string
---@return number?
local function columns_in(name)
  local columns = tonumber(vim.env[name])
  return columns and columns > 0 and columns or nil
end

---@return number?
function M.width()
  -- In a pipe to a pager, standard error is still the terminal.
  return size_of(STDOUT) or columns_in("FZF_PREVIEW_COLUMNS") or columns_in("COLUMNS") or size_of(STDERR)
end

return M
