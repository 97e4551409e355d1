local Terminal = require("support.terminal")
local t = require("support")

local TEXT = "# One `code`\n\ntext\n\n### Three\n\n" .. t.paragraphs(30)
local PLAIN_ROWS = 66

local function view(version, command)
  local terminal = Terminal.start({ text = TEXT }):cmd(command or "MdRender tab")
  return terminal:answer("\27P>|" .. version .. "\27\\")
end

-- The large text that has been written and not erased since, by its place.
local function large(terminal)
  local found = {}
  for at, bytes in terminal:output():gmatch("\0277\27%[(%d+;%d+)H(.-)\0278") do
    local text = vim.iter(bytes:gmatch("\27%]66;[^;]*;(.-)\27")):join(" ")
    found[at] = text ~= "" and text:match("%a.*%a"):gsub("%s+", " ") or nil
  end
  return found
end

local function shows(terminal, expected)
  terminal:wait(vim.inspect(expected), function()
    return vim.deep_equal(large(terminal), expected)
  end)
  return terminal
end

local BOTH = { ["2;3"] = "One code", ["8;3"] = "Three" }

t.test("headings are large by level, keep their colours, and stay plain in the buffer", function()
  local terminal = shows(view("kitty(0.41.1)"), BOTH)
  t.has(terminal:output(), "\27]66;s=2:w=")
  t.has(terminal:output(), "\27]66;s=2:n=3:d=4:v=2:w=")
  local looks = vim.iter(terminal:output():gmatch("(\27%[0[%d;]*m)\27%]66;s=2:w")):totable()
  assert(looks[1] ~= looks[#looks], "code has the look of the heading")
  t.eq(terminal:get("{ vim.fn.search('One', 'ncw'), vim.trim(vim.fn.getline(2)) }"), { 1, "" })
end)

t.test("no word is cut between sequences, and wide characters are equally far apart", function()
  local terminal = Terminal.start({ text = "x\n\n## Quotes and callouts\n\n### 会議の記録\n\n#### 次の予定" })
  terminal:cmd("MdRender tab"):answer("\27P>|kitty(0.41.1)\27\\"):wait("the last", function()
    return terminal:output():find("録\27\\")
  end)
  for _, piece in ipairs({ ":w=6;Quotes", ":w=3;and", ":w=7;callouts", ":h=2:w=2;会", ":h=2:w=2;の", ":h=2:w=2;録" }) do
    t.has(terminal:output(), piece .. "\27\\")
  end
  t.eq(terminal:output():find(";次\27\\"), nil)
end)

t.test("a symbol is sent alone, since kitty draws a sequence in one font", function()
  t.has(shows(view("kitty(0.41.1)"), BOTH):output(), ":w=1;◇\27\\")
end)

t.test("large headings follow scrolling without a repaint, outlast <C-l>, and leave nothing behind", function()
  local terminal = shows(view("kitty(0.41.1)"), BOTH)
  local before = #terminal:output()
  shows(terminal:type("2\5"), { ["6;3"] = "Three" })
  t.eq(terminal:output():find("text", before, true), nil)
  before = #terminal:output()
  terminal:type("\12"):wait("the heading again", function()
    return terminal:output():find("]66;", before, true)
  end)
  shows(terminal:type("q"), {})
end)

t.test("a heading is plain under a float, a match, a selection, the cursor or a command line", function()
  local terminal = shows(view("kitty(0.41.1)"), BOTH)
  local float =
    "lua _G.float = vim.api.nvim_open_win(1, false, { relative = 'editor', row = 8, col = 4, width = 2, height = 1 })"
  shows(terminal:cmd(float), { ["2;3"] = "One code" })
  shows(terminal:cmd("lua vim.api.nvim_win_close(_G.float, true)"), BOTH)
  shows(terminal:type("/Thr\rgg0"), { ["2;3"] = "One code" })
  shows(terminal:type(":"), {})
  shows(terminal:type("nohlsearch\r"), BOTH)
  shows(terminal:type("V"), {})
  shows(terminal:type("V$"), { ["8;3"] = "Three" })
end)

t.test("a float's headings are erased before what lay beneath it is drawn", function()
  local terminal = view("kitty(0.41.1)", "call append(5, repeat('code ', 11)) | MdRender float")
  terminal:wait("two headings", function()
    return vim.tbl_count(large(terminal)) == 2
  end)
  local before = #terminal:output()
  local after = shows(terminal:type("q"), {})
    :wait("the source", function()
      return terminal:output():find("code", before, true)
    end)
    :output()
  assert(after:match(".*()X\0278") < after:find("code", before, true))
end)

t.test("the command and text_size.setup switch large headings", function()
  local terminal = shows(view("kitty(0.41.1)"), BOTH)
  shows(terminal:cmd("MdRender textsize off"), {})
  t.eq(terminal:get("vim.fn.line('$')"), PLAIN_ROWS)
  shows(terminal:cmd("MdRender textsize"), BOTH)
  shows(terminal:cmd("lua require('md-render.text_size').setup({ enabled = false }); require('md-render').setup()"), {})
end)

t.test("an older kitty, or another terminal, is sent no large text", function()
  for _, version in ipairs({ "kitty(0.39.1)", "ghostty 1.2" }) do
    local terminal = view(version):cmd("MdRender textsize on")
    vim.wait(200)
    t.eq({ terminal:output():find("]66;", 1, true) or false, terminal:get("vim.fn.line('$')") }, { false, PLAIN_ROWS })
  end
end)

t.test("our own option wins over md-render.nvim's switch", function()
  local terminal = Terminal.start({ text = TEXT, options = { large_headings = true } })
  terminal:cmd("lua require('md-render.text_size').setup({ enabled = false })"):cmd("MdRender tab")
  shows(terminal:answer("\27P>|kitty(0.41.1)\27\\"), BOTH)
end)

t.test("the library's rows do not change", function()
  local terminal = shows(view("kitty(0.41.1)"), BOTH)
  t.eq(
    terminal:get([[(function()
    local builder = require("md-render").ContentBuilder.new()
    builder:render_document({ "### Three", "", "text" }, {})
    return #builder:result().lines
  end)()]]),
    3
  )
end)
