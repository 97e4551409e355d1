---The `:MdRender` command.
local notify = require("md-render._notify")

local M = {}

---@class md_render.Subcommand
---@field name string
---@field run fun(words: string[], command: table)
---@field words? string[] What may follow it.

---@param name string
---@return fun()
local function view(name)
  return function()
    require("md-render.preview")[name]()
  end
end

local SWITCH = { "on", "off", "toggle" }

---@type md_render.Subcommand[]
local SUBCOMMANDS = {
  { name = "float", run = view("show") },
  { name = "tab", run = view("show_tab") },
  { name = "pager", run = view("show_pager") },
  { name = "toggle", run = view("toggle") },
  {
    name = "split",
    run = function(_, command)
      require("md-render.preview").split({ mods = command.smods })
    end,
  },
  {
    name = "auto",
    words = SWITCH,
    run = function(words)
      view("auto_" .. (words[1] or "toggle"))()
    end,
  },
  { name = "demo", run = view("show_demo") },
  {
    name = "inline",
    words = SWITCH,
    run = function(words)
      require("md-render._inline").switch(words[1] or "toggle")
    end,
  },
  {
    name = "style",
    words = { "bold", "italic", "code", "strike" },
    run = function(words, command)
      require("md-render._inline.style").run(
        words[1] or "bold",
        command.range > 0 and { command.line1, command.line2 } or nil
      )
    end,
  },
  {
    name = "image",
    words = { "scale", "clear-cache" },
    run = function(words)
      local image = require("md-render._image.command")
      local run = words[1] == "clear-cache" and image.clear_cache or image.scale
      run(words[2])
    end,
  },
  {
    name = "textsize",
    words = SWITCH,
    run = function(words)
      require("md-render._view.large_headings").switch(words[1] or "toggle")
    end,
  },
  {
    name = "build",
    run = function()
      require("md-render._build").start()
    end,
  },
  {
    name = "inspect",
    run = function()
      require("md-render.actions").inspect()
    end,
  },
}

---@param name string?
---@return md_render.Subcommand?
local function find(name)
  for _, subcommand in ipairs(SUBCOMMANDS) do
    if subcommand.name == name then
      return subcommand
    end
  end
end

---@return string[]
local function names()
  return vim.tbl_map(function(subcommand)
    return subcommand.name
  end, SUBCOMMANDS)
end

---@param word string
---@param choices string[]
local function reject(word, choices)
  notify.warn(("unknown argument `%s`; use %s"):format(word, table.concat(choices, ", ")))
end

---@param words string[]
---@param command table What Neovim passes to a user command.
function M.run(words, command)
  local subcommand = find(words[1] or "float")
  if not subcommand then
    return reject(words[1] or "", names())
  end
  local rest = vim.tbl_map(string.lower, vim.list_slice(words, 2))
  if rest[1] and subcommand.words and not vim.list_contains(subcommand.words, rest[1]) then
    return reject(words[2] or "", subcommand.words)
  end
  local taken = not subcommand.words and 0 or rest[1] == "scale" and 2 or 1
  local extra = vim.list_slice(words, taken + 2)[1]
  if extra then
    notify.warn(("unknown argument `%s` is ignored"):format(extra))
  end
  notify.attempt(subcommand.run, rest, command)
end

---@param lead string
---@param line string Up to the cursor.
---@return string[]
function M.complete(lead, line)
  local before = vim.split(line:sub(1, #line - #lead):match(".*Md%a*%s+(.*)") or "", "%s+", { trimempty = true })
  local subcommand = #before == 1 and find(before[1])
  return vim.tbl_filter(function(word)
    return vim.startswith(word, lead)
  end, #before == 0 and names() or subcommand and subcommand.words or {})
end

return M
