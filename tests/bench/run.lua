-- `make bench`. PEERS names a folder of the plugins to compare with; an argument picks benchmarks by name.
local tests = vim.fn.fnamemodify(debug.getinfo(1, "S").source:sub(2), ":p:h:h")
package.path = ("%s/?.lua;%s/?/init.lua;%s"):format(tests, tests, package.path)

local Editor = require("support.editor")
local measure = require("bench.measure")

local OURS = { Editor.root }

local spec_file = (vim.env.MD_RENDER_SPEC or Editor.root .. "/../shared/spec") .. "/commonmark-spec.md"
if not vim.uv.fs_stat(spec_file) then
  return io.write("skipped: no commonmark-spec.md; set MD_RENDER_SPEC to its folder\n")
end
local spec = table.concat(vim.fn.readfile(spec_file), "\n") .. "\n"
local SIZES = { { "spec", spec }, { "spec x5", spec:rep(5) } }

local function peer(name)
  local path = vim.env.PEERS and vim.env.PEERS .. "/" .. name
  return path and vim.uv.fs_stat(path) and { path }
end

local function report(label, ours, theirs, name)
  local ratio = theirs and ("%10.1f ms %-22s %6.1fx"):format(theirs, name, theirs / ours) or ""
  io.write(("%-36s %8.2f ms%s\n"):format(label, ours, ratio))
  io.flush()
end

-- Runs `sample(runtime, text)` for us and for md-render.nvim, on both sizes.
local function against_md_render(label, sample)
  local theirs = peer("md-render.nvim")
  for _, size in ipairs(SIZES) do
    local function median(runs, runtime)
      return runtime and measure.median(runs, function()
        return sample(runtime, size[2])
      end)
    end
    report(label .. ", " .. size[1], median(5, OURS), median(3, theirs), "md-render.nvim")
  end
end

local function open_tab(editor)
  editor.rpc:request("nvim_command", "MdRender tab")
end

local function typing_beside_split(runtime, text)
  local editor = measure.editor(runtime, text, { width = 170 })
  editor:cmd("syntax off"):go_to("In the examples"):cmd("vert MdRender split"):keys("A")
  return measure.per_key(editor, { "a", "b", "c" })
end

local function scrolling(text)
  local editor = measure.editor(OURS, text):cmd("MdRender tab"):go_to("Fenced code blocks")
  return measure.cost(editor, function()
    for _ = 1, 50 do
      editor:keys("<C-d>")
    end
  end) / 50
end

local benchmarks = {}
local function benchmark(name, run)
  table.insert(benchmarks, { name = name, run = run })
end

benchmark("open", function()
  against_md_render("open", function(runtime, text)
    return measure.cost(measure.editor(runtime, text), open_tab)
  end)
end)

benchmark("keystroke", function()
  against_md_render("keystroke", typing_beside_split)
end)

benchmark("scroll", function()
  for _, size in ipairs(SIZES) do
    report(
      "scroll half a page, " .. size[1],
      measure.median(3, function()
        return scrolling(size[2])
      end)
    )
  end
end)

benchmark("API", function()
  against_md_render("render_document", function(runtime, text)
    local editor = measure.editor(runtime, text)
    editor:lua("_G.lines = vim.api.nvim_buf_get_lines(0, 0, -1, false)")
    return measure.cost(editor, function()
      editor:lua([[
        local builder = require("md-render").ContentBuilder.new()
        builder:render_document(lines)
        _G.content = builder:result()
      ]])
    end)
  end)
end)

local INLINE_ON = "vim.g.md_render = { inline = { filetypes = { 'markdown' } } }"

-- Opening, and then one key in the middle of the text.
local function inline_costs(runtime, setup, text)
  local editor = measure.editor(runtime, nil, { files = { ["doc.md"] = text } })
  editor:lua(setup)
  local open = measure.cost(editor, function()
    editor.rpc:request("nvim_command", "edit doc.md")
  end)
  editor:go_to("In the examples")
  -- The peers render in Normal mode only, so the key is one that edits there.
  return open, measure.per_key(editor, { "x", "x", "x" })
