-- The check that reads the inline view's screen must itself notice a screen that lies.
local reading = require("support.reading")
local t = require("support")

local LINK = ("[guide](https://example.com/%s)"):format(("path/"):rep(9))

-- Overwrites `shown` in the copy of the screen that the test holds.
local function forge(editor, shown, forged)
  local row, col = editor:sees(shown)
  for index, character in ipairs(vim.fn.split(forged, [[\zs]])) do
    editor.screen.rows[row][col + index - 1][1] = character
  end
end

for name, case in
  vim.spairs({
    ["a doubled word in a numbered item"] = { "1. never do it", "do it", "do do it" },
    ["a doubled word beside a formula"] = { "see $x^2$ and do it", "do it", "do do it" },
    ["a doubled word in a table"] = { "|a|\n|-|\n|note: do it  so|", "it  so", "do it " },
    ["a lost word between prices"] = { "costs $5 and never more than $9", "never", "     " },
    ["a lost word in HTML"] = { "<div>\nnever do it\n</div>", "never", "     " },
    ["words that have changed places"] = { "- one two", "one two", "two one" },
    ["a piece of a hidden address"] = { "See " .. LINK .. " now", "now", "now path" },
    ["a lost remark"] = { "See " .. LINK .. " now", "■ odd", "     " },
    ["a doubled remark"] = { "- now", "■ odd", "■ odd ■ odd" },
  })
do
  t.test("it notices " .. name, function()
    local editor = t.start({ text = "top\n\n" .. case[1] }):cmd("MdRender inline")
    editor:lua([[vim.api.nvim_buf_set_extmark(0, vim.api.nvim_create_namespace("lint"), 2, 0,
      { virt_text = { { "■ odd" } } })]])
    reading.check(editor)
    forge(editor, case[2], case[3])
    t.has(reading.fault(editor) or "no fault", "stand")
  end)
end
