local t = require("support")

for seed = 1, 12 do
  t.test("round " .. seed .. " leaves the editor whole and its screen fresh", function()
    t.eq(require("walk").round(seed), nil)
  end)
end
