-- CPU time that a fresh Neovim with a screen spends on something, deferred work included.
local Editor = require("support.editor")

local M = {}

-- Longer than the peers' debounce timers.
local QUIET_MS = 350

local function cpu_ms(editor)
  local usage = editor.rpc:request("nvim_exec_lua", "return vim.uv.getrusage()", {})
  return (usage.utime.sec + usage.stime.sec) * 1e3 + (usage.utime.usec + usage.stime.usec) / 1e3
end

-- The CPU time used so far, once the editor has stopped using more.
local function when_quiet(editor)
  local last = cpu_ms(editor)
  while true do
    vim.wait(QUIET_MS)
    local now = cpu_ms(editor)
    if now - last < 1 then
      return now
    end
    last = now
  end
end

-- `runtime` lists the plugins to load; `text` is opened unless `args` says otherwise.
function M.editor(runtime, text, opts)
  return Editor.start(vim.tbl_extend("force", { runtime = runtime, text = text, width = 120, height = 50 }, opts or {}))
end

function M.cost(editor, act)
  local before = when_quiet(editor)
  act(editor)
  return when_quiet(editor) - before
end

-- The median of `runs` calls of `sample`, each of which starts its own editor.
function M.median(runs, sample)
  local samples = {}
  for run = 1, runs do
    samples[run] = sample()
    Editor.stop_all()
  end
  table.sort(samples)
  return samples[math.ceil(runs / 2)]
end

-- The mean cost of typing each of `keys` on a quiet editor.
function M.per_key(editor, keys)
  local total = 0
  for _, key in ipairs(keys) do
    total = total + M.cost(editor, function()
      editor.rpc:request("nvim_input", key)
    end)
  end
  return total / #keys
end

return M
