---Lets `/`, `?`, `n`, `N`, `*` and `#` find what a page hides or parts.
---
---Mapping those keys would replace the user's mappings, and lose Neovim's count of matches, its offsets and 'incsearch'.
---So Neovim still searches, and we look ahead just before it does. What hides the next match is opened first. Only for
---a match that no single row has is its search called off, and the cursor moved by us.
local Session = require("md-render._session")
local cursor = require("md-render._session.cursor")
local notify = require("md-render._notify")

local M = {}

local namespace = vim.api.nvim_create_namespace("md_render_search")
---Above the spans that the painter draws.
local PRIORITY = 4100
---Opening one fold can show another, or cut text.
local MOST_OPENINGS = 10
---A longer way to a match is not searched again after an opening.
local NEAR_ROWS = 1000

---After these, the next key is an argument, as in `fn`.
local TAKES_KEY = "fFtTrm'`\"@zZg[]\23"
local NEXT_PREVIEW, PREVIOUS_PREVIEW = vim.keycode("<C-g>"), vim.keycode("<C-t>")

---Opens what hides `match`, and returns the spot to look for it from.
---@param session md_render.Session
---@param search md_render.Search
---@param match md_render.Match
---@return md_render.Spot
local function open(session, search, match)
  local cursor_row, row_count, restore = vim.fn.line("."), vim.fn.line("$"), cursor.save_all(session)
  local is_far = math.abs(match.start[1] - search.from[1]) > NEAR_ROWS
  session.page:open(assert(match.openers))
  session:update()
  restore()
  -- Rows that open above the cursor move it.
  search.from = { search.from[1] + vim.fn.line(".") - cursor_row, search.from[2] }
  if not is_far or search.count > 1 then
    return search.from
  end
  local row_below = math.min(match.start[1] + vim.fn.line("$") - row_count + 1, vim.fn.line("$") - 1)
  return search.forward and { match.start[1], 0 } or { row_below, vim.v.maxcol - 1 }
end

---Opens all that hides the matches on the way. Returns the last one, unless Neovim will reach that by itself.
---@param session md_render.Session
---@param search md_render.Search
---@param known? md_render.Match The only match to go to, if it has been found already.
---@return md_render.Match?
local function clear_the_way(session, search, known)
  local find, start = require("md-render._reader.matches").finder(session, search), search.from
  for _ = 1, find and MOST_OPENINGS * search.count or 0 do
    ---@cast find -nil
    local from, is_plain, match = start, true, nil
    for step = 1, search.count do
      match, known = known or find(from, is_plain and step == search.count), nil
      if not match or match.openers then
        break
      end
      from, is_plain = match.start, is_plain and match.is_plain == true
    end
    if not (match and match.openers) then
      return match
    end
    start = open(session, search, match)
  end
end

---'hlsearch' cannot mark it, so we do until the cursor leaves.
---@param session md_render.Session
---@param match md_render.Match
local function highlight(session, match)
  vim.api.nvim_buf_clear_namespace(session.buf, namespace, 0, -1)
  for _, cells in ipairs(vim.o.hlsearch and match.cells or {}) do
    local look = { end_col = cells[3], hl_group = "CurSearch", priority = PRIORITY, strict = false }
    vim.api.nvim_buf_set_extmark(session.buf, namespace, cells[1], cells[2], look)
  end
  vim.api.nvim_create_autocmd({ "CursorMoved", "CmdlineLeave" }, {
    group = vim.api.nvim_create_augroup("md_render_search", {}),
    buffer = session.buf,
    callback = function(event)
      if event.event == "CmdlineLeave" or not vim.deep_equal(cursor.of(0), match.start) then
        vim.api.nvim_buf_clear_namespace(event.buf, namespace, 0, -1)
        return true
      end
    end,
  })
end

---@param session md_render.Session
---@param match md_render.Match
local function go_to(session, match)
  vim.fn.setpos("''", vim.fn.getcurpos())
  vim.fn.cursor(match.start[1] + 1, match.start[2] + 1)
  vim.v.hlsearch = 1
  highlight(session, match)
end

---@type function?
local pending

function M._run_pending()
  local work = pending
  pending = nil
  return work and notify.attempt(work)
end

---Runs `work` in place of the command that is being called off, and before any key that waits.
---@param work function
local function instead(work)
  pending = work
  vim.api.nvim_feedkeys(vim.keycode("<Cmd>lua require('md-render._reader.search')._run_pending()<CR>"), "in", false)
end

---@param search md_render.Search
local function remember(search)
  vim.fn.setreg("/", search.pattern)
  vim.v.searchforward = search.forward and 1 or 0
end

