---Stops Neovim's own Markdown highlighters from concealing in a buffer. They would hide the brackets of `slot[idx]`,
---the lines of a fence, and markup on the line that should show its source.
local M = {}

local CONCEALING_SYNTAX = "markdownItalic markdownBold markdownBoldItalic markdownStrike"

---@type table<integer, { highlighter: table?, has_cleared_syntax: boolean? }?>
local changed = {}
---@type table<string, string>?
local queries

---The user's highlight queries, with their conceal directives renamed to something that has no effect.
---@return table<string, string>
local function plain_queries()
  local plain = {}
  for _, language in ipairs({ "markdown", "markdown_inline" }) do
    local lines = {}
    for _, file in ipairs(vim.treesitter.query.get_files(language, "highlights")) do
      vim.list_extend(lines, vim.fn.readfile(file))
    end
    plain[language] = table.concat(lines, "\n"):gsub('(#set!%s+[@%w_.]-%s*"?)conceal', "%1shown")
  end
  return plain
end

---@param buf integer
---@return table?
local function active_highlighter(buf)
  return vim.b[buf].ts_highlight and vim.treesitter.highlighter.active[buf] or nil
end

---@param highlighter table
---@param opts table
---@return table
local function restart(highlighter, opts)
  -- Stopping it would load the syntax file, for nothing.
  local eventignore = vim.o.eventignore
  vim.o.eventignore = "FileType"
  highlighter:destroy()
  vim.o.eventignore = eventignore
  return vim.treesitter.highlighter.new(highlighter.tree, opts)
end

---Cheap when there is nothing to do, since a highlighter can be started at any time.
---@param buf integer
function M.stop_concealing(buf)
  local state, highlighter = changed[buf] or {}, active_highlighter(buf)
  changed[buf] = state
  if highlighter and highlighter ~= state.highlighter and highlighter.tree:lang() == "markdown" then
    queries = queries or plain_queries()
    state.highlighter = restart(highlighter, { queries = queries })
  elseif vim.b[buf].current_syntax and not state.has_cleared_syntax then
    state.has_cleared_syntax = true
    vim.api.nvim_buf_call(buf, function()
      vim.cmd("silent! syntax clear " .. CONCEALING_SYNTAX)
    end)
  end
end

---Call when the buffer's syntax has been loaded anew.
---@param buf integer
function M.forget_syntax(buf)
  changed[buf] = changed[buf] and { highlighter = changed[buf].highlighter }
end

---@param buf integer
function M.restore(buf)
  local state = changed[buf] or {}
  changed[buf] = nil
  if not vim.api.nvim_buf_is_loaded(buf) then
    return
  elseif state.highlighter and state.highlighter == active_highlighter(buf) then
    restart(assert(state.highlighter), {})
  elseif state.has_cleared_syntax then
    vim.bo[buf].syntax = vim.bo[buf].syntax
  end
end

return M
