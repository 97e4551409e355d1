---Reads standard input in batches: all that has come while the last was being dealt with.
local STDIN = 0
local READ_BYTES = 1024 * 1024
---Reading stops here, past the engine's limit, so that an endless stream gets its message too.
local MOST_BYTES = 32 * READ_BYTES
---A batch ends at a pause, or after the longer time. So a text that is piped in at once is read at once.
local PAUSE_MS, GATHER_MS = 5, 25
---How often a silent pipe is left for a look at other things.
local LOOK_MS = 50

---@class md_render.Input
---@field has_ended boolean
---@field problem? string The error that has ended it.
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

---libuv reports the end as soon as the writer has hung up, without the read that would tell of an error.
---@return string?
local function error_at_end()
  local _, _, code = vim.uv.fs_read(STDIN, 1)
  return code ~= "EOF" and code ~= "EAGAIN" and code or nil
end

---@private
---@param piece string? Nil at the end.
function Input:add(piece)
  self.last_at = now()
  if #self.pieces == 0 then
    self.first_at = self.last_at
  end
  self.pieces[#self.pieces + 1] = piece
  self.bytes = self.bytes + #(piece or "")
  self.has_ended = self.has_ended or not piece or self.bytes > MOST_BYTES
end

---@return md_render.Input
function Input.open()
  local kind = vim.uv.guess_handle(STDIN)
  if kind == "tty" then
    error("name a file, or pipe Markdown in", 0)
  end
  local self = setmetatable({ pieces = {}, bytes = 0, first_at = 0, last_at = 0, has_ended = false }, Input)
  -- Not `io.stdin`, which on Windows would change line ends and stop at a `^Z`.
  while kind == "file" and not self.has_ended do
    local piece, problem, code = vim.uv.fs_read(STDIN, READ_BYTES)
    self:add(piece ~= "" and code ~= "EOF" and (piece or error(problem, 0)) or nil)
  end
  if not self.has_ended then
    local pipe = assert(vim.uv.new_pipe(false))
    assert(pipe:open(STDIN))
    pipe:read_start(function(problem, piece)
      self.problem = problem or not piece and error_at_end() or nil
      self:add(piece)
      return self.has_ended and pipe:read_stop()
    end)
  end
  return self
end

---Waits for more text, for the end, or until something else needs attention.
---@param rest_ms number The least time to wait, unless the end comes.
---@param needs_attention fun(): boolean
---@return string
function Input:next_batch(rest_ms, needs_attention)
  local earliest = now() + rest_ms
  local function has_any()
    return self.has_ended or #self.pieces > 0 or needs_attention()
  end
  while not has_any() do
    vim.wait(60000, has_any, LOOK_MS)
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
