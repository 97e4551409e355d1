---Changes the options that the inline view needs, and gives the user's values back.

---Lets a wrapped line hang under the text of its quote or list item. `gq` takes a quote's markers off before it looks.
local HANGING_PATTERN = [[^\s*\%(>\s*\)\+\%(\%([-*+]\|\d\+[.)]\)\s\+\)\=\|^\s*\%([-*+]\|\d\+[.)]\)\s\+\|]]

---By window option, our value in place of the user's. Nil leaves it undecided.
---@type table<string, fun(win: integer, own: any): any>
local WANTED = {
  conceallevel = function(_, own)
    return math.max(own, 2)
  end,
  breakindentopt = function(win, own)
    if vim.wo[win].linebreak and vim.wo[win].breakindent then
      return (own:find("list:") or own:find("column:")) and own or (own .. ",list:-1"):gsub("^,", "")
    end
  end,
}

---@alias md_render.Override { own: any, ours: any }

---@class md_render.InlineSettings
---@field private buf integer
---@field private windows table<integer, table<string, md_render.Override?>?>
---@field private latest table<string, md_render.Override?> For a window that is split from one of ours.
local Settings = {}
Settings.__index = Settings

---@param buf integer
---@return md_render.InlineSettings
function Settings.new(buf)
  return setmetatable({ buf = buf, windows = {}, latest = {} }, Settings)
end

---@param win integer
---@param name string
---@param value any
local function set(win, name, value)
  if vim.wo[win][name] ~= value then
    local eventignore = vim.o.eventignore
    vim.o.eventignore = "OptionSet"
    vim.wo[win][0][name] = value
    vim.o.eventignore = eventignore
  end
end

---Keeps Neovim from showing by itself what is hidden on the cursor's line.
---@param win integer
---@return fun() restore
function Settings.conceal_cursor_line(win)
  local buf = vim.api.nvim_win_get_buf(win)
  local own = vim.wo[win].concealcursor
  local earlier = vim.api.nvim_list_wins()
  set(win, "concealcursor", "nvic")
  return function()
    for _, showing in ipairs(vim.fn.win_findbuf(buf)) do
      -- A window that has been split from it meanwhile has copied the value.
      if showing == win or not vim.list_contains(earlier, showing) then
        set(showing, "concealcursor", own)
      end
    end
  end
end

---Whether wrapped rows in `win` leave room for the bars of quotes.
---@param win integer
---@return boolean
function Settings.hangs(win)
  local options = vim.wo[win]
  return options.linebreak and options.breakindent and options.breakindentopt:find("list:%-1") ~= nil
end

---Once for each window, so that the user can choose another value afterwards.
function Settings:apply()
  local windows, pattern = {}, vim.bo[self.buf].formatlistpat
  for _, win in ipairs(vim.fn.win_findbuf(self.buf)) do
    local overrides = self.windows[win] or {}
    for name, wanted in pairs(vim.fn.win_gettype(win) ~= "autocmd" and WANTED or {}) do
      local value, latest = vim.wo[win][name], self.latest[name]
      local own = latest and value == latest.ours and latest.own or value
      local ours = not overrides[name] and wanted(win, own)
      if ours then
        overrides[name] = { own = own, ours = ours }
        self.latest[name] = overrides[name]
        set(win, name, ours)
      end
    end
    windows[win] = overrides
    if Settings.hangs(win) and not vim.startswith(pattern, HANGING_PATTERN) then
      -- An empty alternative would match every line.
      vim.bo[self.buf].formatlistpat = HANGING_PATTERN .. (pattern == "" and [[\%0l]] or pattern)
    end
  end
  self.windows = windows
end

---Call also before a window leaves the buffer: Neovim remembers its options then, and hands them to later windows.
---@param win integer
function Settings:restore_window(win)
  local overrides = self.windows[win] or {}
  for name in pairs(vim.list_contains(vim.fn.win_findbuf(self.buf), win) and WANTED or {}) do
    local override = overrides[name] or self.latest[name]
    if override and vim.wo[win][name] == override.ours then
      overrides[name] = nil
      set(win, name, override.own)
    end
  end
end

function Settings:restore()
  for _, win in ipairs(vim.fn.win_findbuf(self.buf)) do
    self:restore_window(win)
  end
  local pattern = vim.api.nvim_buf_is_valid(self.buf) and vim.bo[self.buf].formatlistpat or ""
  if vim.startswith(pattern, HANGING_PATTERN) then
    vim.bo[self.buf].formatlistpat = pattern:sub(#HANGING_PATTERN + 1):gsub("^\\%%0l$", "")
  end
end

return Settings
