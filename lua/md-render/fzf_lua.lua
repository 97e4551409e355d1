---A previewer for the pickers of fzf-lua.
local M = {}

---@param previewer table
---@return string?
local function query_of(previewer)
  return previewer.opts.search or rawget(_G, "FzfLua").get_info().query
end

---@param namespace string
---@return table class
local function new_class(namespace)
  local picker, stock = require("md-render._views.picker"), require("fzf-lua.previewer.builtin").buffer_or_file
  local Previewer, show = stock:extend(), picker.previewer()

  function Previewer:populate_preview_buf(line)
    local entry = self:entry_to_file(line)
    local source = entry.bufnr and vim.api.nvim_buf_is_loaded(entry.bufnr) and entry.bufnr or nil
    local path = source and vim.api.nvim_buf_get_name(source) or entry.path
    show(nil)
    if not picker.can_show(path, source) then
      return stock.populate_preview_buf(self, line)
    end
    -- This ends the reading of a file that the user has moved past.
    self._last_entry, self.loaded_entry = line, nil
    local buf = self:get_tmp_buffer()
    self:set_preview_buf(buf, true)
    self:update_title(entry)
    show({
      win = self.win.preview_winid,
      buf = buf,
      path = path,
      source = source,
      line = entry.line,
      pattern = entry.ctag and picker.pattern_of(entry.ctag),
      matches = function(text)
        return (entry.col or 0) > 0 and picker.match_at(text, math.floor(entry.col - 1), query_of(self)) or {}
      end,
      match_group = self.win.hls.search,
      namespace = namespace,
      line_group = self.win.hls.cursorline,
    })
    self.win:update_preview_scrollbar()
  end

  function Previewer:close(...)
    show(nil)
    return stock.close(self, ...)
  end

  return Previewer
end

---The value for a picker's `previewer`, or for `previewers.builtin`, which all pickers of files use.
---@param opts? { namespace?: string }
---@return table
function M.previewer(opts)
  return {
    _ctor = function()
      return new_class(opts and opts.namespace or "md_render_fzf_lua")
    end,
  }
end

return M
