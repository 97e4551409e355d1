---Syntax colours for languages that the Rust library lacks: the editor's tree-sitter parser, or else Vim's syntax file.
local M = {}

---The editor's parser takes the whole block, with no deadline. A syntax file takes only the lines asked for.
local MOST_PARSED_BYTES = 128 * 1024

local IGNORED_CAPTURES = { spell = true, nospell = true, conceal = true, none = true }

---@param language string
---@return string?
local function installed_parser(language)
  local name = vim.treesitter.language.get_lang(language) or language
  -- The name comes from the document and goes into a search for files.
  if not name:find("^[%w_]+$") then
    return nil
  end
  local ok, added = pcall(vim.treesitter.language.add, name)
  return ok and added and vim.treesitter.query.get(name, "highlights") and name or nil
end

---Tokens for the lines `first` to `last`, or nil without a parser.
---@param language string
---@param code string
---@param first integer
---@param last integer
---@return md_render.Token[]?
function M.from_parser(language, code, first, last)
  local name = installed_parser(language)
  if not name then
    return nil
  end
  local parser, tokens = vim.treesitter.get_string_parser(code, name), {}
  parser:parse({ first, last })
  parser:for_each_tree(function(tree, layer)
    local query = vim.treesitter.query.get(layer:lang(), "highlights")
    if not query then
      return
    end
    for id, node in query:iter_captures(tree:root(), code, first, last) do
      local capture = query.captures[id] or "_"
      if not IGNORED_CAPTURES[capture] and capture:sub(1, 1) ~= "_" then
        local top, left, bottom, right = node:range()
        local group = ("@%s.%s"):format(capture, layer:lang())
        for line = math.max(top, first), math.min(bottom, last - 1) do
          tokens[#tokens + 1] = { line, line == top and left or 0, line == bottom and right or 2 ^ 31 - 1, group }
        end
      end
    end
  end)
  return tokens
end

---@param language string
---@param code string
---@param first integer
---@param last integer
---@return md_render.Token[]
function M.tokens(language, code, first, last)
  return #code <= MOST_PARSED_BYTES and M.from_parser(language, code, first, last)
    or require("md-render._colours.syntax").tokens(language, code, first, last)
end

return M
