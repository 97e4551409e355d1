---Raises 'conceallevel' in the windows on a buffer, and gives the user's value back.
local LEVEL = 2

---@class md_render.Conceal
---@field private buf integer
---@field private own table<integer, integer?> The user's level, for each window that has been dealt with.
---@field private inherited? integer The user's level, for a window that is split from one of ours.
local Conceal = {}
Conceal.__index = Conceal

---@param buf integer
---@return md_render.Conceal
function Conceal.new(buf)
  return setmetatable({ buf = buf, own = {} }, Conceal)
end

---@param win integer
---@param level integer
local function set(win, level)
  vim.cmd(("noautocmd call win_execute(%d, 'setlocal conceallevel=%d')"):format(win, level))
end

---Once for each window, so that the user can choose another level afterwards.
function Conceal:raise()
  local own = {}
  for _, win in ipairs(vim.fn.win_findbuf(self.buf)) do
    own[win] = self.own[win]
    if not own[win] and vim.fn.win_gettype(win) ~= "autocmd" then
      local level = vim.wo[win].conceallevel
      self.inherited = level == LEVEL and self.inherited or level
      own[win] = self.inherited
      if level < LEVEL then
        set(win, LEVEL)
      end
    end
  end
  self.own = own
end

---Call also before a window leaves the buffer: Neovim remembers its options then, and hands them to later windows.
---@param win integer
function Conceal:lower(win)
  local is_shown = vim.api.nvim_win_is_valid(win) and vim.api.nvim_win_get_buf(win) == self.buf
  local own = self.own[win] or self.inherited
  if is_shown and own and own < LEVEL and vim.wo[win].conceallevel == LEVEL then
    self.own[win] = nil
    set(win, own)
  end
end

function Conceal:lower_all()
  for _, win in ipairs(vim.fn.win_findbuf(self.buf)) do
    self:lower(win)
  end
end

return Conceal
