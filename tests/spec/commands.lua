local t = require("support")

t.test("completion filters by prefix", function()
  local editor = t.start()
  local function complete(line)
    return editor:get("vim.fn.getcompletion(..., 'cmdline')", line)
  end
  t.eq(vim.list_slice(complete("MdRender "), 1, 7), { "float", "tab", "pager", "toggle", "split", "auto", "demo" })
  t.eq(complete("vert MdRender t"), { "tab", "toggle", "textsize" })
  t.eq(complete("MdRender auto o"), { "on", "off" })
  t.eq(complete("MdRenderAuto t"), { "toggle" })
  t.eq(complete("MdRender build "), {})
end)

t.test("wrong words and other filetypes get a warning and no view", function()
  local editor = t.start({ files = { ["a.rst"] = "# a" }, args = { "a.rst" } })
  editor:cmd("MdRender nonsense"):cmd("MdRender auto maybe"):cmd("MdRender")
  t.has(editor:notes(), "unknown argument `nonsense`")
  t.has(editor:notes(), "unknown argument `maybe`")
  t.has(editor:notes(), "not a Markdown buffer")
  t.eq(editor:get("#vim.api.nvim_list_bufs()"), 1)
end)

t.test("other filetypes render by option", function()
  local editor = t.start({ files = { ["a.rst"] = "**a**" }, args = { "a.rst" }, options = { filetypes = { "rst" } } })
  t.screen(editor:cmd("MdRender toggle"), { "  a" })
end)

t.test("legacy commands warn once and run", function()
  local editor = t.start({ text = "**a**" })
  t.screen(editor:cmd("MdRenderToggle"), { "  a" })
  editor:cmd("MdRenderToggle"):sees("**a**")
  t.eq(editor:notes(), "md-render: :MdRenderToggle is now :MdRender toggle")
end)

for _, name in ipairs({ "preview", "preview-tab", "toggle", "split", "auto" }) do
  t.test("<Plug>(md-render-" .. name .. ") shows the rendering", function()
    t.start({ text = "- item" }):cmd("nmap M <Plug>(md-render-" .. name .. ")"):keys("M"):sees("• item")
  end)
end

t.test("start-up loads no module", function()
  local loaded = t.start():get("vim.tbl_keys(package.loaded)")
  t.eq(
    vim.iter(loaded):find(function(name)
      return name:find("md%-render")
    end),
    nil
  )
end)

t.test("a wrong option is named, and the rest still count", function()
  local options =
    { widht = 1, center = "yes", width = 20, callouts = { x = { icon = 1 } }, keys = { fly = "f" }, autolinks = { {} } }
  local editor = t.start({ text = "aaaa bbbb cccc dddd eeee", options = options }):cmd("MdRender toggle")
  for _, problem in ipairs({
    "unknown option `widht`",
    '`center` must be a boolean, not "yes"',
    "`callouts.x.icon`",
    "`keys.fly`",
    "`autolinks.1.",
  }) do
    t.has(editor:notes(), problem)
  end
  t.screen(editor, { "  aaaa bbbb cccc", "  dddd eeee" })
end)

t.test("setup() overrides the variable, also in open views", function()
  local editor = t.start({ text = "aaaa bbbb cccc dddd eeee", options = { width = 20 } }):cmd("MdRender toggle")
  editor:lua("require('md-render').setup({ center = true })")
  t.screen(editor, { (" "):rep(22) .. "aaaa bbbb cccc", (" "):rep(22) .. "dddd eeee" })
end)

local function copy_of_plugin()
  return t.Editor.copy_of({ "lua", "plugin" })
end

t.test("a missing library gives one message with the remedy", function()
  local copy = copy_of_plugin()
  assert(os.remove(copy .. "/lua/mdrender" .. (t.is_windows and ".dll" or ".so")))
  local editor = t.start({ text = "a", runtime = { copy } }):cmd("MdRender")
  t.eq(#editor:get("_G.notes"), 1)
  t.has(editor:notes(), "is not built")
  t.has(editor:notes(), "`make` in " .. copy)
  t.eq(editor:get("#vim.api.nvim_list_bufs()"), 1)
end)

t.test("a stale library is noticed", function()
  local copy = copy_of_plugin()
  local loader = copy .. "/lua/md-render/_native.lua"
  t.Editor.write(loader, (table.concat(vim.fn.readfile(loader), "\n"):gsub("INTERFACE = %d+", "INTERFACE = 0")))
  t.has(t.start({ text = "a", runtime = { copy } }):cmd("MdRender"):notes(), "from another version")
end)

for _, command in ipairs({ "float", "tab", "toggle", "split", "auto", "pager" }) do
  t.test(command .. " works as the first command at start-up", function()
    local editor = t.start({ text = "- item", args = { "+MdRender " .. command, "doc.md" } })
    editor:sees("• item")
    t.eq(editor:notes(), "")
  end)
end

t.test("a word too many is named as it was written", function()
  local editor = t.start({ text = "- a" }):cmd("MdRender toggle Wide"):cmd("MdRender inline Maybe")
  t.has(editor:notes(), "unknown argument `Wide`")
  t.has(editor:notes(), "unknown argument `Maybe`")
  editor:sees("• a")
end)

t.test("the command-line window gets a message", function()
  for _, view in ipairs({ "float", "tab", "toggle", "split", "auto", "pager", "demo" }) do
    local editor = t.start({ text = "a" }):keys("q:"):cmd("setlocal filetype=markdown"):cmd("MdRender " .. view)
    t.eq(editor:notes(), "md-render: close the command-line window first")
  end
end)

t.test("a Neovim without LuaJIT is refused by name", function()
  for _, command in ipairs({ "MdRender", "MdRender inline", "MdRender build" }) do
    local editor = t.start({ text = "a" }):cmd("lua _G.jit = nil"):cmd(command)
    t.eq(editor:notes(), "md-render: this Neovim was built without LuaJIT, which the plugin needs")
  end
end)

local function rule_cells(editor)
  local row = editor:sees("────────")
  return select(2, editor.screen:lines()[row]:gsub("─", ""))
end

t.test("width=N sets the width of one view, and a wrong one is named", function()
  for _, view in ipairs({ "tab", "toggle", "split", "pager", "auto on" }) do
    t.eq(rule_cells(t.start({ text = "---" }):cmd("MdRender " .. view .. " width=22")), view == "split" and 22 or 20)
  end
  local editor = t.start({ text = "---" }):cmd("MdRender toggle width=wide")
  t.has(editor:notes(), "`width=wide` is ignored")
  t.eq(editor:get("vim.fn.getcompletion('MdRender tab ', 'cmdline')"), { "width=" })
end)

t.test("md_render_max_width is read at each layout, and gives way to our own option", function()
  local editor = t.start({ text = "---" }):cmd("let g:md_render_max_width = 32.6 | MdRender toggle")
  t.eq(rule_cells(editor), 30)
  t.eq(rule_cells(editor:cmd("let g:md_render_max_width = 22"):keys("l")), 20)
  t.eq(rule_cells(editor:cmd("lua require('md-render').setup({ width = 42 })")), 40)
end)
