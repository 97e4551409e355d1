-- Whether words can be found, and whether markers are left between them.
local bench = require("bench")
local measure = require("bench.measure")

bench.benchmark("search", function()
  local text = bench.spec:rep(50) .. "\nThe needle here.\n\n> [!tip]- Closed\n> The thimble here.\n"
  for _, pattern in ipairs({ "needle", "thimble", "absentee", "\\cNEED\\w\\+ here", "^The needle" }) do
    local function search_in(command)
      return function()
        local editor = measure.editor(bench.OURS, text):cmd("syntax off | lua vim.treesitter.stop()"):cmd(command)
        return measure.cost(editor, function()
          editor.rpc:request("nvim_feedkeys", "/" .. pattern .. "\r", "n", false)
        end)
      end
    end
    local source, page = measure.in_turn(3, search_in(""), search_in("MdRender tab"))
    bench.report("/" .. pattern .. " in 10 MB of source", source, page, "its page")
  end
end)

-- What a reader would take for the markup of a generator.
local MARKERS =
  { "^:::", "^!!! ", "^%?%?%?", '^=== "', "^/// ", "{{[<%%]", "{%%", "{: ?[.#]", "{ ?[.#]%a[^}]*}", "</?%u%w*[ />]" }
vim.list_extend(
  MARKERS,
  { "^import .* from ['\"]", "^export const", "{/%*", "%%%%", " %^%w%w%w%w%w%w$", "%[!code ", "^%(%S+%)=$" }
)

-- The first row of the page that has a marker outside code.
local MARKED_ROW = [=[
  local path, markers = ...
  local lines = vim.fn.readfile(path)
  local source = require("md-render._document.source").of(table.concat(lines, "\n"), { _path = path })
  local engine = require("md-render._engine")
  local page = require("md-render._native").load().layout(source.document, engine.layout_options({ width = 2000 }), engine.host())
  page:open_all()
  local found
  for row = 0, page:row_count() - 1 do
    local text, spans = page:text(row, row + 1):sub(1, -2), page:spans(row)
    for index = 1, #spans, 3 do
      if spans[index + 2]:find("Code") or spans[index + 2]:find("Math") or spans[index + 2]:find("Value") then
        text = text:sub(1, spans[index]) .. (" "):rep(spans[index + 1] - spans[index]) .. text:sub(spans[index + 1] + 1)
      end
    end
    text = vim.fn.trim((text:gsub("│", " ")))
    for _, marker in ipairs(markers) do
      found = found or text:find(marker) and text or nil
    end
  end
  page:free()
  source:close()
  return found
]=]

-- SITES lists the folders of documentation sites, as PATH does. They are read in place, beside their configuration.
bench.benchmark("sites", function()
  local editor, marked, pages = measure.editor(bench.OURS), 0, 0
  for site in vim.gsplit(vim.env.SITES or "", ":", { trimempty = true }) do
    local function is_page(name)
      return name:find("%.mdx?$") or name:find("%.qmd$")
    end
    for _, path in ipairs(vim.fs.find(is_page, { path = site, type = "file", limit = math.huge })) do
      local row = editor:lua(MARKED_ROW, path, MARKERS)
      marked, pages = marked + (row and 1 or 0), pages + 1
      io.write(row and ("%s: %s\n"):format(path, row:sub(1, 120)) or "")
    end
  end
  io.write(("%d of %d pages show a marker\n"):format(marked, pages))
  require("support.editor").stop_all()
end)
