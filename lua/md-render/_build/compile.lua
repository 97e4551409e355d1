---Builds the files with cargo: first all that a page needs, then the helper again with diagrams.
local files = require("md-render._build.files")
local native = require("md-render._native")
local stamp = require("md-render._build.stamp")
local task = require("md-render._build.task")

local M = {}

local PROGRESS_MS = 1000
local BUILT_LIBRARY = native.is_windows and "mdrender.dll"
  or jit.os == "OSX" and "libmdrender.dylib"
  or "libmdrender.so"

---@param text string
local function show_progress(text)
  -- It would cover a command line or a prompt.
  if not vim.fn.mode():find("^[cr]") then
    vim.api.nvim_echo({ { ("md-render: " .. text):sub(1, math.max(0, vim.v.echospace)) } }, false, {})
  end
end

---@async
---@param doing string
---@param target string
---@param arguments string
local function cargo(doing, target, arguments)
  local shown_at = 0
  local function on_log(log)
    if vim.uv.now() - shown_at >= PROGRESS_MS then
      shown_at = vim.uv.now()
      vim.schedule_wrap(show_progress)(("%s, %d crates so far"):format(doing, select(2, log:gsub("Compiling ", ""))))
    end
  end
  local argv = vim.list_extend({ "cargo", "build", "--locked", "--target-dir", target }, vim.split(arguments, " "))
  task.run(argv, { cwd = native.root, on_log = on_log })
end

---@param built string
---@param staged string
local function stage(built, staged)
  vim.fn.mkdir(vim.fs.dirname(staged), "p")
  assert(vim.uv.fs_copyfile(built, staged))
end

---@async
---@param folder string For files on their way into place.
---@param target string For cargo.
---@param on_usable fun()
function M.run(folder, target, on_usable)
  if vim.fn.executable("cargo") == 0 then
    error("`cargo` is not installed; building needs Rust 1.95 and a C compiler", 0)
  end
  local sources, helper = stamp.of_sources(), target .. "/release/" .. vim.fs.basename(files.HELPER)
  cargo("building the library", target, "--profile library -p mdrender")
  cargo("building the helper", target, "--release -p md-render-media")
  stage(target .. "/library/" .. BUILT_LIBRARY, folder .. "/" .. files.LIBRARY)
  stage(helper, folder .. "/" .. files.HELPER)
  vim.fn.writefile(vim.split(sources or "", "\n", { trimempty = true }), folder .. "/" .. stamp.NAME)
  files.install(folder)
  on_usable()
  cargo("building diagrams", target, "--release -p md-render-media --features diagrams")
  stage(helper, folder .. "/" .. files.HELPER)
  files.install(folder)
end

return M
