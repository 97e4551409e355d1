---The language servers' hover, rendered in a float at the cursor.
local Handle = require("md-render._views.embedded")
local native = require("md-render._native")
local notify = require("md-render._notify")
local trim = require("md-render._trim")
local window = require("md-render._ui.window")

local M = {}

local METHOD = "textDocument/hover"
---RequestCancelled, ContentModified and ServerCancelled: the question is out of date, and nothing has gone wrong.
local OUTDATED = { [-32800] = true, [-32801] = true, [-32802] = true }
local RANGE_NAMESPACE = vim.api.nvim_create_namespace("md_render_hover_range")
local LEAST_WIDTH = 20
---On each side, between the border and the text.
local MARGIN = " "
---What a line can be wider than its source: the left margin, and the padding of code.
local ADDED_CELLS = 3

---@class md_render.HoverOptions
---@field max_width? integer
---@field max_height? integer
---@field border? string|table

---@type { win: integer, origin: integer }?
local shown

local function close()
  local win = shown and shown.win
  shown = nil
  vim.api.nvim_create_augroup("md_render_lsp_hover", {})
  if win and vim.api.nvim_win_is_valid(win) then
    vim.api.nvim_win_close(win, true)
  end
end

---Servers send `null` where they have nothing, also for a part of the answer.
---@param contents any
---@return string
local function markdown_of(contents)
  if type(contents) ~= "table" then
    return type(contents) == "string" and contents or ""
  elseif vim.islist(contents) then
    return table.concat(vim.tbl_map(markdown_of, contents), "\n\n")
  end
  local text = type(contents.value) == "string" and trim.right(contents.value):gsub("^[\r\n]+", "") or ""
  if text == "" or contents.kind == "markdown" then
    return text
  end
  return native.load().fenced(text, type(contents.language) == "string" and contents.language or "")
end

