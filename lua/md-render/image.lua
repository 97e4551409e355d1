---Pictures, for other plugins.
local terminal = require("md-render._image.terminal")

local M = {}

---Whether pictures are shown in a terminal that has the Kitty graphics protocol.
---@return boolean
function M.supports_kitty()
  -- Before a UI has attached, only the environment can tell.
  local is_early = #vim.api.nvim_list_uis() == 0 and not require("md-render._native").is_windows
  local mode = terminal.mode()
  return mode == "placeholders" or mode == "direct" or (is_early or mode == "iterm") and terminal.seems_like_kitty()
end

---Takes md-render.nvim's options for pictures. Other keys are ignored.
---@param opts? { plantuml_server?: string }
function M.setup(opts)
  local server = opts and opts.plantuml_server
  vim.validate("plantuml_server", server, "string", true)
  require("md-render._config").inherit({ images = { plantuml_server = server } })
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
