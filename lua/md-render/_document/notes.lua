---Reads the notes that a document embeds, and watches their files. Only its vault, or else its folder, is open to it.
local encoding = require("md-render._document.encoding")
local lookup = require("md-render._lookup")
local native = require("md-render._native")
local paths = require("md-render._paths")

local POLL_MS = 500

---@class md_render.Notes
---@field private stamps table<string, string> By path, how each file or folder was when it was last looked at.
---@field private timer? uv.uv_timer_t
local Notes = {}
Notes.__index = Notes

---@return md_render.Notes
function Notes.new()
  return setmetatable({ stamps = {} }, Notes)
end

---@param path string
---@return string
local function stamp(path)
  local stat = vim.uv.fs_stat(path)
  return stat and ("%d %d %d %d"):format(stat.ino, stat.size, stat.mtime.sec, stat.mtime.nsec) or ""
end

---@param path string
---@param is_in_vault boolean
---@return table? note
---@return string? cause
local function read_note(path, is_in_vault)
  local file, most_bytes = io.open(path, "rb"), native.load().note_bytes
  if not file then
    return nil, "it cannot be read"
  end
  -- By one byte more than a note may have, the core tells that it is too large.
  local text, guess = file:read(most_bytes + 1) or "", nil
  file:close()
  if #text <= most_bytes then
    text, guess = encoding.decode(text)
  end
  local remark = guess and ("(%s)"):format(encoding.describe(guess))
  return text and { path = path, text = text, is_in_vault = is_in_vault, remark = remark }, "not a text file"
end

---Shows the notes in `document`. Says whether that has changed it.
---@param document md_render.Document
---@param path string Its file, or any name in its folder.
---@param have_files_changed boolean
---@return boolean
function Notes:fill(document, path, have_files_changed)
  local folder = paths.real(vim.fs.dirname(path))
  local vault, stamps = vim.fs.root(folder, ".obsidian"), {}
  local root = vault or folder
  local function read(from, name)
    local found = lookup.find_note(name, vim.fs.dirname(from))
    if not found then
      -- A new file changes its folder.
      local expected = paths.named_by_document(name, vim.fs.dirname(from))
      for _, place in ipairs({ root, expected and vim.fs.dirname(expected) }) do
        stamps[place] = stamp(place)
      end
      return nil, "no such note"
    end
    found = paths.real(found)
    if not paths.is_below(found, root) then
      return nil, vault and "outside the vault" or "outside the document's folder"
    elseif not paths.is_markdown(found) then
      return nil, "not Markdown"
    end
    stamps[found] = stamp(found)
    return read_note(found, vault ~= nil)
  end
  local has_changed = document:embed(paths.real(folder .. "/" .. vim.fs.basename(path)), read, have_files_changed)
  self.stamps = (next(stamps) or have_files_changed) and stamps or self.stamps
  return has_changed
end

---Polls, because editors save by replacing the file, which ends a watch on it.
---@param on_change fun()
function Notes:watch(on_change)
  local function look()
    local has_changed = false
    for path, old in pairs(self.stamps) do
      self.stamps[path] = stamp(path)
      has_changed = has_changed or self.stamps[path] ~= old
    end
    return has_changed and on_change()
  end
  self.timer = assert(vim.uv.new_timer())
  self.timer:start(POLL_MS, POLL_MS, look)
end

function Notes:close()
  if self.timer then
    self.timer:close()
    self.timer = nil
  end
end

return Notes
