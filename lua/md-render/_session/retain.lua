---Keeps a source loaded while a rendering of it is on screen, whatever 'hidden' and its 'bufhidden' say.
local M = {}

---By source: the user's 'bufhidden', and the sessions that need ours.
---@type table<integer, { bufhidden: any, sessions: table<md_render.Session, true?> }?>
local retained = {}

---@param session md_render.Session
function M.release(session)
  for source, entry in pairs(retained) do
    entry.sessions[session] = nil
    if next(entry.sessions) == nil then
      retained[source] = nil
      if vim.api.nvim_buf_is_valid(source) and vim.bo[source].bufhidden == "hide" then
        vim.bo[source].bufhidden = entry.bufhidden
      end
    end
  end
end

---@param session md_render.Session
function M.source_of(session)
  M.release(session)
  local source = session.source.buf
  local bufhidden = source and vim.bo[source].bufhidden
  -- A buffer that is to go with its window does so beside a split.
  local is_needed = bufhidden == "" and not vim.o.hidden
    or bufhidden ~= "" and bufhidden ~= "hide" and not session.is_split
  if source and bufhidden and (retained[source] or is_needed) then
    retained[source] = retained[source] or { bufhidden = bufhidden, sessions = {} }
    retained[source].sessions[session] = true
    vim.bo[source].bufhidden = "hide"
  end
end

---@param session md_render.Session
function M.attach(session)
  for _, event in ipairs({ "source", "wake" }) do
    session:on(event, function()
      M.source_of(session)
    end)
  end
  session:on("sleep", function()
    M.release(session)
  end)
end

return M
