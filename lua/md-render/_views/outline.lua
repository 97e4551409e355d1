---`:MdRender outline`: a window that lists the headings of the view or source that the user is in.
local Session = require("md-render._session")
local Source = require("md-render._document.source")
local current = require("md-render._session.current")
local idle = require("md-render._ui.idle")
local notify = require("md-render._notify")
local window = require("md-render._ui.window")

local M = {}

local MOST_WIDTH = 32
local LOOK = { cursorline = true, wrap = false, winfixwidth = true, winfixbuf = true, statusline = " Outline" }
local FOLDS = {
  foldenable = true,
  foldmethod = "expr",
  foldexpr = "get(b:_md_render_folds, v:lnum - 1, 0)",
  foldtext = "getline(v:foldstart) .. ' …'",
  foldminlines = 1,
  fillchars = "eob: ,fold: ",
}
local namespace = vim.api.nvim_create_namespace("md_render_outline")

---@class md_render.Outline
---@field buf integer
---@field win integer
---@field width integer As it was opened.
---@field target integer The window that it follows.
---@field source? md_render.Source Its own, for a target that shows no view.
---@field target_buf? integer What the target showed when it was last read.
---@field too_large? integer A buffer that has been refused with a message already.
---@field headings md_render.Heading[]
---@field depth integer Of its deepest fold.
---@field listed? string Names the text that `headings` is from.
local Outline = {}
Outline.__index = Outline

---By buffer.
---@type table<integer, md_render.Outline?>
local outlines = {}

---@return md_render.Outline?
local function outline_of_this_tab()
  for _, win in ipairs(vim.api.nvim_tabpage_list_wins(0)) do
    local outline = outlines[vim.api.nvim_win_get_buf(win)]
    if outline then
      return outline
    end
  end
end

---The windows beside the outline. A float, such as a notification, keeps no tab page open.
---@param outline md_render.Outline
---@return integer[]
local function neighbours(outline)
  return vim.tbl_filter(function(win)
    return win ~= outline.win and not window.is_floating(win)
  end, vim.api.nvim_tabpage_list_wins(vim.api.nvim_win_get_tabpage(outline.win)))
end

---@param win integer
---@return md_render.Session?
local function session_in(win)
  local session = Session.all[vim.api.nvim_win_get_buf(win)]
  return session and session.is_laid_out and session or nil
end

---@param win integer
---@return boolean
local function has_document(win)
  local session = session_in(win)
  if session then
    return session.kind ~= "viewer" and (session.kind ~= "embedded" or not window.is_floating(win))
  end
  return not window.is_floating(win) and current.is_markdown(vim.api.nvim_win_get_buf(win))
end

---The target's document, up to date, and the source line that its cursor is on.
---@return md_render.Source?
---@return integer line
function Outline:read_target()
  local is_readable = vim.api.nvim_win_is_valid(self.target) and has_document(self.target)
  local session = is_readable and session_in(self.target)
  local buf = is_readable and not session and vim.api.nvim_win_get_buf(self.target)
  if self.source and self.source.buf ~= buf then
    self.source:close()
    self.source = nil
  end
  self.target_buf = is_readable and vim.api.nvim_win_get_buf(self.target) or nil
  if session then
    session:refresh()
    return session.source, (session.page:lines_of(vim.fn.line(".", self.target) - 1))
  elseif self.source then
    self.source:catch_up()
  elseif buf and Source.is_within_limits(buf) then
    self.source = Source.of(buf, {})
  elseif buf and buf ~= self.too_large then
    self.too_large = buf
    notify.error("the document is too large for an outline; see `:help md-render-limits`")
  end
  return self.source, buf and vim.fn.line(".", self.target) - 1 or 0
end

