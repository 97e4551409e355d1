local t = require("support")

local PROSE = "one two three four five six seven"
local LINE = "abcdefghij klmnopqrst uvwxyz 0123"
local CODE = "```\n" .. LINE .. "\n```"
local TABLE = "|a|b|\n|-|-|\n|first cell here|second cell here|"

local function view(text, options, command)
  local editor = t.start({ text = text, options = vim.tbl_extend("force", { width = 24 }, options or {}) })
  return editor:resize(50, 20):cmd(command or "MdRender toggle")
end

t.test("prose keeps to the width, and a table and code take what they need", function()
  t.screen(view(PROSE .. "\n\n" .. TABLE .. "\n\n" .. CODE), {
    "  one two three four",
    "  five six seven",
    "",
    "  ┌─────────────────┬──────────────────┐",
    "  │ a               │ b                │",
    "  ├─────────────────┼──────────────────┤",
    "  │ first cell here │ second cell here │",
    "  └─────────────────┴──────────────────┘",
    "",
    "   " .. LINE,
  })
end)

t.test("a formula and a diagram do too", function()
  local text = "$$\n\\frac{abcdefghijklmnopqrstuvwxyz}{2}\n$$\n\n```mermaid\ngraph LR\nFirst --> Second --> Third\n```"
  t.screen_becomes(view(text), {
    "   abcdefghijklmnopqrstuvwxyz",
    "  ────────────────────────────",
    "               2",
    "",
    "  ┌───────┐   ┌────────┐   ┌───────┐",
    "  │ First ├──►│ Second ├──►│ Third │",
    "  └───────┘   └────────┘   └───────┘",
  })
end)

t.test("a block is cut at the window's edge, and follows that", function()
  local editor = view(CODE):resize(30, 20)
  t.screen_becomes(editor, { "   abcdefghij klmnopqrst uvw…" })
  t.screen_becomes(editor:resize(34, 20), { "   abcdefghij klmnopqrst uvwxyz …" })
end)

t.test("on a centred page a wide block is centred, but an item stays in line with the others", function()
  local item = "- x\n\n  ```\n  abcdefghij klmnopqrst uvwxyz\n  ```"
  t.screen(view(PROSE .. "\n\n" .. CODE .. "\n\n" .. item, { center = true }), {
    "               one two three four",
    "               five six seven",
    "",
    "          " .. LINE,
    "",
    "               • x",
    "",
    "                  abcdefghij klmnopqrst uvwxyz",
  })
end)

t.test("a callout around a wide block stays a rectangle, and its prose stays narrow", function()
  local editor = view("> [!NOTE]\n> " .. PROSE .. "\n> ```\n> " .. LINE .. "\n> ```")
  t.screen(editor, { "  │ ℹ Note", "  │ one two three four", "  │ five six seven", "  │", "  │  " .. LINE })
  local function tinted_cells(row)
    return #vim.tbl_filter(function(col)
      return editor.screen:attributes_at(row, col).background ~= editor.screen:attributes_at(row, 50).background
    end, vim.fn.range(1, 50))
  end
  t.eq(vim.tbl_map(tinted_cells, { 1, 2, 3, 4, 5 }), { 38, 38, 38, 38, 38 })
end)

t.test("a float grows for a wide block", function()
  local editor = view(CODE, {}, "MdRender float")
  editor:sees(LINE)
end)

t.test("the option, `width=N` and g:md_render_max_width each make the width a hard limit", function()
  local cut = { "   abcdefghij klmnopqr…" }
  t.screen(view(CODE, { wide_blocks = false }), cut)
  t.screen(view(CODE, { width = 30 }, "MdRender toggle width=24"), cut)
  t.screen(t.start({ text = CODE }):cmd("let g:md_render_max_width = 24"):cmd("MdRender toggle"), cut)
end)

t.test("rules and aligned text beside a wide block keep to the width", function()
  t.screen(view("> ---\n> <p align=right>end</p>\n>\n> ```\n> " .. LINE .. "\n> ```"), {
    "  │ " .. ("─"):rep(20),
    "  │",
    "  │ " .. (" "):rep(17) .. "end",
    "  │",
    "  │  " .. LINE,
  })
end)

t.test("a wider window leaves the rows of prose alone, and `:vsplit` still shares the rendering", function()
  local editor = view(PROSE .. "\n\n" .. TABLE):resize(30, 20)
  editor:lua("_G.mark = vim.api.nvim_buf_set_extmark(0, vim.api.nvim_create_namespace('n'), 1, 4, {})")
  editor:resize(100, 20):sees("│ first cell here │ second cell here │")
  t.eq(editor:get("vim.api.nvim_buf_get_extmark_by_id(0, vim.api.nvim_create_namespace('n'), _G.mark, {})"), { 1, 4 })
  t.eq(editor:cmd("vsplit"):settle():get("vim.fn.winbufnr(1) == vim.fn.winbufnr(2)"), true)
end)
