---`:MdRender print`: writes renderings to standard output, and exits.
local Source = require("md-render._document.source")
local encoding = require("md-render._document.encoding")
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
  -- Not `io.stdin`, which on Windows would change line ends and stop at a `^Z`.
  local pieces, bytes = {}, 0
  while bytes <= MOST_BYTES do
    local piece, problem, code = vim.uv.fs_read(STDIN, READ_BYTES)
    if code == "EAGAIN" then
      vim.uv.sleep(1)
    elseif piece == "" or code == "EOF" then
      break
    else
      table.insert(pieces, piece or error(problem, 0))
      bytes = bytes + #pieces[#pieces]
    end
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
  for _, box in ipairs(page:pictures(0, page:row_count())) do
    local spec = page:spec(box.first_row, box.key)
    if spec and spec.language == "mermaid" then
      local reply = require("md-render._image.helper").call({ job = "text", source = spec.text, cols = spec.cols })
      page:learn(box.key, reply.lines and { lines = reply.lines })
    end
  end
  page:update()
end

---Where a link is no hyperlink, its address is written out unless the user says otherwise.
---@param choice string?
---@param has_hyperlinks boolean
---@return string
local function addresses(choice, has_hyperlinks)
  return choice == "never" and "none" or has_hyperlinks and choice ~= "always" and "unlinked" or "all"
end

---@param source md_render.Source
---@param settings table<string, any> `width`, `color` and `addresses`.
---@return string
local function render(source, settings)
  local has_colour = wants_colour(settings.color)
  local layout = engine.layout_options({
    width = settings.width or default_width(),
    indent = "",
    long_code_rows = true,
    whole_words = true,
    addresses = addresses(settings.addresses, has_colour),
  })
  local page = native.load().layout(source.document, layout, engine.host())
  page:open_all()
  draw_diagrams(page)
  page:open_all()
  if not has_colour then
    return page:print()
  end
  require("md-render._colours.groups").hold(M)
  page:colour(0, page:row_count(), require("md-render._colours.code").tokens)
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
---@return md_render.Source
local function source_of(name)
  -- Given `-`, Neovim has read the input itself.
  if name or vim.fn.wordcount().bytes > 0 or vim.api.nvim_buf_get_name(0) ~= "" then
    return Source.of(name and load_file(name) or vim.api.nvim_get_current_buf(), { _decodes = true })
  end
  local text, guess = encoding.decode(read_input())
  return Source.of(text or error(encoding.BINARY, 0), { _guess = guess })
end

---@param name string?
---@param message string
local function complain(name, message)
  write(STDERR, vim.fn.strtrans(("md-render: %s: %s"):format(name or "standard input", message)) .. "\n")
end

---@param settings table<string, any> As for `render`.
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
      local source = source_of(names[index])
      if source.guess then
        complain(names[index], encoding.describe(source.guess))
      end
      return (index > 1 and "\n" or "") .. render(source, settings)
    end)
    local problem = not ok and notify.reason(result) or write(STDOUT, result)
    if problem == "EPIPE" then
      break
    elseif problem then
      has_failed = true
      complain(names[index], problem)
    end
  end
  vim.cmd(has_failed and "cquit" or "qall!")
end

return M
