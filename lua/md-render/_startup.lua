---Keeps Neovim from doing things with its arguments that would get in the way of printing or paging them.
local M = {}

---@type string[]
local ignored = {}

---@param view "print"|"pager"
function M.prepare(view)
  if view == "print" and vim.list_contains(vim.v.argv, "--headless") then
    -- No prompt, no trace, and no language server for a file that is only read.
    vim.o.swapfile, vim.o.modeline, vim.o.shadafile = false, false, "NONE"
    ignored = { "FileType", "BufReadCmd" }
  elseif view == "pager" and require("md-render._paths").is_address(tostring(vim.fn.argv(0))) then
    -- netrw would fetch it too, and ask for Enter.
    ignored = { "BufReadCmd" }
  end
  vim.opt.eventignore:append(ignored)
end

function M.finish()
  vim.opt.eventignore:remove(ignored)
  ignored = {}
end

return M
