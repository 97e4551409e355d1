---Asks the terminal, unless that would disturb the shell or the program that writes print's input.
local native = require("md-render._native")
local output = require("md-render._views.print.output")

local M = {}

---Every terminal answers it, so it ends each round of questions.
M.ATTRIBUTES = "\27[c"

---The program that writes the input still runs, and may use the terminal too.
---@type boolean
M.has_live_writer = false

---The terminal has been asked in vain.
local is_silent = false

---ssh passes all that it can read from the terminal on to its host, and nothing shows that it is waiting for that.
---@return boolean
local function is_beside_ssh()
  for _, sibling in
    ipairs(vim.api.nvim_get_proc_children(vim.uv.os_getppid() --[[@as integer]]))
  do
    local is_known, process = pcall(vim.api.nvim_get_proc, sibling)
    if is_known and type(process) == "table" and vim.fs.basename(process.name) == "ssh" then
      return true
    end
  end
  return false
end

---It may take seconds.
---@param questions string They end with `ATTRIBUTES`.
---@return string replies
function M.ask(questions)
  if is_silent or not output.is_terminal() or M.has_live_writer and is_beside_ssh() then
    return ""
  end
  local replies = native.load().tty.ask(questions, M.has_live_writer)
  is_silent = replies == ""
  return replies or ""
end

return M
