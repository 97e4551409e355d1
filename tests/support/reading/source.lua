-- A second, plain reader of Markdown, which shares no code with the plugin. It says which letters of a line must be
-- shown, and which runs of them are markup that may be hidden.
local M = {}

-- Each pattern captures the start and end of what may be hidden.
local MARKUP = {
  "%]()%b()()",
  "%]()%b[]()",
  "()%[%^[^%]]*%]()",
  "%[%[()[^%]|]*|()",
  "()</?%a[^<>]*>()",
  "()</?%a[^<>]*()$",
  "()&#?%w+;()",
  "():[%w_+-]+:()",
  "()%$[^$%s]%$()",
  "()%$[^$%s][^$]*[^$%s]%$()",
  "()%[!%a+%]()",
  "^[%s>]*()%d+[.)]()%s",
  "^[%s>]*[-*+%d.)]+%s+()%[.%]()",
}

-- Where one of these starts, the view may show words that are not written there.
local ADDITIONS = {
  "()%[!%a+%]()",
  "()!%[()",
  "()</?%a[^<>]*>()",
  "()%$[^$%s][^$]-%$()",
  "()%$[^$%s]%$()",
  "()&#?%w+;()",
  "()%[%^[^%]]*%]()",
  "()%[%[[^%]]*%]%]()",
  "^[%s>]*()%d+[.)]()%s",
  "^():::.*()",
  "^()!!!.*()",
}

-- A block of HTML with one of these tags may be drawn in place of its lines.
local DRAWN_TAGS = { "a", "img", "table", "picture", "pre", "video" }

function M.is_letter(character)
  if #character == 1 then
    return character:find("%w") ~= nil
  end
  local code = vim.fn.char2nr(character)
  local is_european = code >= 0xc0 and code < 0x2b0 or code >= 0x370 and code < 0x530
  return is_european or code >= 0x3041 and code < 0xd7a4
end

local function is_drawn_html(lines, first)
  for number = first, #lines do
    if lines[number] == "" then
      return false
    end
    for tag in lines[number]:gmatch("</?(%a+)") do
      if vim.list_contains(DRAWN_TAGS, tag) then
        return true
      end
    end
  end
  return false
end

-- By line number: `code` for a line that is shown as it is written, `drawn` for one that a drawing may replace, `table`
-- for a row. Ordinary text has no entry.
function M.kinds(lines)
  local kinds = {}
  local kind
  local closer
  for number, line in ipairs(lines) do
    local text = line:match("^[%s>]*(.*)")
    local fence = text:match("^(```+)[^`]*$") or text:match("^~~~+")
    if closer then
      kinds[number] = kind
      if text:find(closer) then
        closer = nil
      end
    elseif fence then
      local is_diagram = vim.list_contains({ "mermaid", "math", "plantuml", "dot" }, text:match("%a+"))
      kinds[number] = "drawn"
      kind = is_diagram and "drawn" or "code"
      closer = "^" .. fence .. "[`~]*%s*$"
    elseif text == "$$" or number == 1 and text == "---" then
      kinds[number] = "drawn"
      kind = "drawn"
      closer = "^" .. vim.pesc(text) .. "$"
    elseif (text .. " "):find("^</?%a+[%s>]") and is_drawn_html(lines, number) then
      kinds[number] = "drawn"
      kind = "drawn"
      closer = "^$"
    elseif text:find("^|") or text:find("|") and (kinds[number - 1] == "table" or text:find(" | ")) then
      kinds[number] = "table"
    end
  end
  return kinds
end

-- Calls `visit` with the two positions that `pattern` captures, for each match, also those inside another.
local function each_match(line, pattern, visit)
  local from = 1
  while from <= #line do
    local found, _, first, last = line:find(pattern, from)
    if not found then
      return
    end
    visit(first, last)
    from = vim.startswith(pattern, "^") and #line + 1 or found + 1
  end
end

-- The letters of a line, each with its byte. One that starts a run of markup has in `skips_to` the index after that run.
-- The second result has the indexes before which the view may add words.
function M.letters(line, kind)
  local letters = {}
  for byte, character in line:gmatch("()([^\128-\191][\128-\191]*)") do
    if M.is_letter(character) then
      table.insert(letters, { text = character, byte = byte, skips_to = {} })
    end
  end
  local function index_at(byte)
    local index = 1
    while letters[index] and letters[index].byte < byte do
      index = index + 1
    end
    return index
  end
  local open_places = {}
  if kind == "code" then
    return letters, open_places
  end
  for _, pattern in ipairs(MARKUP) do
    each_match(line, pattern, function(first, last)
      for index = index_at(first), index_at(last) - 1 do
        letters[index].is_markup = true
      end
      if index_at(first) < index_at(last) then
        table.insert(letters[index_at(first)].skips_to, index_at(last))
      end
    end)
  end
  -- A table that is too narrow for a grid puts a label before each cell.
  for _, pattern in ipairs(kind == "records" and vim.list_extend({ "()|()" }, ADDITIONS) or ADDITIONS) do
    each_match(line, pattern, function(first)
      open_places[index_at(first)] = true
    end)
  end
  -- What is said of a picture hangs below its line.
  open_places[#letters + 1] = open_places[#letters + 1] or line:find("!%[") ~= nil
  return letters, open_places
end

return M
