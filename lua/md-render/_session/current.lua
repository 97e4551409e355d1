---What a command is about, given the window that it is run in.
local Session = require("md-render._session")
local config = require("md-render._config")
local cursor = require("md-render._session.cursor")
local notify = require("md-render._notify")
local paths = require("md-render._paths")

local M = {}

---@param buf integer
---@return boolean
function M.is_markdown(buf)
  return config.lists_filetype(config.get().filetypes, buf) or paths.is_markdown(vim.api.nvim_buf_get_name(buf))
end

---The Markdown buffer that a command is about: the current one, or its source. Warns if there is none.
---@return integer?
function M.source()
  local session, buf = Session.current(), vim.api.nvim_get_current_buf()
  if session and session.source.buf then
    return session.source.buf
  elseif M.is_markdown(buf) then
    return buf
  end
  notify.warn("this is not a Markdown buffer; to read it as one, add its filetype to the `filetypes` option")
end

---The place in the source that the cursor of the current window stands for.
---@return md_render.Spot
function M.spot()
  local session, spot = Session.current(), cursor.of(0)
  return session and session.is_laid_out and { session.page:source_at(spot[1], spot[2]) } or spot
end

return M
