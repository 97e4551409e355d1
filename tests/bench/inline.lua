-- What the inline view adds to the things that a writer does all day.
local bench = require("bench")
local measure = require("bench.measure")

local ALL_ON = [[vim.g.md_render = { inline = { filetypes = { "markdown" }, elements = {
  heading = { width = "block", padding = 1, sign = true }, code = { width = "block", padding = 1, sign = true },
  table = { alignment_marks = true } } } }]]
-- Its debounce would drop all but the first of keys that come as fast as these.
local THEIRS_ON = "require('render-markdown').setup({ render_modes = true, debounce = 0 })"

local function links()
  local lines = {}
  for index = 1, 2000 do
    local address = "https://example.com/" .. ("a-long-path/"):rep(5) .. index
    lines[index] = ("- See [the guide](%s) and [its *notes*](%s) today."):format(address, address)
  end
  lines[1000] = "- In the examples, " .. lines[1000]:sub(3)
  return table.concat(lines, "\n")
end

-- Each step waits until the editor has drawn it, as a person's would.
local function each(editor, count, step)
  return measure.cost(editor, function()
    for index = 1, count do
      step(index)
      vim.wait(4)
      editor.rpc:request("nvim_eval", "0")
    end
  end) / count
end

local function pressing(count, keys_for)
  return function(editor, runs)
    return each(editor, math.ceil(count * runs), function(index)
      editor.rpc:request("nvim_input", keys_for(index))
    end)
  end
end

local ACTIONS = {
  {
    "a key",
    function(editor, share)
      return pressing(120, function(index)
        return index % 12 < 6 and "x" or "<BS>"
      end)(editor:keys("A......"), share)
    end,
  },
  {
    "half a page",
    pressing(60, function()
      return "<C-d>"
    end),
  },
  {
    "a cursor move",
    pressing(120, function(index)
      return index % 12 < 6 and "j" or "k"
    end),
  },
  {
    "a streamed piece",
    function(editor, share)
      editor:keys("G")
      return each(editor, math.ceil(120 * share), function(index)
        local piece = index % 8 == 0 and { "", "- " } or { "some **words** " }
        editor.rpc:request(
          "nvim_exec_lua",
          "vim.api.nvim_buf_set_text(0, -1, -1, -1, -1, ...); vim.api.nvim_win_set_cursor(0, { vim.fn.line('$'), 0 })",
          { piece }
        )
      end)
    end,
  },
}

bench.benchmark("inline actions", function()
  local theirs = bench.peer("render-markdown.nvim")
  for _, document in ipairs({ { "spec", bench.spec }, { "long links", links() } }) do
    for _, action in ipairs(ACTIONS) do
      local function with(runtime, setup, share)
        return function()
          local editor = measure.editor(runtime, nil, { files = { ["doc.md"] = document[2] } })
          editor:cmd("syntax off | set linebreak signcolumn=yes"):lua(setup)
          editor:cmd("edit doc.md"):cmd("lua vim.treesitter.stop()"):go_to("In the examples"):keys("zz")
          return action[2](editor, share)
        end
      end
      local plain, ours, others =
        measure.in_turn(3, with({}, "", 1), with(bench.OURS, ALL_ON, 1), theirs and with(theirs, THEIRS_ON, 0.1))
      local label = action[1] .. ", " .. document[1]
      bench.report(("%s (%.1fx no plugin)"):format(label, ours / plain), ours, others, "render-markdown.nvim")
    end
  end
end)

bench.benchmark("inline hidden buffers", function()
  local function beside(count)
    return function()
      local files = {}
      for index = 0, count do
        files[index .. ".md"] = "# Note\n\n- *one*\n- [two](u)\n"
      end
      local editor = measure.editor(bench.OURS, nil, { files = files })
      editor:cmd("syntax off"):lua(bench.INLINE_ON)
      for index = count, 0, -1 do
        editor:cmd(("edit %d.md"):format(index))
      end
      return pressing(120, function()
        return "i<Esc>"
      end)(editor, 1)
    end
  end
  local alone, beside_many = measure.in_turn(3, beside(0), beside(200))
  bench.report(("i<Esc> beside 200 (%.1fx alone)"):format(beside_many / alone), beside_many)
end)
