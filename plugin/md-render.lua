if vim.g.loaded_md_render then
  return
end
vim.g.loaded_md_render = true

if vim.fn.has("nvim-0.11") == 0 then
  return vim.notify("md-render: Neovim 0.11 or later is needed", vim.log.levels.ERROR)
end

local function commands()
  return require("md-render._command")
end

vim.api.nvim_create_user_command("MdRender", function(command)
  commands().run(command.fargs, command)
end, {
  nargs = "*",
  range = true,
  bar = true,
  desc = "Render Markdown",
  complete = function(lead, line, cursor)
    return commands().complete(lead, line:sub(1, cursor))
  end,
})

for _, name in ipairs({ "Tab", "Toggle", "Split", "Auto", "Pager", "Demo" }) do
  local view = name:lower()
  vim.api.nvim_create_user_command("MdRender" .. name, function(command)
    vim.notify_once(("md-render: :MdRender%s is now :MdRender %s"):format(name, view), vim.log.levels.WARN)
    commands().run({ view, command.fargs[1] }, command)
  end, {
    nargs = view == "auto" and "?" or 0,
    bar = true,
    complete = view == "auto" and function(lead)
      return commands().complete(lead, "MdRender auto " .. lead)
    end or nil,
  })
end

for name, words in pairs({
  ["preview"] = "float",
  ["preview-tab"] = "tab",
  ["toggle"] = "toggle",
  ["split"] = "split",
  ["auto"] = "auto",
  ["demo"] = "demo",
  ["inline"] = "inline",
}) do
  vim.api.nvim_set_keymap(
    "n",
    "<Plug>(md-render-" .. name .. ")",
    "<Cmd>MdRender " .. words .. "<CR>",
    { noremap = true }
  )
end

for _, style in ipairs({ "bold", "italic", "code", "strike" }) do
  for _, mode in ipairs({ "n", "x" }) do
    vim.api.nvim_set_keymap(
      mode,
      "<Plug>(md-render-" .. style .. ")",
      "<Cmd>MdRender style " .. style .. "<CR>",
      { noremap = true }
    )
  end
end

local group = vim.api.nvim_create_augroup("md_render", {})

-- Started only to print or page, Neovim must be told so before it opens its arguments.
for _, argument in ipairs(vim.v.vim_did_enter == 0 and vim.v.argv or {}) do
  local view = argument:match("^%+?:?MdRender (%l+)")
  if view == "print" or view == "pager" then
    require("md-render._startup").prepare(view)
  end
end

vim.api.nvim_create_autocmd("FileType", {
  group = group,
  callback = function(event)
    local options = vim.g.md_render
    if package.loaded["md-render._config"] or type(options) == "table" and (options.inline or options.completion) then
      require("md-render._filetype")(event.buf)
    end
  end,
})

-- A session file names each rendered buffer aloud, and a second message asks for Enter. It restores the option itself.
vim.api.nvim_create_autocmd({ "BufFilePost", "BufNew" }, {
  group = group,
  callback = function(event)
    if vim.g.SessionLoad and require("md-render._render_name").source_of(event.match) then
      vim.opt.shortmess:append("F")
    end
  end,
})

local is_restoring = false

-- The event fires for each buffer, and before the last lines of the session file have run.
vim.api.nvim_create_autocmd("SessionLoadPost", {
  group = group,
  callback = function()
    if is_restoring then
      return
    end
    is_restoring = true
    vim.schedule(function()
      is_restoring = false
      for _, buf in ipairs(vim.api.nvim_list_bufs()) do
        if vim.b[buf].md_render_auto or require("md-render._render_name").source_of(vim.api.nvim_buf_get_name(buf)) then
          return require("md-render._ui.idle").run(require("md-render._views.toggle.restore").load)
        end
      end
    end)
  end,
})
