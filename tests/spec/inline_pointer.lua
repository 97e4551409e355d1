-- The mouse acts on what the inline view shows, and the layout holds still until a gesture is over.
local reading = require("support.reading")
local t = require("support")

local SHORT = "See [docs](https://e.com/address) then delete THIS word"
local LONG = ("See [docs](https://e.com/%s) then delete THIS word"):format(("address/"):rep(9))

-- Time never parts two clicks here, so the hold ends only by a key or a drag.
local function inline(line, setup)
  local editor = t.start({ text = "top *line*\n" .. line .. "\n\nThe **next** paragraph", width = 60 })
  return editor:cmd("set mousetime=600000 fillchars=eob:\\  noshowmode"):cmd(setup or ""):cmd("MdRender inline")
end

local function mouse(editor, button, action, place, modifier)
  editor.rpc:request("nvim_input_mouse", button, action, modifier or "", 0, place[1] - 1, place[2] - 1)
  return editor:settle()
end

local function click(editor, button, place, modifier)
  return mouse(mouse(editor, button, "press", place, modifier), button, "release", place, modifier)
end

local function selected(editor)
  return editor:get("table.concat(vim.fn.getregion(vim.fn.getpos('v'), vim.fn.getpos('.'), { type = 'v' }), '\\n')")
end

for kind, line in vim.spairs({ marked = SHORT, painted = LONG }) do
  t.test(
    ("a double click on a %s line selects the word that is shown, and a key ends the hold"):format(kind),
    function()
      local editor = inline(line)
      local before = editor.screen:lines()
      local place = { editor:sees("HIS") }
      t.screen(click(editor, "left", place), before)
      t.screen(click(editor, "left", place), before)
      t.eq({ selected(editor), editor:style_of("THIS").background }, { "THIS", editor:colour("Visual", "bg") })
      editor:keys("d"):sees("See [docs](https")
      t.eq({ editor:line(), editor:get("vim.wo.concealcursor") }, { (line:gsub("THIS", "")), "" })
    end
  )

  t.test(("a drag from a %s line selects what is shown, and the source shows after it"):format(kind), function()
    local editor = inline(line)
    local before = editor.screen:lines()
    mouse(editor, "left", "press", { editor:sees("delete") })
    t.screen(mouse(editor, "left", "drag", { editor:sees("S word") }), before)
    t.eq(selected(editor), "delete THIS")
    t.screen(mouse(editor, "left", "drag", { editor:sees("paragraph") }), before)
    mouse(editor, "left", "release", { editor:sees("paragraph") }):sees("The **next**")
    t.eq(selected(reading.check(editor)), "delete THIS word\n\nThe **next** p")
  end)

  t.test(("a drag after a double click on a %s line selects whole words, also in Select mode"):format(kind), function()
    for _, setup in ipairs({ "", "set selectmode=mouse" }) do
      local editor = inline(line, setup)
      local place = { editor:sees("HIS") }
      mouse(click(editor, "left", place), "left", "press", place)
      t.eq(selected(mouse(editor, "left", "drag", { editor:sees("hen") })), "then delete THIS")
      t.eq({ editor:get("vim.fn.mode()"), editor:line() }, { setup == "" and "v" or "s", line })
    end
  end)

  t.test(("the right button on a %s line opens its menu for the word that is shown"):format(kind), function()
    local editor = inline(line, "aunmenu PopUp | autocmd! nvim.popupmenu")
    editor:cmd("nnoremenu PopUp.Take <Cmd>let g:taken = expand('<cword>')<CR>")
    local place = { editor:sees("HIS") }
    editor.rpc:request("nvim_input_mouse", "right", "press", "", 0, place[1] - 1, place[2] - 1)
    t.eq({ editor:sees("Take") }, { place[1] + 1, place[2] })
    editor:sees("See ↗ docs then delete THIS word")
    t.eq(editor:keys("j", "<CR>"):get("{ vim.g.taken, vim.o.mousemodel }"), { "THIS", "popup_setpos" })
  end)

  t.test(("the other buttons and an operator go by what a %s line shows"):format(kind), function()
    local editor = inline(line, "set mousemodel=extend | let g:loaded_clipboard_provider = 0")
    click(editor, "left", { editor:sees("then") })
    t.eq(selected(click(editor, "right", { editor:sees("S word") })), "then delete THIS")
    editor:keys("<Esc>", "gg0", "yiw")
    t.eq(click(editor, "middle", { editor:sees("word") }):line(), (line:gsub("word", "topword")))
    editor:keys("u", "gg", "y")
    t.eq(click(editor, "left", { editor:sees("THIS") }):get("vim.fn.getreg('0')"):sub(-12), "then delete ")
  end)
