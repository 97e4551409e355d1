-- Views that the user's configuration starts.
local t = require("support")

local FILES = { ["a.md"] = "- alpha x\n", ["b.md"] = "- beta x\n", ["c.md"] = "- gamma x\n" }
local AUTO = "autocmd FileType markdown silent! MdRender auto on"
local LATER = "autocmd FileType markdown setlocal textwidth=33 | nnoremap <buffer> M m"
local SOURCE =
  "{ vim.wo.number, vim.wo.spell, vim.wo.wrap, vim.wo.winbar, vim.bo.textwidth, vim.fn.maparg('M'), vim.b.ts_highlight or vim.bo.syntax == 'markdown' }"
local AS_CONFIGURED = { true, true, false, "", 33, "m", true }

local function start(line, ...)
  return t.start({ files = FILES, config = { "set number spell nowrap", line, LATER }, args = { ... }, width = 80 })
end

t.test("auto mode leaves the source its options, syntax and later autocommands", function()
  local editor = start(AUTO, "a.md")
  t.screen(editor, { "  • alpha x" })
  t.eq(editor:get("{ vim.bo.textwidth, vim.fn.maparg('M'), vim.wo.number }"), { 0, "", false })
  t.eq(editor:keys("i"):get(SOURCE), AS_CONFIGURED)
end)

for _, event in ipairs({ "FileType markdown", "BufWinEnter *.md", "BufReadPost *.md", "BufEnter *.md" }) do
  t.test("toggle from " .. event .. " leaks nothing, and can be toggled back", function()
    local editor = start("autocmd " .. event .. " MdRender toggle", "a.md")
    t.screen(editor, { "  • alpha x" })
    t.eq(editor:cmd("MdRender toggle"):get(SOURCE), AS_CONFIGURED)
    t.eq(editor:cmd("edit b.md"):line(), "• beta x")
  end)

  t.test("split from " .. event .. " opens once, and leaves the cursor in the source", function()
    local editor = start("autocmd " .. event .. " vertical MdRender split", "a.md")
    editor:sees("• alpha")
    t.eq(editor:get(SOURCE), AS_CONFIGURED)
    t.eq(editor:cmd("edit"):get("vim.fn.winnr('$')"), 2)
  end)
end

for _, view in ipairs({ "float", "tab", "pager" }) do
  t.test(view .. " from FileType leaves the source its options", function()
    local editor = start("autocmd FileType markdown MdRender " .. view, "a.md")
    t.eq(editor:line(), "• alpha x")
    t.eq(editor:cmd("MdRender toggle"):get(SOURCE), AS_CONFIGURED)
    t.eq(editor:notes(), "")
  end)
end

t.test("from an autocommand that loads nothing, a view opens at once", function()
  local editor = start("autocmd User Go MdRender toggle | let g:seen = [getline(1), &number]", "a.md")
  t.eq(editor:cmd("doautocmd User Go"):get("vim.g.seen"), { "  • alpha x", 0 })
end)

t.test("each window of -O and each tab page of -p renders its own file", function()
  local editor = start(AUTO, "-O", "a.md", "b.md")
  t.eq({ { editor:sees("• alpha") }, { editor:sees("• beta") } }, { { 1, 3 }, { 1, 44 } })
  editor = start(AUTO, "-p", "a.md", "b.md")
  t.eq({ editor:line(), editor:keys("gt"):line() }, { "• alpha x", "• beta x" })
end)

t.test("a diff compares the sources", function()
  local editor = start(AUTO, "-d", "a.md", "b.md")
  t.eq({ editor:line(), editor:keys("<C-w>w"):line() }, { "- alpha x", "- beta x" })
  editor = start(AUTO, "a.md"):keys(":vertical diffsplit b.md<CR>")
  t.eq({ editor:line(), editor:keys("<C-w>w"):line(), editor:get("vim.wo.diff") }, { "- beta x", "- alpha x", true })
  editor:keys(":diffoff<CR>"):sees("• alpha")
end)

for _, command in ipairs({ "argdo", "bufdo" }) do
  t.test(command .. " edits every file, even if it waits on the way", function()
    local editor = start(AUTO, "a.md", "b.md", "c.md")
    editor:keys((":silent %s sleep 1m | %%s/x/y/ | update<CR>"):format(command)):sees("• gamma y")
    t.eq({ editor:file("a.md"), editor:file("b.md") }, { "- alpha y\n", "- beta y\n" })
  end)
end

