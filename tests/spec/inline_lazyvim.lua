-- The inline view on real documents under the real LazyVim, with markdownlint, flash.nvim and snacks' smooth scrolling.
local lazyvim = require("support.lazyvim")
local reading = require("support.reading")
local t = require("support")

local function start(document, width)
  t.needs("markdownlint-cli2")
  local spec = lazyvim.spec_from_help():gsub("completion = true,", "images = { mode = 'none' },")
  local peer, path = document:match("(.-)/(.*)")
  local editor = lazyvim
    .start({
      text = table.concat(vim.fn.readfile(t.peer(peer) .. "/" .. path), "\n"),
      spec = spec,
      width = width,
      height = 40,
    })
    :be_patient()
  -- LazyVim does this where it sets up language servers, which the tests leave out.
  editor:lua([[vim.diagnostic.config({ virtual_text = { spacing = 4, source = "if_many", prefix = "●" } })
    vim.g.snacks_animate = true]])
  return editor:wait("markdownlint", function()
    return editor:get("#vim.diagnostic.get(0)") > 0
  end)
end

-- An animation, or the second drawing of a line's surplus, may still be under way.
local function read(editor)
  local fault
  local is_read = pcall(editor.wait, editor, "a true screen", function()
    local is_scrolling = editor:get("vim.wo.virtualedit") == "all"
    fault = is_scrolling and "the scroll does not end" or reading.fault(editor)
    return not fault
  end)
  assert(is_read, fault)
end

for document, width in
  vim.spairs({
    ["LazyVim/README.md"] = 100,
    ["conform.nvim/README.md"] = 100,
    ["flash.nvim/README.md"] = 60,
    ["gitsigns.nvim/README.md"] = 80,
  })
do
  t.test(("every word of %s stands once while it is scrolled and aimed at"):format(document), function()
    local editor = start(document, width)
    editor.patience = nil
    local steps = "<C-d> <C-e> <C-e> <C-d> <C-d> <C-y> <C-f> G <C-y> <C-y> <C-u> <C-b> 60G zt <C-e> gg"
    for index, keys in ipairs(vim.split(steps, " ")) do
      read(editor:keys(keys))
      if index % 4 == 0 then
        read(editor:keys("s", "t", "h", "e"))
        read(editor:keys("<Esc>"))
      end
    end
  end)
end