---The answers as one text, under their servers' names if there are several. Errors are reported.
---@param replies table<integer, { result: lsp.Hover?, err: lsp.ResponseError? }>
---@return string[]
---@return boolean has_errors
local function as_markdown(replies)
  local answers, has_errors = {}, false
  for id, reply in vim.spairs(replies) do
    local client = vim.lsp.get_client_by_id(id)
    local name = client and client.name or tostring(id)
    if type(reply.err) == "table" then
      has_errors = true
      if not OUTDATED[reply.err.code] then
        notify.warn(("%s: %s"):format(name, reply.err.message))
      end
    end
    local text = markdown_of(type(reply.result) == "table" and reply.result.contents)
    answers[#answers + 1] = text:find("%S") and { name = name, text = text } or nil
  end
  return vim.tbl_map(function(answer)
    return (#answers > 1 and ("### %s\n\n"):format(native.load().literal(answer.name)) or "") .. answer.text .. "\n"
  end, answers),
    has_errors
end

---@param buf integer
---@param position any
---@param encoding "utf-8"|"utf-16"|"utf-32"
---@return [integer, integer]? spot Nil for what is no position.
local function spot_of(buf, position, encoding)
  if type(position) ~= "table" or type(position.line) ~= "number" or type(position.character) ~= "number" then
    return nil
  end
  local line = math.max(0, math.min(math.floor(position.line), vim.api.nvim_buf_line_count(buf) - 1))
  local text = vim.api.nvim_buf_get_lines(buf, line, line + 1, false)[1] or ""
  local character = line < position.line and #text or math.max(0, math.floor(position.character))
  return { line, vim.str_byteindex(text, encoding, character, false) }
end

---Highlights what the answers are about, for as long as their window is open.
---@param buf integer
---@param win integer
---@param replies table<integer, { result: lsp.Hover? }>
local function highlight_ranges(buf, win, replies)
  for id, reply in pairs(replies) do
    local client = vim.lsp.get_client_by_id(id)
    local range = type(reply.result) == "table" and reply.result.range
    if client and type(range) == "table" then
      local encoding = client.offset_encoding --[[@as "utf-16"]]
      local first = spot_of(buf, range.start, encoding)
      local last = spot_of(buf, range["end"], encoding)
      if first and last then
        vim.hl.range(buf, RANGE_NAMESPACE, "LspReferenceTarget", first, last, { priority = vim.hl.priorities.user })
      end
    end
  end
  vim.api.nvim_create_autocmd("WinClosed", {
    pattern = tostring(win),
    once = true,
    callback = function()
      if vim.api.nvim_buf_is_valid(buf) then
        vim.api.nvim_buf_clear_namespace(buf, RANGE_NAMESPACE, 0, -1)
      end
    end,
  })
end

---The name of the buffer for a link to a definition. A plugin for Java reads those of `jdt://`.
---@param address string
---@return string?
local function buffer_name(address)
  if vim.startswith(address, "jdt://") then
    return address
  end
  local uri = address:find("^file:/") and address:gsub("^file:/([^/])", "file:///%1")
  local path = uri and require("md-render._paths").named_by_document(vim.uri_to_fname(uri), vim.fn.getcwd())
  local stat = path and vim.uv.fs_stat(path)
  return stat and stat.type == "file" and path or nil
end

---Servers link to definitions as `file:///path#L12,5`.
---@param url string
---@return boolean is_followed
local function edit_linked_file(url)
  local address, place = url:match("^([^#]*)#?(.*)")
  local name = buffer_name(address or "")
  if not (shown and name) then
    return false
  end
  local origin, line, col = shown.origin, vim.uri_decode(place or ""):match("^L?(%d+)[,:]?C?(%d*)")
  close()
  vim.api.nvim_set_current_win(origin)
  vim.cmd("normal! m'")
  local buf = vim.fn.bufadd(name)
  vim.cmd.buffer({ count = buf, mods = { hide = true } })
  vim.bo[buf].buflisted = true
  vim.fn.cursor(math.floor(tonumber(line or "") or 1), math.floor(tonumber(col or "") or 1))
  return true
end

---Below the cursor, or above it if there is more room there.
---@param page md_render.Page
---@param opts md_render.HoverOptions
---@return table
local function placement(page, opts)
  local cursor = vim.fn.screenpos(0, vim.fn.line("."), vim.fn.col("."))
  local above, below = cursor.row - 3, vim.o.lines - vim.o.cmdheight - cursor.row - 2
  local rows = math.min(page:row_count(), opts.max_height or math.huge)
  local is_below, width = rows <= below or below >= above, page:widest_cells() + #MARGIN
  return {
    relative = "editor",
    anchor = is_below and "NW" or "SW",
    row = is_below and cursor.row or cursor.row - 1,
    col = math.max(0, math.min(cursor.col - 1, vim.o.columns - width - 2)),
    width = width,
    height = math.floor(math.max(1, math.min(rows, is_below and below or above))),
  }
end

---Rules and code take all the width that they get, so the page is laid out again for the width of its text.
---@param session md_render.Session
---@param widest integer
local function narrow(session, widest)
  session.page:open_all()
  session:configure({ max_width = math.min(widest, math.max(LEAST_WIDTH, session.page:text_cells())) })
  session:fit(true)
end

---The `width` option, or more for a longer line. Neovim's own hover would not wrap that, and so be shorter.
---@param answers string[]
---@return number
local function usual_width(answers)
  local width = require("md-render._config").get().width or vim.o.columns
  for line in table.concat(answers, "\n"):gmatch("[^\n]+") do
    width = math.max(width, vim.fn.strdisplaywidth((line:gsub("%z", ""))) + ADDED_CELLS + #MARGIN)
  end
  return width
end

---@param lines string[]
---@param opts md_render.HoverOptions
---@return integer win
local function open(lines, opts)
  close()
  local buf, origin = vim.api.nvim_create_buf(false, true), vim.api.nvim_get_current_win()
  vim.bo[buf].bufhidden = "wipe"
  local width = math.floor(math.min(opts.max_width or usual_width(lines), vim.o.columns - 2) - #MARGIN)
  local folder = vim.fn.fnamemodify(vim.api.nvim_buf_get_name(0), ":p:h")
  local view_opts = { max_width = width, indent = MARGIN, compact = true, buf_dir = folder, _is_github_only = true }
  local session = Handle.open(buf, lines, view_opts, { follow_link = edit_linked_file })._session
  narrow(session, width)
  local border = opts.border or vim.o.winborder == "" and "rounded" or nil
  local place = placement(session.page, opts)
  local win = vim.api.nvim_open_win(buf, false, vim.tbl_extend("error", place, { style = "minimal", border = border }))
  shown = { win = win, origin = origin }
  window.put_cursor(win, 0, #MARGIN)
  session:colour_windows()
  session:on("change", function()
    if vim.api.nvim_win_is_valid(win) and vim.api.nvim_win_is_valid(origin) then
      vim.api.nvim_win_set_config(
        win,
        vim.api.nvim_win_call(origin, function()
          return placement(session.page, opts)
        end)
      )
    end
  end)
  for _, key in ipairs({ "q", "<Esc>" }) do
    vim.keymap.set("n", key, close, { buffer = buf, nowait = true, desc = "Close" })
  end
  local spot = vim.fn.getcurpos()
  local events = { "CursorMoved", "CursorMovedI", "InsertEnter", "BufEnter", "WinEnter", "TextChanged", "VimResized" }
  vim.api.nvim_create_autocmd(events, {
    group = "md_render_lsp_hover",
    callback = vim.schedule_wrap(function(event)
      -- The reader's own popups, such as the list of keys, are floats too.
      local is_inside = window.is_floating(0) and vim.api.nvim_get_current_win() ~= origin
      local has_stayed = event.event == "CursorMoved" and vim.deep_equal(vim.fn.getcurpos(), spot)
      if shown and shown.win == win and not is_inside and not has_stayed then
        close()
      end
    end),
  })
  return win
end

---@param opts md_render.HoverOptions
function M.show(opts)
  local win, buf = vim.api.nvim_get_current_win(), vim.api.nvim_get_current_buf()
  if shown and vim.api.nvim_win_is_valid(shown.win) then
    return vim.api.nvim_set_current_win(win == shown.win and shown.origin or shown.win)
  elseif #vim.lsp.get_clients({ bufnr = buf, method = METHOD }) == 0 then
    return notify.info("no language server offers hover here")
  end
  local spot = vim.fn.getcurpos()
  vim.lsp.buf_request_all(buf, METHOD, function(client)
    return vim.lsp.util.make_position_params(win, client.offset_encoding --[[@as "utf-16"]])
  end, function(replies)
    local has_stayed = vim.api.nvim_get_current_buf() == buf and vim.deep_equal(vim.fn.getcurpos(), spot)
    local lines, has_errors = as_markdown(replies)
    if has_stayed and #lines > 0 then
      notify.attempt(function()
        highlight_ranges(buf, open(lines, opts), replies)
      end)
    elseif has_stayed and not has_errors then
      notify.info("no information here")
    end
  end)
end

---@param rows integer Down; up if it is negative.
---@return boolean is_shown
function M.scroll(rows)
  local win = shown and vim.api.nvim_win_is_valid(shown.win) and shown.win
  if not win then
    return false
  end
  local last_top = math.max(1, vim.fn.line("$", win) - window.text_height(win) + 1)
  local top = math.max(1, math.min(window.view(win).topline + rows, last_top))
  -- With the cursor in the middle, 'scrolloff' leaves the window where it is.
  window.set_view(win, { topline = top, lnum = top + math.floor((window.text_height(win) - 1) / 2) })
  vim.api.nvim__redraw({ win = win, valid = true, flush = false })
  return true
end

return M