---A heading starts a fold if others are under it.
---@param headings md_render.Heading[]
---@return string[] levels As 'foldexpr' gives them.
---@return integer deepest
local function fold_levels(headings)
  local levels, above, deepest = {}, {}, 0
  for index, heading in ipairs(headings) do
    while #above > 0 and above[#above] >= heading.level do
      table.remove(above)
    end
    local next = headings[index + 1]
    local has_children = next ~= nil and next.level > heading.level
    above[#above + 1] = has_children and heading.level or nil
    levels[index], deepest = (has_children and ">" or "") .. #above, math.max(deepest, #above)
  end
  return levels, deepest
end

---@param headings md_render.Heading[]
function Outline:list(headings)
  local lines = require("md-render._reader.move").outline_lines(headings)
  self.headings = headings
  if
    not vim.deep_equal(#lines > 0 and lines or { "No headings" }, vim.api.nvim_buf_get_lines(self.buf, 0, -1, false))
  then
    local levels, deepest = fold_levels(headings)
    vim.b[self.buf]._md_render_folds = levels
    -- At the deepest level and no more, so that `zm` closes something at once.
    if vim.wo[self.win].foldlevel >= self.depth then
      vim.wo[self.win][0].foldlevel = deepest
    end
    self.depth = deepest
    vim.bo[self.buf].modifiable = true
    vim.api.nvim_buf_set_lines(self.buf, 0, -1, false, #lines > 0 and lines or { "No headings" })
    vim.bo[self.buf].modifiable = false
  end
end

function Outline:update()
  local focused = vim.api.nvim_get_current_win()
  if vim.api.nvim_win_get_tabpage(self.win) ~= vim.api.nvim_get_current_tabpage() and focused ~= self.target then
    return
  elseif focused ~= self.win and has_document(focused) then
    self.target = focused
  elseif not vim.api.nvim_win_is_valid(self.target) then
    self.target = vim.tbl_filter(has_document, vim.api.nvim_tabpage_list_wins(0))[1] or self.target
  end
  local source, line = self:read_target()
  local listed = source and ("%s %d"):format(source, source.revision) or ""
  if listed ~= self.listed then
    self.listed = listed
    self:list(source and source.document:own_outline() or {})
  end
  if focused ~= self.win then
    local index = require("md-render._reader.move").heading_at(self.headings, line)
    if vim.fn.line(".", self.win) ~= index then
      vim.api.nvim_win_set_cursor(self.win, { index, 0 })
    end
  end
end

function Outline:jump()
  local heading = self.headings[vim.fn.line(".")]
  if not heading or not vim.api.nvim_win_is_valid(self.target) then
    return
  end
  vim.api.nvim_set_current_win(self.target)
  local session = session_in(self.target)
  if session then
    require("md-render._reader.history").remember(session)
    require("md-render._reader.links").jump(session, heading.line)
  else
    vim.cmd(("normal! %dGzvzt"):format(heading.line + 1))
  end
end

---The windows of this tab page that may be resized, from the left, and their widths.
---@return [integer, integer][]
local function flexible_widths()
  local widths = {}
  for _, win in ipairs(vim.api.nvim_tabpage_list_wins(0)) do
    local is_flexible = not window.is_floating(win) and not vim.wo[win].winfixwidth
    widths[#widths + 1] = is_flexible and { win, vim.api.nvim_win_get_width(win) } or nil
  end
  return widths
end

---Neovim takes the outline's columns from the nearest window, and gives them back to that. This spreads them.
---@param widths [integer, integer][] From before.
---@param gained number The columns that the windows have together gained, or lost.
local function share_out(widths, gained)
  local columns = gained > 0 and vim.o.columns - gained or vim.o.columns
  for _, entry in ipairs(widths) do
    local win, width = entry[1], entry[2]
    local is_last_in_row = vim.api.nvim_win_is_valid(win)
      and vim.fn.win_screenpos(win)[2] + vim.api.nvim_win_get_width(win) > vim.o.columns
    if vim.api.nvim_win_is_valid(win) and not is_last_in_row then
      local shared_width = math.floor(width + gained * (width + 0.5) / columns + 0.5)
      vim.api.nvim_win_set_config(win, { width = math.max(1, shared_width) })
    end
  end
end

---@param outline md_render.Outline
local function close(outline)
  local is_here = vim.list_contains(vim.api.nvim_tabpage_list_wins(0), outline.win)
  local widths, freed =
    is_here and flexible_widths() or {}, is_here and vim.api.nvim_win_get_width(outline.win) + 1 or 0
  -- These two belong to the window, which stays if it is the last.
  if vim.api.nvim_win_is_valid(outline.win) then
    vim.wo[outline.win].winfixbuf, vim.wo[outline.win].winfixwidth = false, false
  end
  if vim.api.nvim_buf_is_valid(outline.buf) then
    vim.api.nvim_buf_delete(outline.buf, { force = true })
  end
  share_out(widths, freed)
end

local announce = vim.schedule_wrap(function()
  vim.api.nvim_exec_autocmds("User", { pattern = "_MdRenderOutlineSwitched", modeline = false })
end)

---@type fun(width: integer?)
local open

---Call whenever Neovim has come to rest.
---@param outline md_render.Outline
local function follow(outline)
  -- `<C-w>T` closes a window and opens another.
  local win = vim.api.nvim_win_is_valid(outline.win) and outline.win or vim.fn.win_findbuf(outline.buf)[1]
  if not win or vim.fn.getcmdwintype() ~= "" then
    return
  end
  outline.win = win
  if #neighbours(outline) > 0 or vim.api.nvim_win_is_valid(outline.target) then
    outline:update()
    return
  end
  local has_moved_on = vim.api.nvim_get_current_buf() == outline.target_buf and not outline_of_this_tab()
  close(outline)
  if has_moved_on then
    open(outline.width)
  end
end

---Lets `:quit` in the last other window quit. If Neovim refuses that, the outline comes back.
---@param outline md_render.Outline
local function make_way_for_quit(outline)
  local quitting = vim.api.nvim_get_current_win()
  if outline_of_this_tab() ~= outline or not vim.deep_equal(neighbours(outline), { quitting }) then
    return
  end
  local width = vim.api.nvim_win_get_width(outline.win)
  close(outline)
  idle.run(function()
    if vim.api.nvim_get_current_win() == quitting and not outline_of_this_tab() then
      open(width)
    end
  end)
end

---@param outline md_render.Outline
local function watch(outline)
  local group = vim.api.nvim_create_augroup("md_render_outline_" .. outline.buf, {})
  local groups = require("md-render._colours.groups")
  groups.hold(outline)
  outlines[outline.buf] = outline
  announce()
  local function finish()
    vim.api.nvim_del_augroup_by_id(group)
    outlines[outline.buf] = nil
    groups.release(outline)
    announce()
    if outline.source then
      outline.source:close()
    end
  end
  local function on(events, work)
    vim.api.nvim_create_autocmd(events, {
      group = group,
      nested = true,
      callback = function()
        notify.attempt(work, outline)
      end,
    })
  end
  vim.api.nvim_create_autocmd("BufUnload", { group = group, buffer = outline.buf, callback = finish })
  on({ "SafeState", "TextChanged", "TextChangedI" }, follow)
  on("QuitPre", make_way_for_quit)
end

---@param width integer?
function open(width)
  local target, buf = vim.api.nvim_get_current_win(), vim.api.nvim_create_buf(false, true)
  vim.bo[buf].bufhidden, vim.bo[buf].undolevels = "wipe", -1
  width = width or math.min(MOST_WIDTH, math.floor(vim.o.columns / 3))
  local widths = flexible_widths()
  vim.b[buf]._md_render_folds = {}
  local win = vim.api.nvim_open_win(buf, false, { split = "left", win = -1, width = width })
  -- Not the minimal style: if this is the last window left, a file takes it over and must get the user's options.
  window.dress(win, vim.tbl_extend("error", LOOK, FOLDS))
  share_out(widths, -vim.api.nvim_win_get_width(win) - 1)
  vim.bo[buf].filetype = "md-render-outline"
  local outline =
    setmetatable({ buf = buf, win = win, width = width, target = target, headings = {}, depth = 0 }, Outline)
  vim.keymap.set("n", "q", function()
    close(outline)
  end, { buffer = buf, nowait = true, desc = "Close the outline" })
  for _, key in ipairs({ "<CR>", "<2-LeftMouse>" }) do
    vim.keymap.set("n", key, function()
      notify.attempt(outline.jump, outline)
    end, { buffer = buf, desc = "Go to the heading" })
  end
  watch(outline)
  outline:update()
end

vim.api.nvim_set_decoration_provider(namespace, {
  on_win = function(_, _, buf)
    return outlines[buf] ~= nil
  end,
  on_line = function(_, _, buf, row)
    local heading = assert(outlines[buf]).headings[row + 1]
    local group = heading and "MdRenderH" .. heading.level or "MdRenderMuted"
    vim.api.nvim_buf_set_extmark(buf, namespace, row, 0, { end_row = row + 1, hl_group = group, ephemeral = true })
  end,
})

---@param word string "on", "off" or "toggle".
---@param width integer?
function M.switch(word, width)
  local outline = outline_of_this_tab()
  if outline then
    return word ~= "on" and close(outline)
  elseif word ~= "off" and (Session.current() or current.source()) then
    open(width)
  end
end

return M
