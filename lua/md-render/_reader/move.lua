---Actions that move the cursor by link or heading.
local notify = require("md-render._notify")

local M = {}

---@param method string
---@param forward boolean
---@return md_render.Action
local function stepper(method, forward)
  return function(session, row, byte_col)
    for _ = 1, vim.v.count1 do
      local next_row, next_col = session.page[method](session.page, row, byte_col, forward)
      if not next_row then
        break
      end
      row, byte_col = next_row, next_col
    end
    if method == "next_heading" then
      vim.cmd("normal! m'")
    end
    vim.fn.cursor(row + 1, byte_col + 1)
  end
end

M.next_link = stepper("next_link", true)
M.previous_link = stepper("next_link", false)
M.next_heading = stepper("next_heading", true)
M.previous_heading = stepper("next_heading", false)

---@param headings md_render.Heading[]
---@return string[]
function M.outline_lines(headings)
  return vim.tbl_map(function(heading)
    return ("  "):rep(heading.level - 1) .. heading.title
  end, headings)
end

---The index of the heading that a source line is under, or else 1.
---@param headings md_render.Heading[]
---@param line integer
---@return integer
function M.heading_at(headings, line)
  local index = 1
  while headings[index + 1] and headings[index + 1].line <= line do
    index = index + 1
  end
  return index
end

---@param session md_render.Session
---@param row integer
function M.outline(session, row)
  local headings = session.source.document:outline()
  if #headings == 0 then
    return notify.info("no headings")
  end
  local lines, current = M.outline_lines(headings), M.heading_at(headings, (session.page:lines_of(row)))
  local win = require("md-render._ui.popup").open(" Outline ", lines, function(text, index)
    return #text, "MdRenderH" .. headings[index].level
  end, function(index)
    if not session.is_closed then
      require("md-render._reader.history").remember(session)
      require("md-render._reader.links").jump(session, headings[index].line)
    end
  end)
  vim.api.nvim_win_set_cursor(win, { current, 0 })
end

return M
