---The highlight groups, derived from the colorscheme and derived again when it changes.
local adopted = require("md-render._colours.adopted")
local config = require("md-render._config")
local palette = require("md-render._colours.palette")

local M = {}

local CALLOUTS = {
  Note = "DiagnosticInfo",
  Tip = "DiagnosticHint",
  Important = "Special",
  Warning = "DiagnosticWarn",
  Caution = "DiagnosticError",
  Abstract = "DiagnosticHint",
  Todo = "DiagnosticInfo",
  Success = "DiagnosticOk",
  Question = "DiagnosticWarn",
  Failure = "DiagnosticError",
  Danger = "DiagnosticError",
  Bug = "DiagnosticError",
  Example = "Special",
  Quote = "Comment",
}

local LINKS = {
  MdRenderTag = "Label",
  MdRenderMath = "Special",
  MdRenderImage = "MdRenderLink",
  MdRenderFooter = "FloatFooter",
  MdRenderFooterName = "FloatTitle",
  MdRenderFooterBar = "FloatTitle",
  MdRenderFooterBarEmpty = "FloatBorder",
  MdRenderShadowCursor = "CursorLine",
}

---Groups that take only the foreground of another, whose background would show as a patch.
local INKS = {
  MdRenderError = "DiagnosticError",
  MdRenderMuted = "Comment",
  MdRenderCitation = "Comment",
  MdRenderLineNumber = "Comment",
  MdRenderMore = "Special",
  MdRenderFootnote = "Special",
  MdRenderValue = "String",
  MdRenderTaskOpen = "Comment",
  MdRenderTaskDone = "DiagnosticOk",
  MdRenderTaskPartial = "DiagnosticWarn",
}

local CODE_TINT = 0.14

local DEPTHS = { "Special", "DiagnosticWarn", "DiagnosticOk", "DiagnosticHint" }

---@return table<string, table>
local function definitions()
  local ink, tint = palette.inker(), palette.tinter()
  local function with(...)
    local merged = {}
    for _, part in ipairs({ ... }) do
      for key, value in pairs(part) do
        merged[key] = value
      end
    end
    return merged
  end
  local comment = ink("Comment")
  local border = ink("FloatBorder")
  if not border.fg or border.fg == palette.text() then
    border = { fg = palette.mix(palette.text(), palette.paper(), 0.35), ctermfg = 242 }
  end
  local groups = {
    Bold = { bold = true },
    Italic = { italic = true },
    MdRenderBorder = border,
    MdRenderCodeBlock = tint(comment.fg, CODE_TINT),
    MdRenderCodeMarked = tint(ink("DiagnosticInfo").fg, 0.24),
    MdRenderCodeText = {},
    MdRenderPlainCode = { fg = palette.text() },
    MdRenderDiagram = {},
    MdRenderDiagramLine = { fg = ink("Comment").fg },
    MdRenderEmoji = {},
    MdRenderDetailsBar = border,
    MdRenderDetailsBg = tint(border.fg, 0.1),
    MdRenderHighlight = vim.o.background == "dark" and { fg = 0xffec80, bg = 0x3b3600, ctermfg = 228, ctermbg = 58 }
      or { fg = 0x3b3600, bg = 0xffec80, ctermfg = 58, ctermbg = 228 },
    MdRenderImagePlaceholder = with(comment, tint(comment.fg, 0.12)),
    MdRenderInlineCode = with(ink("String"), tint(comment.fg, 0.22)),
    MdRenderKey = with(ink("Special"), tint(comment.fg, 0.22), { bold = true }),
    MdRenderLink = with(ink("Underlined", "@markup.link", "DiagnosticInfo"), { underline = true }),
    MdRenderLinkAnchor = with(ink("DiagnosticHint"), { underline = true }),
    MdRenderLinkObsidian = with(ink("Special"), { underline = true }),
    MdRenderLinkIcon = ink("Underlined", "@markup.link", "DiagnosticInfo"),
    MdRenderStrike = with(ink("DiagnosticDeprecated", "Comment"), { strikethrough = true }),
    MdRenderTitle = with(ink("Title"), { bold = true }),
  }
  for name, target in pairs(LINKS) do
    groups[name] = { link = target }
  end
  for name, source in pairs(INKS) do
    groups[name] = ink(source)
  end
  for level = 1, 6 do
    local markup = "@markup.heading." .. level
    local colour = ink(markup .. ".markdown", markup, "Title")
    -- Some colorschemes, the default among them, leave headings the colour of the text.
    if (colour.fg or palette.text()) == palette.text() and level <= 3 then
      colour = ink(level == 1 and "Function" or "Identifier")
    end
    groups["MdRenderH" .. level] = with(colour, { bold = true })
    groups["MdRenderH" .. level .. "Bg"] = tint(colour.fg, 0.22 - 0.03 * level)
  end
  for depth, source in ipairs(DEPTHS) do
    groups["MdRenderBullet" .. depth] = ink(source)
    groups["MdRenderBracket" .. depth] = ink(source)
    groups["MdRenderQuote" .. depth] = depth == 1 and border or ink(DEPTHS[depth - 1] or source)
  end
  local callouts = with(CALLOUTS, adopted.callouts())
  for kind, callout in pairs(config.get().callouts) do
    local style = kind:gsub("^%l", string.upper)
    callouts[style] = callout.hl or callouts[style]
  end
  for style, source in pairs(callouts) do
    groups["MdRenderAlert" .. style] = with(ink(source), { bold = true })
    groups["MdRenderAlert" .. style .. "Bg"] = tint(ink(source).fg, 0.1)
  end
  adopted.apply(groups)
  return groups
