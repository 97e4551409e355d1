---`:MdRender build`: gets the library and the helper, from an archive if there is one, or else by compiling.
local files = require("md-render._build.files")
local native = require("md-render._native")
local notify = require("md-render._notify")
local stamp = require("md-render._build.stamp")
local task = require("md-render._build.task")

local M = {}

---What the user has asked for, to be done once the library is there.
---@type fun()?
local waiting
---@type string[]
local scratch_folders = {}

---@param parent string
---@return string
local function scratch_folder(parent)
  table.insert(scratch_folders, files.scratch_folder(parent))
  return scratch_folders[#scratch_folders]
end

local function clean_up()
  task.kill()
  for _, folder in ipairs(scratch_folders) do
    vim.fn.delete(folder, "rf")
  end
  scratch_folders, waiting, native.is_building = {}, nil, false
end

---@param message string
local function announce(message)
  notify.info(message .. (native.has_been_opened and "; restart Neovim to use it" or ""))
  local work = waiting
  waiting = nil
  if work then
    work()
  end
end

---@async
---@return boolean
local function is_up_to_date()
  local sources = stamp.of_sources()
  return sources ~= nil
    and sources == stamp.read(native.root)
    and not stamp.are_sources_edited()
    and pcall(files.try, native.root)
end

---@async
local function build()
  if is_up_to_date() then
    return notify.info("the build is up to date")
  end
  local place, folder = require("md-render._config").get().prebuilt, scratch_folder(native.root .. "/.build")
  if place then
    local ok, result = pcall(require("md-render._build.prebuilt").fetch, place, folder)
    if ok then
      files.install(result)
      return announce("the download is complete")
    end
    notify.info(("compiling, as there is no archive to use (%s)"):format(result))
  end
  -- Cargo leaves a gigabyte, which is kept only where the user has made a place for it.
  local target = vim.env.CARGO_TARGET_DIR and vim.fs.abspath(vim.env.CARGO_TARGET_DIR)
    or scratch_folder(vim.fn.stdpath("cache") .. "/md-render-build")
  require("md-render._build.compile").run(folder, target, function()
    announce("ready; adding Mermaid and typeset math in the background")
  end)
  notify.info("the build is complete")
end

function M.start()
  native.check_luajit()
  if native.is_building then
    return notify.info("the build is running")
  elseif not vim.uv.fs_stat(native.root .. "/Cargo.toml") then
    return notify.warn("this is a prebuilt copy; download a newer archive to update it")
  end
  native.is_building = true
  local on_exit = vim.api.nvim_create_autocmd("VimLeavePre", { callback = clean_up })
  task.start(build, function(problem)
    vim.api.nvim_del_autocmd(on_exit)
    clean_up()
    if problem then
      notify.error("the build failed: " .. problem)
    end
  end)
  -- A script that installs plugins quits as soon as this returns.
  while native.is_building and #vim.api.nvim_list_uis() == 0 do
    vim.wait(20)
  end
end

---@return boolean
local function may_ask()
  return #vim.api.nvim_list_uis() > 0
    and vim.fn.state("x") == ""
    and vim.uv.fs_stat(native.root .. "/Cargo.toml") ~= nil
end

---For a view that was asked for when the library cannot be loaded. It opens after a build, if the user wants one.
---@param problem string
---@param open fun()
function M.offer(problem, open)
  local question = "md-render needs its library. Download it, or else compile it, now?"
  if native.has_been_opened or not native.is_building and not may_ask() then
    error(problem, 0)
  elseif native.is_building then
    notify.info("the view opens when the build is ready")
  elseif vim.fn.confirm(question, "&Yes\n&No", 2) ~= 1 then
    return
  end
  local win, buf = vim.api.nvim_get_current_win(), vim.api.nvim_get_current_buf()
  function waiting()
    require("md-render._view.idle").run(function()
      if win == vim.api.nvim_get_current_win() and buf == vim.api.nvim_get_current_buf() then
        open()
      end
    end)
  end
  if not native.is_building then
    M.start()
  end
end

return M
