---Which terminal this is.
---
---Variables cannot be trusted: a terminal that is started from another inherits them, and SSH drops most. So they only
---give a first guess, for what must be answered at once. The terminal is then asked, and its word wins.
local M = {}

---@class md_render.Identity
---@field name? string Of a terminal known to have graphics.
---@field version? string As the terminal has stated it, with its name.
---@field has_sixel? boolean As the terminal has stated it.
---@field multiplexer? string What stands between Neovim and the terminal, such as "tmux".

local NAMES = { "kitty", "ghostty", "konsole", "wezterm", "iterm", "vscode", "xterm.js", "foot", "windows terminal" }
local MULTIPLEXERS = { "tmux", "zellij", "screen" }
local VARIABLES = {
  KITTY_WINDOW_ID = "kitty",
  GHOSTTY_RESOURCES_DIR = "ghostty",
  WEZTERM_EXECUTABLE = "wezterm",
  KONSOLE_VERSION = "konsole",
  WT_SESSION = "windows terminal",
}
---Some or all of their versions do not state a name. They all report Sixel where they can show pictures.
local MAY_BE_NAMELESS = { konsole = true, vscode = true, ["windows terminal"] = true }

local ASK_NAME, ASK_ATTRIBUTES = "\27[>q", "\27[c"
---Replies come in order, so one to this question about a colour shows that no name is coming.
local ASK_COLOUR, COLOUR_REPLY = "\27]4;254;?\27\\", "\27]4;254;"

---@param text string?
---@param names string[]
---@return string?
local function first_in(text, names)
  for _, name in ipairs(names) do
    if text and text:lower():find(name, 1, true) then
      return name
    end
  end
end

---@param text string?
---@return string?
function M.name_in(text)
  return first_in(text, NAMES)
end

---@param text string?
---@return string?
function M.multiplexer_in(text)
  return first_in(text, MULTIPLEXERS)
end

---@return string?
function M.name_from_environment()
  -- Every terminal sets `TERM` anew, and most set `TERM_PROGRAM`.
  local name = M.name_in(vim.env.TERM) or M.name_in(vim.env.TERM_PROGRAM)
  if name or vim.env.TERM_PROGRAM then
    return name
  end
  for variable, terminal in vim.spairs(VARIABLES) do
    if vim.env[variable] then
      return terminal
    end
  end
  -- iTerm2 sets this one so that SSH passes it on.
  return M.name_in(vim.env.LC_TERMINAL)
end

---@return md_render.Identity
function M.guess()
  local env = vim.env
  local multiplexer = env.NVIM and "nvim"
    or env.ZELLIJ and "zellij"
    or env.STY and "screen"
    or env.TMUX and "tmux"
    or M.multiplexer_in(env.TERM)
  if multiplexer then
    return { multiplexer = multiplexer }
  end
  local is_another_terminal = env.TERM and not vim.startswith(env.TERM, "xterm") and not M.name_in(env.TERM)
  return { name = not is_another_terminal and M.name_from_environment() or nil }
end

---@param identity md_render.Identity
---@param reply string
local function learn(identity, reply)
  local version, attributes = reply:match("^\27P>|(.*)"), reply:match("^\27%[%?([%d;]*)c")
  local may_be_nameless = MAY_BE_NAMELESS[identity.name or ""] == true
  local refutes_guess = false
  if version then
    identity.version, identity.name, identity.multiplexer = version, M.name_in(version), M.multiplexer_in(version)
  elseif attributes then
    identity.has_sixel = (attributes .. ";"):find(";4;") ~= nil
    refutes_guess = may_be_nameless and not identity.has_sixel
  elseif vim.startswith(reply, COLOUR_REPLY) then
    refutes_guess = not may_be_nameless
  end
  if refutes_guess and not identity.version then
    identity.name = nil
  end
end

---For a caller that reads the replies itself. The last is answered by every terminal.
M.ALL_QUESTIONS = ASK_NAME .. ASK_COLOUR .. ASK_ATTRIBUTES

---@param identity md_render.Identity
---@param replies string To `ALL_QUESTIONS`.
function M.learn_all(identity, replies)
  for reply in replies:gmatch("\27[^\27\7]+") do
    learn(identity, reply)
  end
end

---Corrects `identity` as replies arrive, and returns the questions to send. Neovim takes the replies out of the input.
---That about Sixel reaches plugins from 0.12 on.
---@param identity md_render.Identity
---@param on_reply fun()
---@return string
function M.ask(identity, on_reply)
  local hears_attributes = vim.fn.has("nvim-0.12") == 1
  vim.api.nvim_create_autocmd("TermResponse", {
    group = vim.api.nvim_create_augroup("md_render_terminal", {}),
    callback = function(event)
      learn(identity, event.data.sequence)
      on_reply()
      -- The reply to Neovim's own question about attributes can come before ours about the name.
      return identity.version ~= nil and (identity.has_sixel ~= nil or not hears_attributes)
    end,
  })
  return ASK_NAME .. (identity.name and ASK_COLOUR or "") .. (hears_attributes and ASK_ATTRIBUTES or "")
end

return M
