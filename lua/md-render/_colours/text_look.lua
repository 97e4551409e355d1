---The colours and styles that Neovim would give text, for writing it to the terminal ourselves.
local palette = require("md-render._colours.palette")

local M = {}

---Returns a function that combines groups, lowest first, over the window's own colours.
---@param win integer
---@return fun(groups: string[]): table
function M.in_window(win)
  local is_indexed, is_float = not vim.o.termguicolors, vim.api.nvim_win_get_config(win).relative ~= ""
  local renamed = {}
  for from, to in vim.wo[win].winhighlight:gmatch("([^,:]+):([^,]+)") do
    renamed[from] = to
  end
  local base = is_float and (renamed.NormalFloat or renamed.Normal or "NormalFloat") or renamed.Normal or "Normal"
  local is_inactive = not is_float and win ~= vim.api.nvim_get_current_win()
  local below = { "Normal", base, is_inactive and (renamed.NormalNC or "NormalNC") or nil }
  return function(groups)
    local look = { is_indexed = is_indexed }
    for _, name in ipairs(vim.list_extend(vim.list_slice(below), groups)) do
      local group = palette.get(name) --[[@as table]]
      look.fg, look.bg =
        group[is_indexed and "ctermfg" or "fg"] or look.fg, group[is_indexed and "ctermbg" or "bg"] or look.bg
      for _, style in ipairs({ "bold", "italic", "underline", "strikethrough" }) do
        look[style] = (is_indexed and (group.cterm or {}) or group)[style] or look[style]
      end
    end
    return look
  end
end

return M
