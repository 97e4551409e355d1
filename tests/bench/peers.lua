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
    local plain, ours = costs({}, ""), costs(OURS, bench.INLINE_ON)
    for _, name in ipairs({ "render-markdown.nvim", "markview.nvim" }) do
      local theirs = bench.peer(name) and costs(bench.peer(name), "")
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
