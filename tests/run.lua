-- Runs tests/spec/*.lua. An argument keeps the tests whose file or name contains it.
local here = vim.fn.fnamemodify(debug.getinfo(1, "S").source:sub(2), ":p:h")
package.path = ("%s/?.lua;%s/?/init.lua;%s"):format(here, here, package.path)

local t = require("support")
local counts = { passed = 0, failed = 0, skipped = 0 }

-- Whatever a test looks at, no error may have reached the user on the way.
local function check_for_errors()
  for _, editor in ipairs(t.Editor.running) do
    if not editor.rpc.exit and not editor.rpc:request("nvim_get_mode").blocking then
      local said = editor:notes() .. editor:get("vim.fn.execute('messages')")
      assert(not said:find("%.lua:%d+:") and not said:find("internal error") and not said:find("bad argument"), said)
    end
  end
end

local function run(label, body)
  local ok, failure = xpcall(function()
    body()
    check_for_errors()
  end, function(problem)
    local place = debug.traceback():match("spec/[%w_]+%.lua:%d+")
    return type(problem) == "table" and problem or ("%s: %s"):format(place, problem)
  end)
  t.Editor.stop_all()
  local outcome = ok and "passed" or type(failure) == "table" and "skipped" or "failed"
  counts[outcome] = counts[outcome] + 1
  if not ok then
    io.write(("%s %s\n  %s\n"):format(outcome:upper(), label, failure.skipped or failure))
    io.flush()
  end
end

for _, file in ipairs(vim.fn.glob(here .. "/spec/*.lua", true, true)) do
  t.cases = {}
  dofile(file)
  for _, case in ipairs(t.cases) do
    local label = vim.fn.fnamemodify(file, ":t:r") .. ": " .. case.name
    if label:find(arg[1] or "", 1, true) then
      run(label, case.body)
    end
  end
end

io.write(("%d passed, %d failed, %d skipped\n"):format(counts.passed, counts.failed, counts.skipped))
vim.cmd.cquit({ count = counts.failed > 0 and 1 or 0 })
