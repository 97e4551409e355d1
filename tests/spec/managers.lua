-- Installing, starting and updating through the real plugin managers.
local Clone = require("support.clone")
local t = require("support")

local README = table.concat(vim.fn.readfile(t.Editor.root .. "/README.md"), "\n")
local LAZY = "require('lazy').setup({ %s }, { performance = { rtp = { reset = false } } })"

for manager, case in
  vim.spairs({
    ["lazy.nvim"] = { "build =", LAZY },
    ["mini.deps"] = { "MiniDeps", "require('mini.deps').setup()\n%s" },
    ["vim.pack"] = { "PackChanged", "vim.fn.confirm = function() return 1 end\n%s" },
  })
do
  t.test("the README's lines for " .. manager .. " reach a rendered page without Rust", function()
    if manager == "vim.pack" and vim.fn.has("nvim-0.12") == 0 then
      t.skip("Neovim 0.12")
    end
    local runtime = { manager ~= "vim.pack" and t.peer(manager) or nil }
    local origin = Clone.new():publish()
    local lines = vim.iter(README:gmatch("```lua\n(.-)```")):find(function(code)
      return code:find(case[1], 1, true)
    end)
    local editor = origin:start({ runtime = runtime, text = "- item", width = 200, height = 40 })
    editor:lua(
      "vim.o.loadplugins, vim.o.more = true, false; vim.opt.packpath:prepend(vim.fn.stdpath('data') .. '/site')"
    )
    editor:lua(case[2]:format((lines:gsub("URL", "file://" .. origin.root))))
    editor:cmd("silent! fclose!"):cmd("MdRender"):sees("• item")
    t.eq(editor:cmd("help md-render-keys"):get("vim.bo.buftype"), "help")
  end)
end

local TEXT = ("word "):rep(30)

-- Starts an editor whose configuration has one plugin for lazy.nvim.
local function start_lazy(origin, dir, spec)
  local config = { "lua " .. LAZY:format(("{ url = %q, %s }"):format("file://" .. origin.root, spec)) }
  local opts = { runtime = { t.peer("lazy.nvim") }, config = config, dir = dir, args = { "doc.md" } }
  return origin:start(vim.tbl_extend("force", opts, { width = 200, height = 40 }))
end

local function wait_for_build(editor)
  editor:wait("the build", function()
    return editor:notes():find("complete") or editor:notes():find("failed")
  end)
  t.has(editor:notes(), "the download is complete")
end

local WAYS = {
  { "opts = { width = 40 }", ":MdRender tab\r", 36 },
  { "config = true", ":MdRender tab\r", 76 },
  { "ft = 'markdown', opts = { width = 40 }", ":MdRender tab\r", 36 },
  { "cmd = 'MdRender', opts = { width = 40 }", ":MdRender tab\r", 36 },
  { "keys = { { 'M', '<Plug>(md-render-preview-tab)' } }, opts = { width = 40 }", "M", 36 },
}

-- lazy.nvim looks for the main module in an order that differs from start to start.
local function assert_starts(origin, dir, name, rounds)
  for _ = 1, rounds do
    for _, way in ipairs(WAYS) do
      local editor = start_lazy(origin, dir, ("name = %q, %s"):format(name, way[1])):keys(way[2])
      editor:sees("  word")
      t.eq({ way[1], editor:notes(), #editor:buffer_lines()[1] }, { way[1], "", way[3] })
      t.Editor.stop_all()
    end
  end
end

local ROUNDS = tonumber(vim.env.STARTS) or 4

for _, name in ipairs({ "md-render", "md-render.nvim" }) do
  t.test("lazy.nvim sets the plugin up on every start, under the name " .. name, function()
    local origin, dir = Clone.new():publish(), t.Editor.folder({ ["doc.md"] = TEXT })
    wait_for_build(start_lazy(origin, dir, ("name = %q, build = ':MdRender build'"):format(name)))
    assert_starts(origin, dir, name, ROUNDS)
  end)
end

t.test("an editor that has shown a view updates from the latest release without Rust", function()
  local origin, library = Clone.of_release()
  local dir = t.Editor.folder({ ["doc.md"] = TEXT })
  local installer = start_lazy(origin, dir, "name = 'md-render'")
  installer:wait("the clone", function()
    return installer:get("vim.v.vim_did_enter") == 1
  end)
  assert(vim.uv.fs_copyfile(library, dir .. "/.data/nvim/lazy/md-render/lua/mdrender.so"))
  vim.fn.mkdir(dir .. "/.data/nvim/lazy/md-render/.build", "p")
  local editor = start_lazy(origin, dir, "name = 'md-render', build = ':MdRender build'")
  editor:cmd("MdRender tab"):sees("  word")
  editor:keys("q"):cmd("silent checkhealth md-render"):cmd("tabclose")
  origin:update():publish()
  editor:lua("require('lazy').update({ show = false })")
  wait_for_build(editor)
  t.has(editor:notes(), "restart Neovim")
  -- The code for pictures is loaded only now, and so is new, among modules that are old.
  t.Editor.write(dir .. "/p.png", t.fixture("halves.png"))
  t.Editor.write(dir .. "/picture.md", "![alt](p.png)")
  editor:cmd("edit picture.md"):cmd("MdRender tab"):sees(("▀"):rep(8))
  t.Editor.write(dir .. "/diagram.md", "```mermaid\ngraph LR\nA --> B\n```\n\n![alt](p.png)")
  editor:keys("q"):cmd("edit diagram.md"):cmd("MdRender tab"):sees(("▀"):rep(8))
  t.eq({ editor:settle():sees("graph LR") > 0, editor:get("vim.v.errmsg") }, { true, "" })
  assert_starts(origin, dir, "md-render", ROUNDS)
end)