---The search of `*` and its kin, which starts from the word under the cursor.
---@param key string
---@param is_whole_word boolean
---@return md_render.Search?
local function search_for_word(key, is_whole_word)
  local from = cursor.of(0)
  local word = vim.fn.matchstrpos(vim.api.nvim_get_current_line(), ("\\k*\\%%>%dc\\k\\+"):format(from[2]))
  local text = vim.fn.escape(word[1], "\\/.*$^~[")
  local pattern = is_whole_word and "\\<" .. text .. "\\>" or text
  return text ~= ""
      and {
        pattern = pattern,
        forward = key == "*",
        count = vim.v.count1,
        from = { from[1], word[2] },
        ignores_smartcase = true,
      }
    or nil
end

---Says whether Neovim must not act on the key.
---@param session md_render.Session
---@param key string
---@param is_after_g boolean
---@return boolean
local function prepare_for_key(session, key, is_after_g)
  local search
  if (key == "n" or key == "N") and not is_after_g then
    local forward = (vim.v.searchforward == 1) == (key == "n")
    local pattern = vim.fn.getreg("/") --[[@as string]]
    search = { pattern = pattern, forward = forward, count = vim.v.count1, from = cursor.of(0) }
  elseif key == "*" or key == "#" then
    search = search_for_word(key, not is_after_g)
  end
  local match = search and clear_the_way(session, search)
  if not search or not match then
    return false
  end
  instead(function()
    if key == "*" or key == "#" then
      remember(search)
      vim.fn.histadd("/", search.pattern)
    end
    go_to(session, match)
  end)
  return true
end

---The pattern that a command line starts with, without the offset after it.
---@param line string
---@param delimiter string
---@return string
local function pattern_in(line, delimiter)
  local pattern = vim.fn.matchstr(line, ([=[^\%%(\\.\|\[\^\?\]\?[^]]*\]\|[^%s]\)*]=]):format(delimiter))
  pattern = delimiter == "?" and pattern:gsub("\\%?", "?") or pattern
  return pattern ~= "" and pattern or vim.fn.getreg("/") --[[@as string]]
end

---Neovim puts the cursor back by its old row when the command line closes, so nothing may be opened before that. The
---search is called off, and typed again once the way is clear.
---@param session md_render.Session
---@param start { from: md_render.Spot, count: integer }
---@param on_retyping fun()
local function prepare_for_line(session, start, on_retyping)
  local line, delimiter = vim.fn.getcmdline(), vim.fn.getcmdtype()
  local search =
    { pattern = pattern_in(line, delimiter), forward = delimiter == "/", count = start.count, from = start.from }
  local find = require("md-render._reader.matches").finder(session, search)
  local known = find and search.count == 1 and find(search.from, true) or nil
  if not find or search.count == 1 and not known then
    return
  end
  vim.cmd("let v:event.abort = v:true")
  instead(function()
    local match = clear_the_way(session, search, known)
    if match then
      remember(search)
      return go_to(session, match)
    end
    on_retyping()
    vim.api.nvim_feedkeys(search.count .. delimiter .. line:gsub("%c", "\22%0") .. "\r", "in", true)
  end)
end

---With an operator, calling the search off would cancel that too.
---@return boolean
local function is_moving()
  return vim.fn.mode(true):find("^[nvV\22]$") ~= nil
end

---@param session md_render.Session
function M.attach(session)
  ---@type string?, boolean, boolean
  local awaiting, is_motion, is_retyped = nil, false, false
  ---@type { from: md_render.Spot, count: integer }?
  local start
  require("md-render._session.input").listen(session, function(key)
    local previous = awaiting
    awaiting = nil
    if key == NEXT_PREVIEW or key == PREVIOUS_PREVIEW then
      -- The reader has picked a match.
      start = nil
    end
    is_motion = Session.current() == session and session.is_laid_out == true and is_moving()
    if not is_motion or previous and previous ~= "g" then
      return false
    end
    awaiting = not previous and #key == 1 and TAKES_KEY:find(key, 1, true) and key or nil
    -- Only the second key of `g*` could be called off, so there Neovim's search runs in any case.
    return prepare_for_key(session, key, previous == "g") and not previous
  end)
  session:autocmd("CmdlineEnter", { pattern = { "/", "\\?" } }, function()
    start = is_motion and not is_retyped and { from = cursor.of(0), count = vim.v.count1 } or nil
    is_retyped = false
  end)
  session:autocmd("CmdlineLeave", { pattern = { "/", "\\?" } }, function()
    if start and not vim.v.event.abort then
      prepare_for_line(session, start, function()
        is_retyped = true
      end)
    end
    start = nil
  end)
end

return M
