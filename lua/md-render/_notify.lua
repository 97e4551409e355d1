---Messages to the user.
local M = {}

---@param message string
---@param level integer
local function say(message, level)
  -- Messages quote file names and links, which may hold escape sequences.
  vim.notify("md-render: " .. message:gsub("[%z\1-\9\11-\31\127]", "?"), level)
end

---@param message string
function M.info(message)
  say(message, vim.log.levels.INFO)
end

---@param message string
function M.warn(message)
  say(message, vim.log.levels.WARN)
end

---Shown on the next tick: from inside a command it would be thrown again, with a stack trace.
---@param message string
function M.error(message)
  vim.schedule(function()
    say(message, vim.log.levels.ERROR)
  end)
end

---An error's message, without the stack trace and the places it passed through.
---@param failure any
---@return string
function M.reason(failure)
  local message = tostring(failure):gsub("\nstack traceback:.*", "")
  return message:match("Vim%(%a+%):(.*)") or message:match("Vim:(.*)") or (message:gsub("^md%-render: ", ""))
end

---Runs `work`, and shows a failure as one message.
---@param work function
---@return boolean succeeded
function M.attempt(work, ...)
  local ok, failure = pcall(work, ...)
  if not ok then
    M.error(M.reason(failure))
  end
  return ok
end

return M
