-- Against other plugins.
local bench = require("bench")
local measure = require("bench.measure")

local OURS, benchmark, report, spec = bench.OURS, bench.benchmark, bench.report, bench.spec
local SIZES = { { "spec", spec }, { "spec x5", spec:rep(5) } }

-- Runs `sample(runtime, text)` for us and for md-render.nvim, on both sizes.
local function against_md_render(label, sample)
  local theirs = bench.peer("md-render.nvim")
  for _, size in ipairs(SIZES) do
    local ours, others = measure.in_turn(5, function()
      return sample(OURS, size[2])
    end, theirs and function()
      return sample(theirs, size[2])
    end)
    report(label .. ", " .. size[1], ours, others, "md-render.nvim")
  end
end

local function typing_beside_split(runtime, text)
  local editor = measure.editor(runtime, text, { width = 170 })
  editor:cmd("syntax off"):go_to("In the examples"):cmd("vert MdRender split"):keys("A")
  return measure.per_key(editor, { "a", "b", "c" })
end

benchmark("open", function()
  against_md_render("open", function(runtime, text)
    return measure.cost(measure.editor(runtime, text), bench.open_tab)
  end)
end)

benchmark("keystroke", function()
  against_md_render("keystroke", typing_beside_split)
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

-- Runs `sample` for Neovim alone, for us and for each inline peer, and reports the time over that of Neovim.
local function against_inline_peers(label, runs, sample)
  local names = vim.tbl_filter(bench.peer, { "render-markdown.nvim", "markview.nvim" })
  for _, size in ipairs(SIZES) do
    local function with(runtime, setup)
      return function()
        local editor = measure.editor(runtime, nil, { files = { ["doc.md"] = size[2] } })
        editor:lua(setup or "")
        return sample(editor)
      end
    end
    local peers = vim.tbl_map(with, vim.tbl_map(bench.peer, names))
    local costs = { measure.in_turn(runs, with({}), with(OURS, bench.INLINE_ON), unpack(peers)) }
    for index = 1, math.max(1, #names) do
      local theirs = names[index] and costs[index + 2] - costs[1]
      report(label .. ", " .. size[1], costs[2] - costs[1], theirs, names[index])
    end
  end
end

local function edit(editor)
  editor.rpc:request("nvim_command", "edit doc.md")
end

benchmark("inline against peers", function()
  against_inline_peers("inline open", 15, function(editor)
    return measure.cost(editor, edit)
  end)
  against_inline_peers("inline keystroke", 5, function(editor)
    edit(editor)
    -- The peers render in Normal mode only, so the key is one that edits there.
    return measure.per_key(editor:go_to("In the examples"), { "x", "x", "x" })
  end)
end)
