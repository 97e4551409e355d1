---The colours that a colorscheme has chosen for render-markdown.nvim, taken over for the matching groups of ours.
local M = {}

---By our group without `MdRender`, theirs without `RenderMarkdown`. The first that exists counts.
local MATCHING = {
  CodeBlock = { "Code" },
  InlineCode = { "CodeInline" },
  Highlight = { "InlineHighlight" },
  Border = { "TableRow", "Dash" },
  Math = { "Math" },
  Link = { "Link" },
  LinkIcon = { "Link" },
  LinkObsidian = { "WikiLink" },
  TaskOpen = { "Unchecked" },
  TaskDone = { "Checked" },
  TaskPartial = { "Todo" },
}
for level = 1, 6 do
  MATCHING["H" .. level] = { "H" .. level, "H" .. level .. "Fg" }
  MATCHING["H" .. level .. "Bg"] = { "H" .. level .. "Bg" }
end
for depth = 1, 4 do
  MATCHING["Bullet" .. depth] = { "Bullet" }
  MATCHING["Quote" .. depth] = { "Quote" .. depth, "Quote" }
end

local CALLOUTS = {
  Info = { "Note", "Abstract", "Todo" },
  Success = { "Tip", "Success" },
  Hint = { "Important", "Example" },
  Warn = { "Warning", "Question" },
  Error = { "Caution", "Failure", "Danger", "Bug" },
  Quote = { "Quote" },
}

---@param name string Without `RenderMarkdown`.
---@return string? group Nil if it has no colour, or only the default that render-markdown.nvim itself gives it.
local function chosen(name)
  local group = "RenderMarkdown" .. name
  local own = vim.api.nvim_get_hl(0, { name = group, create = false })
  return next(own) and not own.default and group or nil
end

---By our style of callout, the group to take its colour from.
---@return table<string, string?>
function M.callouts()
  local sources = {}
  for name, styles in pairs(CALLOUTS) do
    for _, style in ipairs(styles) do
      sources[style] = chosen(name)
    end
  end
  return sources
end

---Lays their colours over our definitions. What they leave open, such as the underline of a link, stays ours.
---@param groups table<string, table>
function M.apply(groups)
  for name, candidates in pairs(MATCHING) do
    local group = chosen(candidates[1]) or candidates[2] and chosen(candidates[2])
    if group then
      local ours = groups["MdRender" .. name]
      local theirs = require("md-render._colours.palette").get(group)
      groups["MdRender" .. name] = vim.tbl_extend("force", ours.link and {} or ours, theirs)
    end
  end
end

return M
