---The size and look of a centred float.
local window = require("md-render._ui.window")

local M = {}

---The columns at the left that an open outline takes, which floats leave in view.
---@return integer
local function outline_columns()
  local first = vim.fn.win_getid(1)
  local is_outline = vim.bo[vim.api.nvim_win_get_buf(first)].filetype == "md-render-outline"
  return is_outline and math.min(vim.api.nvim_win_get_width(first) + 1, math.floor(vim.o.columns / 2)) or 0
end

---The most columns that a float takes.
---@return integer
function M.most_width()
  return math.floor((vim.o.columns - outline_columns()) * 0.8)
end

---@param cells integer The widest line.
---@param rows integer
---@return { relative: "editor", width: integer, height: integer, row: integer, col: integer }
function M.around(cells, rows)
  local width = math.max(1, math.min(cells + 2, M.most_width()))
  local height = math.max(1, math.min(rows, math.floor(vim.o.lines * 0.8)))
  return {
    relative = "editor",
    width = width,
    height = height,
    row = math.max(0, math.floor((vim.o.lines - vim.o.cmdheight - height - 2) / 2)),
    col = math.max(0, math.floor((vim.o.columns + outline_columns() - width - 2) / 2)),
  }
end

---@param lines string[]
---@return table
function M.around_lines(lines)
  local cells = 0
  for _, line in ipairs(lines) do
    cells = math.max(cells, vim.api.nvim_strwidth(line))
  end
  return M.around(cells, #lines)
end

---@param buf integer
---@param enter boolean
---@param title string
---@param placement table
---@return integer win
function M.open(buf, enter, title, placement)
  local look = { style = "minimal", border = "rounded", title = title, title_pos = "center" }
  return vim.api.nvim_open_win(buf, enter, vim.tbl_extend("force", look, placement))
end

---As `open`, for a float that is for `buf` alone. A file that is opened in it moves to the window it was opened from.
---@param buf integer
---@param title string
---@param placement table
---@return integer win
function M.enter(buf, title, placement)
  local origin = vim.api.nvim_get_current_win()
  local win = M.open(buf, true, title, placement)
  local function evict()
    if not vim.api.nvim_win_is_valid(win) or vim.api.nvim_win_get_buf(win) == buf then
      return
    end
    local guest, view = vim.api.nvim_win_get_buf(win), window.view(win)
    local home = window.ordinary(origin)
    vim.api.nvim_set_current_win(home)
    if vim.wo[home].winfixbuf then
      vim.cmd.split()
    end
    vim.cmd.buffer({ count = guest, mods = { hide = true } })
    vim.fn.winrestview(view)
    vim.api.nvim_win_close(win, false)
  end
  vim.api.nvim_create_autocmd("BufLeave", {
    buffer = buf,
    callback = function()
      if vim.api.nvim_get_current_win() == win then
        -- The next buffer would get the minimal options, and take them along to other windows.
        vim.api.nvim_win_set_config(win, { style = "" } --[[@as table]])
        require("md-render._ui.idle").run(evict)
      end
    end,
  })
  return win
end

return M
