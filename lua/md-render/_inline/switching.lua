---Decides which buffers have the inline view: by the options, and by the user's switch for one buffer or for all.
local config = require("md-render._config")
local native = require("md-render._native")
local notify = require("md-render._notify")

local M = {}

---What the user has chosen for all buffers. Until then the options decide.
---@type boolean?
local for_all

---The buffers whose view was started for their filetype, and not by hand.
---@type table<integer, true?>
local started_by_filetype = {}

---@return table
local function views()
  return require("md-render._inline")
end

---@return string[]
local function filetypes()
  local options = config.get()
  return for_all and #options.inline.filetypes == 0 and options.filetypes or options.inline.filetypes
end

---@param buf integer
---@return boolean
local function is_wanted(buf)
  local is_listed = vim.api.nvim_buf_is_loaded(buf)
    and vim.bo[buf].filetype ~= ""
    and config.lists_filetype(filetypes(), buf)
  if not is_listed or for_all == false or vim.b[buf].md_render_inline == false then
    return false
  end
  local ignore, is_ignored = config.get().inline.ignore, false
  notify.attempt(function()
    is_ignored = ignore and ignore(buf)
  end)
  return not is_ignored
end

local function start_all_once_built()
  vim.api.nvim_create_autocmd("User", {
    group = vim.api.nvim_create_augroup("md_render_inline_build", {}),
    pattern = "_MdRenderBuildChanged",
    nested = true,
    callback = function()
      local is_built = pcall(native.load)
      if is_built then
        vim.tbl_map(M.start_if_wanted, vim.api.nvim_list_bufs())
      end
      -- True ends the autocommand.
      return is_built
    end,
  })
end

---Turns the view on if it is wanted, unless the user has turned it off in this buffer. One that was started for another
---filetype ends.
---@param buf integer
function M.start_if_wanted(buf)
  if not is_wanted(buf) then
    if started_by_filetype[buf] then
      started_by_filetype[buf] = nil
      views().off(buf)
    end
    return
  end
  local is_built, problem = pcall(native.load)
  if not is_built then
    start_all_once_built()
    if not native.is_building then
      notify.error(notify.reason(problem))
    end
    return
  end
  local function start()
    if not views().is_on(buf) then
      started_by_filetype[buf] = true
    end
    vim.b[buf].md_render_inline = notify.attempt(views().on, buf)
  end
  -- A first screen cannot be drawn while Neovim is still loading the buffer.
  if require("md-render._document.first_screen").is_large(buf) then
    vim.schedule(function()
      if is_wanted(buf) then
        start()
      end
    end)
  else
    start()
  end
end

---@return boolean
function M.is_on_for_all()
  return for_all ~= false and #filetypes() > 0
end

---It overrules what was chosen for single buffers.
---@param is_on boolean
local function set_for_all(is_on)
  for_all = is_on
  for _, buf in ipairs(vim.api.nvim_list_bufs()) do
    if not is_on then
      views().off(buf)
    elseif vim.b[buf].md_render_inline == false then
      vim.b[buf].md_render_inline = nil
    end
    M.start_if_wanted(buf)
  end
end

---@param word string `on`, `off` or `toggle`.
function M.switch_all(word)
  set_for_all(word == "on" or word == "toggle" and not M.is_on_for_all())
end

---@param word string `on`, `off` or `toggle`.
function M.switch(word)
  local current = vim.api.nvim_get_current_buf()
  local is_its_own = vim.b[current].md_render_inline ~= nil or config.lists_filetype(filetypes(), current)
  local buf = is_its_own and current or require("md-render._session.current").source()
  if buf then
    local is_on = word == "on" or word == "toggle" and not views().is_on(buf)
    started_by_filetype[buf] = nil
    vim.b[buf].md_render_inline = is_on
    views()[is_on and "on" or "off"](buf)
  end
end

return M
