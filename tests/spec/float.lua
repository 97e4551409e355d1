local t = require("support")

t.test("is centred around its text, with a title and a footer", function()
  local editor =
    t.start({ text = "# Hi\n\nSome *text*.\n", width = 50, height = 10 }):cmd("set fillchars=eob:\\ "):cmd("MdRender")
  t.screen(editor, {
    "# Hi",
    "    ╭─────────── Markdown Preview ───────────╮",
    "Some│  ■ Hi                                  │",
    "    │  ━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━  │",
    "    │                                        │",
    "    │  Some text.                            │",
    "    ╰─────────────── doc.md  1/3  ────────── ╯",
  })
  editor:keys("G"):sees("doc.md  3/3  ━━━━━━━━━━")
  t.eq(editor:style_of("text").italic, true)
  t.eq(
    editor:get("{ vim.bo.buftype, vim.bo.filetype, vim.bo.modifiable, vim.bo.buflisted, vim.b.md_render }"),
    { "nofile", "md-render", false, false, true }
  )
  t.eq(editor:get("vim.api.nvim_buf_get_name(0)"), t.shown_path(editor.dir .. "/doc.md [render]"))
end)

for _, view in ipairs({ "float", "tab" }) do
  t.test(view .. " opens at the cursor and hands it back", function()
    local editor = t.start({ text = t.paragraphs(100) }):go_to("para 50"):cmd("MdRender " .. view)
    t.eq(editor:line(), "para 50")
    editor:go_to("para 70"):keys("q")
    t.eq({ editor:line(), editor:get("vim.bo.filetype") }, { "para 70", "markdown" })
    t.eq(editor:get("{ #vim.api.nvim_list_bufs(), #vim.api.nvim_list_wins() }"), { 1, 1 })
  end)

  t.test(view .. " closes on a second call, leaving an unmoved cursor alone", function()
    local editor =
      t.start({ text = "one\ntwo three\n" }):go_to("three"):cmd("MdRender " .. view):cmd("MdRender " .. view)
    t.eq(editor:get("{ #vim.api.nvim_list_wins(), vim.api.nvim_win_get_cursor(0) }"), { 1, { 2, 4 } })
  end)

  t.test(view .. " follows edits of the source", function()
    local editor = t.start({ text = "old" }):cmd("MdRender " .. view)
    editor:lua("vim.api.nvim_buf_set_lines(1, 0, -1, false, { '- new', '- more' })")
    editor:sees("• more")
  end)

  t.test(view .. " re-flows on resize and keeps the reading position", function()
    local text = t.paragraphs(60):gsub("\n\n", (" filler"):rep(12) .. "\n\n")
    local editor = t.start({ text = text, width = 100 }):go_to("para 30"):cmd("MdRender " .. view)
    local rows = #editor:buffer_lines()
    editor:resize(40, 16):sees("para 30")
    t.has(editor:line(), "para 30")
    assert(#editor:buffer_lines() > rows)
    t.eq(editor:get("vim.fn.max(vim.tbl_map(vim.fn.strwidth, vim.fn.getline(1, '$'))) <= vim.fn.winwidth(0)"), true)
  end)
end

t.test("survives loss of focus", function()
  t.start({ text = "- a" }):cmd("MdRender"):keys("<C-w>p", "l"):sees("• a")
end)

t.test("the tab closes when it is left, and q returns to the tab it came from", function()
  local editor = t.start({ text = "a" }):cmd("tabnew | tabfirst"):cmd("MdRender tab"):keys("q")
  t.eq(editor:get("{ vim.fn.tabpagenr(), vim.fn.tabpagenr('$') }"), { 1, 2 })
  editor:cmd("MdRender tab"):keys("gt")
  t.eq(editor:get("{ vim.fn.tabpagenr(), vim.fn.tabpagenr('$') }"), { 2, 2 })
end)

t.test("the demo opens from any buffer", function()
  local editor = t.start({ width = 100, height = 40 }):cmd("MdRender demo")
  editor:sees(" Markdown Rendering Demo ")
  editor:sees("Markdown, set like a page.")
  editor:cmd("MdRender demo"):lacks("Markdown")
end)

t.test("max_width is not capped by the window", function()
  local editor = t.start({ text = ("word "):rep(30) })
  editor:lua("require('md-render').preview.show_tab({ max_width = 200 })")
  t.eq(#editor:buffer_lines(), 1)
end)

t.test("has a cursor line", function()
  local editor = t.start({ text = "- a\n- b" }):cmd("MdRender")
  t.eq(editor:style_of("• a").background, editor:colour("CursorLine", "bg"))
end)

for _, opener in ipairs({ "", "gO" }) do
  t.test("a file that is opened in a float moves to the window beneath " .. opener, function()
    local editor = t.start({ text = "# a", files = { ["b.txt"] = "one\ntwo" } }):cmd("set number"):cmd("MdRender")
    editor:keys(opener, ":edit +2 b.txt<CR>")
    t.eq(
      { editor:line(), editor:get("{ vim.fn.win_gettype(), vim.wo.number, vim.wo.winhighlight, vim.fn.bufname('#') }") },
      { "two", { "", true, "", "doc.md" } }
    )
    t.eq(editor:get("#vim.api.nvim_list_wins()"), opener == "" and 1 or 2)
  end)
end

t.test("the tab closes though a float is open in it", function()
  local editor = t.start({ text = "a" }):cmd("MdRender tab"):cmd("MdRender float"):cmd("MdRender tab")
  t.eq(editor:get("{ #vim.api.nvim_list_wins(), #vim.api.nvim_list_bufs() }"), { 1, 1 })
end)

t.test("a tab view that is the last window closes from its outline", function()
  local editor = t.start({ text = "# Title" }):keys(":MdRender tab<CR>", "gO", ":tabonly<CR>", ":MdRender tab<CR>")
  editor:lacks("Outline"):sees("# Title")
end)

t.test("opens from a source whose last lines are folded", function()
  local editor = t.start({ text = t.paragraphs(30) }):keys("zfj", "Gkzfj", "gg", ":MdRender<CR>")
  t.eq({ editor:notes(), editor:get("vim.fn.line('$')"), editor:line() }, { "", 59, "para 1" })
end)
