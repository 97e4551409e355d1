---The toggle view: a rendered buffer that takes its source's place in a window. The split view shows the same buffers.
local Session = require("md-render._session")
local buffer = require("md-render._views.buffer")
local current = require("md-render._session.current")
local cursor = require("md-render._session.cursor")
local idle = require("md-render._ui.idle")
local measure = require("md-render._session.fitting").measure
local saving = require("md-render._session.saving")
local window = require("md-render._ui.window")

local M = {}

---The view that each window had on its source.
---@type table<integer, vim.fn.winsaveview.ret?>
local source_views = {}

---@param source integer
---@return md_render.Session[]
function M.sessions_of(source)
  local found = {}
  for _, session in pairs(Session.all) do
    found[#found + 1] = session.kind == "toggle" and session.source.buf == source and session or nil
  end
  return found
end

---Whether this tab page has a split view of `source`.
---@param source integer
---@return boolean
function M.has_split(source)
  for _, session in ipairs(M.sessions_of(source)) do
    if session.is_split and #window.showing(session.buf) > 0 then
      return true
    end
  end
  return false
end

---One buffer per source is kept for next time. Those of further windows go with their window.
---@param session md_render.Session
---@return boolean
local function is_first_of_source(session)
  for _, other in ipairs(M.sessions_of(assert(session.source.buf))) do
    if other.buf < session.buf and vim.api.nvim_buf_is_loaded(other.buf) then
      return false
    end
  end
  return true
end

---After `:split`, two windows can show one buffer at different widths. All but the first then get their own.
---@param session md_render.Session
local function part_windows(session)
  local windows = session:windows()
  for index = 2, #windows do
    local win = windows[index]
    local differs = measure(session, window.text_width(win)).width
      ~= measure(session, window.text_width(windows[1])).width
    if differs and not vim.wo[win].winfixbuf and not vim.wo[win].diff then
      window.call(win, function()
        M.show(assert(session.source.buf), session.opts, session.opts.indent == "", current.spot())
      end)
      session:fit()
    end
  end
end

---@param source integer
---@param opts md_render.ViewOptions
---@return md_render.Session
local function create(source, opts)
  local auto = require("md-render._views.toggle.auto")
  local traits = { kind = "toggle", stands_in = true, is_worth_keeping = is_first_of_source, on_visit = auto.pass_on }
  local session = buffer.open(traits, source, opts, {})
  vim.bo[session.buf].buftype, vim.bo[session.buf].bufhidden = "acwrite", "hide"
  saving.mirror_modified(session)
  saving.yield_on_quit(session, function()
    -- Neovim may refuse to quit.
    M.lend_window(session)
  end)
  session:on("source", function()
    if not session.source.buf then
      buffer.delete(session)
    end
  end)
  -- No resize is reported during start-up.
  session:autocmd({ "WinResized", "VimEnter" }, {}, function()
    if #session:windows() > 1 then
      idle.run(function()
        part_windows(session)
      end)
    end
  end)
  require("md-render._views.toggle.stepping").attach(session)
  require("md-render._views.toggle.session_file").keep_window(session)
  require("md-render._session.sync").attach(session)
  auto.attach(session)
  return session
end

---Shows `source` rendered in the current window.
---@param source integer
---@param opts md_render.ViewOptions
---@param is_split boolean
---@param spot md_render.Spot Where in the source the cursor starts.
---@return md_render.Session
function M.show(source, opts, is_split, spot)
  window.check_switchable()
  local session = vim.tbl_filter(function(candidate)
    return #candidate:windows() == 0 and vim.api.nvim_buf_is_loaded(candidate.buf)
  end, M.sessions_of(source))[1] or create(source, opts)
  local win = vim.api.nvim_get_current_win()
  session:set_split(is_split)
  -- The snacks picker opens files only in windows that have one, or this. Beside a split, that is the source's.
  vim.b[session.buf].snacks_main = not is_split
  session:configure(vim.tbl_extend("force", opts, { indent = is_split and "" or "  " }))
  buffer.show(session, { winbar = is_split and " Markdown Preview" or "" })
  cursor.start_at(session, win, spot)
  return session
end

---Shows the source in the current window, at the text being read.
---@param session md_render.Session
function M.show_source(session)
  local win = vim.api.nvim_get_current_win()
  window.check_switchable()
  session:refresh()
  local view, screen_row = source_views[win], vim.fn.winline()
  local target = cursor.moved_in_source(session, win, view and { view.lnum - 1, view.col })
  source_views[win] = nil
  window.switch_to(assert(session.source.buf))
  if #session:windows() == 0 then
    require("md-render._session.retain").release(session)
  end
  if view then
    vim.fn.winrestview(view)
  end
  if target then
    if not view or view.lnum ~= target[1] + 1 then
      vim.fn.winrestview({ topline = math.max(1, target[1] + 2 - screen_row) })
    end
    window.put_cursor(win, target[1], target[2])
  end
end

---Shows the source in the current window while a command runs. If it is still there afterwards, it is rendered again.
---@param session md_render.Session
function M.lend_window(session)
  local is_split, view = session.opts.indent == "", vim.fn.winsaveview()
  M.show_source(session)
  local spot = cursor.of(0)
  idle.in_window("lent", vim.api.nvim_get_current_win(), function(win)
    window.call(win, function()
      local has_moved = not vim.deep_equal(cursor.of(0), spot)
      source_views[win] = vim.fn.winsaveview()
      if M.show(vim.api.nvim_get_current_buf(), {}, is_split, cursor.of(0)) == session and not has_moved then
        vim.fn.winrestview(view)
      end
    end)
  end)
end

---@param opts md_render.ViewOptions
function M.toggle(opts)
  local session = Session.current()
  if session and (session.kind == "float" or session.kind == "tab") then
    return buffer.delete(session)
  elseif session and session.source.buf then
    return M.show_source(session)
  end
  local source = current.source()
  if source then
    source_views[vim.api.nvim_get_current_win()] = vim.fn.winsaveview()
    M.show(source, opts, false, current.spot())
  end
end

return M
