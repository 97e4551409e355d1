local t = require("support")

local TEXT = "# One\n\n"
  .. t.paragraphs(10)
  .. "\n## Two *b*\n\n```\n# code\n```\n\n"
  .. t.paragraphs(10)
  .. "\n# Three\n"

local function state(editor)
  editor:keys("")
  return editor:lua([[
    for _, win in ipairs(vim.api.nvim_tabpage_list_wins(0)) do
      local buf = vim.api.nvim_win_get_buf(win)
      if vim.bo[buf].filetype == "md-render-outline" then
        return { table.concat(vim.api.nvim_buf_get_lines(buf, 0, -1, false), "|"), vim.fn.line(".", win) }
      end
    end
    return "closed"
  ]])
end

for _, view in ipairs({ "source", "inline", "toggle", "split", "float", "tab", "pager" }) do
  t.test("follows the cursor and jumps, beside: " .. view, function()
    local editor = t.start({ text = TEXT, width = 100 })
    editor:keys(view == "source" and "" or (":MdRender %s<CR>"):format(view), ":MdRender outline<CR>")
    local origin = editor:get("vim.api.nvim_get_current_win()")
    t.eq(state(editor), { "One|  Two b|Three", 1 })
    t.eq(editor.screen:lines()[view == "tab" and 4 or 3]:sub(1, 32), "Three" .. (" "):rep(27))
    t.eq(state(editor:keys("G")), { "One|  Two b|Three", 3 })
    editor:keys("1<C-w>w", "k", "<CR>")
    t.has(editor:line(), "Two ")
    t.eq({ editor:get("vim.api.nvim_get_current_win()"), state(editor)[2] }, { origin, 2 })
    t.eq(state(editor:keys(":MdRender outline<CR>")), "closed")
    t.eq(editor:notes(), "")
  end)
end

t.test("follows edits and other files, and stays beside a window without Markdown", function()
  local editor = t.start({ text = TEXT, files = { ["b.md"] = "text", ["c.txt"] = "# c" } }):cmd("MdRender outline")
  t.eq(state(editor:keys("A more")), { "One more|  Two b|Three", 1 })
  editor:sees("One more ")
  t.eq(editor:style_of("Two b").foreground, editor:colour("MdRenderH2", "fg"))
  t.eq(state(editor:keys("<Esc>:split c.txt<CR>"))[1], "One more|  Two b|Three")
  t.eq(state(editor:keys(":edit b.md<CR>"))[1], "No headings")
end)

t.test("does not keep Neovim open, and leaves nothing behind", function()
  local editor = t.start({ text = TEXT })
  local COUNTS = "{ #vim.api.nvim_list_bufs(), #vim.api.nvim_get_autocmds({ event = { 'SafeState', 'QuitPre' } }) }"
  local before = editor:get(COUNTS)
  t.eq(editor:keys(":MdRender outline<CR>", "<C-w>w", "q"):get(COUNTS), before)
  editor:cmd("MdRender outline"):quits(":quit<CR>")
end)

t.test("a file that takes over its window has the user's options", function()
  local editor =
    t.start({ text = TEXT, files = { ["b.md"] = "b" }, args = { "doc.md", "b.md" }, config = { "set number" } })
  editor:keys(":MdRender outline<CR>", ":bdelete<CR>"):sees("1 b")
  t.eq(editor:get("vim.wo.winfixbuf"), false)
end)

t.test("folds by level, and leaves out the headings of quotes", function()
  local editor = t.start({ text = "# A\n## B\n#### C\n> # Quoted\n\n## D\n# E\n> [!note]\n> # Noted", width = 90 })
  local function listed()
    return table.concat(
      vim.tbl_map(function(row)
        return vim.trim(editor.screen:text(row, 1, 20))
      end, { 1, 2, 3, 4, 5, 6 }),
      "|"
    )
  end
  editor:keys(":MdRender outline<CR>", "<C-w>w")
  for _, step in ipairs({
    { "", "A|B|C|D|E|" },
    { "zm", "A|B …|D|E||" },
    { "zM", "A …|E||||" },
    { "zR", "A|B|C|D|E|" },
    { "3Gza", "A|B …|D|E||" },
  }) do
    editor:keys(step[1])
    t.eq({ step[1], listed() }, step)
  end
end)

for _, setting in ipairs({ "equalalways", "noequalalways" }) do
  t.test("takes its columns evenly and gives them back, with " .. setting, function()
    local editor = t.start({ text = TEXT, width = 121 }):cmd("vsplit | vertical resize 40 | set " .. setting)
    local WIDTHS = "vim.tbl_map(vim.api.nvim_win_get_width, vim.api.nvim_tabpage_list_wins(0))"
    t.eq(editor:keys(":MdRender outline width=29<CR>"):get(WIDTHS), { 29, 30, 60 })
    t.eq(editor:keys(":MdRender outline<CR>"):get(WIDTHS), { 40, 80 })
  end)
end

t.test("stays when a quit is refused", function()
  local editor = t.start({ text = TEXT, width = 100 }):cmd("MdRender outline width=20"):keys("A!<Esc>")
  editor:keys(":silent! quit<CR>"):sees("Three")
  t.eq(
    { state(editor), editor:get("vim.fn.winwidth(1)"), editor:line() },
    { { "One!|  Two b|Three", 1 }, 20, "# One!" }
  )
  editor:quits(":quit!<CR>")
end)

for moved, keys in vim.spairs({ document = { "<C-w>T" }, outline = { "<C-w>w", "<C-w>T", "gT" } }) do
  t.test(("goes on following when <C-w>T has moved the %s"):format(moved), function()
    local editor = t.start({ text = TEXT }):cmd("MdRender outline"):keys(unpack(keys)):keys("G", "A!<Esc>")
    t.eq(state(editor:keys(moved == "outline" and "gt" or "")), { "One|  Two b|Three!", 3 })
    t.eq(editor:get("vim.fn.tabpagenr('$')"), moved == "outline" and 2 or 1)
  end)
end

t.test("closes when it is left alone, also beside a notification", function()
  local editor = t.start({ text = TEXT }):cmd("tab split"):cmd("MdRender outline")
  editor:lua([[vim.api.nvim_open_win(vim.api.nvim_create_buf(false, true), false,
    { relative = "editor", row = 0, col = 40, width = 9, height = 1, focusable = false })]])
  t.eq({ state(editor:keys(":close<CR>")), editor:get("vim.fn.tabpagenr('$')"), editor:notes() }, { "closed", 1, "" })
end)

t.test("says once that a file is too large, and lists it when it has shrunk", function()
  local editor = t.start({ text = TEXT, files = { ["big.md"] = "# Big\n" .. (("x"):rep(1023) .. "\n"):rep(17000) } })
  editor:cmd("syntax off | filetype plugin off | MdRender outline"):keys(":edit big.md<CR>", "j", "x", "j")
  t.eq({ state(editor)[1], #editor:get("notes") }, { "No headings", 1 })
  t.eq(state(editor:keys(":silent 2,$delete _<CR>"))[1], "Big")
end)
