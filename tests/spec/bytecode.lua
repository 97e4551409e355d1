-- The file of bytecode that the plugin keeps of its own modules.
local Clone = require("support.clone")
local t = require("support")

local MODULE = "/lua/md-render/_view/tab.lua"
local LONG_AGO = 1e9

-- Changes the title of the tab view, and gives its module this time of modification.
local function retitle(root, title, mtime)
  local source = table.concat(vim.fn.readfile(t.Editor.root .. MODULE), "\n")
  t.Editor.write(root .. MODULE, (source:gsub("Markdown Preview", title)))
  vim.uv.fs_utime(root .. MODULE, mtime, mtime)
end

local function title_in(root)
  local editor = t.start({ text = "- item", runtime = { root } }):cmd("MdRender tab")
  editor:sees("• item")
  return vim.trim(editor:get("vim.wo.statusline"))
end

-- A plugin that has been used once, with the title "First".
local function used(mtime)
  local root = Clone.new():install_old_build().root
  retitle(root, "First", mtime)
  t.eq(title_in(root), "First")
  return root
end

t.test("a module is taken from it until its source has another time", function()
  local root = used(LONG_AGO)
  retitle(root, "Second", LONG_AGO)
  t.eq(title_in(root), "First")
  retitle(root, "Third", LONG_AGO + 1)
  t.eq(title_in(root), "Third")
  retitle(root, "Fourth", LONG_AGO + 1)
  t.eq(title_in(root), "Third")
end)

t.test("a second change within one second is noticed", function()
  local now = os.time() + 60
  local root = used(now)
  retitle(root, "Second", now)
  t.eq(title_in(root), "Second")
end)

t.test("a copy of the plugin runs its own modules", function()
  local copy = t.Editor.folder() .. "/copy"
  vim.system({ "cp", "-Rp", used(LONG_AGO), copy }):wait()
  retitle(copy, "Copied", LONG_AGO)
  t.eq(title_in(copy), "Copied")
end)

t.test("a file that is cut short is replaced", function()
  local root = used(LONG_AGO)
  local path = vim.fn.glob(root .. "/.build/bytecode-*")
  local whole = vim.fn.readblob(path)
  t.Editor.write(path, whole:sub(1, 5000))
  t.eq(title_in(root), "First")
  assert(vim.fn.getfsize(path) > #whole / 2)
end)

t.test("modules can be required where Vimscript cannot be called", function()
  local root = used(LONG_AGO)
  for _, before in ipairs({ "", "require('md-render')" }) do
    local editor = t.start({ runtime = { root } })
    t.eq(
      editor:lua(before .. [[
      local timer, kind = vim.uv.new_timer(), nil
      timer:start(0, 0, function()
        kind = type(require("md-render").preview.show)
      end)
      vim.wait(2000, function() return kind end)
      return kind
    ]]),
      "function"
    )
  end
end)
