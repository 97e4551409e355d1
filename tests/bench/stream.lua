-- `:MdRender print` on a pipe. These are wall times.
local Editor = require("support.editor")
local bench = require("bench")
local measure = require("bench.measure")

local PIECE_BYTES = 20

local function start(on_output)
  local argv = { vim.v.progpath, "--clean", "--headless", "--cmd", "set rtp^=" .. Editor.root, "+MdRender print" }
  return vim.system(argv, { stdin = true, stdout = on_output })
end

local function ms_since(started)
  return (vim.uv.hrtime() - started) / 1e6
end

local function in_pieces(text)
  return function()
    local started, process = vim.uv.hrtime(), start(function() end)
    for at = 1, #text, PIECE_BYTES do
      process:write(text:sub(at, at + PIECE_BYTES - 1))
      -- Each is handed over by itself.
      vim.uv.run("nowait")
    end
    process:write(nil)
    assert(process:wait().code == 0)
    return ms_since(started)
  end
end

-- From the end of a paragraph until it is printed, after `before`.
local function delay(before)
  local last, delays = "", {}
  local process = start(function(_, data)
    last = (last .. (data or "")):sub(-100)
  end)
  process:write(before)
  for index = 0, 20 do
    local started = vim.uv.hrtime()
    process:write(("\nparagraph %d.\n\n"):format(index))
    assert(vim.wait(10000, function()
      return last:find(("paragraph %d."):format(index), 1, true)
    end, 1))
    delays[index] = ms_since(started)
    vim.wait(index == 0 and 1000 or 100)
  end
  process:write(nil)
  process:wait()
  table.sort(delays)
  return delays[10], delays[20]
end

bench.benchmark("stream", function()
  local ANSWER = "## A heading\n\nSome **words** and a [link](u).\n\n- one\n- two\n\n```lua\nlocal x = 1\n```\n\n"
  for _, shape in ipairs({
    { "an answer", "", ANSWER },
    { "one paragraph", "", "words and **more** words\n" },
    { "one list", "", "- an item of a list\n" },
    { "one fence", "```\n", "a line of code\n" },
  }) do
    local function of_size(bytes)
      return in_pieces(shape[2] .. shape[3]:rep(bytes / #shape[3]))
    end
    local small, large = measure.in_turn(3, of_size(1e5), of_size(1e6))
    bench.report("stream of 100 KB, " .. shape[1], small, large, "1 MB")
  end
  for _, size in ipairs({ { "nothing", 0 }, { "1 MB", 1e6 } }) do
    local median, most = delay(ANSWER:rep(size[2] / #ANSWER))
    bench.report("delay of a block after " .. size[1], median, most, "the longest of 20")
  end
end)
