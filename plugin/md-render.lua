if vim.g.loaded_md_render then
  return
end
vim.g.loaded_md_render = true

if vim.fn.has("nvim-0.11") == 0 then
  return vim.notify("md-render: Neovim 0.11 or later is needed", vim.log.levels.ERROR)
end

vim.api.nvim_create_user_command("MdRender", function(command)
  require("md-render._command").run(command.fargs, command)
end, {
  nargs = "*",
  range = true,
  bar = true,
  desc = "Render Markdown",
  complete = function(lead, line, cursor)
    return require("md-render._command").complete(lead, line:sub(1, cursor))
  end,
})

for _, name in ipairs({ "Tab", "Toggle", "Split", "Auto", "Pager", "Demo" }) do
  local view = name:lower()
  vim.api.nvim_create_user_command("MdRender" .. name, function(command)
    vim.notify_once(("md-render: :MdRender%s is now :MdRender %s"):format(name, view), vim.log.levels.WARN)
    require("md-render._command").run({ view, command.fargs[1] }, command)
  end, {
    nargs = view == "auto" and "?" or 0,
    bar = true,
    complete = view == "auto" and function(lead)
      return require("md-render._command").complete(lead, "MdRender auto " .. lead)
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

vim.api.nvim_create_autocmd("FileType", {
  group = group,
  callback = function(event)
    local is_configured = package.loaded["md-render._config"]
      or type(vim.g.md_render) == "table" and vim.g.md_render.inline
    if is_configured and vim.list_contains(require("md-render._config").get().inline.filetypes, event.match) then
      require("md-render._inline").start_by_option(event.buf)
    end
  end,
})

vim.api.nvim_create_autocmd("SessionLoadPost", {
  group = group,
  pattern = "* \\[render*\\]",
  callback = function(event)
    require("md-render._view.restore")(event.buf)
  end,
})
