-- Kinds of text, and what a view costs whatever it shows.
local Editor = require("support.editor")
local bench = require("bench")
local measure = require("bench.measure")

local OURS, benchmark, report, spec = bench.OURS, bench.benchmark, bench.report, bench.spec

local function scrolling(text)
  local editor = measure.editor(OURS, text):cmd("MdRender tab"):go_to("Fenced code blocks")
  return measure.cost(editor, function()
    for _ = 1, 50 do
      editor:keys("<C-d>")
    end
  end) / 50
end

benchmark("scroll", function()
  for _, size in ipairs({ { "spec", spec }, { "spec x5", spec:rep(5) } }) do
    report(
      "scroll half a page, " .. size[1],
      measure.median(3, function()
        return scrolling(size[2])
      end)
    )
  end
end)

benchmark("pictures", function()
  local png, files, text = require("support").fixture("halves.png"), {}, ""
  local paragraph = spec:match("Markdown is a plain text format.-\n\n")
  for index = 1, 200 do
    files[index .. ".png"], text = png, ("%s%s![Figure](%d.png)\n\n"):format(text, paragraph, index)
  end
  local function cost(document)
    return measure.median(5, function()
      local options = { images = { mode = "placeholders" } }
      return measure.cost(measure.editor(OURS, document, { files = files, options = options }), bench.open_tab)
    end)
  end
  report("open, text alone", cost((text:gsub("!%[", "["))), cost(text), "with 200 images")
end)

benchmark("scroll past pictures and large headings", function()
  local Terminal, paragraph = require("support.terminal"), spec:match("Markdown is a plain text format.-\n\n")
  local files, text = {}, ""
  for index = 1, 60 do
    files[index .. ".png"] = require("support").fixture("halves.png")
    text = ("%s## Part %d\n\n%s<img src='%d.png' width='360'>\n\n"):format(text, index, paragraph, index)
  end
  local function scroll(mode, has_large_headings)
    return function()
      local options = { images = { mode = mode }, large_headings = has_large_headings }
      local terminal = Terminal.start({ text = text, files = files, options = options, height = 50 })
      terminal:cmd("MdRender tab")
      if has_large_headings then
        terminal:answer("\27P>|kitty(0.41.1)\27\\")
      end
      return measure.cost(terminal, function()
        for _ = 1, 12 do
          terminal:type("\4")
          vim.wait(150)
        end
      end) / 12
    end
  end
  local names = { "placeholders", "direct", "sixel", "iterm" }
  local kinds = vim.tbl_map(function(mode)
    return scroll(mode, false)
  end, names)
  local costs = { measure.in_turn(3, scroll("none", false), scroll("none", true), unpack(kinds)) }
  for index, name in ipairs({ "large headings", unpack(names) }) do
    report("scroll half a page, labels alone", costs[1], costs[index + 1], name)
  end
end)

local TEXTS = {
  prose = spec:match("Markdown is a plain text format.-\n\n"),
  tables = "| Name | Value | Notes |\n|---|--:|---|\n"
    .. ("| `key` | 12 | A **note** long enough to make the table wrap in this window, and then some |\n"):rep(20)
    .. "\n",
  code = "```python\n" .. ('def f(x):\n    return x + len("text")  # comment\n'):rep(10) .. "```\n\n",
  math = [[
A line $y = w^T x + b$ that fits the data costs $L(w) = \frac{1}{n} \sum_i \ell_i$, and we move $w$ against
its gradient until that stops falling. Each step is cheap, so many thousands of them take only a moment.

$$
w \leftarrow w - \eta \nabla_w L(w)
$$

]],
  japanese = "%d 日本語の文章は、禁則処理を守りながら文節の切れ目で折り返します。原文の改行が余計な空白になることもありません。\n\n",
}

benchmark("kinds", function()
  for name, block in vim.spairs(TEXTS) do
    local text = ""
    while #text < #spec do
      text = text .. block:gsub("%%d", #text)
    end
    local editor = measure
      .editor(OURS, text, { width = 170, options = { rainbow_brackets = true } })
      :cmd("syntax off | set splitright | 3")
    for _, step in ipairs({
      {
        "open",
        function()
          editor:cmd("vert MdRender split")
        end,
      },
      {
        "keystroke",
        function()
          editor:keys("Ix")
        end,
      },
      {
        "scroll",
        function()
          editor:keys("<Esc><C-f>")
        end,
      },
      {
        "resize",
        function()
          editor:resize(130, 50)
        end,
      },
    }) do
      report(("%s, %s"):format(step[1], name), measure.cost(editor, step[2]))
    end
    Editor.stop_all()
  end
end)

benchmark("start-up", function()
  report(
    "start-up of plugin/",
    measure.median(9, function()
      local editor = measure.editor(OURS, nil, { args = { "--startuptime", "log" } })
      return tonumber(editor:file("log"):match("([%d.]+)%s+[%d.]+: sourcing [^\n]*plugin/md%-render%.lua"))
    end)
  )
end)

benchmark("empty", function()
  local function opening(command)
    return function()
      return measure.cost(measure.editor(OURS, "word\n"), function(editor)
        editor.rpc:request("nvim_command", command)
      end)
    end
  end
  local plain, ours = measure.in_turn(15, opening("tabnew"), opening("MdRender tab"))
  report("open a tab page, empty", plain, ours, "with a page of a line")
end)

benchmark("books", function()
  local function book(name)
    -- Now and then, dollars that are no math.
    local chapter = TEXTS[name]:rep(200) .. "It costs **$5**/**$10**.\n\n"
    local text = chapter:rep(math.floor(3e6 / #chapter))
    return function()
      return measure.cost(measure.editor(OURS, text), bench.open_tab)
    end
  end
  for _, name in ipairs({ "math", "japanese" }) do
    local prose, other = measure.in_turn(3, book("prose"), book(name))
    report("open 3 MB of prose", prose, other, name)
  end
end)
