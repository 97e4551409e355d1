---`:MdRender build`: runs `make core`, which is enough to work with, and then `make`.
local native = require("md-render._native")
local notify = require("md-render._notify")

local M = {}

local STEPS = {
  { target = "core", doing = "building", done = "ready; adding Mermaid and typeset math in the background" },
  { target = "all", doing = "building diagrams", done = "the build is complete" },
}
local PROGRESS_MS = 1000

---@type vim.SystemObj?
local running

---@param text string
local function show_progress(text)
  -- It would cover a command line or a prompt.
  if not vim.fn.mode():find("^[cr]") then
    vim.api.nvim_echo({ { ("md-render: " .. text):sub(1, math.max(0, vim.v.echospace)) } }, false, {})
  end
end

---@param index integer
local function run_step(index)
  local step, log, shown_at = assert(STEPS[index]), "", 0
  local function on_output(_, data)
    log = log .. (data or "")
    if data and vim.uv.now() - shown_at >= PROGRESS_MS then
      shown_at = vim.uv.now()
      local _, count = log:gsub("Compiling ", "")
      vim.schedule_wrap(show_progress)(("%s, %d crates so far"):format(step.doing, count))
    end
  end
  local opts = { cwd = native.root, stderr = on_output, stdout = false, detach = true }
  running = vim.system(
    { "make", step.target },
    opts,
    vim.schedule_wrap(function(result)
      running, native.is_building = nil, false
      if result.code ~= 0 or result.signal ~= 0 then
        return notify.error(("`make %s` failed in %s:\n%s"):format(step.target, native.root, log:sub(-1500)))
      end
      notify.info(step.done)
      if index < #STEPS then
        run_step(index + 1)
      end
    end)
  )
  native.is_building = true
end

function M.start()
  native.check_luajit()
  if running then
    return notify.info("the build is running")
  elseif not vim.uv.fs_stat(native.root .. "/Cargo.toml") then
    return notify.warn("this is a prebuilt copy; download a newer archive to update it")
  end
  for _, program in ipairs({ "make", "cargo" }) do
    if vim.fn.executable(program) == 0 then
      return notify.error(("`%s` is not installed; building needs make, Rust and a C compiler"):format(program))
    end
  end
  vim.api.nvim_create_autocmd("VimLeavePre", {
    group = vim.api.nvim_create_augroup("md_render_build", {}),
    callback = function()
      if running then
        vim.uv.kill(native.is_windows and running.pid or -running.pid, "sigterm")
      end
    end,
  })
  run_step(1)
  -- A script that installs plugins quits as soon as this returns.
  while running and #vim.api.nvim_list_uis() == 0 do
    vim.wait(PROGRESS_MS)
  end
end

return M
