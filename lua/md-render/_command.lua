---The `:MdRender` command.
local notify = require("md-render._notify")

local M = {}

---@class md_render.Subcommand
---@field name string
---@field run fun(words: string[], command: table, settings: table<string, any>, problems: string[])
---@field settings? string[] The `name=value` arguments that it takes.
---@field takes_path? boolean
---@field is_for_shell? boolean It takes any number of paths, and fails on a wrong argument in its own way.
---@field words? string[] What may follow it.
---@field second_words? string[] What may follow those.

---@alias md_render.Setting { read: (fun(value: string): any), expected: string }

---@type md_render.Setting
local WHEN = {
  expected = "auto, always or never",
  read = function(value)
    return vim.list_contains({ "auto", "always", "never" }, value) and value or nil
  end,
}

---@type table<string, md_render.Setting>
local SETTINGS = {
  addresses = WHEN,
  color = WHEN,
  pictures = WHEN,
  width = {
    expected = "a number from 10 up",
    read = function(value)
      local cells = value:find("^%d+$") and tonumber(value) or 0
      return cells >= 10 and cells or nil
    end,
  },
}

---@param name string
---@param method string Of `md-render.preview`.
---@return md_render.Subcommand
local function view(name, method)
  return {
    name = name,
    settings = { "width" },
    run = function(_, command, settings)
      require("md-render.preview")[method]({
        max_width = settings.width,
        mods = name == "split" and command.smods or nil,
      })
    end,
  }
end

local SWITCH = { "on", "off", "toggle" }

---@type md_render.Subcommand[]
local SUBCOMMANDS = {
  view("float", "show"),
  view("tab", "show_tab"),
  {
    name = "pager",
    settings = { "width" },
    takes_path = true,
    run = function(words, _, settings)
      require("md-render.preview").show_pager({ max_width = settings.width, _target = words[1] })
    end,
  },
  view("toggle", "toggle"),
  view("split", "split"),
  {
    name = "auto",
    words = SWITCH,
    settings = { "width" },
    run = function(words, _, settings)
      require("md-render.preview")["auto_" .. (words[1] or "toggle")]({ max_width = settings.width })
    end,
  },
  view("demo", "show_demo"),
  {
    name = "inline",
    words = { "on", "off", "toggle", "all" },
    second_words = { "all" },
    run = function(words)
      local word = words[1] ~= "all" and words[1] or "toggle"
      require("md-render._build.when_loaded")(function()
        local switching = require("md-render._inline.switching")
        local switch = vim.list_contains(words, "all") and switching.switch_all or switching.switch
        switch(word)
      end)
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
    name = "outline",
    words = SWITCH,
    settings = { "width" },
    run = function(words, _, settings)
      require("md-render._build.when_loaded")(function()
        require("md-render._views.outline").switch(words[1] or "toggle", settings.width)
      end)
    end,
  },
  {
    name = "print",
    settings = { "width", "color", "addresses", "pictures" },
    takes_path = true,
    is_for_shell = true,
    run = function(words, _, settings, problems)
      require("md-render._views.print").run(words, settings, problems)
    end,
  },
  {
    name = "textsize",
    words = SWITCH,
    run = function(words)
      require("md-render._views.large_headings").switch(words[1] or "toggle")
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
      if vim.b.md_render then
        return require("md-render.actions").inspect()
      end
      require("md-render._build.when_loaded")(require("md-render._reader.inspect").show_for_source)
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

---Takes the settings out of `words`.
---@param subcommand md_render.Subcommand
---@param words string[]
---@return string[] others
---@return table<string, any> settings
---@return table<string, string> wrong By word, what was expected.
local function split_settings(subcommand, words)
  local others, settings, wrong = {}, {}, {}
  for _, word in ipairs(words) do
    local name, value = word:match("^(%l+)=(.*)")
    if name and value and vim.list_contains(subcommand.settings or {}, name) then
      settings[name] = SETTINGS[name].read(value)
      wrong[word] = settings[name] == nil and SETTINGS[name].expected or nil
    else
      others[#others + 1] = word
    end
  end
  return others, settings, wrong
end

---@param words string[]
---@param command table What Neovim passes to a user command.
function M.run(words, command)
  if package.loaded["md-render._startup"] then
    require("md-render._startup").finish()
  end
  if not words[1] or words[1]:find("=") then
    words = vim.list_extend({ "float" }, words)
  end
  local subcommand = find(words[1])
  if not subcommand then
    return reject(words[1], names())
  end
  local settings, wrong
  words, settings, wrong = split_settings(subcommand, words)
  local problems = {}
  for word, expected in vim.spairs(wrong) do
    if subcommand.is_for_shell then
      problems[#problems + 1] = ("`%s` is wrong; use %s"):format(word, expected)
    else
      notify.warn(("`%s` is ignored; use %s"):format(word, expected))
    end
  end
  local rest = vim.tbl_map(subcommand.takes_path and tostring or string.lower, vim.list_slice(words, 2))
  if rest[1] and subcommand.words and not vim.list_contains(subcommand.words, rest[1]) then
    return reject(words[2] or "", subcommand.words)
  end
  local taken = subcommand.takes_path and 1 or not subcommand.words and 0 or rest[1] == "scale" and 2 or 1
  if vim.list_contains(subcommand.second_words or {}, rest[2]) then
    taken = 2
  end
  local extra = vim.list_slice(words, taken + 2)[1]
  if extra and not subcommand.is_for_shell then
    notify.warn(("unknown argument `%s` is ignored"):format(extra))
  end
  notify.attempt(subcommand.run, rest, command, settings, problems)
end

---@param lead string
---@param line string Up to the cursor.
---@return string[]
function M.complete(lead, line)
  local before = vim.split(line:sub(1, #line - #lead):match(".*Md%a*%s+(.*)") or "", "%s+", { trimempty = true })
  local subcommand, choices = find(before[1]), #before == 0 and names() or {}
  vim.list_extend(choices, subcommand and #before == 1 and subcommand.words or {})
  vim.list_extend(choices, subcommand and #before == 2 and subcommand.second_words or {})
  for _, name in ipairs(subcommand and (lead ~= "" or not subcommand.words) and subcommand.settings or {}) do
    choices[#choices + 1] = name .. "="
  end
  if subcommand and subcommand.takes_path and not lead:find("`") then
    vim.list_extend(choices, vim.fn.getcompletion(lead, "file"))
  end
  return vim.tbl_filter(function(word)
    return vim.startswith(word, lead)
  end, choices)
end

return M
