---Pictures, for other plugins.
local terminal = require("md-render._image.terminal")

local M = {}

---Whether pictures are shown with the Kitty graphics protocol.
---@return boolean
function M.supports_kitty()
  -- Before a UI has attached, only the environment can tell.
  local is_early = #vim.api.nvim_list_uis() == 0 and not require("md-render._native").is_windows
  return terminal.has_graphics() or is_early and terminal.name_from_environment() ~= nil
end

---Forgets what was detected about the terminal.
function M.reset_cache()
  terminal.forget()
end

---@return { cell_w: integer, cell_h: integer }? pixels
function M.get_cell_size()
  local cell = terminal.get().cell
  return cell and { cell_w = cell.width, cell_h = cell.height }
end

---`fn` takes a download by returning a true value at once. It then writes `dest` and calls `done`.
---@param fn? md_render.DownloadFn
function M.set_download_fn(fn)
  vim.validate("fn", fn, "callable", true)
  require("md-render._image.download").custom = fn
end

return M
