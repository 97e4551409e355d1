local Terminal = require("support.terminal")
local t = require("support")

local PRELUDE = [[
  _G.md = require("md-render")
  _G.utils, _G.b, _G.ns = md.display_utils, md.ContentBuilder.new(), vim.api.nvim_create_namespace("test")
]]

-- `plugin/` is never sourced here.
local function start(opts)
  local editor = t.start(vim.tbl_extend("force", { args = { "--cmd", "set noloadplugins" } }, opts or {}))
  editor:lua(PRELUDE)
  return editor
end

local function build(lines, opts)
  return start():get("md.preview.build_content(...)", lines, opts or vim.empty_dict())
end

-- What each span of a row covers, as `group:text`.
local function covered(content, row)
  local found = {}
  for _, entry in ipairs(content.highlights) do
    for _, span in ipairs(entry.line == row and entry.groups or {}) do
      found[#found + 1] = span.hl .. ":" .. vim.trim(content.lines[row + 1]:sub(span.col + 1, span.end_col))
    end
  end
  return found
end

t.test("the modules load under both names", function()
  local editor = start()
  for field, name in pairs({
    Markdown = "markdown",
    MarkdownTable = "markdown_table",
    FloatWin = "float_win",
    TabWin = "tab_win",
    display_utils = "display_utils",
    preview = "preview",
  }) do
    t.eq(editor:get(("md.%s == require('md-render.%s')"):format(field, name)), true)
  end
  t.eq(
    editor:get(
      "{ md.image == nil, md.ContentBuilder == require('md-render.content_builder').ContentBuilder, vim.fn.exists(':MdRender') }"
    ),
    { true, true, 0 }
  )
  editor:lua("md.setup_highlights()")
  t.eq(editor:colour("MdRenderAlertWarning"), editor:colour("DiagnosticWarn"))
end)

t.test("a result has ten fields, which are the builder's own tables", function()
  t.eq(start():get("#vim.tbl_filter(function(key) return b:result()[key] == b[key] end, vim.tbl_keys(b:result()))"), 10)
end)

t.test("rows, spans, links, anchors and source lines", function()
  local content = build(
    { "### A-b", "", "**é** [l](u)[^n]", "", "### A-b", "", "[^n]: note" },
    { source_line_offset = 10, max_width = 12 }
  )
  t.eq(content.lines, { "  ◇ A-b", "  ", "  é l¹", "  ", "  ◇ A-b", "  ", "  " .. ("─"):rep(10), "  ¹ note" })
  t.eq(covered(content, 2), { "Bold:é", "Underlined:l", "MdRenderLinkAnchor:¹", "Special:¹" })
  t.eq(content.link_metadata[1], { line = 2, col_start = 5, col_end = 6, url = "u" })
  t.eq(
    { content.heading_anchors, content.footnote_anchors },
    { { ["a-b"] = 0, ["a-b-1"] = 4 }, { ["footnote-ref-n"] = 2, ["footnote-def-n"] = 7 } }
  )
  t.eq(content.source_line_map, { 11, 12, 13, 14, 15, 16, 17, 17 })
end)

t.test("code blocks, folds and regions, with keys that skip the front matter", function()
  local long = ("x"):rep(90)
  local lines = { "---", "k: " .. long, "---", "> [!tip]- T", "> body", "", "```lua:f.lua", long, "```" }
  local content = build(lines)
  t.eq(content.callout_folds, { { header_line = 3, source_line = 1, collapsed = true } })
  t.eq(
    content.code_blocks,
    { { language = "lua", start_line = 6, end_line = 6, prefix_len = 3, source_lines = { long } } }
  )
  t.eq(content.expandable_regions, {
    { start_line = 1, end_line = 1, block_id = -1, expanded = false },
    { start_line = 5, end_line = 6, block_id = 4, expanded = false },
  })
  local opened = start():get(
    "md.preview.build_content(..., { fold_state = { false }, expand_state = { [-1] = true, [4] = true } })",
    lines
  )
  t.eq({ #opened.lines, opened.lines[9], opened.callout_folds[1].collapsed }, { 9, "   " .. long, false })
end)

t.test("render_document: options, and mixing with other calls", function()
  local content = start():lua([[
    b:set_source_line(7)
    b:add_line("title", { { col = 0, end_col = -1, hl = "Title" } })
    b:add_labeled("By", "me", "String")
    local autolinks = { { key_prefix = "K-", url_template = "k/<num>", is_alphanumeric = true } }
    b:render_document({ "#1 K-a2", "", "two", "", "three" }, { indent = "", max_lines = 2.5, repo_base_url = "r", autolinks = autolinks, max_width = math.huge })
    return b:result()
  ]])
  t.eq(content.lines, { "title", "By: me", "#1 K-a2", "... (truncated)" })
  t.eq({ covered(content, 1), content.source_line_map }, { { "Comment:By:", "String:me" }, { 7, 7, 1, 1 } })
  t.eq(content.link_metadata, {
    { line = 2, col_start = 0, col_end = 2, url = "r/issues/1" },
    { line = 2, col_start = 3, col_end = 7, url = "k/a2" },
  })
end)

t.test("add_table", function()
  local content = start({ options = { table_overflow = "truncate" } }):lua([[
    b:set_source_line(5)
    b:add_table({ "| a |", "|-|", "| one two three |" }, "", 12, nil, nil, false, nil, true)
    b:add_table({ "| *not* a table" }, "", 20)
    return b:result()
  ]])
  t.eq(
    { content.lines[4], content.lines[6], content.expandable_regions },
    { "│ one two… │", "| not a table", {} }
  )
  t.eq(content.source_line_map, { 5, 5, 6, 7, 7, 5 })
end)

t.test("add_simple_markdown and add_wrapped_markdown take both signatures", function()
  local line = "> - **aaa bbb** [ccc](u)"
  local editor = start()
  local real = editor:lua(
    [[
    local text, spans, links, _, marker = md.Markdown.render(...)
    b:add_simple_markdown(text, spans, links, " ")
    b:add_wrapped_markdown(text, spans, links, " ", 10, "│ ", marker)
    return b:result()
  ]],
    line
  )
  t.eq(real.lines, { " │ • aaa bbb ccc", " │ • aaa", " │   bbb", " │   ccc" })
  t.eq(
    { covered(real, 2), real.link_metadata[2] },
    { { "Bold:bbb", "FloatBorder:│" }, { line = 3, col_start = 7, col_end = 10, url = "u" } }
  )
  t.eq(
    editor:lua(
      "b = md.ContentBuilder.new(); b:add_simple_markdown(..., ' '); b:add_wrapped_markdown(..., ' ', 10); return b:result()",
      line
    ),
    real
  )
end)

t.test("add_markdown_line records anchors and names callouts", function()
  t.eq(
    start():lua([[
    b:add_markdown_line("## A *b*", "", 80)
    b:add_markdown_line("x[^n] [r]", "", 80, nil, nil, { r = "url" }, { n = 3 })
    return { { b:add_markdown_line("> [!tldr]- T", "", 80) }, b.lines[2], b.heading_anchors, b.footnote_anchors, b.link_metadata[2].url }
  ]]),
    { { "ABSTRACT", "-" }, "x³ r", { ["a-b"] = 0 }, { ["footnote-ref-n"] = 1 }, "url" }
  )
end)

t.test("Markdown.render", function()
  local editor = start()
  local function render(line)
    return editor:get("vim.tbl_map(function(value) return value or false end, { md.Markdown.render(...) })", line)
  end
  local heading = render("## A `b`")
  t.eq(
    { heading[1], heading[2][1], heading[4], heading[8] },
    { "◆ A b", { col = 0, end_col = 7, hl = "MdRenderH2" }, "heading", "A `b`" }
  )
  t.eq({ render("    - a")[1], render("  3) a")[5], render("- [x] a")[5] }, { "    ▪ a", "  3) ", "☑ " })
  t.eq({ render("> a")[4], render("```lua")[1], render("")[1] }, { "blockquote", "```lua", "" })
end)

t.test("Markdown's helpers", function()
  local editor = start()
  t.eq(editor:get("md.Markdown.heading_slug('Foo-bar **Baz** 日本!')"), "foo-bar-baz-日本")
  t.eq(
    editor:get("{ md.Markdown.parse_footnotes({ '[^b]: *one*', '    more', '', '[^a]: two' }) }"),
    { { { label = "b", text = "*one* more" }, { label = "a", text = "two" } }, { a = 2, b = 1 } }
  )
  t.eq(editor:get([[md.Markdown.parse_reference_links({ '[A b]: <u> "t"' })]]), { ["a b"] = "u" })
  t.eq(
    editor:get("md.Markdown.renumber_ordered_lists({ '3. a', '   1. b', '   1. c', '3. d', '', '1) e', '1) f', '' })"),
    { "3. a", "   1. b", "   2. c", "4. d", "", "1) e", "1) f", "" }
  )
  t.eq(
    editor:get(
      "vim.tbl_map(function(line) return md.Markdown.list_marker_type(line) or false end, { ' * a', '2) a', '1. a', '-a' })"
    ),
    { "*", ")", ".", false }
  )
end)

t.test("MarkdownTable parses, and renders what the caller changed", function()
  local editor = start()
  t.eq(editor:get("md.MarkdownTable.parse({ 'no' })"), nil)
  local parsed = editor:get("md.MarkdownTable.parse({ '| a | 日本 |', '|-|-:|', '| [l](u) | x |' })")
  t.eq(
    { parsed.alignments, parsed.col_widths, parsed.empty_header, parsed.rows[1][1].links },
    { { "left", "right" }, { 1, 4 }, false, { { col_start = 0, col_end = 1, url = "u" } } }
  )
  parsed.rows[1][2] = { text = "é", highlights = { { col = 0, end_col = 1, hl = "Mine" } }, links = {} }
  local result = editor:get("{ md.MarkdownTable.render(..., ' ') }", parsed)
  t.eq(
    { result[1][4], result[3][4], result[4], result[5] },
    { " │ l │    é │", { { col_start = 5, col_end = 6, url = "u" } }, {}, { 0, 0, 1, 2, 2 } }
  )
  t.eq(result[2][4][4], { col = 14, end_col = 16, hl = "Mine" })
end)

t.test("apply_content_to_buffer takes a hand-made table", function()
  local editor = start()
  editor:lua([[
    local groups = { { col = 0, end_col = 1, hl = "Error" }, { col = 4, end_col = 99, hl = "String" }, { col = 50, end_col = 60, hl = "String" } }
    utils.apply_content_to_buffer(0, ns, {
      lines = { "日 word", "link", "fill" }, title_line = 0, title_text = "日",
      highlights = { { line = 0, groups = groups }, { line = 2, groups = { { col = 0, end_col = -1, hl = "Visual", hl_eol = true } } } },
      link_metadata = { { line = 1, col_start = 0, col_end = 4, url = "u\27" } },
    }, { title_url = "t" })
  ]])
  t.eq(
    { editor:style_of("word").foreground, editor:style_of("link").url, editor:style_of("日").url },
    { editor:colour("String"), "u%1B", "t" }
  )
  t.eq(
    { editor.screen:attributes_at(3, 50).background, editor:get("vim.bo.modified") },
    { editor:colour("Visual", "bg"), false }
  )
end)

t.test("code gets tree-sitter marks, and a missing parser is silent", function()
  local editor = start()
  editor:lua(
    [[utils.apply_content_to_buffer(0, ns, md.preview.build_content({ "```C", "\treturn 1;", "```", "```nope", "x", "```" }))]]
  )
  local mark = editor:get(
    "vim.tbl_filter(function(mark) return mark[4].priority == 4200 end, vim.api.nvim_buf_get_extmarks(0, ns, 0, -1, { details = true }))[1]"
  )
  t.eq({ mark[2], mark[3], mark[4].end_col, mark[4].hl_group }, { 1, 7, 13, "@keyword.return.c" })
end)

local POPUP = [[
  _G.calls, _G.float = {}, md.FloatWin.new()
  b:render_document({ "> [!tip]- T", "> body", "", "[go](#end) [web](https://a.example)", "```", ("x"):rep(99), "```", "### End" }, { max_width = 30 })
  b:add_line("close")
  local content, buf = b:result(), vim.api.nvim_create_buf(false, true)
  local function record(...) table.insert(calls, { ... }) end
  vim.ui.open = record
  utils.apply_content_to_buffer(buf, ns, content)
  _G.win = utils.open_float_window(buf, content, float, { title = " PR ", position = "center", enter = ..., footer = { { "foot" } } })
  utils.setup_float_keymaps(buf, ns, win, content, float, { close_keys = { "<CR>" }, close_line_idx = #b.lines - 1, on_fold_toggle = record, on_expand_toggle = record })
]]

t.test("a popup reports toggles, follows links and closes", function()
  local editor = start()
  editor:lua(POPUP, true)
  editor:sees(" PR ")
  editor:sees("foot")
  editor:keys("<CR>"):click("xxx"):click("web"):click("go")
  t.eq({ editor:get("calls"), editor:line() }, { { { 1, false }, { 5, true }, { "https://a.example" } }, "◇ End" })
  editor:keys("<CR>"):lacks(" PR ")
  editor:lua("b = md.ContentBuilder.new()")
  editor:lua(POPUP, true)
  editor:click("close"):lacks(" PR ")
  t.eq(editor:get("float:close_if_valid()"), false)
end)

t.test("an unfocused popup closes when the cursor moves", function()
  local editor = start():keys("iab<Esc>")
  editor:lua(POPUP, false)
  t.eq(editor:get("float.win == win"), true)
  editor:keys("h"):lacks(" PR ")
end)

t.test("TabWin closes when its tab page is left", function()
  local editor = start():cmd("tabnew")
  editor:lua("md.TabWin.new():setup(vim.api.nvim_get_current_win())")
  t.eq(editor:keys("gt"):get("vim.fn.tabpagenr('$')"), 1)
end)

t.test("the footer shrinks to fit", function()
  local editor = start()
  local function footer(width)
    return editor:get(
      "vim.iter(utils.build_footer_chunks({ name = 'a.md', line = 6, total = 21 }, ...)):map(function(chunk) return chunk[1] end):join('')",
      width
    )
  end
  t.eq(
    { footer(99), footer(19), footer(18), footer(6), footer(5) },
    { " a.md   6/21  ━━╾─────── ", " a.md   6/21  ━─── ", " a.md   6/21 ", " a.md ", "" }
  )
  editor:lua("utils.set_float_footer(0, { { 'x' } }); utils.set_float_footer(9999, {})")
  t.eq(editor:get("vim.api.nvim_win_get_config(0).footer"), nil)
end)

t.test("terminal checks are cached until reset", function()
  local editor = start()
  t.eq(
    editor:get(
      "{ utils.supports_osc8(), require('md-render.image').supports_kitty(), require('md-render.image').get_cell_size() }"
    ),
    { false, false }
  )
  t.eq(editor:lua("vim.env.TERM_PROGRAM = 'foot'; return utils.supports_osc8()"), false)
  t.eq(editor:lua("utils.reset_osc8_cache(); return utils.supports_osc8()"), true)
  local terminal = Terminal.start({})
  t.eq(terminal:get("require('md-render.image').supports_kitty()"), true)
  t.eq(
    terminal
      :cmd("let $TERM = 'xterm' | lua require('md-render.image').reset_cache()")
      :get("require('md-render.image').supports_kitty()"),
    false
  )
end)

t.test("image placements are shown, rebuilt after a download and freed", function()
  t.needs("curl")
  local png = t.fixture("halves.png")
  local url = require("support.server")({ ["/w.png"] = "HTTP/1.0 200 OK\r\n\r\n" .. png })
  t.eq(build({ "![a](p.png)" }).image_placements, {})
  local terminal = Terminal.start({ files = { ["p.png"] = png } }):cmd("lua " .. PRELUDE:gsub("\n", " "))
  terminal:cmd(
    ("lua function _G.build() return md.preview.build_content({ '![a](p.png)', '', '![b](%s/w.png)' }, { max_width = 40 }) end"):format(
      url
    )
  )
  local placements = terminal:get("build().image_placements")
  t.eq(placements[1], {
    line = 1,
    col = 17,
    rows = 2,
    cols = 8,
    path = terminal.dir .. "/p.png",
    img_w = 72,
    img_h = 36,
    animated = false,
    video = false,
  })
  t.eq({ placements[2].src_url, placements[2].path }, { url .. "/w.png" })
  terminal:cmd(
    "lua utils.apply_content_to_buffer(0, ns, build()); _G.state = utils.setup_images(0, build(), ns, { buf = 1, build_content = build })"
  )
  t.eq(terminal:image(1).c, 8)
  terminal:wait("the rebuild", function()
    return terminal:get("vim.fn.line('$')") == 7
  end)
  t.eq(terminal:get("utils.update_images(state, 0, build()) == state"), true)
  terminal:cmd("lua utils.cleanup_images(state); utils.cleanup_images(nil)"):wait("the deletes", function()
    return #terminal:live_images() == 0
  end)
end)

t.test("render() shows text with keys, then updates and closes", function()
  local editor = start()
  editor:lua("_G.view = md.render(0, { '**a**', '', '> [!tip]- T', '> body' })")
  t.eq(editor:style_of("a").bold, true)
  editor:keys("G", "za"):sees("body")
  editor:lua("view:update('new\\n\\n**a**\\n\\n> [!tip]- T\\n> body!')")
  editor:sees("body!")
  editor:lua("view:close(); view:append('ignored')")
  t.eq({ editor:style_of("a").bold, editor:get("{ vim.fn.maparg('za'), vim.b.md_render }") }, { nil, { "" } })
end)

t.test("append takes a stream cut anywhere, and follows its end", function()
  local text = "# 日本\n\n- **a**\n\n| x |\n|-|\n| y |\n\n```lua\nreturn 1\n```\n\n" .. t.paragraphs(9) .. "\nend"
  local editor = start()
  editor:lua(
    "local text = ...; _G.view = md.render(0, ''); for i = 1, #text do view:append(text:sub(i, i)) end; view:append({ '- last' })",
    text
  )
  editor:sees("• last")
  local streamed = editor:buffer_lines()
  editor:lua("md.render(0, ...)", text .. "\n- last")
  t.eq(streamed, editor:buffer_lines())
end)

t.test("render() refuses a buffer with a file or unsaved text", function()
  local editor = start():keys("imine<Esc>")
  t.has(editor:get("select(2, pcall(md.render, 0, 'x'))"), "unsaved text")
  t.eq(editor:buffer_lines(), { "mine" })
end)

t.test("max_lines cuts inside lists, quotes and fences, but finishes a paragraph or table", function()
  local editor = t.start()
  local function cut(text)
    return editor:lua(
      [[
      local builder = require("md-render").ContentBuilder.new()
      builder:render_document(vim.split(..., "\n"), { max_lines = 3, max_width = 12, indent = "" })
      return builder:result()
    ]],
      text
    )
  end
  local function rows(text)
    return table.concat(vim.tbl_map(vim.trim, cut(text).lines), "/")
  end
  t.eq(rows(("- a\n"):rep(9)), "• a/• a/• a/... (truncated)")
  t.eq(rows("> a\n>\n> bbbb bbbb bbbb\n>\n> c"), "│ a/│/│ bbbb bbbb/│ bbbb/... (truncated)")
  t.eq(
    rows("|a|\n|-|\n|1|\n\nb"),
    "┌───┐/│ a │/├───┤/│ 1 │/└───┘/... (truncated)"
  )
  local code = "```lua\n1\n2\n3\n" .. ("x"):rep(20) .. "\n```"
  t.eq(rows(code), "lua/1/2/... (truncated)")
  local content = cut(code)
  t.eq(
    { content.code_blocks[1].end_line, content.code_blocks[1].source_lines, content.expandable_regions[1].end_line },
    { 2, { "1", "2" }, 2 }
  )
end)
