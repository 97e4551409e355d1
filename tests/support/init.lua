-- What test files use: `local t = require("support")`.
local Editor = require("support.editor")

local t = { cases = {}, start = Editor.start, Editor = Editor }

function t.test(name, body)
  table.insert(t.cases, { name = name, body = body })
end

function t.skip(reason)
  error({ skipped = reason })
end

-- EMULATED says that Neovim runs under QEMU.
function t.needs_real_processor(reason)
  if vim.env.EMULATED then
    t.skip(reason)
  end
end

function t.eq(actual, expected)
  if not vim.deep_equal(actual, expected) then
    error(("expected %s\n     got %s"):format(vim.inspect(expected), vim.inspect(actual)), 2)
  end
end

function t.has(text, part)
  if not text:find(part, 1, true) then
    error(("expected %q in:\n%s"):format(part, text), 2)
  end
end

-- The top of the screen, down to its last row but one, must be `lines`.
function t.screen(editor, lines)
  local shown = editor.screen:lines(editor.screen.height - 1)
  if not vim.deep_equal(shown, lines) then
    error(("expected:\n%s\ngot:\n%s"):format(table.concat(lines, "\n"), table.concat(shown, "\n")), 2)
  end
end

-- As `t.screen`, for a screen that takes a second redraw or a timer to get there.
function t.screen_becomes(editor, lines)
  pcall(editor.wait, editor, "the screen", function()
    return vim.deep_equal(editor.screen:lines(editor.screen.height - 1), lines)
  end)
  t.screen(editor, lines)
end

-- Paragraphs "para 1" to "para N", on the odd lines.
function t.paragraphs(count)
  local lines = {}
  for index = 1, count do
    lines[index] = "para " .. index .. "\n"
  end
  return table.concat(lines, "\n")
end

function t.fixture(name)
  local file = assert(io.open(Editor.root .. "/tests/fixtures/" .. name, "rb"))
  local content = file:read("a")
  file:close()
  return content
end

-- Skips the test where a program is missing.
function t.needs(program)
  return vim.fn.executable(program) == 1 or t.skip(program .. " is not installed")
end

t.is_windows = vim.fn.has("win32") == 1

-- A path as Neovim shows it on this platform.
function t.shown_path(path)
  return t.is_windows and path:gsub("/", "\\") or path
end

-- Skips the test on Windows, which lacks `what`.
function t.needs_unix(what)
  return not t.is_windows or t.skip("Windows has no " .. what)
end

local PINNED = table.concat(vim.fn.readfile(Editor.root .. "/tests/peers.txt"), "\n")

-- A checkout in the folder that `PEERS` names. Without it the test is skipped.
function t.peer(name)
  assert(PINNED:find("/" .. name .. " ", 1, true), "tests/peers.txt lacks " .. name)
  local path = vim.env.PEERS and vim.env.PEERS .. "/" .. name
  return path and vim.uv.fs_stat(path) and path or t.skip(("%s is missing; run `make peers`"):format(name))
end

return t
