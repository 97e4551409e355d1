-- Against an earlier version of this plugin. EARLIER names a checkout of it that has been built.
local bench = require("bench")
local measure = require("bench.measure")

local README = table.concat(vim.fn.readfile(bench.OURS[1] .. "/README.md"), "\n") .. "\n"
local DOCUMENTS = { { "README", README }, { "spec", bench.spec }, { "spec x5", bench.spec:rep(5) } }

local function compare(label, sample)
  bench.benchmark("earlier: " .. label, function()
    for _, document in ipairs(vim.env.EARLIER and DOCUMENTS or {}) do
      local function with(root)
        return function()
          return sample(measure.editor({ root }, document[2], { width = 170 }):cmd("syntax off"))
        end
      end
      local earlier, now = measure.in_turn(3, with(vim.env.EARLIER), with(bench.OURS[1]))
      bench.report(("%s, %s, earlier"):format(label, document[1]), earlier, now, "now")
    end
  end)
end

for view, command in vim.spairs({ tab = "MdRender tab", inline = "MdRender inline" }) do
  compare("open " .. view, function(editor)
    return measure.cost(editor, function()
      editor.rpc:request("nvim_command", command)
    end)
  end)
end

for view, command in vim.spairs({ ["beside a split"] = "vertical MdRender split", inline = "MdRender inline" }) do
  compare("key " .. view, function(editor)
    editor:cmd(command):keys("50%", "A")
    return measure.cost(editor, function()
      for key in ("abcdefghijklmnopqrst"):gmatch(".") do
        editor:keys(key)
      end
    end) / 20
  end)
end
