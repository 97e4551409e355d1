-- Searching for text that a page hides or parts.
local t = require("support")

local FILL = ("word "):rep(12)

local function view(text, opts)
  return t.start(vim.tbl_extend("keep", opts or {}, { text = "top\n\n" .. text, width = 40, height = 24 }))
    :cmd("MdRender tab")
end

-- The text from the cursor on.
local function at_cursor(editor)
  return editor:get("vim.api.nvim_get_current_line():sub(vim.fn.col('.'))")
end

local function assert_at(editor, text)
  t.eq({ at_cursor(editor):sub(1, #text), editor:get("vim.v.errmsg") }, { text, "" })
end

for name, text in
  vim.spairs({
    ["a closed <details>"] = "<details><summary>s</summary>\n\na needle\n\n</details>",
    ["a closed callout in another"] = "> [!tip]- a\n> > [!note]- b\n> > a needle",
    ["a cut line of code"] = "```\n" .. FILL .. "needle\n```",
    ["cut code in a closed callout"] = "> [!tip]- a\n> ```\n> " .. FILL .. "needle\n> ```",
    ["a cut table cell"] = "| a | b |\n|-|-|\n| c | " .. FILL .. "needle |",
    ["a footnote's closed callout"] = "a[^1]\n\n[^1]: > [!tip]- b\n    > needle",
  })
do
  for _, keys in ipairs({ "/needle<CR>", "?needle<CR>" }) do
    t.test(keys:sub(1, 1) .. " opens " .. name, function()
      local editor = view(text .. "\n\nend", { options = { table_overflow = "truncate" } }):lacks("needle")
      local function line_without_fold_sign()
        return (editor:line():gsub("▸", ""):gsub("▾", ""))
      end
      editor:keys(keys:find("^/") and "gg" or "G")
      local origin = line_without_fold_sign()
      assert_at(editor:keys(keys), "needle")
      t.eq(
        editor:get("{ vim.fn.histget('/'), vim.fn.getreg('/'), vim.fn.histnr('/') <= 2 }"),
        { "needle", "needle", true }
      )
      assert_at(editor:keys("<C-o>"), "")
      t.eq(line_without_fold_sign(), origin)
    end)
  end
end

t.test("finds a cut property, and text in a folded section", function()
  local editor = t.start({ text = "---\na: " .. FILL .. "needle\n---\n### A\n\nthread", width = 40 })
    :cmd("MdRender tab")
  assert_at(editor:keys("/needle<CR>"), "needle")
  editor:go_to("◇ A"):keys("za"):lacks("thread")
  assert_at(editor:keys("gg", "/thread<CR>"), "thread")
end)

for name, case in
  vim.spairs({
    ["two words"] = { ("word "):rep(6) .. "first **second**", "first second", "first" },
    ["two lines of a quote"] = { "> " .. ("word "):rep(6) .. "first\n> second", "first second", "first" },
    ["a cell"] = { "| a | b |\n|-|-|\n| " .. ("word "):rep(5) .. "first second | c |", "first second", "first" },
    ["Japanese"] = { ("あ"):rep(15) .. "日本語の文章です", "あ日本語の文章", "あ" },
    ["a word of code"] = { "```\n" .. ("x"):rep(33) .. "needle\n```", "needle", "ne" },
    ["an embedded note"] = { "![[note]]", "first second", "first" },
  })
do
  t.test("finds " .. name .. " that a wrap has parted", function()
    local editor = view(case[1], { files = { ["note.md"] = ("word "):rep(6) .. "first second" } })
    assert_at(editor:keys("/" .. case[2] .. "<CR>"), case[3])
    t.eq(editor:get("vim.fn.search(..., 'nw')", case[2]), 0)
    t.eq(editor:get("{ vim.fn.histget('/'), vim.fn.getreg('/') }"), { case[2], case[2] })
    local at = editor:get("vim.fn.screenpos(0, vim.fn.line('.'), vim.fn.col('.'))")
    t.eq(editor.screen:attributes_at(at.row, at.col).background, editor:colour("CurSearch", "bg"))
    assert_at(editor:keys("gg", "n"), case[3])
    assert_at(editor:keys("G$", "N"), case[3])
  end)
end

local MIXED = "pin 1\n\n> [!tip]- a\n> pin 2\n\n" .. ("word "):rep(7) .. "pin 3\n\npin 4\n\n> [!tip]- b\n> Pin 5"

t.test("n and N go through every kind of match in order, with counts and around the end", function()
  local editor = view(MIXED):cmd("set shortmess+=s"):keys("/pin \\d<CR>")
  local function number()
    return editor:get("table.concat(vim.fn.getline('.', vim.fn.line('.') + 1)):sub(vim.fn.col('.')):match('%d')")
  end
  local seen = { number() }
  for _, keys in ipairs({ "n", "n", "n", "n", "N", "2N", "2n" }) do
    table.insert(seen, editor:keys(keys) and number())
  end
  t.eq(table.concat(seen), "12341424")
  editor:lacks("Pin 5"):cmd("set ignorecase smartcase")
  assert_at(editor:keys("n"), "Pin 5")
  assert_at(view(MIXED):keys("2/pin<CR>"), "pin 2")
end)

t.test("a far match opens in both directions, also for a pattern with anchors", function()
  local far = ("line\n\n"):rep(600)
  for _, keys in ipairs({ "/^pin$<CR>", "?^pin$<CR>" }) do
    local editor = view(far .. "> [!tip]- a\n> > [!tip]- b\n> > a pin\n> >\n> > pin\n\n" .. far)
    t.eq(editor:keys(keys):lacks("▸"):line():match("a? ?pin"), " pin")
  end
end)

t.test("* and # open what hides the next use of the word", function()
  assert_at(view(MIXED):go_to("pin 1"):keys("l", "*"), "pin 2")
  assert_at(view(MIXED):go_to("pin 1"):keys("g*"), "pin 2")
  assert_at(view("> [!tip]- a\n> pin 1\n\npin 2"):go_to("pin 2"):keys("#"), "pin 1")
end)

t.test("the user's mappings, offsets and Visual mode work as they do elsewhere", function()
  local editor = view(MIXED):cmd("nnoremap n n<Cmd>let g:ran = 1<CR>"):keys("/pin<CR>", "n")
  assert_at(editor, "pin 2")
  t.eq(editor:get("vim.g.ran"), 1)
  assert_at(view(MIXED):keys("/pin 2/e<CR>"), "2")
  t.has(view(MIXED):keys("v", "/pin 2/e<CR>", "y"):get("vim.fn.getreg()"), "pin 2")
end)

t.test(
  "nothing opens for a match that is not the next, for another use of n, or for a search that is given up",
  function()
    local editor = view(MIXED):keys("/pin<CR>", "0", "fn", "mn", "/pin 2<Esc>"):lacks("pin 2")
    editor:cmd("set nowrapscan"):keys("G", ":silent! normal n<CR>"):lacks("pin 2")
  end
)

t.test("text that is nowhere, an address and a wrong pattern get Neovim's own messages", function()
  for keys, message in pairs({ ["/absent"] = "E486", ["/secret"] = "E486", ["/\\("] = "E54" }) do
    local editor = view("[a](secret)", { width = 100 })
    editor.rpc:request("nvim_input", keys .. "\r")
    editor:sees(message)
  end
end)

for _, command in ipairs({ "float", "toggle", "pager" }) do
  t.test("works in the " .. command, function()
    assert_at(t.start({ text = MIXED }):cmd("MdRender " .. command):keys("/pin 2<CR>"), "pin 2")
  end)
end
