local t = require("support")

local OPTIONS =
  "{ vim.wo.number, vim.wo.list, vim.wo.signcolumn, vim.wo.wrap, vim.wo.foldenable, vim.wo.winbar, vim.wo.fillchars }"

t.test("the cursor maps both ways, and an unmoved view comes back exactly", function()
  local editor = t.start({ text = t.paragraphs(100) }):go_to("50"):keys("zt")
  local view = editor:get("vim.fn.winsaveview()")
  t.eq(editor:cmd("MdRender toggle"):line(), "para 50")
  t.eq(editor:cmd("MdRender toggle"):get("vim.fn.winsaveview()"), view)
  t.eq(editor:cmd("MdRender toggle"):go_to("para 80"):cmd("MdRender toggle"):get("vim.fn.line('.')"), 159)
end)

t.test("window options come back, and never leak", function()
  local editor = t.start({ text = "a", files = { ["b.txt"] = "b" } })
    :cmd("set number list nowrap signcolumn=yes winbar=mine")
  local before = editor:get(OPTIONS)
  t.eq(editor:cmd("MdRender toggle"):get("vim.wo.number"), false)
  t.eq(editor:cmd("new"):get(OPTIONS), before)
  t.eq(editor:cmd("quit"):cmd("split b.txt"):get(OPTIONS), before)
  t.eq(editor:cmd("quit"):cmd("MdRender toggle"):get(OPTIONS), before)
  t.eq(editor:cmd("MdRender toggle"):cmd("enew"):get(OPTIONS), before)
end)

t.test("a hidden rendering catches up on entry", function()
  local editor =
    t.start({ text = "- a" }):cmd("MdRender toggle"):cmd("MdRender toggle"):keys("o- b<Esc>", "ggO- c<Esc>")
  t.screen(editor:cmd("MdRender toggle"), { "  • c", "  • a", "  • b" })
  t.eq(editor:get("#vim.api.nvim_list_bufs()"), 2)
end)

t.test(":w is a real write of the source", function()
  local editor = t.start({ text = "- a\n" }):keys("Ab<Esc>"):cmd("autocmd BufWritePre *.md s/ab/formatted/")
  editor:cmd("MdRender toggle"):keys(":silent w<CR>"):sees("• formatted")
  t.eq({ editor:file("doc.md"), editor:get("vim.bo[1].modified") }, { "- formatted\n", false })
end)

t.test("a failed write shows its error, and :w! forces it", function()
  local editor = t.start({ text = "a\n" }):keys("Ab<Esc>"):cmd("set readonly"):cmd("MdRender toggle"):cmd("w")
  t.has(editor:notes(), "E45")
  t.eq(editor:cmd("silent w!"):file("doc.md"), "ab\n")
end)

for _, view in ipairs({ "toggle", "float" }) do
  t.test("rendered text is never written from " .. view, function()
    local editor = t.start({ text = "- a\n- b\n", files = { ["other.md"] = "kept" } }):cmd("MdRender " .. view)
    for _, command in ipairs({ "w! doc.md", "w! other.md", "1w! other.md", "w >> other.md", "saveas! other.md", "w" }) do
      editor:cmd("silent! " .. command)
    end
    t.eq({ editor:file("doc.md"), editor:file("other.md") }, { "- a\n- b\n", "kept" })
    t.eq(editor:get("vim.fn.expand('%:t')"), "doc.md [render]")
  end)
end

t.test(":q does not lose the source's changes, and ZZ saves them", function()
  local editor = t.start({ text = "a\n" }):cmd("set nohidden bufhidden=delete"):keys("Ab<Esc>"):cmd("MdRender toggle")
  t.has(editor:keys(":q<CR><Esc>"):get("vim.fn.execute('messages')"), "No write since last change")
  t.eq(editor:buffer_lines(1), { "ab" })
  editor:lua("if not vim.b.md_render then vim.cmd('MdRender toggle') end")
  editor:quits("ZZ")
  t.eq(editor:file("doc.md"), "ab\n")
end)

t.test(":e! keeps the view and the source's changes", function()
  local editor = t.start({ text = "- a" }):keys("Ab<Esc>"):cmd("MdRender toggle"):cmd("e!")
  t.screen(editor, { "  • ab" })
  t.eq(
    editor:get("{ vim.bo.buftype, vim.bo.filetype, vim.bo.modifiable, vim.bo.buflisted }"),
    { "acwrite", "md-render", false, false }
  )
end)

