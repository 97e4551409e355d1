-- A msgpack-RPC client for an embedded Neovim. `rpcrequest()` will not do: it cannot receive UI events.
local Rpc = {}
Rpc.__index = Rpc

local TIMEOUT_MS = (tonumber(vim.env.PATIENCE) or 60) * 1000

local function handle_number(_, bytes)
  return vim.mpack.decode(bytes)
end

-- `opts.input` is piped to file descriptor 3.
function Rpc.spawn(args, opts, on_notification)
  local self = setmetatable({ next_id = 0, replies = {}, stdin = vim.uv.new_pipe() }, Rpc)
  local stdout, input = vim.uv.new_pipe(), opts.input and vim.uv.pipe()
  local env = {}
  for name, value in pairs(opts.env) do
    env[#env + 1] = name .. "=" .. value
  end
  local spawn = { args = args, stdio = { self.stdin, stdout, 2, input and input.read }, cwd = opts.cwd, env = env }
  self.process = assert(vim.uv.spawn(vim.v.progpath, spawn, function(code, signal)
    self.exit = { code = code, signal = signal }
  end))
  if input then
    vim.uv.fs_write(input.write, opts.input)
    vim.uv.fs_close(input.write)
    vim.uv.fs_close(input.read)
  end
  local unpack = vim.mpack.Unpacker({ ext = { [0] = handle_number, handle_number, handle_number } })
  stdout:read_start(function(_, data)
    local position = 1
    while data and position <= #data do
      local message
      message, position = unpack(data, position)
      if message and message[1] == 1 then
        self.replies[message[2]] = message
      elseif message then
        on_notification(message[2], message[3])
      end
    end
    return data or stdout:close()
  end)
  return self
end

function Rpc:request(method, ...)
  self.next_id = self.next_id + 1
  local id = self.next_id
  self.stdin:write(vim.mpack.encode({ 0, id, method, { ... } }))
  vim.wait(TIMEOUT_MS, function()
    return self.replies[id] or self.exit
  end, 1)
  local reply = self.replies[id] or error(method .. (self.exit and ": Neovim has exited" or ": no reply"), 2)
  self.replies[id] = nil
  if reply[3] ~= vim.NIL then
    error(reply[3][2], 0)
  end
  if reply[4] ~= vim.NIL then
    return reply[4]
  end
end

function Rpc:close()
  if not self.exit then
    self.process:kill("sigkill")
  end
  vim.wait(TIMEOUT_MS, function()
    return self.exit
  end, 1)
  self.process:close()
  self.stdin:close()
end

return Rpc
