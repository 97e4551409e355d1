---`:MdRender print`: writes renderings to standard output, and exits.
local Source = require("md-render._view.source")
local engine = require("md-render._engine")
local native = require("md-render._native")
local notify = require("md-render._notify")

local M = {}

local STDIN, STDOUT, STDERR = 0, 1, 2
local DEFAULT_WIDTH = 80
local READ_BYTES = 1024 * 1024
---Reading stops here, past the engine's limit, so that an endless stream gets its message too.
local MOST_BYTES = 32 * READ_BYTES

---@param descriptor integer
---@param bytes string
---@return string? problem As a code, such as EPIPE.
local function write(descriptor, bytes)
  local sent = 0
  while sent < #bytes do
    local count, _, code = vim.uv.fs_write(descriptor, bytes:sub(sent + 1, sent + READ_BYTES))
    if code == "EAGAIN" then
      vim.uv.sleep(1)
    elseif not count then
      return code
    end
    sent = sent + (count or 0)
  end
end

---@return string
local function read_input()
  if vim.uv.guess_handle(STDIN) == "tty" then
    error("name a file, or pipe Markdown in", 0)
  end
  local pieces, bytes, piece = {}, 0, io.stdin:read(READ_BYTES)
  while piece and bytes <= MOST_BYTES do
    table.insert(pieces, piece)
    bytes, piece = bytes + #piece, io.stdin:read(READ_BYTES)
  end
  return table.concat(pieces)
end

---@param descriptor integer
---@return integer?
local function terminal_width(descriptor)
  local tty = vim.uv.guess_handle(descriptor) == "tty" and vim.uv.new_tty(descriptor, false)
  local width = tty and tty:get_winsize() or 0
  return width > 0 and width or nil
end

---@return number
local function default_width()
  local named = tonumber(vim.env.FZF_PREVIEW_COLUMNS) or tonumber(vim.env.COLUMNS)
  -- In a pipe to a pager, standard error is still the terminal.
  return math.max(10, terminal_width(STDOUT) or named or terminal_width(STDERR) or DEFAULT_WIDTH)
end

---@param choice string?
---@return boolean
local function wants_colour(choice)
  local is_seen = vim.uv.guess_handle(STDOUT) == "tty" or vim.env.FZF_PREVIEW_COLUMNS ~= nil
  return choice == "always" or choice ~= "never" and is_seen and not vim.env.NO_COLOR and vim.env.TERM ~= "dumb"
end

---@param page md_render.Page
local function draw_diagrams(page)
  for _, slot in ipairs(page:pictures(0, page:row_count())) do
    local spec = page:spec(slot.first_row, slot.key)
    if spec and spec.language == "mermaid" then
      local reply = require("md-render._image.helper").call({ job = "text", source = spec.text, cols = spec.cols })
      page:learn(slot.key, reply.lines and { lines = reply.lines })
    end
  end
  page:update()
end

---@param origin integer|string
---@param settings table<string, any> `width` and `color`.
---@return string
local function render(origin, settings)
  local layout = engine.layout_options({ width = settings.width or default_width(), indent = "" })
  local page = native.load().layout(Source.of(origin, {}).document, layout, engine.host())
  page:open_all()
  draw_diagrams(page)
  page:open_all()
  if not wants_colour(settings.color) then
    return page:print()
  end
  require("md-render._colours.groups").hold(M)
  page:colour(0, page:row_count(), engine.tokens)
  local has_rgb = vim.o.termguicolors or vim.env.COLORTERM == "truecolor" or vim.env.COLORTERM == "24bit"
  return page:print(require("md-render._colours.text_look").over({}, not has_rgb))
end

---@param name string
---@return integer buf
local function load_file(name)
  local stat = vim.uv.fs_stat(name)
  if not stat or stat.type == "directory" or not vim.uv.fs_access(name, "R") then
    error(not stat and "no such file" or stat.type == "directory" and "it is a folder" or "cannot be read", 0)
  end
  local buf = vim.fn.bufadd(name)
  vim.bo[buf].swapfile = false
  vim.fn.bufload(buf)
  return buf
end

---@param name string?
---@return integer|string
local function origin_of(name)
  if name then
    return load_file(name)
  end
  -- Given `-`, Neovim has read the input itself.
  return (vim.fn.wordcount().bytes > 0 or vim.api.nvim_buf_get_name(0) ~= "") and vim.api.nvim_get_current_buf()
    or read_input()
end

---@param settings table<string, any> `width` and `color`.
function M.run(settings)
  -- Exiting anywhere else could cost unsaved text.
  if #vim.api.nvim_list_uis() > 0 or vim.v.vim_did_enter == 1 or vim.list_contains(vim.v.argv, "--embed") then
    return notify.warn('print is for the shell: nvim --headless +"MdRender print" FILE')
  end
  local names, has_failed =
    vim.fn.argv(), --[[@as string[] ]]
    false
  for index = 1, math.max(1, #names) do
    local ok, result = pcall(function()
      return (index > 1 and "\n" or "") .. render(origin_of(names[index]), settings)
    end)
    local problem = not ok and notify.reason(result) or write(STDOUT, result)
    if problem == "EPIPE" then
      break
    elseif problem then
      has_failed = true
      write(STDERR, vim.fn.strtrans(("md-render: %s: %s"):format(names[index] or "standard input", problem)) .. "\n")
    end
  end
  vim.cmd(has_failed and "cquit" or "qall!")
end

return M
