---Reads the notes that a document embeds. Only its vault, or else its folder, is open to it.
local encoding = require("md-render._document.encoding")
local lookup = require("md-render._lookup")
local native = require("md-render._native")
local paths = require("md-render._paths")

local M = {}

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

---Shows the notes in `document`.
---@param document md_render.Document
---@param path string Its file, or any name in its folder.
---@param have_files_changed boolean
---@return string[]? paths The files and folders that the notes depend on. Nil if none were read anew.
function M.fill(document, path, have_files_changed)
  local folder = paths.real(vim.fs.dirname(path))
  local vault, looked_at = vim.fs.root(folder, ".obsidian"), {}
  local root = vault or folder
  local function read(from, name)
    local found = lookup.find_note(name, vim.fs.dirname(from))
    if not found then
      -- A new file changes its folder.
      local expected = paths.named_by_document(name, vim.fs.dirname(from))
      for _, place in ipairs({ root, expected and vim.fs.dirname(expected) }) do
        looked_at[place] = true
      end
      return nil, "no such note"
    end
    found = paths.real(found)
    if not paths.is_below(found, root) then
      return nil, vault and "outside the vault" or "outside the document's folder"
    elseif not paths.is_markdown(found) then
      return nil, "not Markdown"
    end
    looked_at[found] = true
    return read_note(found, vault ~= nil)
  end
  document:embed(paths.real(folder .. "/" .. vim.fs.basename(path)), read, have_files_changed)
  return (next(looked_at) or have_files_changed) and vim.tbl_keys(looked_at) or nil
end

return M
