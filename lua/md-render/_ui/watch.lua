---The autocommands of one view. While no window shows the view it sleeps, and only those for its own buffer remain. With
---many files open, hidden views would otherwise slow every key.

---@class md_render.Watch
---@field is_asleep boolean
---@field private group integer
---@field private global { events: string|string[], opts: vim.api.keyset.create_autocmd, id: integer? }[]
local Watch = {}
Watch.__index = Watch

---@param name string Of its group.
---@return md_render.Watch
function Watch.new(name)
  return setmetatable({ group = vim.api.nvim_create_augroup(name, {}), global = {}, is_asleep = false }, Watch)
end

---@param events string|string[]
---@param opts vim.api.keyset.create_autocmd
---@param callback fun(event: vim.api.keyset.create_autocmd.callback_args)
function Watch:on(events, opts, callback)
  opts.group = self.group
  opts.callback = function(event)
    -- A value that the callback returns would end the autocommand.
    callback(event)
  end
  if opts.buffer then
    vim.api.nvim_create_autocmd(events, opts)
  else
    local id = not self.is_asleep and vim.api.nvim_create_autocmd(events, opts) or nil
    table.insert(self.global, { events = events, opts = opts, id = id })
  end
end

---@return boolean was_awake
function Watch:sleep()
  if self.is_asleep then
    return false
  end
  self.is_asleep = true
  for _, autocommand in ipairs(self.global) do
    vim.api.nvim_del_autocmd(assert(autocommand.id))
  end
  return true
end

---@return boolean was_asleep
function Watch:wake()
  if not self.is_asleep then
    return false
  end
  self.is_asleep = false
  for _, autocommand in ipairs(self.global) do
    autocommand.id = vim.api.nvim_create_autocmd(autocommand.events, autocommand.opts)
  end
  return true
end

function Watch:close()
  vim.api.nvim_del_augroup_by_id(self.group)
end

return Watch
