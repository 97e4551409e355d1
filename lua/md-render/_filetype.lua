---Starts in a buffer what the options ask for by its filetype.
local config = require("md-render._config")

---@param buf integer
return function(buf)
  local options = config.get()
  if package.loaded["md-render._inline.switching"] or config.lists_filetype(options.inline.filetypes, buf) then
    require("md-render._inline.switching").start_if_wanted(buf)
  end
  local is_typed_in = vim.api.nvim_buf_is_loaded(buf) and vim.bo[buf].buftype == ""
  if options.completion and is_typed_in and config.lists_filetype(options.filetypes, buf) then
    require("md-render._completion").attach(buf)
  end
end
