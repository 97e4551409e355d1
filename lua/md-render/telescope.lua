---A previewer for telescope.nvim.
local picker = require("md-render._views.picker")

local M = {}

---The name of the previewer that telescope's own pickers give such an entry.
---@param entry table
---@return string
local function stock_name(entry)
  return entry.cmd and "help"
    or entry.tag and "ctags"
    or entry.status and "git_file_diff"
    or (entry.lnum or entry.bufnr) and "grep_previewer"
    or "file_previewer"
end

---@param name string
---@param opts table
---@return table? previewer
local function new_stock(name, opts)
  local previewers, configured = require("telescope.previewers"), require("telescope.config").values[name]
  local previewer = configured and configured(opts) or not configured and previewers[name].new(opts)
  -- The user may have made ours the default.
  if previewer and previewer._is_md_render then
    return previewers[name == "file_previewer" and "cat" or "vimgrep"].new(opts)
  end
  return previewer or nil
end

---@param entry table
---@return string?
local function pattern_of(entry)
  return entry.scode and "\\M" .. picker.pattern_of(entry.scode) or entry.cmd and "\\V" .. picker.pattern_of(entry.cmd)
end

---Telescope's `preview` settings: those of the picker, then the defaults.
---@param opts table
---@return table
local function settings(opts)
  local defaults = require("telescope.config").values.preview
  local function as_table(value)
    return type(value) == "table" and value or {}
  end
  return vim.tbl_extend("keep", as_table(opts.preview), as_table(defaults))
end

---@param entry table
---@param opts table
---@return boolean
local function is_ours(entry, opts)
  local path, limit = entry.path or entry.filename, settings(opts).filesize_limit
  local stat = picker.can_show(path, entry.bufnr) and (vim.uv.fs_stat(path) or { size = 0 })
  return stat and not (limit and stat.size > limit * 2 ^ 20) or false
end

---Whether the user's `filetype_hook` has dealt with a Markdown file.
---@param path string
---@param state table
---@param opts table
---@return boolean
local function is_hooked(path, state, opts)
  local preview = settings(opts)
  return type(preview.filetype_hook) == "function"
    and require("md-render._paths").is_markdown(path)
    and not preview.filetype_hook(path, state.bufnr, { ft = "markdown", winid = state.winid, preview = preview })
end

---@param opts table
---@return table previewer
---@return fun(request: md_render.PreviewRequest?) show
local function new_own(opts)
  local namespace, show = opts.namespace or "md_render_telescope", picker.previewer()
  return require("telescope.previewers").new_buffer_previewer({
    title = "Markdown Preview",
    teardown = function()
      show(nil)
    end,
    define_preview = function(self, entry)
      local path, win, buf = entry.path or entry.filename, self.state.winid, self.state.bufnr
      local query = require("telescope.actions.state").get_current_line()
      show(nil)
      -- Telescope shows the buffer on the next tick. By then the selection may have moved on.
      vim.schedule(function()
        local is_wanted = self.state.bufnr == buf and vim.api.nvim_win_is_valid(win) and self._entry == entry
        if is_wanted and not is_hooked(path, self.state, opts) then
          show({
            win = win,
            buf = buf,
            path = path,
            source = entry.bufnr,
            line = not entry.scode and entry.lnum or nil,
            pattern = pattern_of(entry),
            matches = function(line)
              local first, after = entry.col, entry.colend ---@type integer?, integer?
              return first and after and { { first - 1, after - 1 } }
                or first and entry.text and picker.match_at(line, first - 1, opts.search or query)
                or {}
            end,
            match_group = "TelescopePreviewMatch",
            namespace = namespace,
            line_group = "TelescopePreviewLine",
          })
        end
      end)
    end,
  }),
    show
end

---@param opts? table `namespace`, and the options of telescope's own previewers, such as `preview`.
---@return table previewer
function M.previewer(opts)
  opts = vim.tbl_extend("force", {}, opts or {})
  local own, show = new_own(opts)
  local preview, teardown = own.preview, own.teardown
  ---@type table<string, table?>, table?
  local stock, active = {}, nil
  own._is_md_render = true
  function own:preview(entry, status)
    self._entry, active = entry, nil
    show(nil)
    if not entry or is_ours(entry, opts) then
      return preview(self, entry, status)
    end
    local name = stock_name(entry)
    stock[name] = stock[name] or new_stock(name, opts)
    active = stock[name]
    return active and active:preview(entry, status)
  end
  for _, method in ipairs({ "scroll_fn", "scroll_horizontal_fn" }) do
    local scroll = own[method]
    own[method] = function(self, direction)
      return (active and active[method] or scroll)(active or self, direction)
    end
  end
  function own:teardown()
    for _, previewer in pairs(stock) do
      previewer:teardown()
    end
    teardown(self)
  end
  return own
end

return M
