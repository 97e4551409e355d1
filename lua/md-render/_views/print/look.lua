---Decides how print draws, from its arguments, the environment and what the terminal says of itself.
local output = require("md-render._views.print.output")

local M = {}

local DEFAULT_WIDTH = 80
---Every terminal answers the last question, so only a very slow link or no terminal at all takes this long.
local ANSWER_MS = 500
local ASK_BACKGROUND = "\27]11;?\27\\"
local INTERRUPT = "\3"

---@class md_render.PrintLook
---@field width number
---@field has_colour boolean
---@field has_pictures boolean
---@field addresses string As the core's `Addresses`.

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

---A job in the background is stopped as soon as it touches the terminal's settings.
---@return boolean
local function is_in_foreground()
  local is_known, is_ours = pcall(function()
    local ffi = require("ffi")
    ffi.cdef('int md_render_tcgetpgrp(int) asm("tcgetpgrp"); int md_render_getpgrp(void) asm("getpgrp");')
    local library = ffi.C --[[@as table]]
    return library.md_render_tcgetpgrp(1) == library.md_render_getpgrp()
  end)
  return is_known and is_ours == true
end

---Standard input may be the document, so the terminal is opened anew.
---@param questions string They end with that for the terminal's attributes.
---@return string replies
local function ask(questions)
  local descriptor = is_in_foreground() and vim.uv.fs_open("/dev/tty", "r+", 0)
  local tty, replies = descriptor and vim.uv.new_tty(descriptor, true), ""
  if not tty or not tty:set_mode(1) then
    return ""
  end
  tty:read_start(function(_, bytes)
    replies = replies .. (bytes or "")
  end)
  output.add(questions)
  pcall(output.flush)
  vim.wait(ANSWER_MS, function()
    return replies:find("\27%[%?[%d;]*c") ~= nil
  end)
  tty:set_mode(0)
  tty:close()
  if replies:find(INTERRUPT, 1, true) then
    vim.cmd.cquit({ count = 130 })
  end
  return replies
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

---@param settings table<string, any> The command's `name=value` arguments.
---@return md_render.PrintLook
function M.decide(settings)
  local has_colour = wants_colour(settings.color)
  local wants_pictures = settings.pictures == "always" or settings.pictures ~= "never" and output.is_terminal()
  local needs_background = (has_colour or wants_pictures)
    and not vim.api.nvim_get_option_info2("background", {}).was_set
  local replies = ""
  if output.is_terminal() and (needs_background or wants_pictures) then
    replies = ask(ASK_BACKGROUND .. require("md-render._image.identity").ALL_QUESTIONS)
  end
  local background = needs_background and background_in(replies)
  if background then
    vim.o.background = background
  end
  if vim.env.COLORTERM == "truecolor" or vim.env.COLORTERM == "24bit" or vim.env.FORCE_COLOR == "3" then
    vim.o.termguicolors = true
  end
  if has_colour then
    require("md-render._colours.groups").hold(M)
  end
  if wants_pictures then
    require("md-render._image.terminal").take_over(replies, output.add)
  end
  return {
    width = settings.width or math.max(10, output.width() or DEFAULT_WIDTH),
    has_colour = has_colour,
    has_pictures = wants_pictures and require("md-render._image.terminal").has_graphics(),
    addresses = addresses(settings.addresses, has_colour),
  }
end

return M
