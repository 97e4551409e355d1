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

local Clone = require("support.clone")
local serve = require("support.server")

local OK = "HTTP/1.0 200 OK\r\n\r\n"

local function finish(editor)
  return editor
    :wait("the build to end", function()
      return editor:notes():find("complete") or editor:notes():find("failed") or editor:notes():find("up to date")
    end)
    :notes()
end

-- A server that answers for the clone's release, and the paths that it is asked for.
local function release(clone, archive, checksum)
  local routes = {}
  local url, asked = serve(routes)
  local path = "/me/md-render/releases/download/" .. clone:archive_name()
  routes[path], routes[path .. ".sha256"] = archive, OK .. checksum .. "  name\n"
  clone:git("config", "remote.origin.url", url .. "/me/md-render.git")
  return asked, url
end

local function published_clone()
  t.needs("curl")
  local clone = Clone.new()
  local archive, checksum = clone:archive()
  return clone, release(clone, OK .. archive, checksum)
end

t.test("the first command offers the download, and then opens its view", function()
  local clone, asked = published_clone()
  local editor = clone:start({ text = "- item" })
  editor.rpc:request("nvim_input", ":MdRender tab\r")
  editor:sees("needs its library")
  t.eq(asked, {})
  editor.rpc:request("nvim_input", "y")
  editor:sees("• item")
  t.eq(clone:built_files(), { "md-render-media", "sources" })
  t.has(finish(clone:start():cmd("MdRender build")), "up to date")
  t.eq(#asked, 2)
end)

t.test("nothing is fetched after a no, from an autocommand or without a UI", function()
  local clone, asked = published_clone()
  local editor = clone:start({ text = "- item" })
  editor.rpc:request("nvim_input", ":MdRender inline\rn")
  editor:cmd("autocmd User Go MdRender toggle"):cmd("doautocmd User Go")
  t.has(editor:notes(), "is not built")
  t.has(clone:headless("MdRender"), "is not built")
  t.eq(asked, {})
end)

t.test("without a UI the build waits, and two at once leave a working install", function()
  local clone = published_clone()
  local other = clone:start():cmd("MdRender build")
  t.has(clone:headless("MdRender build"), "md-render: the")
  finish(other)
  clone:start({ text = "- item" }):cmd("MdRender"):sees("• item")
  t.eq(clone:built_files(), { "md-render-media", "sources" })
end)

for cause, spoil in
  vim.spairs({
    ["404"] = function() end,
    ["bytes remaining"] = function(clone)
      local archive, checksum = clone:archive()
      return ("HTTP/1.0 200 OK\r\nContent-Length: %d\r\n\r\n%s"):format(#archive, archive:sub(1, 500)), checksum
    end,
    ["does not match its checksum"] = function(clone)
      local archive, checksum = clone:archive()
      return OK .. archive:sub(1, -2) .. "x", checksum
    end,
    ["built from other sources"] = function(clone)
      local archive, checksum = clone:archive({ [".build/sources"] = "other\n" })
      return OK .. archive, checksum
    end,
    ["mdrender.so"] = function(clone)
      local archive, checksum = clone:archive({ ["lua/mdrender.so"] = "for another machine" })
      return OK .. archive, checksum
    end,
  })
do
  t.test("a bad download is named and leaves the install as it was: " .. cause, function()
    t.needs("curl")
    local clone = Clone.new():install_old_build()
    local reply, checksum = spoil(clone)
    release(clone, reply, checksum or "")
    local notes = finish(clone:start():cmd("MdRender build"))
    t.has(notes, cause == "bytes remaining" and "curl: (18)" or cause)
    t.has(notes, "`cargo` is not installed")
    local editor = clone:start({ text = "- item" }):cmd("MdRender")
    editor:sees("• item")
    t.has(editor:notes(), "older than its source")
    t.eq(clone:built_files(), { "md-render-media", "sources" })
  end)
end

t.test("an update of the Rust sources is noticed, and one of the Lua sources is not", function()
  local clone = published_clone()
  finish(clone:start():cmd("MdRender build"))
  local function notes_after_changing(name)
    t.Editor.write(clone.root .. "/" .. name, "-- new")
    clone:commit()
    return clone:start({ text = "a" }):cmd("MdRender"):notes()
  end
  t.eq(notes_after_changing("lua/new.lua"), "")
  t.has(notes_after_changing("crates/new.rs"), "older than its source")
end)

t.test("the option names another place, or none", function()
  local clone, asked, url = published_clone()
  t.has(finish(clone:start({ options = { prebuilt = false } }):cmd("MdRender build")), "`cargo` is not installed")
  t.eq(asked, {})
  clone:git("config", "--unset", "remote.origin.url")
  local options = { prebuilt = url .. "/me/md-render/releases/download/" }
  t.has(finish(clone:start({ options = options }):cmd("MdRender build")), "the download is complete")
end)

t.test("releases are looked for at the web address of any origin", function()
  local editor = t.start()
  for origin, expected in pairs({
    ["git@forge.test:me/md.git"] = "https://forge.test/me/md",
    ["ssh://git@forge.test:2222/me/md.git"] = "https://forge.test/me/md",
    ["https://me:secret@forge.test:8443/me/md/"] = "https://forge.test:8443/me/md",
    ["/srv/my md.git"] = "file:///srv/my%20md.git",
  }) do
    t.eq(
      editor:get(("require('md-render._build.prebuilt').releases_of(%q)"):format(origin)),
      expected .. "/releases/download"
    )
  end
end)

-- A `cargo` of the test's own, which notes its arguments and copies this checkout's build.
local function compile(script)
  local clone = Clone.new()
  local editor =
    clone:start({ options = { prebuilt = false }, cargo = 'echo "$*" >> "$LOG"; echo "Compiling a" >&2\n' .. script })
  return finish(editor:cmd("MdRender build")), vim.fn.readfile(editor:get("vim.env.LOG")), clone, editor
end

t.test("compiling adds diagrams last, shows progress and leaves no target behind", function()
  local notes, calls, clone, editor = compile(([[
    mkdir -p "$4/library" "$4/release"
    cp '%s/lua/mdrender.so' "$4/library/libmdrender.%s"; cp '%s/.build/md-render-media' "$4/release"
  ]]):format(t.Editor.root, jit.os == "OSX" and "dylib" or "so", t.Editor.root))
  t.has(notes, "ready; adding Mermaid")
  t.eq({ #calls, calls[2]:find("diagrams") or false, calls[3]:match("diagrams") }, { 3, false, "diagrams" })
  editor:sees("building diagrams, 1 crates so far")
  t.eq(
    { vim.uv.fs_stat(calls[1]:match("%-%-target%-dir (%S+)")) or false, clone:built_files() },
    { false, { "md-render-media", "sources" } }
  )
  t.eq(clone:start({ text = "- item" }):cmd("MdRender"):notes(), "")
end)

t.test("a failed compilation stops and shows why", function()
  local notes, calls = compile('echo "no linker" >&2; exit 2')
  t.eq(#calls, 1)
  t.has(notes, "no linker")
end)

local README = table.concat(vim.fn.readfile(t.Editor.root .. "/README.md"), "\n")

for manager, case in
  vim.spairs({
    ["lazy.nvim"] = { "build =", "require('lazy').setup({ %s }, { performance = { rtp = { reset = false } } })" },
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
