---Holds work back until the user's command is over. A buffer switch in the middle of one would send the rest of that
---command, and of its autocommands, to the wrong buffer.
local notify = require("md-render._notify")

local M = {}

---A job that returns true is tried again later.
---@alias md_render.IdleJob fun(): boolean?

---@type md_render.IdleJob[]
local jobs = {}
---@type integer?
local listener

---What waits for a window, by name, window and buffer.
---@type table<string, true?>
local waiting = {}

local UNSETTLED_EVENTS = { "Buf%u%a+", "File%u%a+", "Win%u%a+", "Tab%u%a+", "Stdin%a+", "Session%a+", "Syntax" }

---Whether this runs from an autocommand of a buffer or window that Neovim is still loading, entering or leaving.
---@return boolean
function M.is_unsettled()
  local stack = vim.fn.state("x") ~= "" and vim.fn.expand("<stack>") --[[@as string]]
  for _, event in ipairs(stack and UNSETTLED_EVENTS or {}) do
    if stack and stack:find(event .. " ") then
      return true
    end
  end
  return false
end

local function run_jobs()
  if vim.fn.mode(true) ~= "n" or vim.fn.getcmdwintype() ~= "" then
    return
  end
  local due = jobs
  jobs = {}
  for _, job in ipairs(due) do
    notify.attempt(function()
      if job() then
        table.insert(jobs, job)
      end
    end)
  end
  if listener and #jobs == 0 then
    vim.api.nvim_del_autocmd(listener)
    listener = nil
  end
end

---Runs `job` once Neovim waits for a key in Normal mode.
---@param job md_render.IdleJob
function M.run(job)
  table.insert(jobs, job)
  listener = listener or vim.api.nvim_create_autocmd("SafeState", { nested = true, callback = run_jobs })
  -- A script that waits gets no SafeState. `:argdo` and its kin give themselves away by setting 'eventignore'.
  vim.schedule(function()
    if vim.fn.state("mox") == "" and vim.o.eventignore == "" then
      run_jobs()
    end
  end)
end

---As `run`, if `win` then still shows its buffer and is on screen. Of requests with one name, the first counts.
---@param name string
---@param win integer
---@param work fun(win: integer)
function M.in_window(name, win, work)
  local buf, is_borrowed = vim.api.nvim_win_get_buf(win), vim.fn.win_gettype(win) == "autocmd"
  local key = ("%s %d %d"):format(name, win, buf)
  if waiting[key] then
    return
  end
  waiting[key] = true
  M.run(function()
    local windows = vim.fn.win_findbuf(buf)
    local target = is_borrowed and windows[1] or vim.list_contains(windows, win) and win
    if target and vim.api.nvim_win_get_tabpage(target) ~= vim.api.nvim_get_current_tabpage() then
      return true
    end
    waiting[key] = nil
    if target then
      work(target)
    end
  end)
end

return M
