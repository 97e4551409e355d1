---How print draws, by its arguments, the environment and what the terminal says of itself. The terminal is asked only when
---there is something to draw that depends on its answer. Until then a password prompt may be reading it.
local output = require("md-render._views.print.output")
local questions = require("md-render._views.print.questions")

local DEFAULT_WIDTH = 80
local ASK_BACKGROUND = "\27]11;?\27\\"

---@class md_render.PrintLook
---@field has_colour boolean
---@field addresses string As the core's `Addresses`.
---@field private settings table<string, any> The command's `name=value` arguments.
---@field private knows_colours? boolean
---@field private knows_graphics? boolean
local Look = {}
Look.__index = Look

---@param name string
---@return boolean
local function is_set(name)
  return not vim.list_contains({ "", "0", "false" }, vim.env[name] or "")
end

---@param choice string?
---@return boolean
local function wants_colour(choice)
  local is_seen = output.is_terminal() or vim.env.FZF_PREVIEW_COLUMNS ~= nil and vim.env.TERM ~= "dumb"
  local is_wanted = is_seen or is_set("CLICOLOR_FORCE") or is_set("FORCE_COLOR")
  return choice == "always" or choice ~= "never" and is_wanted and not vim.env.NO_COLOR
end

---@param replies string
---@return "light"|"dark"|nil
local function background_in(replies)
  local red, green, blue = replies:match("\27%]11;rgba?:(%x+)/(%x+)/(%x+)")
  if red and green and blue then
    local function share(digits)
      return assert(tonumber(digits, 16)) / (16 ^ #digits - 1)
    end
    return 0.3 * share(red) + 0.59 * share(green) + 0.11 * share(blue) < 0.5 and "dark" or "light"
  end
  -- Its last field is the background's number in the palette.
  local number = tonumber((vim.env.COLORFGBG or ""):match(";(%d+)$") or "")
  return number and ((number == 7 or number > 8) and "light" or "dark") or nil
end

---Where a link is no hyperlink, its address is written out unless the user says otherwise.
---@param choice string?
---@param has_hyperlinks boolean
---@return string
local function addresses(choice, has_hyperlinks)
  return choice == "never" and "none" or has_hyperlinks and choice ~= "always" and "unlinked" or "all"
end

---@param settings table<string, any>
---@return md_render.PrintLook
function Look.new(settings)
  local has_colour = wants_colour(settings.color)
  if vim.env.COLORTERM == "truecolor" or vim.env.COLORTERM == "24bit" or vim.env.FORCE_COLOR == "3" then
    vim.o.termguicolors = true
  end
  return setmetatable({
    settings = settings,
    has_colour = has_colour,
    addresses = addresses(settings.addresses, has_colour),
  }, Look)
end

---It follows the terminal, unless an argument has fixed it.
---@return number
function Look:width()
  return self.settings.width or math.max(10, output.width() or DEFAULT_WIDTH)
end

---Call before anything is drawn in colour.
function Look:learn_colours()
  if self.knows_colours then
    return
  end
  self.knows_colours = true
  if not vim.api.nvim_get_option_info2("background", {}).was_set then
    local background = background_in(questions.ask(ASK_BACKGROUND .. questions.ATTRIBUTES))
    if background then
      vim.o.background = background
    end
  end
  if self.has_colour then
    require("md-render._colours.groups").hold(self)
  end
end

---Call only for a picture that could be drawn, since the first call asks the terminal.
---@return boolean
function Look:ask_for_graphics()
  local choice = self.settings.pictures
  if choice == "never" or choice ~= "always" and not output.is_terminal() then
    return false
  end
  local terminal = require("md-render._image.terminal")
  if not self.knows_graphics then
    self.knows_graphics = true
    self:learn_colours()
    local is_switched_off = require("md-render._config").get().images.mode == "none"
    local replies = is_switched_off and "" or questions.ask(require("md-render._image.identity").ALL_QUESTIONS)
    terminal.take_over(replies, output.add)
    output.must_scroll_at_once = terminal.mode() == "sixel" and vim.startswith(terminal.get().version or "", "XTerm")
  end
  return terminal.has_graphics()
end

return Look