end

---What each group was last defined as here. A group that holds anything else is someone else's.
---@type table<string, table?>
local ours = {}

local ATTRIBUTES = { "fg", "bg", "ctermfg", "ctermbg", "link", "bold", "italic", "underline", "strikethrough" }

---@param name string
---@param old table
---@return boolean
local function still_holds(name, old)
  local present = vim.api.nvim_get_hl(0, { name = name, create = false })
  for _, attribute in ipairs(ATTRIBUTES) do
    if present[attribute] ~= old[attribute] then
      return false
    end
  end
  return present.default == true
end

---@param name string
---@param definition table
local function set_default(name, definition)
  local old = ours[name]
  -- Without `force`, a default leaves a group alone that has been defined.
  definition.default, definition.force = true, old ~= nil and still_holds(name, old)
  vim.api.nvim_set_hl(0, name, definition)
  ours[name] = definition
end

local function define()
  for name, definition in pairs(definitions()) do
    set_default(name, definition)
  end
  -- Several colorschemes give code the very background of a float.
  local background = palette.get("MdRenderCodeBlock").bg
  local is_lost = background and background == palette.get("NormalFloat").bg
  local tinted = palette.tinter()(palette.get("Comment").fg, CODE_TINT)
  set_default("MdRenderCodeBlockFloat", is_lost and tinted or { link = "MdRenderCodeBlock" })
end

---The holder for callers of the API, who never release the groups.
M.OTHER_PLUGINS = {}

---@type table<any, true?>
local holders = {}

---Defines the groups, and has them follow the colorscheme until every holder has released them.
---@param holder any
function M.hold(holder)
  holders[holder] = true
  define()
  local group = vim.api.nvim_create_augroup("md_render_colours", {})
  vim.api.nvim_create_autocmd("ColorScheme", { group = group, callback = define })
  vim.api.nvim_create_autocmd("OptionSet", { group = group, pattern = "background", callback = define })
end

---With the last view, the buffers that were kept for syntax colours go too.
---@param holder any
function M.release(holder)
  holders[holder] = nil
  if next(holders) == nil then
    pcall(vim.api.nvim_del_augroup_by_name, "md_render_colours")
  end
  local syntax = package.loaded["md-render._colours.syntax"]
  if syntax and vim.tbl_count(holders) == (holders[M.OTHER_PLUGINS] and 1 or 0) then
    vim.schedule(syntax.release)
  end
end

return M
