---Says what is under the cursor. `:Inspect` and `synID()` cannot: a view's highlights exist only while it is drawn.
local M = {}

---@param lines string[]
---@param document md_render.Document
local function open(lines, document)
  local evidence = document:evidence()
  for _, found in ipairs(evidence) do
    local reason = found.reason:find("^%a?:?/") and vim.fn.fnamemodify(found.reason, ":~:.") or found.reason
    lines[#lines + 1] = ("dialect  %s, by %s"):format(found.name, reason)
  end
  lines[#lines + 1] = #evidence == 0 and "dialect  none" or nil
  require("md-render._ui.popup").open(" Inspect ", lines, function()
    return 8, "Comment"
  end)
end

---@param session md_render.Session
---@param row integer
---@param byte_col integer
function M.show(session, row, byte_col)
  local place, spans, groups = session.page:place(row, byte_col), session.page:spans(row), {}
  for index = 1, #spans, 3 do
    groups[#groups + 1] = spans[index] <= byte_col and byte_col < spans[index + 1] and spans[index + 2] or nil
  end
  local first, last = session.page:lines_of(row)
  local name = vim.fn.strtrans(vim.fs.basename(session.source:path()))
  local lines = {
    "element  " .. place.element:gsub("_", " "),
    ("source   %s:%d%s"):format(name ~= "" and name or "[No Name]", first + 1, last > first + 1 and "-" .. last or ""),
    "groups   " .. (#groups > 0 and table.concat(groups, " ") or "none"),
  }
  lines[#lines + 1] = place.url and "link     " .. place.url
  open(lines, session.source.document)
end

---In a Markdown buffer, `:Inspect` works, and only the dialects are left to tell.
function M.show_for_source()
  local buf = require("md-render._session.current").source()
  if buf then
    local source = require("md-render._document.source").of(buf, {})
    open({}, source.document)
    source:close()
  end
end

return M
