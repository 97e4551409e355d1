---`:MdRender style`. It runs as an operator, which makes it one undo step that `.` repeats.
local engine = require("md-render._engine")
local native = require("md-render._native")
local notify = require("md-render._notify")

local M = {}

local REGION_TYPES = { char = "v", line = "V", block = "\22" }

local style, is_selection = "bold", false

---@param motion "char"|"line"|"block"
---@return table[]
local function selections(motion)
  if not is_selection then
    return { { line = vim.fn.line(".") - 1, start = vim.fn.col(".") - 1, ["end"] = vim.fn.col(".") - 1 } }
  end
  local parts = {}
  local region =
    vim.fn.getregionpos(vim.fn.getpos("'["), vim.fn.getpos("']"), { type = REGION_TYPES[motion], exclusive = false })
  for _, part in ipairs(region) do
    parts[#parts + 1] = part[1][3] > 0 and { line = part[1][2] - 1, start = part[1][3] - 1, ["end"] = part[2][3] }
      or nil
  end
  return parts
end

---@param motion "char"|"line"|"block"
local function toggle(motion)
  local lines = vim.api.nvim_buf_get_lines(0, 0, -1, false)
  local document = native.load().parse(
    engine.join(lines),
    engine.parse_options({ provenance = require("md-render._document.provenance").of(vim.api.nvim_buf_get_name(0), 0) })
  )
  local chosen = selections(motion)
  for _, selection in ipairs(chosen) do
    -- Columns in a line that had to be repaired for parsing are not those of the buffer.
    if document:line(selection.line) ~= lines[selection.line + 1]:gsub("\r$", "") then
      error("this line is not valid UTF-8", 0)
    end
  end
  local replacements = document:toggle_style(chosen, style)
  document:free()
  local line, col = vim.fn.line(".") - 1, vim.fn.col(".") - 1
  for _, change in ipairs(replacements) do
    vim.api.nvim_buf_set_text(0, change.line, change.start, change.line, change["end"], { change.text })
    if change.line == line and change.start <= col then
      col = change["end"] <= col and col + #change.text - (change["end"] - change.start) or change.start
    end
  end
  vim.fn.cursor(line + 1, col + 1)
end

---@param motion "char"|"line"|"block"
function M.operator(motion)
  notify.attempt(toggle, motion)
end

---@param name string
---@param range? [integer, integer] The command's lines. The Visual area counts exactly, if that is what they are.
function M.run(name, range)
  if not vim.bo.modifiable then
    return notify.warn(vim.b.md_render and "switch to the source first" or "this buffer cannot be changed")
  end
  local keys = "g@l"
  if vim.fn.mode():find("^[vV\22]") then
    keys = "g@"
  elseif range and range[1] == vim.fn.line("'<") and range[2] == vim.fn.line("'>") then
    keys = "gvg@"
  elseif range then
    keys = ("%dGV%dGg@"):format(range[1], range[2])
  end
  style, is_selection = name, keys ~= "g@l"
  vim.o.operatorfunc = "v:lua.require'md-render._inline.style'.operator"
  vim.cmd.normal({ keys, bang = true })
end

return M