end

benchmark("inline", function()
  for _, size in ipairs(SIZES) do
    local function costs(runtime, setup)
      local keys = {}
      local open = measure.median(5, function()
        local cost, key = inline_costs(runtime, setup, size[2])
        keys[#keys + 1] = key
        return cost
      end)
      table.sort(keys)
      return { open = open, keystroke = keys[3] }
    end
    local plain, ours = costs({}, ""), costs(OURS, INLINE_ON)
    for _, name in ipairs({ "render-markdown.nvim", "markview.nvim" }) do
      local theirs = peer(name) and costs(peer(name), "")
      for _, what in ipairs({ "open", "keystroke" }) do
        report(
          ("inline %s, %s"):format(what, size[1]),
          ours[what] - plain[what],
          theirs and theirs[what] - plain[what],
          name
        )
      end
    end
  end
end)

benchmark("huge", function()
  for name, block in
    vim.spairs({
      ["5,000-row table"] = "| a | b |\n|-|-|\n" .. ("| `key` | **value** |\n"):rep(5000),
      ["10,000-item list"] = ("- [ ] an *item*\n"):rep(10000),
      ["200 KB line"] = "a\n" .. ("some *words* "):rep(16000),
    })
  do
    local function key(runtime, setup)
      return measure.median(3, function()
        return select(2, inline_costs(runtime, "vim.cmd('syntax off'); " .. setup, "In the examples\n" .. block))
      end)
    end
    report("inline keystroke, " .. name, key(OURS, INLINE_ON) - key({}, ""))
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
      return measure.cost(measure.editor(OURS, document, { files = files, options = options }), open_tab)
    end)
  end
  report("open, text alone", cost((text:gsub("!%[", "["))), cost(text), "with 200 images")
end)

local TEXTS = {
  prose = spec:match("Markdown is a plain text format.-\n\n"),
  tables = "| Name | Value | Notes |\n|---|--:|---|\n"
    .. ("| `key` | 12 | A **note** long enough to make the table wrap in this window, and then some |\n"):rep(20)
    .. "\n",
  code = "```python\n" .. ('def f(x):\n    return x + len("text")  # comment\n'):rep(10) .. "```\n\n",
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

-- Without a screen: Neovim itself takes seconds to draw a line of megabytes.
benchmark("growth", function()
  local small, large = require("support.hostile")(1e6), require("support.hostile")(1e7)
  for name in vim.spairs(small) do
    local function cost(text)
      local editor = measure.editor(OURS, nil, { files = { doc = text } })
      local ms = measure.cost(editor, function()
        editor:lua("pcall(require('md-render').render, vim.api.nvim_create_buf(false, true), io.open('doc'):read('a'))")
      end)
      local resident_mb = editor:get("vim.uv.resident_set_memory()") / 2 ^ 20
      Editor.stop_all()
      return ms, resident_mb
    end
    local first, ms, resident_mb = cost(small[name]), cost(large[name])
    io.write(
      ("%-30s 1 MB %6.0f ms   10 MB %6.0f ms %5.1fx %6.0f MB\n"):format(name, first, ms, ms / first, resident_mb)
    )
  end
end)

benchmark("memory", function()
  local editor = measure.editor(OURS, SIZES[2][2])
  local function resident()
    return editor:lua("collectgarbage(); return vim.uv.resident_set_memory()") / 2 ^ 20
  end
  local before = resident()
  editor:cmd("MdRender tab")
  io.write(("%-36s %8.2f MB\n"):format("memory, spec x5", resident() - before))
  Editor.stop_all()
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

for _, entry in ipairs(benchmarks) do
  if entry.name:find(arg[1] or "", 1, true) then
    entry.run()
  end
end
