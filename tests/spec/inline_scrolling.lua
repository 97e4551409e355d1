-- A scroll key moves the text of the inline view its way, whatever is hidden there.
local reading = require("support.reading")
local t = require("support")

local function numbered(first, last)
  local lines = {}
  for number = first, last do
    table.insert(lines, "line " .. number .. ".")
  end
  return table.concat(lines, "\n")
end

local FORMULA = "$$\n\\frac{a}{b}\n$$"
local BLOCKS = {
  ["a formula"] = "\n" .. FORMULA .. "\n",
  ["a formula that touches its text"] = FORMULA,
  ["a diagram"] = "\n```mermaid\ngraph TD\n" .. ("A --> B\n"):rep(3) .. "```\n",
  ["a table in HTML"] = "\n<table>\n" .. ("<tr>\n<td>\ncell\n</td>\n</tr>\n"):rep(2) .. "</table>\n",
  ["a fence before a table"] = "```\ncode\n```\n|a|\n|-|\n|b|\n",
}

-- By the number of each line on screen, its row.
local function rows_of(editor)
  local rows = {}
  for row, text in ipairs(editor.screen:lines(editor.screen.height - 1)) do
    rows[tonumber(text:match("^line (%d+)%.")) or 0] = row
  end
  rows[0] = nil
  return rows
end

local function scroll_until(editor, goal, sign, step)
  for _ = 1, 80 do
    local before = editor:dump()
    local old_rows = rows_of(editor)
    step()
    local report = ("\n%s\nbecame\n%s"):format(before, editor:dump())
    assert(editor:dump() ~= before, "nothing has moved" .. report)
    for number, row in pairs(rows_of(reading.check(editor))) do
      assert(
        not old_rows[number] or (row - old_rows[number]) * sign > 0,
        "line " .. number .. " is left behind" .. report
      )
    end
    if editor:get("vim.fn.line('w0')") == goal or sign < 0 and editor:get("vim.fn.line('w0')") > goal then
      return
    end
  end
  error("the scroll does not get there")
end

for name, block in vim.spairs(BLOCKS) do
  for _, setup in ipairs({ "scrolloff=0", "scrolloff=4", "scrolloff=4 smoothscroll" }) do
    t.test(("each line of a scroll gets past %s, with %s"):format(name, setup), function()
      local text = table.concat({ numbered(1, 18), block, numbered(19, 44) }, "\n")
      local editor = t.start({ text = text, height = 20, options = { images = { mode = "none" } } })
      editor:cmd("set mousescroll=ver:1 " .. setup):cmd("MdRender inline"):keys("18Gzt", "gg")
      if name == "a diagram" then
        editor:keys("18Gzt"):lacks("graph"):keys("gg")
      end
      local past = editor:get("vim.fn.search('line 21', 'n')")
      for _, keys in ipairs({ { "<C-e>", "<C-y>" }, { "<ScrollWheelDown><2,2>", "<ScrollWheelUp><2,2>" } }) do
        scroll_until(editor, past, -1, function()
          editor:keys(keys[1])
        end)
        editor:keys("G")
        scroll_until(editor, 1, 1, function()
          editor:keys(keys[2])
        end)
        editor:keys("gg")
      end
    end)
  end
end

t.test("a block that a scroll has dragged the cursor into opens at the next key", function()
  local editor = t.start({ text = "top\n\n" .. FORMULA .. "\n\n" .. numbered(1, 30) }):cmd("MdRender inline")
  editor:keys("<C-e>", "<C-e>")
  t.eq({ editor.screen:lines(3), editor:line() }, { { " a", "───", " b" }, "$$" })
  editor:keys("k"):sees("\\frac{a}{b}")
end)

for _, scrolloff in ipairs({ 8, 999 }) do
  t.test(("no scroll sticks at a block that is taller than the window, with scrolloff=%d"):format(scrolloff), function()
    local tall = "\n<table>\n" .. (("<tr><td>cell</td></tr>"):rep(2) .. "\n"):rep(11) .. "</table>\n"
    local editor = t.start({ text = table.concat({ numbered(1, 18), tall, numbered(19, 44) }, "\n"), height = 20 })
    editor:cmd("set scrolloff=" .. scrolloff):cmd("MdRender inline")
    for _, key in ipairs({ "<C-y>", "<C-u>", "<ScrollWheelUp><2,2>" }) do
      scroll_until(editor:keys("G"), 1, 1, function()
        editor:keys(key)
      end)
    end
  end)
end

t.test("a scroll key that does not scroll leaves the cursor where it is", function()
  local editor = t.start({ text = numbered(1, 99) }):cmd("set mousescroll=ver:0"):cmd("MdRender inline"):keys("50Gzz")
  editor:lua([[vim.keymap.set("n", "Q", vim.fn.getcharstr)]])
  for _, keys in ipairs({ { "f", "<C-e>" }, { "<C-w>", "<C-b>" }, { "Q", "<C-d>" }, { "<ScrollWheelDown><2,2>" } }) do
    t.eq({ keys, editor:keys(unpack(keys)):line() }, { keys, "line 50." })
  end
end)
