-- Documents that are large enough to show their first screen before they are whole.
local t = require("support")

local COUNT = 45000
local TEXT = "[late]\n\n" .. t.paragraphs(COUNT) .. "\n[late]: https://example.com\n"

-- The screens that the editor flushes from now on.
local function record(editor)
  local screens, redraw = {}, editor.screen.redraw
  editor.screen.redraw = function(screen, events)
    redraw(screen, events)
    screens[#screens + 1] = events[#events][1] == "flush" and table.concat(screen:lines(screen.height - 1), "\n") or nil
  end
  return screens
end

local function any_has(screens, text)
  return vim.iter(screens):any(function(screen)
    return screen:find(text, 1, true)
  end)
end

t.test("the first screen comes before the rest, and a later definition corrects it", function()
  local editor = t.start({ text = TEXT }):cmd("syntax off")
  local screens = record(editor)
  local count = editor:lua("vim.cmd('MdRender pager'); return vim.fn.line('$')")
  t.eq(count, 2 * COUNT + 1)
  assert(any_has(screens, "  [late]\n\n  para 1"), table.concat(screens, "\n--\n"))
  editor:lacks("[late]")
  t.eq(editor.screen:lines(3), { "  late", "", "  para 1" })
end)

t.test("keys that are typed meanwhile see the whole page", function()
  local editor = t.start({ text = TEXT }):cmd("syntax off")
  t.eq(editor:keys(":MdRender tab<CR>/para 44444<CR>"):line(), "para 44444")
end)

for _, view in ipairs({ "float", "tab", "toggle", "split", "auto" }) do
  t.test(view .. " opens at the cursor, and stays on that screen", function()
    local editor = t.start({ text = TEXT, height = 24 }):cmd("syntax off"):go_to("para 30000"):keys("w")
    local screens = record(editor)
    editor:cmd("MdRender " .. view)
    local first = vim.iter(screens):find(function(screen)
      return screen:find("para 29999\n[ │]*\n") or screen:find("para 29999 ")
    end)
    editor:keys(view == "split" and "<C-w>w" or "")
    t.eq(
      { editor:line(), editor:get("vim.fn.expand('<cword>')"), editor:get("vim.fn.line('$')") },
      { "para 30000", "30000", 2 * COUNT + 1 }
    )
    t.eq(first:match("para %d+"), editor:dump():match("para %d+"))
    t.eq(editor:notes(), "")
  end)
end

t.test("a resize ends as a fresh layout, on the same text", function()
  local editor = t.start({ text = ("one two three four five six seven eight nine\n\n"):rep(10000) })
    :cmd("syntax off | 9999")
  editor:cmd("MdRender toggle"):resize(30, 16):sees("  seven eight nine")
  t.eq(editor:get("vim.fn.line('$')"), 29999)
  t.eq(editor:cmd("MdRender toggle"):get("vim.fn.line('.')"), 9999)
end)

t.test("a preview is completed only if the user stays on it", function()
  local editor = t.start({ files = { ["a.md"] = TEXT, ["b.md"] = TEXT } })
  local counts = editor:lua([[
    local preview, counts = require("md-render._views.picker").previewer(), {}
    _G.bufs = {}
    for index, name in ipairs({ "a.md", "b.md" }) do
      bufs[index] = vim.api.nvim_create_buf(false, true)
      vim.api.nvim_win_set_buf(0, bufs[index])
      preview({ win = vim.fn.win_getid(), buf = bufs[index], path = name, line = 60001, namespace = "n", line_group = "Search" })
      counts[index] = vim.trim(vim.fn.getline("."))
    end
    return counts
  ]])
  t.eq(counts, { "para 30000", "para 30000" })
  editor:wait("the whole file", function()
    return editor:get("vim.fn.line('$')") == 2 * COUNT + 1
  end)
  t.eq(editor:line(), "para 30000")
  assert(editor:get("vim.api.nvim_buf_line_count(bufs[1])") < 1000)
end)

local function long_inline(top)
  local text = "x\n\n" .. top .. "\n\n" .. t.paragraphs(2000) .. "\n**last**\n\n[late]: https://example.com\n\nend\n"
  return t.start({ text = text }):cmd("MdRender inline")
end

t.test("the inline view of a long buffer knows a definition from its end", function()
  local editor = long_inline("a [late] link")
  editor:sees("late link")
  editor:lacks("[late]")
end)

t.test("the inline view of a long buffer reaches its end after an edit at the top", function()
  local editor = long_inline("**first**"):keys("o*new*<Esc>gg")
  t.eq(editor.screen:lines(4), { "x", "new", "", "first" })
  editor:keys("G"):sees("last")
  editor:lacks("**last**")
end)

t.test("the inline view of a long buffer follows an edit far below the screen", function()
  local editor = long_inline("**first**"):cmd("call append(3000, ['', '**far**', ''])"):keys("3003G")
  editor:sees("far")
  editor:lacks("**far**")
  t.eq(editor:keys("gg").screen:lines(3), { "x", "", "first" })
end)

t.test("the inline view draws its first screen before the rest, and a later definition corrects it", function()
  local editor = t.start({ text = "top\n\n**bold**\n\n" .. TEXT }):cmd("syntax off | lua vim.treesitter.stop()")
  local screens = record(editor)
  editor:cmd("MdRender inline"):lacks("[late]")
  assert(any_has(screens, "\nbold\n\n[late]"), table.concat(screens, "\n--\n"))
end)

t.test("the option starts the inline view of a large file", function()
  local options = { inline = { filetypes = { "markdown" } } }
  t.start({ text = "top\n\n" .. TEXT, options = options }):lacks("[late]")
end)

t.test("a paste past the limit is reported once in the inline view, which comes back after an undo", function()
  local editor = t.start({ text = "top\n\n**bold**\n" }):cmd("syntax off | lua vim.treesitter.stop()")
  editor:cmd("MdRender inline"):lacks("**"):cmd("call append('$', repeat([repeat('x', 1000)], 17000))")
  editor:keys("l", "l", "x"):sees("**bold**")
  t.eq(editor:notes(), "md-render: the document has more than 16 MB or 1000000 lines")
  editor:keys("uu", "gg"):lacks("**")
end)
