local t = require("support")

local RIGHT = 42

local function split(text)
  return t.start({ text = text, width = 81 }):cmd("set splitright"):cmd("vert MdRender split")
end

local function rendered(editor, expression)
  return editor:get(("vim.api.nvim_win_call(vim.fn.win_getid(2), function() return %s end)"):format(expression))
end

t.test("opens beside the source, which keeps the focus", function()
  local editor = split("- a")
  t.eq(
    { editor:get("vim.bo.filetype"), { editor:sees(" Markdown Preview") }, { editor:sees("• a") } },
    { "markdown", { 1, RIGHT }, { 2, RIGHT } }
  )
end)

t.test("every keystroke shows, styles included", function()
  local editor = split("*a*"):keys("A", " ", "b")
  editor:sees("a b", RIGHT)
  editor:keys("<Esc>", "0r`", "f*r`")
  t.eq(editor:style_of("a b", RIGHT).italic, nil)
end)

t.test("only the changed rows are replaced", function()
  local editor = split(t.paragraphs(50))
  editor:lua(
    "_G.seen = {}; vim.api.nvim_buf_attach(2, false, { on_lines = function(_, _, _, ...) table.insert(_G.seen, vim.list_slice({ ... }, 1, 3)) end })"
  )
  editor:go_to("para 20"):keys("A!")
  t.eq(editor:get("_G.seen"), { { 38, 39, 39 } })
end)

t.test("any sequence of editing commands gives the fresh rendering", function()
  local editor = split("# T\n\n[r] text\n\n- a\n- b\n\n```\ncode\n```\n\n[r]: u\n")
  local commands = {
    "dd",
    "yyp",
    "J",
    "u",
    "<C-r>",
    "O```<Esc>",
    "o<CR>new<Esc>",
    ":m 0<CR>",
    ":%s/e/\\r/e<CR>",
    ":%d<CR>u",
    "ggVGd",
    "uu",
    ">>",
    ":sort<CR>",
    ":g/a/d<CR>",
  }
  editor:cmd("set report=9999")
  math.randomseed(7)
  for _ = 1, 120 do
    editor:keys(
      math.random(12)
        .. "G"
        .. commands[math.random(#commands)]:gsub("^:", ":silent! ")
        .. (math.random(2) == 1 and "kdd" or ""),
      "<Esc>"
    )
    local fresh = editor:get(
      "require('md-render').preview.build_content(vim.fn.getline(1, '$'), { max_width = 40, indent = '' }).lines"
    )
    t.eq(vim.tbl_map(vim.trim, editor:buffer_lines(2)), #fresh == 0 and { "" } or vim.tbl_map(vim.trim, fresh))
  end
end)

t.test("the cursor follows to the line in paragraphs, tables and code", function()
  local editor = split(
    ("a line of the long paragraph\n"):rep(9) .. "target\n\n| a |\n|-|\n| 1 |\n| cell |\n\n```lua\nx\ncode\n```\n"
  )
  for _, word in ipairs({ "target", "cell", "code" }) do
    t.has(rendered(editor:go_to(word), "vim.fn.getline('.')"), word)
  end
  editor:keys("<C-w>w"):go_to("cell")
  t.eq(editor:get("vim.fn.line('.', vim.fn.win_getid(1))"), 15)
end)

t.test("the other side has the shadow cursor", function()
  local editor = split("one\n\ntwo\n"):keys("G")
  local shadow = editor:colour("CursorLine", "bg")
  t.eq({ editor:style_of("two", RIGHT).background, editor:style_of("two").background }, { shadow })
  editor:keys("<C-w>w", "gg")
  t.eq({ editor:style_of("one").background, editor:style_of("two", RIGHT).background }, { shadow })
  t.eq(editor:cmd("quit"):keys("G"):style_of("one").background, nil)
end)

t.test("scrolling follows without jitter or feedback", function()
  local editor = split(t.paragraphs(60):gsub("para %d*5\n", "## %0"))
  local top = 1
  for line = 2, 119 do
    t.eq(editor:keys("j"):get("vim.fn.line('.')"), line)
    local now = rendered(editor, "vim.fn.line('w0')")
    assert(now >= top, "scrolled back at line " .. line)
    top = now
  end
  editor:sees("para 60", RIGHT)
  editor:keys("gg", "40<C-e>")
  t.eq(rendered(editor, "vim.fn.getline('w0')"), "para 21")
  editor:keys("<C-w>w", "gg")
  t.eq(editor:get("vim.fn.line('w0', vim.fn.win_getid(1))"), 1)
end)

t.test("the wheel over the unfocused side scrolls both", function()
  local editor = split(t.paragraphs(60))
  editor:mouse("wheel", "down", "para 5", RIGHT):mouse("wheel", "down", "para 5", RIGHT)
  t.eq(editor:get("{ vim.fn.line('w0'), vim.fn.line('w0', vim.fn.win_getid(2)) }"), { 7, 7 })
end)

t.test("windows of different widths each get their own layout", function()
  local editor = split(("word "):rep(30)):keys("<C-w>w"):cmd("15vsplit")
  local widest = "vim.fn.max(vim.tbl_map(vim.fn.strwidth, vim.fn.getline(1, '$')))"
  t.eq({ editor:get(widest), rendered(editor, widest) }, { 14, 24 })
  editor:keys("<C-w>t", "Inew <Esc>")
  t.eq({ editor:buffer_lines(2)[1]:sub(1, 3), editor:buffer_lines(3)[1]:sub(1, 3) }, { "new", "new" })
end)

t.test("an open fold survives edits above it", function()
  local editor =
    split("top\n\n> [!tip]- T\n> inside"):keys("<C-w>w"):go_to("T ▸"):keys("za", "<C-w>w", "ggOnew<CR><Esc>")
  editor:sees("new", RIGHT)
  editor:sees("inside", RIGHT)
end)

t.test("follows :e! and a reload of the source", function()
  local editor = split("- saved"):keys("Ano<Esc>"):cmd("e!"):lacks("savedno")
  editor:keys("A again<Esc>"):sees("• saved again")
  t.Editor.write(editor.dir .. "/doc.md", "- from disk")
  editor:cmd("e!"):sees("• from disk")
end)

t.test("from a rendered window it opens the source", function()
  local editor = t.start({ text = "- a" }):cmd("MdRender toggle"):cmd("MdRender split")
  t.eq(editor:get("{ vim.bo.filetype, vim.fn.winnr('$') }"), { "markdown", 2 })
end)

t.test("closing the source's window keeps the view; deleting the source ends it", function()
  local editor = split("- a"):cmd("quit")
  editor:sees("• a")
  editor:cmd("MdRender split"):cmd("bwipeout"):lacks("• a")
  t.eq(editor:get("#vim.api.nvim_list_bufs()"), 1)
end)

t.test(":tab goes to the new tab page", function()
  local editor = t.start({ text = "- a" }):cmd("tab MdRender split")
  t.eq({ editor:get("vim.fn.tabpagenr()"), editor:line() }, { 2, "• a" })
end)
