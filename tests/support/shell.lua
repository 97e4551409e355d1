-- An interactive bash in a real tmux, in which `mdcat` runs `:MdRender print`.
local Editor = require("support.editor")
local t = require("support")

local Shell = {}
Shell.__index = Shell

local MDCAT = '#!/bin/sh\nexec %q --clean --headless --cmd "set rtp^=%s" "+MdRender print" "$@"\n'

-- Options: `files`, `width` and `height`.
function Shell.start(opts)
  t.needs_unix("pty")
  t.needs("tmux")
  t.needs("bash")
  local self = setmetatable({ dir = Editor.folder(opts.files), socket = vim.fn.tempname() }, Shell)
  local bin = require("support.terminal").programs({ mdcat = MDCAT:format(vim.v.progpath, Editor.root) })
  local variables = { PATH = bin .. ":" .. vim.env.PATH, PS1 = "$ ", LANG = "C.UTF-8", HISTFILE = "/dev/null" }
  self.env = Editor.environment(self.dir, vim.tbl_extend("error", variables, { NO_COLOR = false, COLUMNS = false }))
  local size = { "-x", opts.width or 40, "-y", opts.height or 16 }
  self:tmux(
    "-u",
    "-f",
    "/dev/null",
    "new-session",
    "-d",
    size[1],
    size[2],
    size[3],
    size[4],
    "env",
    "PS1=$ ",
    "bash",
    "--norc"
  )
  table.insert(Editor.cleanups, function()
    pcall(self.tmux, self, "kill-server")
  end)
  return self:shows({ "$" })
end

function Shell:tmux(...)
  local argv = vim.list_extend({ "tmux", "-S", self.socket }, vim.tbl_map(tostring, { ... }))
  local result = vim.system(argv, { cwd = self.dir, env = self.env, clear_env = true }):wait()
  assert(result.code == 0, result.stderr)
  return result.stdout
end

-- As for tmux's `send-keys`.
function Shell:keys(...)
  self:tmux("send-keys", ...)
  return self
end

-- The scrollback and the screen.
function Shell:lines()
  return vim.split(self:tmux("capture-pane", "-p", "-S", "-"), "\n", { trimempty = true })
end

function Shell:dump()
  return table.concat(self:lines(), "\n")
end

Shell.wait = Editor.wait

function Shell:sees(text)
  self:wait(text, function()
    return self:dump():find(text, 1, true)
  end)
  return self
end

function Shell:shows(lines)
  self:wait(vim.inspect(lines), function()
    return vim.deep_equal(self:lines(), lines)
  end)
  return self
end

-- A named pipe in the shell's folder, which the test writes to. It opens without waiting for a reader.
function Shell:pipe(name)
  vim.system({ "mkfifo", self.dir .. "/" .. name }):wait()
  local descriptor = assert(vim.uv.fs_open(self.dir .. "/" .. name, "r+", 0))
  return function(text)
    assert(text and vim.uv.fs_write(descriptor, text) or vim.uv.fs_close(descriptor))
  end
end

return Shell
