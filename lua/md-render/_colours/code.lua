---Syntax colours for languages that the Rust library lacks: the editor's tree-sitter parser, or else Vim's syntax file.
local M = {}

---The editor's parser takes the whole block, with no deadline. A syntax file takes only the lines asked for.
local MOST_PARSED_BYTES = 128 * 1024

local LINE_END = 2 ^ 31 - 1

local IGNORED_CAPTURES = { spell = true, nospell = true, conceal = true, none = true }

---The editor's Markdown parser aborts the process on deeply nested text, so no document may reach it.
local OURS = { markdown = true, markdown_inline = true }

---Such as a script in HTML in PHP.
local MOST_NESTED = 3

---A search that fails goes through every plugin, and is not repeated for each block that scrolls by. It is after this
---long, since the parser may have been installed.
local MISSING_MS = 2000

---By language, when its parser was not found.
---@type table<string, integer?>
local missed_at = {}

---@param language string
---@return boolean
local function has_parser(language)
  -- The name comes from the document and goes into a search for files.
  if not language:find("^[%w_]+$") or vim.uv.now() - (missed_at[language] or -MISSING_MS) < MISSING_MS then
    return false
  end
  local ok, added = pcall(vim.treesitter.language.add, language)
  missed_at[language] = not (ok and added) and vim.uv.now() or nil
  return ok and added == true and vim.treesitter.query.get(language, "highlights") ~= nil
end

---Calls `visit` for each part of `code` that is in another language. Neovim's own handling of injections cannot be
---told to leave a language out.
---@param name string
---@param root TSNode
---@param code string
---@param rows [integer, integer]
---@param visit fun(language: string, range: Range6)
local function each_injection(name, root, code, rows, visit)
  local query = vim.treesitter.query.get(name, "injections")
  if not query then
    return
  end
  for _, match, metadata in query:iter_matches(root, code, rows[1], rows[2]) do
    local language, ranges = metadata["injection.language"], {}
    for id, nodes in pairs(match) do
      for _, node in ipairs(nodes) do
        if query.captures[id] == "injection.language" then
          language = vim.treesitter.get_node_text(node, code, { metadata = metadata[id] })
        elseif query.captures[id] == "injection.content" then
          ranges[#ranges + 1] = vim.treesitter.get_range(node, code, metadata[id])
        end
      end
    end
    for _, range in ipairs(type(language) == "string" and ranges or {}) do
      visit(language --[[@as string]], range)
    end
  end
end

---Tokens for the lines `first` to `last`, or nil without a parser.
---@param language string
---@param code string
---@param first integer
---@param last integer
---@param depth? integer
---@return md_render.Token[]?
function M.from_parser(language, code, first, last, depth)
  local name = vim.treesitter.language.get_lang(language) or language
  if OURS[name] then
    return require("md-render._native").load().highlight("markdown", code)
  elseif not has_parser(name) then
    return nil
  end
  local parser, tokens = vim.treesitter.get_string_parser(code, name, { injections = { [name] = "" } }), {}
  local root, query = assert(parser:parse())[1]:root(), assert(vim.treesitter.query.get(name, "highlights"))
  for id, node in query:iter_captures(root, code, first, last) do
    local capture = query.captures[id] or "_"
    if not IGNORED_CAPTURES[capture] and capture:sub(1, 1) ~= "_" then
      local top, left, bottom, right = node:range()
      local group = ("@%s.%s"):format(capture, name)
      for line = math.max(top, first), math.min(bottom, last - 1) do
        tokens[#tokens + 1] = { line, line == top and left or 0, line == bottom and right or LINE_END, group }
      end
    end
  end
  if (depth or 0) < MOST_NESTED then
    each_injection(name, root, code, { first, last }, function(inner, range)
      local top, text = range[1], code:sub(range[3] + 1, range[6])
      local found = M.from_parser(
        require("md-render._trim").both(inner):lower(),
        text,
        math.max(0, first - top),
        last - top,
        (depth or 0) + 1
      )
      for _, token in ipairs(found or {}) do
        local shift = token[1] == 0 and range[2] or 0
        local line_end = top + token[1] == range[4] and range[5] or LINE_END
        tokens[#tokens + 1] = { top + token[1], token[2] + shift, math.min(token[3] + shift, line_end), token[4] }
      end
    end)
  end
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