t.test(":bd on the rendering returns to the source", function()
  local editor = t.start({ text = "- a" }):cmd("MdRender toggle"):cmd("bd")
  editor:sees("- a")
  t.eq(editor:get("#vim.api.nvim_list_bufs()"), 1)
  editor:cmd("MdRender toggle"):sees("• a")
end)

t.test("an unnamed source renders, and the name follows a rename", function()
  local editor = t.start():cmd("set filetype=markdown fileformat=unix"):keys("i- a<Esc>"):cmd("vert MdRender split")
  t.eq(editor:get("vim.fs.basename(vim.fn.bufname(2))"), "[No Name] [render]")
  editor:cmd("file new.md"):keys("<C-w>w", ":silent w<CR>")
  t.eq({ editor:get("vim.fn.expand('%:t')"), editor:file("new.md") }, { "new.md [render]", "- a\n" })
  t.eq(editor:get("#vim.api.nvim_list_bufs()"), 2)
end)

t.test("a session file brings the views back", function()
  local first = t.start({ text = "- a" }):cmd("vert MdRender split"):cmd("mksession")
  local editor = t.start({ dir = first.dir, args = {} }):cmd("silent source Session.vim")
  editor:sees("• a")
  editor:keys("Ab<Esc>"):sees("• ab")
end)

t.test("auto mode edits the source and renders again", function()
  local editor = t.start({ text = "- a\n- b" }):cmd("MdRender auto ON")
  t.eq(editor:get("vim.b[1].md_render_auto"), true)
  editor:keys("j", "A"):sees("- b")
  editor:keys("c<Esc>"):sees("• bc")
  editor:keys("2o", "- d<Esc>"):sees("• d")
  editor:cmd("MdRender auto")
  t.eq({ editor:buffer_lines(), editor:get("vim.b.md_render_auto") }, { { "- a", "- bc", "- d", "- d" } })
  t.eq(editor:cmd("MdRender toggle"):get("vim.fn.maparg('i')"), "")
end)

t.test("500 rounds of every view leave nothing behind", function()
  local editor = t.start({ text = "# a\n\n[b](#a)\n\n```lua\nx = 1\n```\n" })
  local function after(rounds)
    for _ = 1, rounds / 10 do
      editor:cmd(
        "for _ in range(10) | MdRender float | MdRender float | MdRender tab | MdRender tab | MdRender split | only | MdRender toggle | MdRender toggle | endfor"
      )
    end
    return editor:lua([[
      collectgarbage(); collectgarbage()
      local handles = 0
      vim.uv.walk(function() handles = handles + 1 end)
      local marks = vim.api.nvim_buf_get_extmarks(1, -1, 0, -1, {})
      return { { #vim.api.nvim_list_bufs(), #vim.api.nvim_get_autocmds({}), handles, #marks }, collectgarbage("count") }
    ]])
  end
  local early, late = after(50), after(500)
  t.eq(late[1], early[1])
  assert(late[2] - early[2] < 500, ("Lua's heap grew by %d KB"):format(late[2] - early[2]))
end)

t.test("a window with 'winfixbuf' is refused, and nothing is left behind", function()
  local editor = t.start({ text = "a" }):cmd("set winfixbuf"):cmd("MdRender toggle"):cmd("MdRender pager")
  t.has(editor:notes(), "'winfixbuf'")
  t.eq(editor:get("{ #vim.api.nvim_list_bufs(), vim.o.cmdheight }"), { 1, 1 })
end)

t.test("options apply to a cached buffer too", function()
  local editor = t.start({ text = "aaaa bbbb #1" }):cmd("MdRender toggle"):cmd("MdRender toggle")
  editor:lua("require('md-render').preview.toggle({ max_width = 12, repo_base_url = 'https://a.example' })")
  t.screen(editor, { "  aaaa bbbb", "  #1" })
  t.eq(editor:style_of("#1").underline, true)
end)

t.test("a cached buffer leaves options and global autocommands alone, and catches up with them", function()
  local state =
    "{ vim.o.mousemoveevent, #vim.tbl_filter(function(a) return not a.buflocal end, vim.api.nvim_get_autocmds({})) }"
  local editor = t.start({ text = "aaaa bbbb cccc" })
  local before = editor:get(state)
  t.eq(editor:cmd("MdRender toggle"):cmd("MdRender toggle"):get(state), before)
  editor:cmd("file new.md"):lua("require('md-render').setup({ width = 12 })")
  t.screen(editor:cmd("MdRender toggle"), { "  aaaa bbbb", "  cccc" })
  t.eq(editor:get("vim.fn.expand('%:t')"), "new.md [render]")
end)
