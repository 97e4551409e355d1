---A previewer for telescope.nvim.
local picker = require("md-render._picker")
local window = require("md-render._view.window")

local M = {}

---As telescope's own previewers show a file and a hit in it.
---@param state table
---@param path string
---@param line integer?
---@param namespace string
local function stock_preview(state, path, line, namespace)
  require("telescope.config").values.buffer_previewer_maker(path, state.bufnr, {
    winid = state.winid,
    callback = vim.schedule_wrap(function(buf)
      if line and vim.api.nvim_win_is_valid(state.winid) and vim.api.nvim_win_get_buf(state.winid) == buf then
        local row = math.max(1, math.min(line, vim.api.nvim_buf_line_count(buf))) - 1
        window.highlight_rows(buf, vim.api.nvim_create_namespace(namespace), row, row + 1, "TelescopePreviewLine")
        window.centre(state.winid, row)
      end
    end),
  })
end

---@param opts? { namespace?: string }
---@return table previewer
function M.previewer(opts)
  local namespace, show = opts and opts.namespace or "md_render_telescope", picker.previewer()
  return require("telescope.previewers").new_buffer_previewer({
    title = "Markdown Preview",
    teardown = function()
      show(nil)
    end,
    define_preview = function(self, entry)
      local path, win, buf = entry.path or entry.filename, self.state.winid, self.state.bufnr
      show(nil)
      if not picker.can_show(path) then
        return path and stock_preview({ winid = win, bufnr = buf }, path, entry.lnum, namespace)
      end
      -- Telescope shows the buffer on the next tick. By then the selection may have moved on.
      vim.schedule(function()
        if self.state.bufnr == buf and vim.api.nvim_win_is_valid(win) then
          show({
            win = win,
            buf = buf,
            path = path,
            line = entry.lnum,
            namespace = namespace,
            line_group = "TelescopePreviewLine",
          })
        end
      end)
    end,
  })
end

return M
