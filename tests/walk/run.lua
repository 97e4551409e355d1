-- `make walk`. The arguments are the number of steps and the first seed.
local tests = vim.fn.fnamemodify(debug.getinfo(1, "S").source:sub(2), ":p:h:h")
package.path = ("%s/?.lua;%s/?/init.lua;%s"):format(tests, tests, package.path)

local walk = require("walk")
local rounds, first, failures = math.ceil(tonumber(arg[1]) / walk.ROUND_STEPS), tonumber(arg[2]), 0

for seed = first, first + rounds - 1 do
  local report = walk.round(seed)
  if report then
    failures = failures + 1
    io.write("FAILED ", report, "\n")
    io.flush()
  end
end

io.write(("%d passed, %d failed\n"):format(rounds - failures, failures))
vim.cmd.cquit({ count = math.min(failures, 1) })
