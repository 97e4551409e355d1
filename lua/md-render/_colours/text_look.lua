---The colours and styles that Neovim would give text, for writing it to the terminal ourselves.
local palette = require("md-render._colours.palette")

local M = {}

---A group such as `@keyword.lua` that is not defined takes after `@keyword`.
---@param name string
---@return table
local function defined(name)
  local group, parent = palette.get(name), name:match("^(@.+)%.")
  return next(group) == nil and parent and defined(parent) or group
end

---Returns a function that combines groups, lowest first, over those in `below`.
---@param below string[]
---@param is_indexed boolean
---@return fun(groups: string[]): table
function M.over(below, is_indexed)
  local fg, bg = is_indexed and "ctermfg" or "fg", is_indexed and "ctermbg" or "bg"
  return function(groups)
    local look = {}
    for index, name in ipairs(vim.list_extend(vim.list_slice(below), groups)) do
      -- The colours of plain text are those of what lies below.
      local group = (name == "Normal" and index > #below and {} or defined(name)) --[[@as table]]
      look.fg, look.bg = group[fg] or look.fg, group[bg] or look.bg
      for _, style in ipairs({ "bold", "italic", "underline", "strikethrough" }) do
        look[style] = (is_indexed and (group.cterm or {}) or group)[style] or look[style]
      end
    end
    look.is_indexed = is_indexed and (look.fg or look.bg) ~= nil
    return look
  end
end

---As `over`, on a window's own colours.
---@param win integer
---@return fun(groups: string[]): table
function M.in_window(win)
  local is_float = require("md-render._ui.window").is_floating(win)
  local renamed = {}
  for from, to in vim.wo[win].winhighlight:gmatch("([^,:]+):([^,]+)") do
    renamed[from] = to
  end
  local base = is_float and (renamed.NormalFloat or renamed.Normal or "NormalFloat") or renamed.Normal or "Normal"
  local is_inactive = not is_float and win ~= vim.api.nvim_get_current_win()
  local below = { "Normal", base, is_inactive and (renamed.NormalNC or "NormalNC") or nil }
  return M.over(below --[[@as string[] ]], not vim.o.termguicolors)
end

return M
