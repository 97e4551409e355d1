---The keys of a window that shows a content table. Folding is left to the caller, who owns the state.
local M = {}

---@class md_render.KeymapOptions
---@field close_keys? string[]
---@field close_line_idx? integer
---@field get_content? fun(): md_render.Content
---@field on_fold_toggle? fun(source_line: integer, collapsed: boolean)
---@field on_expand_toggle? fun(block_id: integer, expanded: boolean)

---@param content md_render.Content
---@param row integer
---@param byte_col integer
---@return string?
local function url_at(content, row, byte_col)
  for _, link in ipairs(content.link_metadata or {}) do
    if link.line == row and link.col_start <= byte_col and byte_col < link.col_end then
      return link.url
    end
  end
end

---@param content md_render.Content
---@param row integer
---@param opts md_render.KeymapOptions
---@return boolean?
local function flip_fold(content, row, opts)
  for _, fold in ipairs(content.callout_folds or {}) do
    if fold.header_line == row and opts.on_fold_toggle then
      opts.on_fold_toggle(fold.source_line, not fold.collapsed)
      return true
    end
  end
end

---@param content md_render.Content
---@param row integer
---@param opts md_render.KeymapOptions
---@return boolean?
local function flip_region(content, row, opts)
  for _, region in ipairs(content.expandable_regions or {}) do
    if region.start_line <= row and row <= region.end_line and opts.on_expand_toggle then
      opts.on_expand_toggle(region.block_id, not region.expanded)
      return true
    end
  end
end

---@param content md_render.Content
---@param win integer
---@param url string
local function follow(content, win, url)
  local anchor = url:match("^#(.*)")
  local row = anchor
    and ((content.footnote_anchors or {})[anchor] or vim.tbl_get(content, "heading_anchors", vim.uri_decode(anchor)))
  if row then
    vim.api.nvim_win_set_cursor(win, { row + 1, 0 })
  elseif
    not anchor and (vim.startswith(url, "obsidian://") or not require("md-render.display_utils").supports_osc8())
  then
    require("md-render._reader.links").open_outside(url)
  end
end

---@param buf integer
---@param win integer
---@param content md_render.Content
---@param handle? { close_if_valid: fun(self): boolean }
---@param opts md_render.KeymapOptions
function M.install(buf, win, content, handle, opts)
  local function current()
    return opts.get_content and opts.get_content() or content
  end
  local function close()
    return handle and handle:close_if_valid() or pcall(vim.api.nvim_win_close, win, false)
  end
  local function flip()
    local row = vim.fn.line(".") - 1
    return flip_fold(current(), row, opts) or flip_region(current(), row, opts)
  end
  local function map(key, action)
    vim.keymap.set("n", key, action, { buffer = buf, nowait = true })
  end
  map("za", flip)
  map("<CR>", flip)
  for _, key in ipairs(opts.close_keys or { "q", "<Esc>", "<C-c>" }) do
    map(key, function()
      return vim.keycode(key) == "\r" and flip() or close()
    end)
  end
  map("<LeftRelease>", function()
    local mouse, shown = vim.fn.getmousepos(), current()
    local row, url = mouse.line - 1, url_at(shown, mouse.line - 1, mouse.column - 1)
    if mouse.winid == 0 or vim.api.nvim_win_get_buf(mouse.winid) ~= buf then
      return
    elseif row == (opts.close_line_idx or shown.close_line_idx) then
      close()
    elseif flip_fold(shown, row, opts) then
      return
    elseif url then
      follow(shown, mouse.winid, url)
    else
      flip_region(shown, row, opts)
    end
  end)
  local stop_hovering = require("md-render._reader.hover").watch(buf, function(row, byte_col)
    return url_at(current(), row, byte_col)
  end)
  vim.api.nvim_create_autocmd("BufWipeout", { buffer = buf, callback = stop_hovering })
end

return M
