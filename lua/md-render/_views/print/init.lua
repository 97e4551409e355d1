---`:MdRender print`: writes renderings to standard output, and exits.
local Printer = require("md-render._views.print.printer")
local Source = require("md-render._document.source")
local native = require("md-render._native")
local notify = require("md-render._notify")
local output = require("md-render._views.print.output")

local M = {}

---As a shell reports a command that `<C-c>` has ended.
local INTERRUPTED = 130
---How often a request is left for a look at `<C-c>`.
local LOOK_MS = 50

---@param name string
---@return md_render.Target
local function find(name)
  local signals = native.load().signals
  local found, problem
  local function is_over()
    return found ~= nil or problem ~= nil or signals.is_interrupted()
  end
  require("md-render._views.target").find(name, function(...)
    found, problem = ...
  end)
  -- A request has a time limit of its own. It must end with us, so `<C-c>` leads to an orderly exit.
  signals.catch_interrupt()
  while not is_over() do
    vim.wait(1000, is_over, LOOK_MS)
  end
  signals.release()
  return found or error(problem, 0)
end

---@param name string
---@param target md_render.Target
---@param look md_render.PrintLook
---@param heading string? What comes before it, if it can be printed.
local function print_target(name, target, look, heading)
  local encoding = require("md-render._document.encoding")
  local opts = vim.tbl_extend("force", target.opts, { _decodes = true, _has_no_styles = not look.has_colour })
  local source = Source.of(target.origin or error(encoding.BINARY, 0), opts)
  if source.guess then
    output.complain(("%s: %s"):format(name, encoding.describe(source.guess)))
  end
  local printer = Printer.new(source, look, opts)
  local first = target.anchor and printer.page:anchor_line(target.anchor)
  if target.anchor and not first then
    output.complain(("%s: no heading or anchor `%s`"):format(name, target.anchor))
  end
  output.add(heading or "")
  printer:print(first or 0, Printer.END, true)
end

---@param name string
---@param look md_render.PrintLook
---@return string
local function heading_for(name, look)
  return (look.has_colour and "\27[1m==> %s <==\27[0m\n\n" or "==> %s <==\n\n"):format(native.load().printable(name))
end

---@param look md_render.PrintLook
local function print_input(look)
  -- Given `-`, Neovim has read the input itself.
  if vim.fn.wordcount().bytes > 0 or vim.api.nvim_buf_get_name(0) ~= "" then
    print_target("standard input", { origin = vim.api.nvim_get_current_buf(), opts = {} }, look)
  else
    require("md-render._views.print.stream").run(look)
  end
end

---@param names string[] Files, folders and addresses.
---@param look md_render.PrintLook
---@return integer status
local function print_all(names, look)
  local status, gap = 0, ""
  for index = 1, math.max(1, #names) do
    local name = names[index]
    local is_printed, failure = pcall(function()
      if name then
        print_target(name, find(name), look, #names > 1 and gap .. heading_for(name, look) or nil)
        gap = "\n"
      else
        print_input(look)
      end
      output.flush()
    end)
    if native.load().signals.is_interrupted() then
      return INTERRUPTED
    elseif failure == output.CLOSED then
      break
    elseif not is_printed then
      status = 1
      pcall(output.flush)
      output.complain(("%s: %s"):format(name or "standard input", notify.reason(failure)))
    end
  end
  return status
end

---@param names string[] If there are none, those of the argument list, or else standard input.
---@param settings table<string, any> The command's `name=value` arguments.
---@param problems string[] With those.
function M.run(names, settings, problems)
  -- Exiting anywhere else could cost unsaved text.
  if #vim.api.nvim_list_uis() > 0 or vim.v.vim_did_enter == 1 or vim.list_contains(vim.v.argv, "--embed") then
    return notify.warn('print is for the shell: nvim --headless +"MdRender print" FILE')
  end
  -- The files are only read: they get no prompt, no trace and no language server.
  vim.o.swapfile, vim.o.modeline, vim.o.eventignore = false, false, "FileType,BufReadCmd"
  local is_done, result = pcall(function()
    if #problems > 0 then
      error(table.concat(problems, "; "), 0)
    end
    native.load().signals.release()
    local look = require("md-render._views.print.look").new(settings)
    return print_all(#names > 0 and names or vim.fn.argv() --[[@as string[] ]], look)
  end)
  if not is_done then
    output.complain(notify.reason(result))
  end
  vim.cmd.cquit({ count = is_done and result or 1 })
end

return M
