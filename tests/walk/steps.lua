-- What a user may do next. A step is keys, a gesture of the mouse, or a size for the screen. `needs` is a condition, in
-- Lua, for taking it. `previewed` is the change to each line that an unfinished command shows.
local M = {}

local OTHER_WINDOW =
  "#vim.tbl_filter(function(win) return vim.fn.win_gettype(win) == '' and not vim.wo[win].winfixbuf end, vim.api.nvim_list_wins()) > 1"

-- A click in a rendering may follow a link, so the mouse is used only where all the screen is source.
local IS_INLINE = "vim.b.md_render_inline and not vim.iter(vim.fn.tabpagebuflist()):any(function(buf) "
  .. "return vim.bo[buf].buftype ~= '' end)"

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
commands(2, { ":lua probe.diagnose()", ":lua probe.label()" })
commands(2, { "<C-e>", "<C-y>" })
commands(2, { "<ScrollWheelDown><20,8>", "<ScrollWheelUp><20,8>" }, { needs = IS_INLINE })
for _, pointed in ipairs({ { 12, 3 }, { 25, 6 }, { 30, 13 } }) do
  local function at(keys)
    return (keys:gsub(">", ("><%d,%d>"):format(unpack(pointed))))
  end
  local press = { at("<LeftMouse>"), at("<LeftRelease>") }
  table.insert(M, { gesture = { press[1], press[2], press[1], press[2] }, needs = IS_INLINE })
  table.insert(M, { gesture = { press[1], "<LeftDrag><18,9>", "<LeftRelease><18,9>" }, needs = IS_INLINE })
end
-- A preview scrolls to its first match and tells nobody, so that must be in view.
commands(2, { "preview" }, {
  keys = "gg:%s/^- /1. ",
  previewed = { "^%- ", "1. " },
  needs = IS_INLINE .. " and vim.fn.winheight(0) > 20 and vim.fn.winwidth(0) > 40",
})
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
