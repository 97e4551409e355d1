local Terminal = require("support.terminal")
local t = require("support")

local HALVES = { ["p.png"] = t.fixture("halves.png") }

local function view(opts)
  return Terminal.start(vim.tbl_extend("keep", opts, { text = "![a](p.png)", files = HALVES })):cmd("MdRender tab")
end

local function assert_halves(image)
  local decoded = Terminal.decode(image)
  t.eq({ image.c, image.r, decoded.width, decoded.height }, { 8, 2, 72, 36 })
  t.eq({ Terminal.hue(decoded, 0.25, 0.5), Terminal.hue(decoded, 0.75, 0.5) }, { "red", "blue" })
end

local function noise()
  math.randomseed(1)
  return "P6 90 90 255\n"
    .. ("."):rep(3 * 90 * 90):gsub(".", function()
      return string.char(math.random(0, 255))
    end)
end

local PICTURES = {
  ["halves.ppm"] = "P6 72 36 255\n" .. (("\255\0\0"):rep(36) .. ("\0\0\255"):rep(36)):rep(36),
  ["halves.svg"] = [[<svg xmlns="http://www.w3.org/2000/svg" width="72" height="36"><rect width="72" height="36" fill="red"/>
    <rect x="36" width="36" height="36" fill="blue"/></svg>]],
}
for _, format in ipairs({ "png", "jpg", "webp", "gif", "bmp", "qoi" }) do
  PICTURES["halves." .. format] = t.fixture("halves." .. format)
end
for name, content in vim.spairs(PICTURES) do
  t.test(name .. " arrives upright and pixel for pixel", function()
    assert_halves(view({ text = "![a](" .. name .. ")", files = { [name] = content } }):image(1))
  end)
end

for _, format in ipairs({ "mp4", "webm", "mov", "avi", "mkv", "m4v" }) do
  t.test(format .. " plays through ffmpeg", function()
    t.needs("ffmpeg")
    local dir =
      t.Editor.folder({ ["doc.md"] = ('<video src="v.%s"></video>'):format(format), ["p.png"] = HALVES["p.png"] })
    vim
      .system({ "ffmpeg", "-loop", "1", "-i", "p.png", "-t", "0.4", "-pix_fmt", "yuv420p", "v." .. format }, { cwd = dir })
      :wait()
    assert_halves(view({ dir = dir }):image(3))
  end)
end

t.test("placeholders carry the id, and the buffer's text stays plain", function()
  local terminal = view({})
  local image = terminal:image(1)
  t.eq({ image.a, image.U, image.f, image.t }, { "T", 1, 100, "d" })
  local colour = ("38[:;]2[:;]+%d[:;]%d[:;]%dm"):format(image.i / 0x10000, image.i / 0x100 % 0x100, image.i % 0x100)
  terminal:wait("the second row's last cell", function()
    return terminal:output():find(colour) and terminal:output():find("\u{10EEEE}\u{30d}\u{33f}", 1, true)
  end)
  t.eq(terminal:get("vim.tbl_map(vim.trim, vim.fn.getline(1, '$'))"), { "▣ a", "", "" })
end)

