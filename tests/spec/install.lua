local t = require("support")

local function health(opts)
  local editor = t.start(opts):cmd("silent checkhealth md-render")
  return table.concat(editor:buffer_lines(), "\n")
end

t.test("health reports the library, helper and programs", function()
  local report = health({ env = { PATH = "" }, options = { widht = 1 } })
  for _, part in ipairs({
    "mdrender 0.",
    "with Mermaid",
    "unknown option `widht`",
    "Pictures: blocks",
    "Install curl",
    "Install ffmpeg",
    "None would clash",
  }) do
    t.has(report, part)
  end
end)

t.test("health names plugins that would clash", function()
  local other = t.Editor.folder({ ["lua/render-markdown/init.lua"] = "" })
  t.has(health({ runtime = { other, t.Editor.root } }), "render-markdown.nvim also draws")
end)

-- A `make` of the test's own, which notes its targets.
local function build(script)
  local bin = t.Editor.folder({ make = "#!/bin/sh\n" .. script, cargo = "" })
  vim.uv.fs_chmod(bin .. "/make", 493)
  vim.uv.fs_chmod(bin .. "/cargo", 493)
  local editor = t.start({ env = { PATH = bin, LOG = bin .. "/log" } }):cmd("MdRender build")
  editor:wait("the build to end", function()
    return editor:notes():find("complete") or editor:notes():find("failed")
  end)
  return editor, vim.fn.readfile(bin .. "/log")
end

t.test("build makes the core first, and shows progress", function()
  local editor, targets = build('echo "$1" >> "$LOG"; echo "Compiling a" >&2')
  t.eq(targets, { "core", "all" })
  editor:sees("building diagrams, 1 crates so far")
end)

t.test("a failed build stops and shows why", function()
  local editor, targets = build('echo "$1" >> "$LOG"; echo "no linker" >&2; exit 2')
  t.eq(targets, { "core" })
  t.has(editor:notes(), "no linker")
end)

t.test("build names a missing tool", function()
  t.has(t.start({ env = { PATH = "" } }):cmd("MdRender build"):notes(), "`make` is not installed")
end)
