---Builds the files with cargo: first all that a page needs, then the helper again with diagrams.
local files = require("md-render._build.files")
local native = require("md-render._native")
local process = require("md-render._process")
local stamp = require("md-render._stamp")

local M = {}

local PROGRESS_MS = 1000
local BUILT_LIBRARY = native.is_windows and "mdrender.dll"
  or jit.os == "OSX" and "libmdrender.dylib"
  or "libmdrender.so"

---@param built string
---@param staged string
local function stage(built, staged)
  vim.fn.mkdir(vim.fs.dirname(staged), "p")
  assert(vim.uv.fs_copyfile(built, staged))
end

---@param folder string For files on their way into place.
---@param target string For cargo.
---@param report fun(kind: string, text: string)
function M.run(folder, target, report)
  local function cargo(doing, arguments)
    local shown_at = 0
    local function on_log(log)
      if vim.uv.now() - shown_at >= PROGRESS_MS then
        shown_at = vim.uv.now()
        report("progress", ("%s, %d crates so far"):format(doing, select(2, log:gsub("Compiling ", ""))))
      end
    end
    local argv = vim.list_extend({ "cargo", "build", "--locked", "--target-dir", target }, vim.split(arguments, " "))
    process.check(argv, { cwd = native.root, on_log = on_log })
  end
  local sources, helper = stamp.of_sources(), target .. "/release/" .. vim.fs.basename(files.HELPER)
  cargo("building the library", "--profile library -p mdrender")
  cargo("building the helper", "--release -p md-render-media")
  stage(target .. "/library/" .. BUILT_LIBRARY, folder .. "/" .. files.LIBRARY)
  stage(helper, folder .. "/" .. files.HELPER)
  vim.fn.writefile(vim.split(sources or "", "\n", { trimempty = true }), folder .. "/" .. stamp.NAME)
  files.install(folder)
  report("installed", "ready; adding Mermaid and typeset math in the background")
  cargo("building diagrams", "--release -p md-render-media --features diagrams")
  stage(helper, folder .. "/" .. files.HELPER)
  files.install(folder)
end

return M