t.test("a large upload is cut into chunks", function()
  local image = view({ files = { ["p.png"] = noise() } }):image(1)
  assert(#image.chunks > 3)
  for index = 1, #image.chunks - 1 do
    t.eq(#image.chunks[index], 4096)
  end
  t.eq(Terminal.decode(image).width, 90)
end)

for name, leave in vim.spairs({ close = "q", exit = ":qa\r" }) do
  t.test("pictures are freed on " .. name, function()
    local terminal = view({})
    terminal:image(1)
    terminal:type(leave):wait("the delete", function()
      return #terminal:live_images() == 0
    end)
  end)
end

t.test("pictures are freed while suspended, and come back", function()
  local terminal = view({})
  terminal:image(1)
  terminal:cmd("doautocmd VimSuspend | redraw!"):wait("the picture to go", function()
    return #terminal:live_images() == 0
  end)
  -- Time for a wrong upload to show.
  vim.wait(300)
  t.eq(terminal:live_images(), {})
  assert_halves(terminal:cmd("doautocmd VimResume"):image(2))
end)

t.test("in tmux each chunk is wrapped", function()
  local terminal = view({ files = { ["p.png"] = noise() }, env = Terminal.in_tmux({ ["allow-passthrough"] = "1" }) })
  local chunks = #terminal:image(1).chunks
  t.eq(select(2, terminal:output():gsub("\27Ptmux;\27\27_G[^\27]*\27\27\\\27\\", "")), chunks)
  t.eq(terminal:output():find("[^\27]\27_G"), nil)
end)

t.test("tmux without passthrough gets half blocks", function()
  local terminal = view({ env = Terminal.in_tmux({ ["allow-passthrough"] = "off" }) })
  terminal:wait("blocks", function()
    return terminal:output():find("▀")
  end)
  t.eq(terminal:commands(), {})
end)

t.test("over SSH the terminal is asked its name, and the reply is not typed", function()
  local terminal = view({ env = { TERM = "xterm-256color", SSH_CONNECTION = "mock" } })
  terminal:cmd("botright new | startinsert"):answer("\27P>|kitty(0.41.1)\27\\"):image(1)
  t.eq(terminal:get("vim.fn.getline(1, '$')"), { "" })
end)

t.test("Konsole gets a placement that is cropped, cut around floats and removed", function()
  local terminal =
    view({ text = "![a](p.png)\n\n" .. t.paragraphs(30), env = { TERM = "xterm-256color", KONSOLE_VERSION = "1" } })
  local function last_command_is(expected)
    terminal:wait(vim.inspect(expected), function()
      local last = table.remove(terminal:commands()) or {}
      return vim.deep_equal(vim.tbl_extend("force", last, expected), last)
    end)
  end
  t.eq(terminal:image(1).a, "t")
  last_command_is({ a = "p", cursor = "3;28", c = 8, r = 2, y = 0, h = 36 })
  terminal:type("2\5")
  last_command_is({ a = "p", cursor = "2;28", r = 1, y = 18, h = 18 })
  terminal:cmd(
    "lua _G.float = vim.api.nvim_open_win(1, false, { relative = 'editor', row = 1, col = 30, width = 5, height = 2 })"
  )
  last_command_is({ a = "p", cursor = "2;28", c = 3, x = 0, w = 27 })
  terminal:cmd("lua vim.api.nvim_win_close(_G.float, true)")
  last_command_is({ a = "p", c = 8 })
  terminal:type("\12"):image(2)
  last_command_is({ a = "p", c = 8 })
  terminal:type("G")
  last_command_is({ a = "d", d = "i" })
end)

for _, name in ipairs({ "blink.gif", "blink.webp" }) do
  t.test(name .. " plays only while it is visible", function()
    local terminal = view({ text = "![a](b)\n\n" .. t.paragraphs(60), files = { b = t.fixture(name) } })
    t.eq({
      Terminal.hue(Terminal.decode(terminal:image(2)), 0.5, 0.5),
      Terminal.hue(Terminal.decode(terminal:image(3)), 0.5, 0.5),
    }, { "red", "green" })
    local index = vim.fn.system({ "grep", "-rh", '"delay_ms":40', terminal.dir .. "/.cache" })
    t.has(index, '"delay_ms":120')
    local function is_drawing()
      local before = #terminal:output()
      vim.wait(400)
      return #terminal:output() > before
    end
    terminal:wait("frames", is_drawing):type("G"):wait("quiet", function()
      return not is_drawing()
    end)
    terminal:type("gg"):wait("frames", is_drawing)
  end)
end

t.test("only pictures near the screen are loaded, and few are kept", function()
  local files, text = {}, ""
  for index = 1, 60 do
    files[index .. ".png"], text = HALVES["p.png"], text .. ("![%d](%d.png)\n\n"):format(index, index)
  end
  local terminal = view({ text = text, files = files })
  terminal:image(4)
  vim.wait(300)
  assert(#terminal:images() <= 10)
  for count = 11, 31, 4 do
    terminal:type("\6"):image(count - 2)
  end
  terminal:wait("old pictures to go", function()
    return #terminal:live_images() <= 20
  end)
end)

t.test("a changed file is shown anew", function()
  local terminal = view({})
  terminal:image(1)
  t.Editor.write(terminal.dir .. "/p.png", t.fixture("blink.gif"))
  terminal:wait("the new picture", function()
    return terminal:cmd("redraw!"):images()[2]
  end)
  t.eq(terminal:image(2).c, 4)
end)

t.test("the scale is absolute or a factor, and is remembered", function()
  local terminal = view({})
  terminal:image(1)
  t.eq(terminal:cmd("MdRender image scale 1.5"):image(2).c, 12)
  t.eq(terminal:cmd("MdRender image scale x2"):image(3).c, 24)
  t.eq(view({ dir = terminal.dir }):image(1).c, 24)
end)

t.test("a stored scale of format 1 opens", function()
  local files =
    vim.tbl_extend("force", HALVES, { [".state/nvim/md-render/state.json"] = '{"version":1,"image_scale":2}' })
  t.eq(view({ files = files }):image(1).c, 16)
end)

for name, keys in vim.spairs({ gp = "gp", ["<CR>"] = "j\r", ["a click"] = "\27[<0;30;3M\27[<0;30;3m" }) do
  t.test(name .. " shows the picture as large as the window, in its middle", function()
    local terminal = view({ height = 30 })
    terminal:image(1)
    local large = terminal:type(keys):image(2)
    terminal:wait("the picture's first row", function()
      return terminal:get("vim.fn.screenchar(8, 1)") == 0x10EEEE
    end)
    t.eq({ large.c, large.r, terminal:get("vim.fn.screenstring(7, 1)") }, { 60, 15, " " })
    terminal:type("q"):wait("the large one to go", function()
      return #terminal:live_images() == 1
    end)
  end)
end

t.test("'winblend' leaves the colour that holds the id alone", function()
  local terminal = Terminal.start({ text = "![a](p.png)", files = HALVES }):cmd("MdRender float"):cmd("set winblend=30")
  local id = terminal:image(1).i
  terminal:wait("the colour", function()
    return terminal:output():find(("38[:;]2[:;]+%d[:;]%d[:;]%dm"):format(id / 0x10000, id / 0x100 % 0x100, id % 0x100))
  end)
end)

t.test("in tmux without true colour, the id is a colour that survives rounding", function()
  local terminal = view({ env = Terminal.in_tmux({ client_termfeatures = "256" }) })
  local cube = terminal:image(1).i - 16
  local levels = vim.tbl_map(function(step)
    return ({ 0, 95, 135, 175, 215, 255 })[math.floor(cube / step) % 6 + 1]
  end, { 36, 6, 1 })
  assert(cube >= 0 and cube < 216)
  terminal:wait("the colour", function()
    return terminal:output():find(("38[:;]2[:;]+%d[:;]%d[:;]%dm"):format(unpack(levels)))
  end)
end)

t.test("a picture that loaded in a hidden tmux window is sent again when that is shown", function()
  local env = Terminal.in_tmux({ ["focus-events"] = "0" }, "0 01")
  local terminal = view({ env = env })
  terminal:image(1)
  vim.wait(300)
  t.eq(#terminal:images(), 1)
  t.Editor.write(env.TMUX .. "/pane", "1 01")
  assert_halves(terminal:image(2))
end)

t.test("all pictures share one budget, and a frame that made room is sent again", function()
  local files = { a = t.fixture("blink.gif"), b = t.fixture("blink.webp") }
  local terminal = Terminal.start({ text = "![a](a)\n\n![b](b)", files = files })
  terminal:cmd("lua require('md-render._image.memory').most_bytes = 1"):cmd("MdRender tab"):image(12)
  assert(#terminal:live_images() <= 4)
end)

t.test("video keeps its sample aspect ratio", function()
  t.needs("ffmpeg")
  local dir = t.Editor.folder({ ["doc.md"] = "![v](v.mp4)", ["p.png"] = HALVES["p.png"] })
  local argv = vim.split("ffmpeg -loop 1 -i p.png -t 0.2 -vf setsar=2 -pix_fmt yuv420p v.mp4", " ")
  vim.system(argv, { cwd = dir }):wait()
  local image = view({ dir = dir }):image(1)
  t.eq({ image.c, image.r }, { 16, 2 })
end)

local UML = "```plantuml\nA -> B\n```"

local function plantuml(version)
  local script = [[#!/bin/sh
[ "$1" = -version ] && echo 'PlantUML version %s (date)' && exit
{ echo "$PLANTUML_SECURITY_PROFILE"; cat; } > asked; cat p.png]]
  return { PATH = Terminal.programs({ plantuml = script:format(version) }) .. ":" .. vim.env.PATH }
end

t.test("PlantUML runs in its sandbox, and not at all without one", function()
  local terminal = view({ text = UML, env = plantuml("1.2024.3") })
  t.eq(Terminal.hue(Terminal.decode(terminal:image(1)), 0.25, 0.5), "red")
  t.eq(vim.list_slice(vim.fn.readfile(terminal.dir .. "/asked"), 1, 3), { "SANDBOX", "@startuml", "A -> B" })
  terminal = view({ text = UML, env = plantuml("1.2020.2") })
  terminal:wait("the refusal", function()
    return terminal:dump():find("no sandbox")
  end)
  t.eq(vim.uv.fs_stat(terminal.dir .. "/asked"), nil)
end)

t.test("the real PlantUML draws, also after a comment, and its errors have a line and a cause", function()
  if not vim.env.PLANTUML_JAR then
    t.skip("PLANTUML_JAR is not set")
  end
  t.needs("java")
  local function fence(text)
    return view({ text = "```plantuml\n" .. text .. "\n```" }):be_patient()
  end
  t.eq(fence("' note\n@startuml\nA -> B\n@enduml"):image(1).chunks, fence("A -> B"):image(1).chunks)
  local decoded = Terminal.decode(fence("A -> B"):image(1))
  t.eq(decoded.rows[math.floor(decoded.height / 2)][math.floor(decoded.width / 2) - 2][4], 255)
  for text, cause in pairs({
    ["A -> B\nthis is wrong"] = "line 2: Syntax Error",
    ["' note\n@startuml\nA -> B\nthis is wrong\n@enduml"] = "line 4: Syntax Error",
    ["!include doc.md"] = "line 1: cannot include",
  }) do
    local terminal = fence(text)
    terminal:wait(cause, function()
      return terminal:dump():find(cause)
    end)
  end
end)

t.test("PlantUML is code, until the user names a server", function()
  t.needs("curl")
  local url, asked = require("support.server")(setmetatable({}, {
    __index = function()
      return "HTTP/1.0 200 OK\r\n\r\n" .. HALVES["p.png"]
    end,
  }))
  local curl_alone = Terminal.programs({ curl = ('#!/bin/sh\nexec %s "$@"'):format(vim.fn.exepath("curl")) })
  local terminal = view({ text = UML:gsub("plantuml", "puml") })
  terminal:cmd("let $PATH = " .. vim.fn.string(curl_alone))
  t.has(terminal:dump(), "A -> B")
  terminal:cmd(("lua require('md-render.image').setup({ plantuml_server = %q, backend = 'x' })"):format(url)):image(1)
  t.eq({ #asked, asked[1]:match("^/png/[%w_-]+$") ~= nil }, { 1, true })
end)

t.test("an SVG cannot pull in a file", function()
  local dir = t.Editor.folder(vim.tbl_extend("force", HALVES, { ["doc.md"] = "![a](s.svg)" }))
  local svg =
    '<svg xmlns="http://www.w3.org/2000/svg" width="72" height="36"><image href="%s/p.png" width="72" height="36"/></svg>'
  t.Editor.write(dir .. "/s.svg", svg:format(dir))
  t.eq(Terminal.hue(Terminal.decode(view({ dir = dir }):image(1)), 0.25, 0.5), "0,0,0,0")
end)

t.test("a fence can have the user's own command", function()
  local text = "```draw\n" .. PICTURES["halves.svg"] .. "\n```"
  assert_halves(view({ text = text, options = { images = { commands = { draw = { "cat" } } } } }):image(1))
end)

-- The share of inked pixels, and their mean brightness.
local function ink(image)
  local decoded, count, sum = Terminal.decode(image), 0, 0
  for _, pixel in ipairs(vim.iter(decoded.rows):flatten():totable()) do
    count, sum = count + pixel[4] / 255, sum + pixel[2] * pixel[4] / 255
  end
  return count / decoded.width / decoded.height, sum / count
end

t.test("a Mermaid label has room for its letters, however wide they are", function()
  local function width(label)
    return view({ text = ("```mermaid\nclassDiagram\nclass %s\n```"):format(label) }):image(1).c
  end
  -- In DejaVu Sans Bold at 16 pixels, twelve of these letters take 212 and 66 pixels, or 23.5 and 7.3 cells.
  t.eq({ width(("W"):rep(12)) >= 24, width(("i"):rep(12)) <= 14 }, { true, true })
end)

t.test("Mermaid and math are pictures, themed for the background", function()
  for text, is_like_paper in pairs({ ["```mermaid\ngraph LR\nA --> B\n```"] = true, ["$$\n\\frac{a}{b}\n$$"] = false }) do
    local terminal = view({ text = text })
    local share, on_dark = ink(terminal:image(1))
    local _, on_light = ink(terminal:cmd("set background=light"):image(2))
    assert(share > 0.02 and share < 0.9 and (on_dark < on_light) == is_like_paper, text)
  end
end)

for _, mode in ipairs({ "placeholders", "direct", "sixel" }) do
  t.test("an editor that shows pictures and large headings comes to rest: " .. mode, function()
    local terminal =
      Terminal.start({ text = "# A\n\n![a](p.png)", files = HALVES, options = { images = { mode = mode } } })
    terminal:cmd("lua function count() _G.redraws = (_G.redraws or 0) + 1 end")
    terminal:cmd([[lua vim.api.nvim_set_decoration_provider(vim.api.nvim_create_namespace("n"), { on_start = count })]])
    for index, command in ipairs({ "inline", "inline off", "toggle", "split", "outline", "float", "pager" }) do
      terminal:cmd("MdRender " .. command)
      if index == 1 then
        terminal:answer("\27P>|kitty(0.41.1)\27\\")
      end
      terminal:wait("rest after " .. command, function()
        local before = terminal:get("_G.redraws")
        vim.wait(250)
        return terminal:get("_G.redraws") == before
      end)
    end
  end)
end

t.test("health names each setting of tmux that would help", function()
  local facts = { ["allow-passthrough"] = "off", ["focus-events"] = "0", client_termfeatures = "256" }
  local terminal = view({ env = Terminal.in_tmux(facts) })
  local report = terminal:cmd("silent checkhealth md-render"):get("table.concat(vim.fn.getline(1, '$'))")
  for _, setting in ipairs({ "allow-passthrough on", "*:RGB", "focus-events on", "*:sixel" }) do
    t.has(report, setting)
  end
end)
