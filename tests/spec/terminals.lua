-- Which way of drawing each terminal gets.
local Terminal = require("support.terminal")
local t = require("support")

local function view(env, opts)
  env = vim.tbl_extend("keep", env, { TERM = "xterm-256color" })
  local defaults = { text = "![a](p.png)", files = { ["p.png"] = t.fixture("halves.png") }, env = env }
  return Terminal.start(vim.tbl_extend("keep", opts or {}, defaults)):cmd("MdRender tab")
end

local SIGNS = { sixel = "H\27P", iterm = "H\27]1337", blocks = "▀", placeholders = "\u{10EEEE}" }

-- The mode that the plugin has settled on, once it has drawn in it.
local function assert_mode(terminal, mode)
  terminal:wait(mode, function()
    return terminal:output():find(SIGNS[mode], 1, true)
      and terminal:get("require('md-render._image.terminal').mode()") == mode
  end)
end

local function named(name)
  return "\27P>|" .. name .. "\27\\"
end

local COLOUR, SIXEL, NO_SIXEL = "\27]4;254;rgb:e4e4/e4e4/e4e4\27\\", "\27[?62;4;22c", "\27[?6c"
local XTERM_IN_TMUX = { client_termtype = "XTerm(390)", client_termfeatures = "256,RGB,sixel", sixel_support = "1" }

local function xterm_in_tmux(facts)
  return vim.tbl_extend("force", XTERM_IN_TMUX, facts)
end

-- Each case has the mode, and may have `env`, the facts of a `tmux`, the terminal's `reply`, and the mode `on_0_11`,
-- which keeps the reply about Sixel to itself.
for name, case in
  vim.spairs({
    ["iTerm2 over SSH"] = { "iterm", env = { LC_TERMINAL = "iTerm2", SSH_CONNECTION = "mock" } },
    ["WezTerm by its answer"] = { "iterm", reply = "\27[?62c" .. named("WezTerm 20240203") },
    ["foot by its answer"] = { "sixel", reply = named("foot(1.16.2)") },
    ["Windows Terminal"] = { "sixel", env = { WT_SESSION = "1" }, reply = COLOUR .. SIXEL },
    ["VS Code without pictures"] = { "blocks", env = { TERM_PROGRAM = "vscode" }, reply = NO_SIXEL },
    ["VS Code with pictures"] = { "iterm", env = { TERM_PROGRAM = "vscode" }, reply = SIXEL, on_0_11 = "blocks" },
    ["xterm with Sixel"] = { "sixel", reply = named("XTerm(390)") .. SIXEL, on_0_11 = "blocks" },

    ["xterm started from kitty"] = { "blocks", env = { KITTY_WINDOW_ID = "1" }, reply = named("XTerm(390)") },
    ["Alacritty started from Ghostty"] = { "blocks", env = { TERM_PROGRAM = "ghostty" }, reply = COLOUR .. NO_SIXEL },
    ["urxvt, by its own TERM,"] = { "blocks", env = { TERM = "rxvt-unicode-256color", TERM_PROGRAM = "ghostty" } },
    ["Ghostty itself"] = { "placeholders", env = { TERM_PROGRAM = "ghostty" }, reply = named("ghostty 1.3") .. COLOUR },
    ["kitty started from WezTerm"] = { "placeholders", env = { TERM = "xterm-kitty", TERM_PROGRAM = "WezTerm" } },
    ["kitty started from Zellij"] = { "placeholders", env = { ZELLIJ = "0" }, reply = named("kitty(0.41.1)") },
    ["foot started from tmux"] = { "sixel", tmux = {}, reply = named("foot(1.16.2)") },

    ["SSH from a local tmux"] = { "blocks", env = { LC_TERMINAL = "iTerm2" }, reply = named("tmux 3.5a") .. SIXEL },
    ["SSH from a silent tmux"] = { "blocks", env = { LC_TERMINAL = "iTerm2", TERM = "screen-256color" } },
    ["SSH from Zellij"] = { "blocks", env = { TERM = "xterm-kitty" }, reply = named("Zellij(4301)") .. SIXEL },
    ["Zellij in tmux"] = { "blocks", tmux = {}, reply = named("Zellij(4301)") },
    ["tmux in tmux"] = { "blocks", tmux = xterm_in_tmux({ client_termtype = "tmux 3.5a" }) },

    ["tmux with Sixel"] = { "sixel", tmux = XTERM_IN_TMUX, reply = named("tmux 3.6") },
    ["tmux built without Sixel"] = { "blocks", tmux = xterm_in_tmux({ sixel_support = "0" }) },
    ["tmux without a pixel size"] = { "blocks", tmux = xterm_in_tmux({ client_cell_width = "0" }) },
    ["tmux with a made-up pixel size"] = {
      "blocks",
      env = { SSH_CONNECTION = "mock" },
      tmux = xterm_in_tmux({ client_cell_width = "10", client_cell_height = "24" }),
    },
    ["an older tmux that reports Sixel"] = {
      "sixel",
      tmux = xterm_in_tmux({ sixel_support = "" }),
      reply = SIXEL,
      on_0_11 = "blocks",
    },
    ["an older tmux that reports none"] = { "blocks", tmux = xterm_in_tmux({ sixel_support = "" }), reply = NO_SIXEL },
  })