t.test("the pager goes on paging in spite of auto mode", function()
  local editor = start(AUTO, "+MdRender pager", "a.md", "b.md"):keys("]f")
  t.eq({ editor:line(), editor:get("vim.o.cmdheight") }, { "• beta x", 0 })
  editor:quits("q")
end)

t.test("an LSP hover is left to its owner", function()
  local editor = start(AUTO, "a.md")
  editor:lua("_G.hover = { vim.lsp.util.open_floating_preview({ '- docs' }, 'markdown', {}) }")
  t.eq(editor:get("vim.api.nvim_win_get_buf(hover[2]) == hover[1]"), true)
  editor:sees("- docs")
end)

t.test("auto mode renders again after <C-c>, a quick command and a return", function()
  local editor = start(AUTO, "a.md")
  editor:keys("A", "1", "<C-c>"):sees("• alpha x1")
  editor:keys("A", "2<Esc>:")
  vim.wait(120)
  editor:keys("silent write<CR>"):sees("• alpha x12")
  editor:keys(":edit b.md<CR>"):sees("• beta")
  editor:keys(":buffer 1<CR>"):sees("• alpha x12")
  t.eq(editor:keys(":MdRender toggle<CR>", "l"):line(), "- alpha x12")
end)

t.test("auto mode beside a split keeps one source and one rendering", function()
  for _, commands in ipairs({ "vert MdRender split | MdRender auto on", "MdRender auto on | vert MdRender split" }) do
    local editor = start("", "a.md"):cmd(commands):keys("A", "1<Esc>")
    vim.wait(120)
    editor:keys("<C-w>w", "A", "2<Esc>")
    vim.wait(120)
    editor:sees("• alpha x12")
    t.eq({ editor:line(), editor:get("vim.fn.winnr('$')") }, { "- alpha x12", 2 })
  end
end)

t.test(":bnext and its mappings go on from the source", function()
  local editor = start(AUTO, "a.md", "b.md", "c.md"):cmd("nnoremap L <Cmd>bnext<CR>"):cmd("nnoremap H :bp<CR>")
  for _, step in ipairs({
    { ":bn<CR>", "beta" },
    { "]b", "gamma" },
    { "L", "alpha" },
    { "H", "gamma" },
    { "2[b", "alpha" },
    { ":2bnext<CR>", "gamma" },
    { ":b 1<CR>", "alpha" },
    { ":bd<CR>", "gamma" },
  }) do
    t.eq({ step[1], editor:keys(step[1]):line() }, { step[1], ("• %s x"):format(step[2]) })
  end
  t.eq(editor:get("#vim.fn.getbufinfo({ buflisted = 1 })"), 2)
end)

t.test("a rendering never becomes listed", function()
  local editor = start(AUTO, "a.md"):keys(":edit b.md<CR>")
  for _, keys in ipairs({ "<C-^>", ":edit #<CR>", ":edit<CR>", ":set buflisted<CR>" }) do
    t.eq(editor:keys(keys):get("{ vim.b.md_render, #vim.fn.getbufinfo({ buflisted = 1 }) }"), { true, 2 })
  end
end)

for name, config in vim.spairs({ ["by hand"] = "", ["by autocommand"] = AUTO }) do
  t.test("a session keeps auto mode that was started " .. name, function()
    local odd = t.is_windows and "it's b & c.md" or [[it's "b" | c.md]]
    local first =
      t.start({ files = { ["a.md"] = "- alpha", [odd] = "- beta" }, config = { config }, args = { "a.md", odd } })
    first:cmd("MdRender auto on"):cmd("next"):cmd("MdRender auto on"):cmd("mksession")
    local editor = t.start({ dir = first.dir, config = { config }, args = { "-S" } })
    editor:sees("• beta")
    editor:keys("A", "1<Esc>"):sees("• beta1")
    editor:keys(":bn<CR>"):sees("• alpha")
    t.eq({ editor:notes(), editor:get("#vim.fn.getbufinfo({ buflisted = 1 })") }, { "", 2 })
  end)
end

t.test("a session can be read after :%bwipeout", function()
  local editor = t.start({ text = "x\n- a", options = { inline = { filetypes = { "markdown" } } } })
  editor:cmd("vert MdRender split"):cmd("mksession"):keys(":silent %bwipeout | source Session.vim<CR>")
  editor:sees("• a")
  editor:sees("• a", 32)
  t.eq(editor:notes(), "")
end)

t.test("a view is up before the editor's own highlighter could choke on the source", function()
  for _, opts in ipairs({ { config = { AUTO } }, { args = { "+MdRender pager", "doc.md" } } }) do
    opts.text = (">"):rep(600) .. " deep"
    t.start(opts):sees("│ deep")
  end
end)
