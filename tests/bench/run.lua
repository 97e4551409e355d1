-- `make bench`. PEERS names a folder of the plugins to compare with; an argument picks benchmarks by name.
local tests = vim.fn.fnamemodify(debug.getinfo(1, "S").source:sub(2), ":p:h:h")
package.path = ("%s/?.lua;%s"):format(tests, package.path)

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

benchmark("library", function()
  against_md_render("render_document", function(runtime, text)
    return measure.cost(measure.editor(runtime, text), function(editor)
      editor:lua([[
        local builder = require("md-render").ContentBuilder.new()
        builder:render_document(vim.api.nvim_buf_get_lines(0, 0, -1, false))
        _G.content = builder:result()
      ]])
    end)
  end)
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
