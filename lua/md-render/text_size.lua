---The switch for large headings, under md-render.nvim's name for it.
local M = {}

---@param opts? { enabled?: boolean }
function M.setup(opts)
  local enabled = opts and opts.enabled
  vim.validate("enabled", enabled, "boolean", true)
  if enabled ~= nil then
    local config = require("md-render._config")
    config.inherit({ large_headings = enabled })
    config.switch("large_headings", nil)
  end
end

return M
