---`:MdRender image`.
local notify = require("md-render._notify")
local scale = require("md-render._image.scale")

local M = {}

---@param word? string `1.5`, or a factor such as `x1.5` or `*1.5`.
function M.scale(word)
  if word then
    local factor, number = word:match("^([x*]?)([%d.]+)$")
    local value = (tonumber(number or "") or 0) * (factor == "" and 1 or scale.get())
    if value < scale.LEAST or value > scale.MOST then
      return notify.warn(
        ("the scale must be from %g to %g, as in `1.5`, or a factor, as in `x2`"):format(scale.LEAST, scale.MOST)
      )
    end
    scale.set(value)
    require("md-render._image.display").reset()
  end
  notify.info(("pictures are scaled by %g"):format(scale.get()))
end

function M.clear_cache()
  local cache = require("md-render._image.helper").cache
  for name, kind in vim.fs.dir(cache) do
    if kind == "directory" then
      vim.fn.delete(cache .. "/" .. name, "rf")
    end
  end
  require("md-render._image.display").reset()
  notify.info("the picture cache is empty")
end

return M
