local t = require("support")

local function page(name)
  return table.concat(vim.fn.readfile(t.Editor.root .. "/doc/" .. name), "\n")
end

local HELP, API = page("md-render.txt"), page("md-render-api.txt")

local function assert_covers(text, names)
  assert(#names > 0)
  t.eq(
    vim.tbl_filter(function(name)
      return not text:find(name, 1, true)
    end, names),
    {}
  )
end

t.test("has valid tags", function()
  local editor = t.start({ files = { ["doc/a.txt"] = HELP, ["doc/b.txt"] = API } }):cmd("helptags doc")
  local links = vim.iter((HELP .. API):gmatch("|(:?[mM]d%-?[rR]ender[^|%s]*)|")):totable()
  assert_covers(editor:file("doc/tags"), links)
end)

t.test("covers every command and <Plug> map", function()
  assert_covers(
    HELP,
    t.start():lua([[
    local names = vim.fn.getcompletion("MdRender", "command")
    for _, subcommand in ipairs(vim.fn.getcompletion("MdRender ", "cmdline")) do
      table.insert(names, "*:MdRender-" .. subcommand .. "*")
      vim.list_extend(names, vim.fn.getcompletion("MdRender " .. subcommand .. " ", "cmdline"))
    end
    for _, map in ipairs(vim.api.nvim_get_keymap("n")) do
      names[#names + 1] = map.lhs:match("<Plug>%(md%-render.*")
    end
    return names
  ]])
  )
end)

t.test("covers every option, element, action and key", function()
  local editor = t.start()
  assert_covers(
    HELP,
    editor:lua([[
    local schema, names = require("md-render._config.schema").fields, {}
    local groups = { [""] = schema, ["images."] = schema.images.fields, ["inline."] = schema.inline.fields }
    for prefix, fields in pairs(groups) do
      for name in pairs(fields) do
        names[#names + 1] = not groups[name .. "."] and "`" .. prefix .. name .. "`" or nil
      end
    end
    for name in pairs(schema.inline.fields.elements.fields) do
      table.insert(names, "`" .. name .. "`")
    end
    return names
  ]])
  )
  local bindings = editor:get("require('md-render._config.keys')")
  t.eq(#bindings, editor:get("vim.tbl_count(require('md-render.actions'))"))
  assert_covers(
    HELP:gsub("%s+", " "),
    vim.tbl_map(function(binding)
      return binding.name .. " " .. table.concat(binding.keys, " ")
    end, bindings)
  )
end)

t.test("covers every highlight group, and defines every group that the engine names", function()
  local groups = t.start()
    :lua("require('md-render').setup_highlights(); return vim.fn.getcompletion('MdRender', 'highlight')")
  assert_covers(
    HELP,
    vim.tbl_map(function(group)
      return group:match("^MdRenderAlert(%u%l+)") or group:gsub("%d", "1")
    end, groups)
  )
  local styles = table.concat(vim.fn.readfile(t.Editor.root .. "/crates/core/src/style.rs"))
  assert_covers(table.concat(groups, " "), vim.iter(styles:gmatch('"(MdRender%w+)"')):totable())
end)

t.test("covers every public function", function()
  assert_covers(
    HELP .. API,
    t.start():lua([[
    local md, names = require("md-render"), {}
    local modules = { md, md.preview, md.ContentBuilder, md.Markdown, md.MarkdownTable, md.FloatWin, md.display_utils }
    for _, module in ipairs(vim.list_extend(modules, { require("md-render.image") })) do
      for name in pairs(module) do
        names[#names + 1] = name:find("^%a") and name .. "(" or nil
      end
    end
    return names
  ]])
  )
end)

local function example(text, containing)
  for code in text:gmatch(">lua\n(.-)\n<") do
    if code:find(containing, 1, true) then
      return code
    end
  end
  error("no example with " .. containing)
end

t.test("the options and handler examples run", function()
  local editor = t.start({ files = { ["a.md"] = "x\n\n- [!] a\n\n```\nb\n```" } })
  editor:lua(example(HELP, "keys = {"))
  editor:lua("require('md-render').setup()")
  editor:lua(example(HELP, "callouts = {"))
  editor:lua(example(HELP, "handlers = {"))
  editor:cmd("edit a.md"):sees("‼ a")
  editor:sees("1 lines")
  t.eq(editor:notes(), "")
end)

t.test("the streaming and content examples run", function()
  local editor = t.start({ width = 80 })
  editor:lua(example(API, "view:append"))
  editor:sees("• streamed text")
  editor:lua(example(API, "ContentBuilder.new"))
  editor:sees("Fixes two bugs.")
end)

t.test("the recipes run", function()
  local editor = t.start({ files = { ["a.md"] = "- item" }, width = 120 })
  editor:lua(example(HELP, "center = true }"))
  editor:lua(example(HELP, '"MdRender auto on"'))
  editor:lua(example(HELP, ".hover"))
  t.eq({ editor:keys(":edit a.md<CR>"):sees("• item") }, { 1, 23 })
  t.has(editor:keys("K"):notes(), "no language server")
end)

t.test("the recipe for codecompanion.nvim renders an answer while it comes", function()
  local runtime = { t.Editor.root, t.peer("codecompanion.nvim"), t.peer("plenary.nvim") }
  local editor = t.start({ runtime = runtime, width = 120, height = 30, env = { PATH = "" } })
  editor:lua(example(HELP, '{ "codecompanion" }'))
  -- Its own adapters ask their servers for models. This one has a fixed model, and no curl is on the path.
  local url, asked = require("support.server")({})
  editor:lua(
    [[local adapter = { name = "fixed", formatted_name = "Fixed", url = ..., roles = { llm = "assistant", user = "user" }, opts = {}, handlers = {},
      schema = { model = { default = "none" } } }
    require("codecompanion").setup({
      adapters = { http = { fixed = adapter } },
      interactions = { chat = { adapter = "fixed" }, background = { adapter = "fixed" } },
    })
    _G.chat = require("codecompanion").chat()]],
    url
  )
  for _, piece in ipairs({ "<think>\nhm\n</think>\n- **注意：", "**水\n\n|a|\n|-|\n|b|\n\nend" }) do
    editor:lua(
      "chat:add_buf_message({ role = 'llm', content = ... }, { type = chat.MESSAGE_TYPES.LLM_MESSAGE })",
      piece
    )
  end
  for _, text in ipairs({ "▼ Thinking", "• 注意：水", "│ b │" }) do
    editor:sees(text)
  end
  t.eq(asked, {})
end)

t.test("the recipe for blink.cmp renders Markdown, and leaves plain text to it", function()
  local editor = t.start({ text = "", runtime = { t.Editor.root, t.peer("blink.cmp") }, width = 120, height = 30 })
  editor:lua((example(HELP, "blink.cmp"):gsub("setup%({", "%0 fuzzy = { implementation = 'lua' },")))
  editor:lua([[
    local items = {
      { label = "first", detail = "first(a)", documentation = { kind = "markdown", value = "- **one**" } },
      { label = "fit", documentation = "- *two*" },
      { label = "fitting", documentation = { kind = "markdown", value = "- three" } },
    }
    local replies = { initialize = { capabilities = { completionProvider = {} } }, ["textDocument/completion"] = items }
    local function nothing() return false end
    local function request(method, _, reply)
      vim.schedule(function() reply(nil, replies[method]) end)
      return true, 1
    end
    vim.lsp.start({ cmd = function()
      return { request = request, notify = nothing, is_closing = nothing, terminate = nothing }
    end })
  ]])
  editor:keys("i", "f", "i")
  for _, text in ipairs({ "• one", "- two", "• three" }) do
    editor:sees(text)
    editor:keys("<C-n>")
  end
end)

t.test("names every option of render-markdown.nvim", function()
  local editor = t.start({ runtime = { t.peer("render-markdown.nvim") } })
  assert_covers(HELP:match("There\t+Here.-====="), editor:get("vim.tbl_keys(require('render-markdown').default)"))
end)

local PICKERS =
  { telescope = { "telescope.nvim", "plenary.nvim" }, snacks = { "snacks.nvim" }, fzf_lua = { "fzf-lua" } }

for plugin, peers in vim.spairs(PICKERS) do
  t.test("the " .. plugin .. " example runs", function()
    local runtime = vim.list_extend({ t.Editor.root }, vim.tbl_map(t.peer, peers))
    local editor = t.start({ runtime = runtime, files = { ["a.md"] = "- a" }, width = 160, height = 30 })
    local open = ({ snacks = "Snacks.picker.files()", fzf_lua = "FzfLua.files()" })[plugin] or ""
    t.needs(plugin == "fzf_lua" and "fzf" or "sh")
    editor:lua(example(HELP, "md-render." .. plugin) .. "\n" .. open)
    editor:sees("• a")
  end)
end

t.test("its tags are committed, so that every install has them", function()
  local editor = t.start({ files = { ["doc/md-render.txt"] = HELP, ["doc/md-render-api.txt"] = API } })
  t.eq(page("tags"), vim.trim(editor:cmd("helptags doc"):file("doc/tags")))
end)
