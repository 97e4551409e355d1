---What the previewers of telescope, snacks and fzf-lua share.
local Handle = require("md-render._views.embedded")
local config = require("md-render._config")
local encoding = require("md-render._document.encoding")
local first_screen = require("md-render._document.first_screen")
local native = require("md-render._native")
local notify = require("md-render._notify")
local window = require("md-render._ui.window")

local M = {}

---Above the hit's line.
local MATCH_PRIORITY = 4100

local MOST_BYTES = 10 * 1024 * 1024
---A large file is read whole once the user has stayed on it this long, which is longer than a key takes to repeat.
local STAY_MS = 80

---@class md_render.PreviewRequest
---@field win integer
---@field buf integer Empty, and shown in `win`.
---@field path string
---@field source? integer A buffer that holds the text, for a path that is no file.
---@field line? integer From 1.
---@field pattern? string Finds the line, where the picker does not know it.
---@field matches? fun(line: string): [integer, integer][] The bytes of that line that were searched for.
---@field match_group string
---@field namespace string
---@field line_group string

---Whether the entry is ours to show.
---@param path any
---@param buf integer? The buffer that the entry stands for.
---@return boolean
function M.can_show(path, buf)
  if type(path) ~= "string" or vim.fn.isdirectory(path) == 1 then
    return false
  end
  local is_markdown = require("md-render._paths").is_markdown(path)
  local has_library = pcall(native.load)
  if not has_library and native.is_building then
    return false
  elseif path:find("^%a[%w+.-]+://") then
    return is_markdown and buf ~= nil and vim.api.nvim_buf_is_loaded(buf)
  end
  return is_markdown or has_library and native.load().is_media_file(path)
end

---The pattern in a search command such as `/^text$/`, as tags files have them.
---@param command string
---@return string
function M.pattern_of(command)
  return (command:gsub("^/", ""):gsub('/;?"?$', ""):gsub("\\/", "/"))
end

---The bytes of `line` that a search for `query` has found at `byte_col`, or else the word there.
---@param line string
---@param byte_col integer
---@param query string? As grep takes it, which Vim's very magic patterns come close to.
---@return [integer, integer][]
function M.match_at(line, byte_col, query)
  query = require("md-render._trim").both(query or "")
  local patterns = query ~= "" and { "\\V" .. query:gsub("\\", "\\\\"), "\\v" .. query:gsub("\\b", "%%(<|>)") } or {}
  for _, pattern in ipairs(vim.list_extend(patterns, { "\\k\\+" })) do
    local ok, found = pcall(vim.fn.matchstrpos, line, "\\c" .. pattern, byte_col)
    if ok and found[2] == byte_col then
      return { { found[2], found[3] } }
    end
  end
  return {}
end

