---Sets the cursor and the selection of the current window, as the mouse would.
local focus = require("md-render._inline.focus")

local M = {}

---@param spot md_render.Spot
function M.move(spot)
  vim.fn.cursor(spot[1] + 1, spot[2] + 1)
  -- `j` and `k` go on from this column.
  vim.fn.winrestview({ curswant = math.floor(vim.fn.virtcol(".") - 1) })
end

function M.stop()
  if focus.is_selecting(vim.fn.mode()) then
    vim.cmd.normal({ vim.keycode("<Esc>"), bang = true })
  end
end

---Moves both ends of the selection that there is.
---@param anchor md_render.Spot
---@param head md_render.Spot
function M.select(anchor, head)
  local mode = vim.fn.mode()
  if focus.is_selecting(mode) then
    M.move(anchor)
    -- In Select mode a plain `o` would replace the text.
    vim.cmd.normal({ mode:find("[sS\19]") and vim.keycode("<C-g>o<C-g>") or "o", bang = true })
  end
  M.move(head)
end

---@param one md_render.Spot
---@param other md_render.Spot
---@return boolean
local function is_before(one, other)
  return one[1] < other[1] or one[1] == other[1] and one[2] < other[2]
end

---@param spot md_render.Spot
---@return md_render.Spot first
---@return md_render.Spot last
local function word_at(spot)
  local line = vim.fn.getline(spot[1] + 1) --[[@as string]]
  local characters = vim.fn.split(line, [[\zs]])
  -- The spot may lie after the last character.
  local first = spot[2] < #line and vim.fn.charidx(line, spot[2]) + 1 or #characters
  if first == 0 then
    return spot, spot
  end
  local clicked = characters[first] --[[@as string]]
  local class = vim.fn.charclass(clicked)
  local function is_in_word(character)
    -- Punctuation is a word only with more of the same.
    return character ~= nil and vim.fn.charclass(character) == class and (class ~= 1 or character == clicked)
  end
  local last = first
  while is_in_word(characters[first - 1]) do
    first = first - 1
  end
  while is_in_word(characters[last + 1]) do
    last = last + 1
  end
  last = vim.o.selection == "exclusive" and last + 1 or last
  return { spot[1], vim.fn.byteidx(line, first - 1) }, { spot[1], vim.fn.byteidx(line, last - 1) }
end

---Selects from the word at `anchor` to that at `head`.
---@param anchor md_render.Spot
---@param head md_render.Spot
function M.select_words(anchor, head)
  local anchor_first, anchor_last = word_at(anchor)
  local head_first, head_last = word_at(head)
  if is_before(head, anchor_first) then
    M.select(anchor_last, head_first)
  else
    M.select(anchor_first, head_last)
  end
end

---The selected bytes of a row.
---@param row integer
---@return integer? start
---@return integer? stop
local function selected_bytes(row)
  local mode = vim.fn.mode()
  if not focus.is_selecting(mode) then
    return nil
  end
  local region_type = ({ s = "v", S = "V", ["\19"] = "\22" })[mode] or mode
  for _, part in ipairs(vim.fn.getregionpos(vim.fn.getpos("v"), vim.fn.getpos("."), { type = region_type })) do
    if part[1][2] == row + 1 and part[1][3] > 0 then
      return part[1][3] - 1, part[2][3]
    end
  end
end

---@param spot md_render.Spot
---@return boolean
function M.contains(spot)
  local start, stop = selected_bytes(spot[1])
  return start ~= nil and start <= spot[2] and spot[2] < stop
end

---A painting that is held covers the selection and the place of the cursor, and so must show them itself.
---@param win integer
---@param row integer
---@return md_render.Highlight?
function M.highlight(win, row)
  if not focus.is_held() or win ~= vim.api.nvim_get_current_win() then
    return nil
  end
  local start, stop = selected_bytes(row)
  if start and stop then
    return { kind = "mark", start = start, ["end"] = stop, group = "Visual" }
  elseif vim.fn.line(".") == row + 1 then
    return { kind = "mark", start = vim.fn.col(".") - 1, ["end"] = vim.fn.col("."), group = "Cursor" }
  end
end

return M
