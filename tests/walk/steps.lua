-- What a user may do next. A step is keys, or a size for the screen.
local M = {}

local function commands(weight, list, fields)
  for _, command in ipairs(list) do
    local keys = command:find("^:") and command .. "<CR>" or command
    for _ = 1, weight do
      table.insert(M, vim.tbl_extend("force", { keys = keys }, fields or {}))
    end
  end
end

commands(4, { ":MdRender toggle", ":MdRender inline", ":vert MdRender split" })
commands(2, { ":MdRender", ":MdRender tab", ":MdRender auto", ":MdRender split" })
commands(1, { ":tab MdRender split", ":MdRender pager", ":MdRender demo", "gO", "g?" })
commands(2, { "<C-w>w", ":vsplit", ":split" })
commands(1, { ":tab split", "gt", ":only", ":tabonly", ":close", "<C-w>x", "<C-w>5<", "<C-w>=", "<Esc>" })
commands(2, { ":quit", ":xit" }, { closes = true })
commands(1, { ":edit a.md", ":edit b.md", ":edit notes.txt", ":edit", ":bnext", "[b", "<C-^>", ":bdelete", ":next" })
commands(1, { "j", "5j", "3k", "gg", "G", "9G", "19G", "<C-d>", "<C-u>", "3<C-e>", "zz", "zt", "$", "4zl", "Vj<Esc>" })
commands(2, { "za", "<Tab><CR>" })
commands(1, { "zfj", "zR", "<BS>", "q:<C-c><C-c>", ":checktime" })
commands(2, { ":write", ":update" })
commands(1, { ":diffthis", ":diffoff!", ":vert diffsplit b.md" }, { diffs = true })
commands(1, { ":colorscheme habamax", ":colorscheme morning", ":colorscheme default" })
commands(2, { "A word<Esc>", "o- new *item*<Esc>", "I# <C-c>" }, { edits = true, waits = true })
commands(1, { "O```<Esc>:<Esc>", "o|5|6|<Esc>" }, { edits = true, waits = true })
commands(1, { "dd", "x", "u", "u", "<C-r>", "J", "yyp", ":MdRender style bold" }, { edits = true })

for _, size in ipairs({ { 60, 20 }, { 100, 30 }, { 140, 24 } }) do
  table.insert(M, { size = size })
end

return M