---@param path string
---@param source integer?
---@return string[] lines
---@return string? guess Its encoding, if that had to be guessed.
local function read(path, source)
  if source and vim.api.nvim_buf_is_loaded(source) then
    return vim.api.nvim_buf_get_lines(source, 0, -1, false)
  end
  for _, info in ipairs(vim.fn.getbufinfo({ bufmodified = 1 })) do
    if require("md-render._paths").are_same(info.name, path) then
      return vim.api.nvim_buf_get_lines(info.bufnr, 0, -1, false)
    end
  end
  local stat = vim.uv.fs_stat(path)
  if stat and stat.size > MOST_BYTES then
    error(("too large to preview (%d MB)"):format(stat.size / 2 ^ 20), 0)
  end
  local file = stat and stat.type == "file" and io.open(path, "rb") or error("cannot be read", 0)
  local text, guess = encoding.decode(file:read("a") --[[@as string]])
  file:close()
  local lines = vim.split(text or error("binary file", 0), "\n", { plain = true })
  lines[#lines] = lines[#lines] ~= "" and lines[#lines] or nil
  return lines, guess
end

---@param handle md_render.Handle
---@param path string
local function add_size_to_label(handle, path)
  local job = { job = "probe", input = { kind = "file", path = path } }
  handle._session:on(
    "close",
    require("md-render._image.helper").run(job, function(found)
      if not found.error then
        local label = ("%s (%d×%d)"):format(vim.fs.basename(path), found.width, found.height)
        handle:update(require("md-render._views.viewer").markdown(path, label))
      end
    end)
  )
end

---@param session md_render.Session
---@param request md_render.PreviewRequest
---@param line integer
local function mark_line(session, request, line)
  local namespace = vim.api.nvim_create_namespace(request.namespace)
  local function mark()
    local first, last = session.page:rows_of(line)
    vim.api.nvim_buf_clear_namespace(session.buf, namespace, 0, -1)
    window.highlight_rows(session.buf, namespace, first, last, request.line_group)
    for _, bytes in ipairs(request.matches and request.matches(session.source.document:line(line)) or {}) do
      for _, cells in ipairs(session.page:cells_of(line, bytes[1], bytes[2])) do
        local look = { end_col = cells[3], hl_group = request.match_group, priority = MATCH_PRIORITY, strict = false }
        vim.api.nvim_buf_set_extmark(session.buf, namespace, cells[1], cells[2], look)
      end
    end
  end
  session:on("change", mark)
  window.centre(request.win, session:reveal(line))
  session:colour_windows()
end

---@param request md_render.PreviewRequest
---@param lines string[]
---@return integer line From 0; negative if there is none.
local function line_of_hit(request, lines)
  if request.line and request.line > 0 or not request.pattern then
    return (request.line or 0) - 1
  end
  local ok, index = pcall(vim.fn.match, lines, request.pattern)
  return ok and index --[[@as integer]] or -1
end

---The text around the hit, if the file is large enough for that to be worth showing first.
---@param request md_render.PreviewRequest
---@param path string
---@return string?
local function first_text(request, path)
  local stat = not request.source and not native.load().is_media_file(path) and vim.uv.fs_stat(path)
  local is_large = stat and stat.type == "file" and stat.size >= first_screen.LEAST_BYTES and stat.size <= MOST_BYTES
  local file = is_large and io.open(path, "rb")
  if not file then
    return nil
  end
  local text = first_screen.text_around(function(first, last)
    local lines = {}
    for index = 0, last - 1 do
      local line = file:read("l")
      lines[#lines + 1] = index >= first and line or nil
    end
    return lines
  end, math.max(0, (request.line or 1) - 1))
  file:close()
  -- A part is too little to guess an encoding from.
  return not text:find("%z") and native.load().decode(text) or nil
end

---@param request md_render.PreviewRequest
---@param path string
---@param part? string Shown in place of the file.
---@return md_render.Handle
local function render(request, path, part)
  local room = window.text_width(request.win)
  local is_picture = native.load().is_media_file(path)
  local text, guess
  if is_picture then
    text = require("md-render._views.viewer").markdown(path, vim.fs.basename(path))
  elseif part then
    text = vim.split(part, "\n", { plain = true })
  else
    text, guess = read(path, request.source)
  end
  local opts =
    { max_width = math.min(room, math.max(40, room - 4)), buf_dir = vim.fs.dirname(path), _path = path, keys = false }
  local handle = Handle.open(request.buf, text, opts, { is_offline = not config.get().images.download_in_pickers })
  if is_picture then
    add_size_to_label(handle, path)
    return handle
  end
  if guess then
    local label = { virt_text = { { encoding.describe(guess), "Comment" } }, virt_text_pos = "eol_right_align" }
    vim.api.nvim_buf_set_extmark(request.buf, vim.api.nvim_create_namespace("md_render_guess"), 0, 0, label)
  end
  local line = line_of_hit(request, text --[[@as string[] ]])
  if line >= 0 then
    mark_line(handle._session, request, line)
  end
  return handle
end

---Returns a function that shows one file after another. Each call ends the preview before it; nil only does that.
---@return fun(request: md_render.PreviewRequest?)
function M.previewer()
  ---@type md_render.Handle?
  local shown
  ---@type md_render.PreviewRequest?
  local latest

  ---@param request md_render.PreviewRequest
  ---@param may_defer boolean
  ---@return string? part What was shown, if that is not all.
  local function show(request, may_defer)
    local path = require("md-render._paths").absolute(request.path, vim.fn.getcwd())
    local part = may_defer and first_text(request, path) or nil
    shown = render(request, path, part)
    return part
  end

  ---@param request md_render.PreviewRequest?
  ---@param is_due? boolean The user has stayed on it.
  local function preview(request, is_due)
    if shown then
      shown:close()
    end
    shown, latest = nil, request
    if not request then
      return
    end
    local ok, result = pcall(show, request, not is_due)
    if not ok then
      local note = vim.fn.strtrans(("%s: %s"):format(vim.fs.basename(request.path), notify.reason(result)))
      require("md-render._session.writer").say(request.buf, note)
    elseif result then
      vim.defer_fn(function()
        if latest == request and vim.list_contains(vim.fn.win_findbuf(request.buf), request.win) then
          preview(request, true)
        end
      end, STAY_MS)
    end
  end

  return function(request)
    preview(request)
  end
end

return M