end

t.test("the source shows by itself once no second click can come", function()
  inline(LONG, "set mousetime=1"):click("THIS"):sees("See [docs](https")
end)

t.test("a click in another window meets what that window shows of the cursor's line", function()
  local editor = inline(SHORT):resize(121, 16):cmd("vsplit"):keys("j")
  local before = editor.screen:lines(3)
  local place = { editor:sees("HIS", 62) }
  click(click(editor, "left", place), "left", place)
  t.eq({ editor:get("vim.fn.winnr()"), selected(editor), editor.screen:lines(3) }, { 2, "THIS", before })
end)

t.test("a click while typing goes on typing at the character that is shown", function()
  local editor = inline(LONG):keys("i")
  t.eq(editor:click("THIS"):keys("x"):line(), (LONG:gsub("THIS", "xTHIS")))
end)

t.test("'concealcursor' comes back when the buffer is left during a gesture", function()
  local editor = inline(LONG):click("THIS"):cmd("enew"):cmd("buffer #")
  t.eq(editor:get("vim.wo.concealcursor"), "")
end)

t.test("a double click while typing selects the word that is shown", function()
  local editor = inline(LONG):keys("A")
  local place = { editor:sees("HIS") }
  t.eq(selected(click(click(editor, "left", place), "left", place)), "THIS")
end)

t.test("a release in another cell ends the selection on what is shown there", function()
  local editor = inline(LONG)
  mouse(editor, "left", "press", { editor:sees("THIS") })
  mouse(editor, "left", "drag", { editor:sees("IS") })
  t.eq(selected(mouse(editor, "left", "release", { editor:sees("S word") })), "THIS")
end)

t.test("a click that a plugin is waiting for changes nothing", function()
  for _, button in ipairs({ "left", "middle", "right" }) do
    local editor = inline(LONG, "set mousemodel=extend")
    editor:lua([[vim.keymap.set({ "n", "o" }, "Q", function() vim.fn.getcharstr(); vim.fn.getcharstr() end)]])
    for _, keys in ipairs({ "Q", "dQ", "df" }) do
      click(editor:keys(keys), button, { editor:sees("THIS") }):keys("<Esc>", "<Esc>")
      t.eq(
        { button, keys, editor:get("{ vim.bo.modified, vim.fn.line('.'), vim.fn.maparg('<F57>') }") },
        { button, keys, { false, 1, "" } }
      )
    end
  end
end)

t.test("the middle button takes a register and a count", function()
  local editor = inline(LONG, "let @a = 'x'"):keys('"a3')
  t.eq(click(editor, "middle", { editor:sees("THIS") }):line(), (LONG:gsub("THIS", "xxxTHIS")))
end)

t.test("a window that is split during a gesture has the user's 'concealcursor'", function()
  local editor = inline(LONG):click("THIS"):cmd("tab split")
  t.eq(editor:get("{ vim.wo.concealcursor, vim.fn.gettabwinvar(1, 1, '&concealcursor') }"), { "", "" })
end)

t.test("a click in the fold column of a painted line leaves the cursor where it is", function()
  local editor = inline(LONG, "set foldcolumn=2 | 2,3fold | 2foldopen | 1")
  t.eq(click(editor, "left", { 2, 1 }):get("{ vim.fn.line('.'), vim.fn.foldclosed(2) }"), { 1, 2 })
end)

t.test("the dot does not repeat a click", function()
  local editor = inline(LONG):keys("d"):click("THIS")
  t.eq(editor:keys("."):buffer_lines(), { "THIS word", "", "The **next** paragraph" })
end)

t.test("a click on the drawing of a block enters that block", function()
  local editor = inline("\n$$\n\\frac{x}{y}\n$$", "set mousetime=0"):click(" y")
  editor:sees("\\frac{x}{y}")
  t.eq(editor:get("vim.fn.line('.')"), 5)
end)

t.test("a double click on a row that is left blank selects the line's last word", function()
  t.eq(selected(click(click(inline(LONG), "left", { 3, 5 }), "left", { 3, 5 })), "word")
end)
