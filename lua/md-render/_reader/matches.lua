---Where a search leads in a view, counting the matches that Neovim cannot see. `search.lua` acts on it.
local M = {}

---@class md_render.Search
---@field pattern string As typed.
---@field forward boolean
---@field count integer
---@field from md_render.Spot
---@field ignores_smartcase? boolean As `*` does.

---The pattern with 'ignorecase', 'smartcase' and 'magic' written into it, since not every function obeys them.
---@param pattern string
---@param ignores_smartcase? boolean
---@return string
function M.explicit(pattern, ignores_smartcase)
  local letters = pattern:gsub("\\[_%%].", ""):gsub("\\.", "")
  local is_exact = not ignores_smartcase and vim.o.smartcase and vim.fn.tolower(letters) ~= letters
  local states_case = pattern:gsub("\\\\", ""):find("\\[cC]")
  local flags = (states_case and "" or vim.o.ignorecase and not is_exact and "\\c" or "\\C")
    .. (vim.o.magic and "" or "\\M")
  -- The choice of an engine must come first.
  local engine, rest = pattern:match("^(\\%%#=%d)(.*)")
  return (engine or "") .. flags .. (rest or pattern)
end

---What the core asks of a pattern.
---@param pattern string
---@param regex vim.regex
---@return table
local function for_core(pattern, regex)
  -- In many lines at once, an anchor would only match at the ends of them all. The outer ones can be left out.
  local loose = pattern:gsub("^(\\[cC])%^", "%1"):gsub("([^\\_%%])%$$", "%1")
  local is_valid, loose_regex = pcall(vim.regex, loose)
  ---@cast loose_regex vim.regex
  local has_anchor = not is_valid or loose:gsub("%[%^", ""):find("[%^$]") ~= nil
  return {
    may_match = function(lines)
      return has_anchor or loose_regex:match_str(lines) ~= nil
    end,
    matches = function(line)
      return regex:match_str(line)
        and vim.tbl_map(function(found)
          return { found.byteidx, found.byteidx + #found.text }
        end, vim.fn.matchstrlist({ line }, pattern) --[[@as table[] ]])
    end,
  }
end

---@param first md_render.Spot
---@param second md_render.Spot
---@param forward boolean
---@return boolean
local function comes_first(first, second, forward)
  local order = first[1] ~= second[1] and second[1] - first[1] or second[2] - first[2]
  return order ~= 0 and (order > 0) == forward
end

---Neovim's own next match, if it comes before `limit`. The search goes no further, which in a long page saves its time.
---@param pattern string
---@param from md_render.Spot
---@param limit md_render.Spot?
---@param forward boolean
---@return md_render.Spot?
local function own_match_before(pattern, from, limit, forward)
  local view, flags = vim.fn.winsaveview(), forward and "nW" or "bnW"
  local function find(start, more_flags, stop)
    vim.fn.cursor(start[1] + 1, start[2] + 1)
    local found = vim.fn.searchpos(pattern, flags .. more_flags, stop and stop[1] + 1 or 0)
    ---@cast found [integer, integer]
    local spot = found[1] > 0 and { found[1] - 1, found[2] - 1 } or nil
    return spot and (not stop or comes_first(spot, stop, forward)) and spot or nil
  end
  local wraps = not (limit and comes_first(from, limit, forward))
  local spot = find(from, "", not wraps and limit or nil)
  if not spot and wraps and vim.o.wrapscan then
    spot = find(forward and { 0, 0 } or { vim.fn.line("$") - 1, vim.v.maxcol - 1 }, "c", limit)
  end
  vim.fn.winrestview(view)
  return spot
end

---Returns a function that gives the next match from a spot, or nil if the pattern is wrong. With `is_last`, it gives
---nothing where Neovim would go to the right place by itself.
---@param session md_render.Session
---@param search md_render.Search
---@return (fun(from: md_render.Spot, is_last: boolean): md_render.Match?)?
function M.finder(session, search)
  local pattern = M.explicit(search.pattern, search.ignores_smartcase)
  local is_valid, regex = pcall(vim.regex, pattern)
  if not is_valid or search.pattern == "" then
    return nil
  end
  local tests = for_core(pattern, regex --[[@as vim.regex]])
  return function(from, is_last)
    local match = session.page:search(tests, from[1], from[2], search.forward, vim.o.wrapscan)
    if match and #match.cells == 1 then
      match.is_plain = regex:match_line(session.buf, match.start[1]) ~= nil
    end
    if is_last and (not match or match.is_plain) then
      return nil
    end
    local own = own_match_before(pattern, from, match and match.start, search.forward)
    if own then
      return not is_last and { start = own, cells = {}, is_plain = true } or nil
    end
    return match
  end
end

return M
