---How print draws, by its arguments, the environment and what the terminal says of itself. The terminal is asked only when
---there is something to draw that depends on its answer. Until then a password prompt may be reading it.
local native = require("md-render._native")
local output = require("md-render._views.print.output")

local DEFAULT_WIDTH = 80
local ASK_BACKGROUND, ASK_CURSOR, ASK_ATTRIBUTES = "\27]11;?\27\\", "\27[6n", "\27[c"

---@class md_render.PrintLook
---@field has_colour boolean
---@field addresses string As the core's `Addresses`.
---@field is_shared boolean The program that writes the input still runs, and may use the terminal too.
---@field on_cursor? fun(row: integer) If it is set, the terminal is asked where its cursor is, along with its background.
---@field private settings table<string, any> The command's `name=value` arguments.
---@field private is_silent? boolean The terminal has been asked in vain.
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
    is_shared = false,
  }, Look)
end

---It follows the terminal, unless an argument has fixed it.
---@return number
function Look:width()
  return self.settings.width or math.max(10, output.width() or DEFAULT_WIDTH)
end

---@private
---@param questions string They end with that for the terminal's attributes.
---@return string replies
function Look:ask(questions)
  if self.is_silent or not output.is_terminal() then
    return ""
  end
  local replies = native.load().tty.ask(questions, self.is_shared)
  self.is_silent = replies == ""
  return replies or ""
end

---Call before anything is drawn in colour.
function Look:learn_colours()
  if self.knows_colours then
    return
  end
  self.knows_colours = true
  if not vim.api.nvim_get_option_info2("background", {}).was_set then
    local replies = self:ask(ASK_BACKGROUND .. (self.on_cursor and ASK_CURSOR or "") .. ASK_ATTRIBUTES)
    local background = background_in(replies)
    if background then
      vim.o.background = background
    end
    local row = tonumber(replies:match("\27%[(%d+);%d+R") or "")
    if row and self.on_cursor then
      self.on_cursor(math.floor(row))
    end
  end
  if self.has_colour then
    require("md-render._colours.groups").hold(self)
  end
end

---Call only for a picture that could be drawn.
---@return boolean
function Look:has_pictures()
  local choice = self.settings.pictures
  if choice == "never" or choice ~= "always" and not output.is_terminal() then
    return false
  end
  local terminal = require("md-render._image.terminal")
  if not self.knows_graphics then
    self.knows_graphics = true
    self:learn_colours()
    local is_switched_off = require("md-render._config").get().images.mode == "none"
    terminal.take_over(
      is_switched_off and "" or self:ask(require("md-render._image.identity").ALL_QUESTIONS),
      output.add
    )
  end
  return terminal.has_graphics()
end

return Look
