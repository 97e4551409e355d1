---Makes `:bnext` and its kin count from the source's place in the buffer list, not from that of its rendering.
---
---No event tells these commands from `:buffer N`. So they are recognised as they are typed, or in the mapping that is
---about to run, and the source takes its window back first.
local Session = require("md-render._view.session")

local M = {}

local STEPS = { bnext = true, bNext = true, bprevious = true, bmodified = true }
---In auto mode these would only uncover the source, which would be rendered again.
local DELETIONS = { bdelete = true, bwipeout = true, bunload = true }

local COMMAND_KEY, LUA_KEY = vim.keycode("<Cmd>"), "\128\253g"

---@param line string An Ex command.
local function prepare_for(line)
  local session, auto = Session.current(), require("md-render._view.auto")
  if not session or session.kind ~= "toggle" or vim.wo.winfixbuf then
    return
  end
  local ok, command = pcall(vim.api.nvim_parse_cmd, line, {})
  local is_deletion = ok and DELETIONS[command.cmd] and #(command.args or {}) == 0 and #(command.range or {}) == 0
  if ok and STEPS[command.cmd] or is_deletion and auto.is_on(session.source.buf) and not session.is_split then
    require("md-render._view.toggle").show_source(session)
    auto.render_later(vim.api.nvim_get_current_win())
  end
end

---@param key string
---@param typed string
local function prepare_for_mapping(key, typed)
  if (key == COMMAND_KEY or key == LUA_KEY) and typed ~= "" and vim.fn.mode(true) == "n" then
    local mapping = vim.fn.maparg(vim.fn.keytrans(typed), "n", false, true)
    -- Neovim's own `]b` and `[b` are functions whose description is their command.
    local line = (mapping.rhs or ""):match("^<[Cc][Mm][Dd]>(.-)<[Cc][Rr]>") or (mapping.desc or ""):match("^:(%a+)$")
    if line then
      prepare_for(line)
    end
  end
end

---@param session md_render.Session
function M.attach(session)
  require("md-render._view.input").listen(session, function(key, typed)
    if Session.current() == session then
      prepare_for_mapping(key, typed)
    end
  end)
  session:autocmd("CmdlineLeave", { pattern = ":", nested = true }, function()
    if Session.current() == session and not vim.v.event.abort then
      prepare_for(vim.fn.getcmdline())
    end
  end)
end

return M
