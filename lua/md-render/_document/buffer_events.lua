---Tells the sources of a buffer of its edits. Neovim drops a buffer's listener only at its next event, so they all share
---one that stays.
local M = {}

---By buffer.
---@type table<integer, table<md_render.Source, true>?>
local watchers = {}

---@param buf integer
---@return md_render.Source[]
function M.sources_of(buf)
  return vim.tbl_keys(watchers[buf] or {})
end

---@param buf integer
local function listen(buf)
  vim.api.nvim_buf_attach(buf, false, {
    on_lines = function(_, _, _, first, old_end, new_end)
      local sources = M.sources_of(buf)
      for _, source in ipairs(sources) do
        source:record_lines(first, old_end, new_end)
      end
      if #sources == 0 then
        watchers[buf] = nil
        -- This ends the listener.
        return true
      end
    end,
    on_reload = function()
      for _, source in ipairs(M.sources_of(buf)) do
        source:record_reload()
      end
    end,
    -- `:edit!` unloads a buffer too, and loads it again at once.
    on_detach = function()
      for _, source in ipairs(M.sources_of(buf)) do
        vim.schedule(function()
          source:reattach()
        end)
      end
      watchers[buf] = nil
    end,
  })
end

---@param buf integer
---@param source md_render.Source
function M.add(buf, source)
  if not watchers[buf] then
    watchers[buf] = {}
    listen(buf)
  end
  watchers[buf][source] = true
end

---@param buf integer
---@param source md_render.Source
function M.remove(buf, source)
  local sources = watchers[buf]
  if sources then
    sources[source] = nil
  end
end

return M
