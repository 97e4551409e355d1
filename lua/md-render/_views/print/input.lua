---Reads standard input in batches: all that has come while the last was being dealt with.
local native = require("md-render._native")

local STDIN = 0
local READ_BYTES = 1024 * 1024
---Reading stops here, past the engine's limit, so that an endless stream gets its message too.
local MOST_BYTES = 32 * READ_BYTES
---A batch ends at a pause, or after the longer time. So a text that is piped in at once is read at once.
local PAUSE_MS, GATHER_MS = 5, 25
---How often a silent pipe is left for a look at `<C-c>`.
local INTERRUPT_MS = 50

---@class md_render.Input
---@field has_ended boolean
---@field private pieces string[]
---@field private bytes integer
---@field private first_at number When the first and the last of the pieces came, in milliseconds.
---@field private last_at number
local Input = {}
Input.__index = Input

---@return number
local function now()
  return vim.uv.hrtime() / 1e6
end

---@private
---@param piece string? Nil at the end.
function Input:add(piece)
  self.first_at, self.last_at = #self.pieces == 0 and now() or self.first_at, now()
  self.pieces[#self.pieces + 1], self.bytes = piece, self.bytes + #(piece or "")
  self.has_ended = self.has_ended or not piece or self.bytes > MOST_BYTES
end

---@return md_render.Input
function Input.open()
  local kind = vim.uv.guess_handle(STDIN)
  if kind == "tty" then
    error("name a file, or pipe Markdown in", 0)
  end
  local self = setmetatable({ pieces = {}, bytes = 0, first_at = 0, has_ended = false }, Input)
  -- Not `io.stdin`, which on Windows would change line ends and stop at a `^Z`.
  while kind == "file" and not self.has_ended do
    local piece, problem, code = vim.uv.fs_read(STDIN, READ_BYTES)
    self:add(piece ~= "" and code ~= "EOF" and (piece or error(problem, 0)) or nil)
  end
  if not self.has_ended then
    local pipe = assert(vim.uv.new_pipe(false))
    assert(pipe:open(STDIN))
    pipe:read_start(function(_, piece)
      self:add(piece)
      return self.has_ended and pipe:read_stop()
    end)
    native.load().catch_interrupt()
  end
  return self
end

---Waits for more text, or for the end.
---@param rest_ms number The least time to wait, unless the end comes.
---@return string
function Input:next_batch(rest_ms)
  local earliest = now() + rest_ms
  local function has_any()
    self.has_ended = self.has_ended or native.load().is_interrupted()
    return self.has_ended or #self.pieces > 0
  end
  while not has_any() do
    vim.wait(60000, has_any, INTERRUPT_MS)
  end
  vim.wait(math.ceil(rest_ms + GATHER_MS), function()
    local is_gathered = now() - self.last_at >= PAUSE_MS or now() - self.first_at >= GATHER_MS
    return self.has_ended or is_gathered and now() >= earliest
  end, 1)
  local batch = table.concat(self.pieces)
  self.pieces = {}
  return batch
end

return Input
