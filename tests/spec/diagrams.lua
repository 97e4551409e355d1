local t = require("support")

local function fenced(source)
  return "```mermaid\n" .. source .. "\n```"
end

local function view(text, opts)
  return t.start(vim.tbl_extend("error", { text = text }, opts or {})):resize(40, 24):cmd("MdRender toggle")
end

local CHAIN = "graph LR\nA[Write the code] --> B[Review the code] --> C[Release]"

t.test("a retry loop is drawn, with each label on its edge", function()
  t.screen_becomes(view(fenced("graph TD\nA --> B\nB -->|Yes| C\nB -->|No| D\nD --> B")), {
    "                      ┌───┐",
    "                      │ A │",
    "                      └─┬─┘",
    "                        ▼",
    "                     ┌────┐",
    "                     │ B  │",
    "                     └┬───┘",
    "                      │  ▲",
    "                ╭─────┤  │",
    "               Yes   No  │",
    "                ▼     ▼  │",
    "              ┌───┐  ┌───┴┐",
    "              │ C │  │ D  │",
    "              └───┘  └────┘",
  })
end)

t.test("a chain lies sideways where it fits, and is turned when the window narrows", function()
  local editor = view(fenced(CHAIN)):resize(60, 24)
  t.screen_becomes(editor, {
    "    ┌────────────────┐   ┌─────────────────┐   ┌─────────┐",
    "    │ Write the code ├──►│ Review the code ├──►│ Release │",
    "    └────────────────┘   └─────────────────┘   └─────────┘",
  })
  t.screen_becomes(editor:resize(24, 24), {
    "   ┌────────────────┐",
    "   │ Write the code │",
    "   └────────┬───────┘",
    "            ▼",
    "   ┌─────────────────┐",
    "   │ Review the code │",
    "   └────────┬────────┘",
    "            ▼",
    "       ┌─────────┐",
    "       │ Release │",
    "       └─────────┘",
  })
end)

t.test("a diagram that cannot fit is a list of its edges", function()
  local name = "a_word_as_wide_as_the_whole_window_"
  t.screen_becomes(view(fenced(("graph TD\nA -->|go| B[%s]\nB -.-> A"):format(name))), {
    "  • A ──►",
    "    " .. name .. ":",
    "    go",
    "  • " .. name,
    "    ┄┄► A",
  })
end)

t.test("under ambiwidth=double the lines are ASCII, and stay straight", function()
  local editor = t.start({ text = fenced("graph LR\nA[αβ] --> B") }):resize(40, 24)
  editor:cmd("set ambiwidth=double"):cmd("MdRender toggle")
  t.screen_becomes(editor, {
    "             +------+   +---+",
    "             | αβ +-->| B |",
    "             +------+   +---+",
  })
end)

t.test("a pie is a table, and a kind with no form as text stays as its source", function()
  t.screen_becomes(view("```mermaid\ninfo\n```\n" .. fenced('pie title Pets\n"Dogs" : 3\n"Cats" : 1')), {
    "   mermaid",
    "   info",
    "",
    "  Pets",
    "  Dogs  3  75.0%  ██████████████████████",
    "  Cats  1  25.0%  ███████",
  })
end)

t.test("what Mermaid rejects keeps its source, with the cause", function()
  local editor = view(fenced("graph LR\nA --> --> ("))
  editor:sees("error")
  editor:sees("A --> --> (")
end)

t.test("inline, a diagram in a list has the room beside the list's margin", function()
  local text = "top\n\n- item\n\n  " .. fenced("graph LR\nA[abcdefghijklm] --> B[abcdefghijklmno]"):gsub("\n", "\n  ")
  local editor = t.start({ text = text }):resize(40, 24):cmd("MdRender inline on")
  editor:sees("│ abcdefghijklmno │")
  editor:lacks("graph LR"):lacks("…")
end)

t.test("Azure's `::: mermaid` is a diagram, and a container that only starts so is none", function()
  local text = "::: mermaid\ngraph LR\n\n    A:::big --> B\n:::\n\n::: mermaid tips\nA --> B\n:::\n\n::: mermaid\nopen"
  t.screen_becomes(view(text), {
    "              ┌───┐   ┌───┐",
    "              │ A ├──►│ B │",
    "              └───┘   └───┘",
    "",
    "  │ ❝ mermaid tips",
    "  │ A --> B",
    "",
    "  ::: mermaid open",
  })
end)

t.test("a fence of more colons ends at its own line of them", function()
  t.screen_becomes(view("::::mermaid\ngraph LR\nA\n::::\n\nafter\n\n:::"), {
    "                  ┌───┐",
    "                  │ A │",
    "                  └───┘",
    "",
    "  after",
    "",
    "  :::",
  })
end)

t.test("a diagram never gives way to its source while the window changes", function()
  local editor = view(fenced(CHAIN)):resize(100, 24)
  editor:sees("Write the code ├──►")
  editor:lua([[
    vim.api.nvim_buf_attach(0, false, {
      on_lines = function(_, buf)
        _G.showed_source = _G.showed_source or table.concat(vim.api.nvim_buf_get_lines(buf, 0, -1, false)):find("graph")
      end,
    })
  ]])
  editor:resize(101, 24):settle():resize(30, 24):sees("▼")
  t.eq(editor:get("_G.showed_source ~= nil"), false)
end)

t.test("the same diagram in a quote and outside it fits both", function()
  local source = fenced("graph LR\nA[abcdefghijklm] --> B[abcdefghijklmn]")
  local editor = view(source .. "\n\n> " .. source:gsub("\n", "\n> "))
  editor:sees("▼")
  editor:lacks("…"):lacks("graph")
end)