do
  t.test(name .. " gets " .. case[1], function()
    local terminal = view(vim.tbl_extend("force", case.tmux and Terminal.in_tmux(case.tmux) or {}, case.env or {}))
    if case.reply then
      terminal:answer(case.reply)
    end
    assert_mode(terminal, vim.fn.has("nvim-0.12") == 0 and case.on_0_11 or case[1])
  end)
end

-- Runs the rest of the command in a terminal that reports these pixels.
local function with_pixels(width, height)
  local script = [[import fcntl, os, struct, sys, termios
fcntl.ioctl(0, termios.TIOCSWINSZ, struct.pack("4H", *reversed(os.get_terminal_size(0)), %d, %d))
os.execvp(sys.argv[1], sys.argv[1:])]]
  return { "python3", "-c", script:format(width, height) }
end

t.test("640×480 is the size of a window, unless it comes over SSH", function()
  local function cell(env, width)
    return view(env, { through = with_pixels(width, 480) }):get("require('md-render.image').get_cell_size()")
  end
  t.eq(cell({}, 640), { cell_w = 10, cell_h = 24 })
  t.eq(cell({ SSH_CONNECTION = "mock" }, 600), { cell_w = 10, cell_h = 24 })
  t.eq(cell({ SSH_CONNECTION = "mock" }, 640), vim.NIL)
end)

t.test("in tmux a large picture is cut into strips that tmux does not drop", function()
  math.randomseed(1)
  local pixels = ("."):rep(3 * 1200 * 800):gsub(".", function()
    return string.char(math.random(0, 255))
  end)
  local files = { ["p.png"] = "P6 1200 800 255\n" .. pixels }
  local terminal = view(Terminal.in_tmux(XTERM_IN_TMUX), { files = files, width = 150, height = 50 })
  assert_mode(terminal, "sixel")
  local rows_at, count
  terminal:type("gp"):wait("the whole picture", function()
    -- Searching megabytes again and again would leave no time to read them.
    vim.wait(500)
    rows_at, count = {}, 0
    for row, sixel in terminal:output():gmatch("\0277\27%[(%d+);%d+H(\27P[^\27]*)\27\\") do
      assert(#sixel < 2 ^ 20)
      local width, height = sixel:match('"%d+;%d+;(%d+);(%d+)')
      rows_at[tonumber(row)] = tonumber(width) > 1200 and height / 18 or rows_at[tonumber(row)]
    end
    -- Each strip starts where the one above ends.
    local row = 2
    while rows_at[row] do
      row, count = row + rows_at[row], count + 1
    end
    return row == 50
  end)
  assert(count > 1 and count <= 10, count)
end)

-- A tmux server of the test's own, whose client is a terminal that answers nothing.
local function real_tmux(...)
  t.needs("tmux")
  local folder = t.Editor.folder({ conf = "set -g default-terminal xterm-256color\nset -g status off\n" })
  local server = { "tmux", "-S", folder .. "/socket" }
  table.insert(t.Editor.cleanups, function()
    vim.system(vim.list_extend(vim.deepcopy(server), { "kill-server" })):wait()
  end)
  return vim.list_extend(vim.deepcopy(server), { "-u", "-f", folder .. "/conf", "-T", "RGB,sixel", "new", ... })
end

t.test("the real tmux gets half blocks without a pixel size, and from a shell that cannot reach it", function()
  assert_mode(view({}, { through = real_tmux() }), "blocks")
  local through = real_tmux("env", "-u", "TMUX", "-u", "TERM_PROGRAM", "LC_TERMINAL=iTerm2")
  assert_mode(view({}, { through = through }), "blocks")
end)
