---Makes commands about the buffer list act on the source, whose place there its rendering does not have.
---
---A rendering is unlisted. So `:bnext` would count from the wrong place, and a plugin that deletes "the other buffers"
---would delete the source. No event tells these commands from others. They are recognised as they are typed, or in the
---mapping that is about to run, and the source takes its window back for as long as they last.
local Session = require("md-render._session")

local M = {}

---A step goes to another buffer. A deletion is Neovim's own, of this buffer. A change is a plugin's, and may do either.
---@alias md_render.ListUse "step"|"deletion"|"change"

---@type table<string, md_render.ListUse?>
local COMMANDS = {
  bnext = "step",
  bNext = "step",
  bprevious = "step",
  bmodified = "step",
  BufferLineCycleNext = "step",
  BufferLineCyclePrev = "step",
  BufferNext = "step",
  BufferPrevious = "step",
  bdelete = "deletion",
  bwipeout = "deletion",
  bunload = "deletion",
  Bdelete = "change",
  Bwipeout = "change",
}
---With the word "buffer", these describe a function that is about the list, as "Delete Other Buffers" does.
local VERBS = { "delete", "close", "wipe", "remove", "kill", "next", "prev" }

local COMMAND_KEY, LUA_KEY = vim.keycode("<Cmd>"), "\128\253g"

---@param line string An Ex command.
---@return md_render.ListUse?
local function use_of_command(line)
  local ok, command = pcall(vim.api.nvim_parse_cmd, line, {})
  if not ok then
    return nil
  end
  -- The commands of bufferline.nvim and barbar.nvim all start so.
  local use = COMMANDS[command.cmd] or command.cmd:find("^Buffer%u") and "change" or nil
  local names_buffers = #(command.args or {}) > 0 or #(command.range or {}) > 0
  return not (use == "deletion" and names_buffers) and use or nil
end

---@param description string
---@return md_render.ListUse?
local function use_of_description(description)
  -- Neovim's own `]b` and `[b` are functions whose description is their command.
  if description:find("^:%a+$") then
    return use_of_command(description)
  end
  description = description:lower()
  for _, verb in ipairs(VERBS) do
    if description:find("%f[%a]" .. verb .. "%a* [%a -]-buffers?$") or description:find("^buffers?:? " .. verb) then
      return "change"
    end
  end
end

---@param session md_render.Session
---@param use md_render.ListUse?
local function prepare_for(session, use)
  if not use or vim.wo.winfixbuf then
    return
  end
  local auto, toggle = require("md-render._views.toggle.auto"), require("md-render._views.toggle")
  local is_auto = auto.is_on(session.source.buf) and not session.is_split
  -- Outside auto mode, whoever deletes a rendering may mean only to close the view, and must not lose text by it.
  local is_harmless = not session.is_split and not require("md-render._session.saving").is_unsaved(session)
  if use == "step" then
    toggle.show_source(session)
    auto.render_later(vim.api.nvim_get_current_win())
  elseif is_auto or use == "change" and is_harmless then
    toggle.lend_window(session)
  end
end

---@param key string
---@param typed string
---@return md_render.ListUse?
local function use_of_mapping(key, typed)
  if (key == COMMAND_KEY or key == LUA_KEY) and typed ~= "" and vim.fn.mode(true) == "n" then
    local mapping = vim.fn.maparg(vim.fn.keytrans(typed), "n", false, true)
    local line = (mapping.rhs or ""):match("^<[Cc][Mm][Dd]>(.-)<[Cc][Rr]>")
    if line and not line:find("^lua ") then
      return use_of_command(line)
    end
    return use_of_description(mapping.desc or "")
  end
end

---@param session md_render.Session
function M.attach(session)
  require("md-render._session.input").listen(session, function(key, typed)
    if Session.current() == session then
      prepare_for(session, use_of_mapping(key, typed))
    end
  end)
  session:autocmd("CmdlineLeave", { pattern = ":", nested = true }, function()
    if Session.current() == session and not vim.v.event.abort then
      prepare_for(session, use_of_command(vim.fn.getcmdline()))
    end
  end)
end

return M
