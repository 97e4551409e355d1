-- What a user may do next. A step is keys, or a size for the screen. `needs` is a condition, in Lua, for taking it.
local M = {}

local OTHER_WINDOW =
  "#vim.tbl_filter(function(win) return vim.fn.win_gettype(win) == '' and not vim.wo[win].winfixbuf end, vim.api.nvim_list_wins()) > 1"

local WIDE = "vim.fn.winwidth(0) > 36"
-- Neovim 0.11.4 crashes, with no plugin, on closing the last window of another tab page that has a float.
local NO_DISTANT_FLOAT = "vim.fn.tabpagenr('$') == 1 or not vim.iter(vim.api.nvim_list_wins()):any(function(win) "
  .. "return vim.fn.win_gettype(win) == 'popup' end)"

local function commands(weight, list, fields)
  for _, command in ipairs(list) do
    local keys = command:find("^:") and command .. "<CR>" or command
    for _ = 1, weight do
      table.insert(M, vim.tbl_extend("force", { keys = keys }, fields or {}))
    end
  end
end

commands(4, { ":MdRender toggle", ":MdRender inline" })
commands(2, { ":MdRender", ":MdRender tab", ":MdRender auto", "<C-w>w" })
commands(1, { ":tab MdRender split", ":MdRender pager", ":MdRender demo" })
commands(1, { "gO", "g?" }, { needs = "vim.b.md_render" })
commands(3, { ":vert MdRender split", ":vsplit" }, { needs = WIDE })
commands(2, { ":MdRender split", ":split" }, { needs = "vim.fn.winheight(0) > 9" })
commands(1, { ":tab split", "gt", ":only", ":tabonly", ":close", "<C-w>x", "<C-w>5<", "<C-w>=", "<Esc>" })
commands(1, { ":bdelete" }, { needs = NO_DISTANT_FLOAT })
commands(2, { ":quit", ":xit" }, { needs = OTHER_WINDOW })
commands(1, { ":edit a.md", ":edit b.md", ":edit d.md", ":edit notes.txt", ":edit", ":bnext", "[b", "<C-^>", ":next" })
commands(1, { "j", "5j", "3k", "gg", "G", "9G", "19G", "<C-d>", "<C-u>", "3<C-e>", "zz", "zt", "$", "4zl", "Vj<Esc>" })
commands(1, { "<C-f>", "<C-b>", ":MdRender inline all", ":lua probe.hover()" })
commands(1, { ":MdRender outline" }, { needs = WIDE })
commands(2, { ":lua probe.diagnose()" })
commands(2, { "za", "<Tab><CR>" })
commands(1, { "zR", "<BS>", ":checktime" })
commands(2, { "zfj" }, { needs = "not vim.b.md_render" })
commands(1, { "q:" }, { needs = "vim.fn.maparg('q') == ''" })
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
