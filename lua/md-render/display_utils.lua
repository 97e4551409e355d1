---Puts content tables, made by a builder or by hand, on screen.
local footer = require("md-render._ui.footer")
local frame = require("md-render._ui.frame")
local native = require("md-render._native")

local M = {}

local SYNTAX_PRIORITY = 4200

M.build_footer_chunks = footer.segments
M.set_float_footer = footer.set

---@param buf integer
---@param ns integer
---@param content md_render.Content
---@param row integer
---@param first integer
---@param last integer -1 is the end of the line.
---@param mark vim.api.keyset.set_extmark
local function add_mark(buf, ns, content, row, first, last, mark)
  local line = content.lines[row + 1] --[[@as string?]]
  if line and first <= #line and (last < 0 or first <= last) then
    -- `hl_eol` counts only where the mark takes in the end of the line.
    local is_filled = mark.hl_eol and (last < 0 or last >= #line)
    mark.end_row, mark.strict = is_filled and row + 1 or row, false
    mark.end_col = is_filled and 0 or (last < 0 or last > #line) and #line or last --[[@as integer]]
    vim.api.nvim_buf_set_extmark(buf, ns, row, first, mark)
  end
end

---@param url string
---@return vim.api.keyset.set_extmark
local function link_mark(url)
  return { url = url:gsub("%c", function(control)
    return ("%%%02X"):format(control:byte())
  end) }
end

---The caller makes the buffer modifiable and clears `ns`.
---@param buf integer
---@param ns integer
---@param content md_render.Content
---@param opts? { title_url?: string }
function M.apply_content_to_buffer(buf, ns, content, opts)
  vim.api.nvim_buf_set_lines(buf, 0, -1, false, content.lines)
  vim.bo[buf].modified = false
  for _, row in ipairs(content.highlights) do
    for _, span in ipairs(row.groups) do
      add_mark(buf, ns, content, row.line, span.col, span.end_col, { hl_group = span.hl, hl_eol = span.hl_eol })
    end
  end
  for _, link in ipairs(content.link_metadata) do
    add_mark(buf, ns, content, link.line or 0, link.col_start, link.col_end, link_mark(link.url))
  end
  if opts and opts.title_url and content.title_line and content.title_text then
    add_mark(buf, ns, content, content.title_line, 0, #content.title_text, link_mark(opts.title_url))
  end
  M.apply_treesitter_highlights(buf, ns, content)
end

---How much of a line of code its row shows. The ellipsis of a cut line keeps its own colour.
---@param row string
---@param code string
---@return integer
local function shown_bytes(row, code)
  return vim.startswith(row, code) and #code or (row:find("…%s*$") or #row + 1) - 1
end

---@param buf integer
---@param ns integer
---@param content md_render.Content
function M.apply_treesitter_highlights(buf, ns, content)
  for _, block in ipairs(content.code_blocks or {}) do
    ---@type integer, table
    local prefix, lines = block.prefix_len or 0, {}
    for row = block.start_line, block.end_line do
      local shown = (content.lines[row + 1] or ""):sub(prefix + 1)
      local written = block.source_lines and block.source_lines[#lines + 1] or shown
      lines[#lines + 1] = shown:find("\t") and written or native.load().api.code_line(written)
    end
    local code, written = table.concat(lines, "\n") .. "\n", block.language:lower()
    local registered = vim.treesitter.language.get_lang(written)
    local language = registered ~= written and registered or native.load().language(written)
    local tokens = native.load().highlight(language, code)
      or require("md-render._colours.code").from_parser(language, code, 0, #lines)
    for _, token in ipairs(tokens or {}) do
      local row, text = block.start_line + token[1], lines[token[1] + 1] or ""
      local last = math.min(token[3], shown_bytes((content.lines[row + 1] or ""):sub(prefix + 1), text))
      if token[2] < last then
        add_mark(
          buf,
          ns,
          content,
          row,
          prefix + token[2],
          prefix + last,
          { hl_group = token[4], priority = SYNTAX_PRIORITY }
        )
      end
    end
  end
end

---@param buf integer
---@param content md_render.Content
---@param float_win md_render.FloatWin
---@param opts? { title?: string, position?: "mouse"|"center", enter?: boolean, footer?: md_render.Segment[] }
---@return integer win
function M.open_float_window(buf, content, float_win, opts)
  opts = opts or {}
  local placement = frame.around_lines(content.lines)
  if opts.position ~= "center" then
    local mouse = vim.fn.getmousepos()
    placement.row = math.max(0, math.min(mouse.screenrow, vim.o.lines - vim.o.cmdheight - placement.height - 2))
    placement.col = math.max(0, math.min(mouse.screencol, vim.o.columns - placement.width - 2))
  end
  local win = frame.open(buf, opts.enter or false, opts.title or " Markdown ", placement)
  footer.set(win, opts.footer or {})
  vim.wo[win][0].wrap, vim.wo[win][0].cursorline = true, true
  vim.bo[buf].modifiable, vim.bo[buf].bufhidden = false, "wipe"
  float_win:setup(win, { auto_close = not opts.enter })
  return win
end

---@param buf integer
---@param _ns integer
---@param win integer
---@param content md_render.Content
---@param handle? md_render.WindowHandle
---@param opts? md_render.KeymapOptions
function M.setup_float_keymaps(buf, _ns, win, content, handle, opts)
  require("md-render._api.keymaps").install(buf, win, content, handle, opts or {})
end

local OSC8_PROGRAMS = { "iTerm.app", "WezTerm", "kitty", "foot", "contour", "rio", "alacritty", "ghostty" }
local OSC8_VARIABLES = { "VTE_VERSION", "WT_SESSION", "KITTY_WINDOW_ID", "GHOSTTY_RESOURCES_DIR", "WEZTERM_EXECUTABLE" }
---@type boolean?
local has_osc8

---Whether the terminal opens links by itself.
---@return boolean
function M.supports_osc8()
  if has_osc8 == nil then
    has_osc8 = vim.list_contains(OSC8_PROGRAMS, vim.env.TERM_PROGRAM) or #vim.tbl_filter(os.getenv, OSC8_VARIABLES) > 0
  end
  return has_osc8 == true
end

function M.reset_osc8_cache()
  has_osc8 = nil
end

---@param win integer
---@param content md_render.Content
---@param ns? integer
---@param opts? { buf?: integer, build_content?: fun(): md_render.Content }
---@return md_render.ImageState? state Nil without images or graphics.
function M.setup_images(win, content, ns, opts)
  return #(content.image_placements or {}) > 0 and require("md-render._api.images").setup(win, content, ns, opts) or nil
end

---@param state md_render.ImageState?
---@param win integer
---@param content md_render.Content
---@return md_render.ImageState?
function M.update_images(state, win, content)
  return require("md-render._api.images").update(state, win, content)
end

---@param state md_render.ImageState?
function M.cleanup_images(state)
  require("md-render._api.images").cleanup(state)
end

return M
