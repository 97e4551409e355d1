local Terminal = require("support.terminal")
local t = require("support")

-- Mermaid's letters are 16 pixels high, and those of a terminal with cells of 18 pixels about 15.5.
local LEGIBLE_SCALE = 0.75 * 15.48 / 16

local function view(source, opts)
  local text = "```mermaid\n" .. source .. "\n```"
  return Terminal.start(vim.tbl_extend("keep", opts or {}, { text = text })):cmd("MdRender tab")
end

-- The file that the helper has drawn, and how much smaller it is on screen.
local function shown(terminal)
  local image = terminal:image(1)
  local file = terminal:get("require('md-render._session').current().loader:boxes(0, 999)[1].file")
  return file, math.min(image.c * 9 / file.width, image.r * 18 / file.height)
end

local function chain(direction, count)
  local nodes = vim.tbl_map(function(number)
    return ("n%d[Step number %d]"):format(number, number)
  end, vim.fn.range(1, count))
  return ("graph %s\n%s"):format(direction, table.concat(nodes, " --> "))
end

t.test("a tall diagram takes the rows that its letters need, and the viewer does not shrink it", function()
  local terminal = view(chain("TD", 25))
  local _, scale = shown(terminal)
  t.eq(
    { scale >= LEGIBLE_SCALE, terminal:image(1).r > 60, terminal:dump():find("Shrunk") ~= nil },
    { true, true, false }
  )
  terminal:type("gp"):wait("the viewer at the size of the terminal's letters", function()
    return terminal:output():find("97%% ↓")
  end)
end)

t.test("a wide chain is turned, and a wide sequence has its messages wrapped between words", function()
  local file, scale = shown(view(chain("LR", 8)))
  t.eq({ file.height > file.width, scale >= LEGIBLE_SCALE }, { true, true })
  local message = "calls load_the_configuration and waits for all of its answers"
  file, scale = shown(view(("sequenceDiagram\nA->>B: %s\nB->>C: %s"):format(message, message)))
  t.eq(scale >= LEGIBLE_SCALE, true)
  t.has(table.concat(vim.fn.readfile(file.path)), "load_the_configuration")
end)

t.test("a diagram that cannot be made to fit names the key that enlarges it", function()
  local source = "sequenceDiagram\nA->>B: " .. ("unbreakable_"):rep(12)
  for key, options in pairs({ gp = {}, ["<F2>"] = { keys = { view_picture = "<F2>" } } }) do
    local terminal = view(source, { options = options })
    terminal:image(1)
    t.eq(vim.trim(terminal:get("vim.fn.getline(1)")), ("Shrunk to fit. %s enlarges it."):format(key))
  end
end)

-- The SVG that is shown, and its texts in the order of the alphabet.
local function drawn(source, opts)
  local svg = table.concat(vim.fn.readfile(shown(view(source, opts)).path))
  local texts = {}
  for text in svg:gmatch("<text.-</text>") do
    local words = vim.trim((text:gsub("<.->", "")))
    texts[#texts + 1] = words ~= "" and words or nil
  end
  table.sort(texts)
  return svg, texts
end

t.test("what is done to a source for its layout and its inks changes no word", function()
  local _, texts = drawn("stateDiagram-v2\ndirection LR\ngraph\nA --> B\nB --> C\nC --> D", { width = 24 })
  t.eq(texts, { "A", "B", "C", "D", "graph" })
  _, texts = drawn('graph TD\nA["one\nstyle is fill:red\ntwo"]')
  t.eq(table.concat(texts):find("color"), nil)
  _, texts = drawn('graph TD\nA["2<sup>10</sup>"]')
  t.eq(texts, { "2^10" })
end)

t.test("a Chinese message is wrapped", function()
  local _, scale = shown(view("sequenceDiagram\nA->>B: " .. ("发送请求"):rep(15)))
  t.eq(scale >= LEGIBLE_SCALE, true)
end)

t.test(
  "a flowchart's edges are in front of its boxes, so that none seems to come out of a box that it passes",
  function()
    local svg = drawn("graph TD\nA --> B")
    t.eq(svg:find('class="nodes"') < svg:find('edgePaths"'), true)
  end
)

t.test("in the dark, what needs a pale background brings one", function()
  for source, is_pale in pairs({
    ["graph TD\nsubgraph S\nA --> B\nend\nstyle S fill:#e1f5fe"] = true,
    ["graph TD\nA\nstyle A color:#000"] = true,
    ['C4Context\nPerson(a, "A")'] = true,
    ["graph TD\nA\nstyle A fill:#e1f5fe,color:#000"] = false,
  }) do
    local decoded = Terminal.decode(view(source):image(1))
    local near_edge = vim.iter(decoded.rows[math.floor(decoded.height / 2)]):find(function(pixel)
      return pixel[4] == 255
    end)
    t.eq({ source, vim.deep_equal(near_edge, { 0xf4, 0xf4, 0xf4, 255 }) }, { source, is_pale })
  end
end)

-- The contrast between the darkest and the brightest opaque pixel in the middle of a picture, as WCAG defines it.
local function contrast_in_middle(terminal)
  local decoded = Terminal.decode(terminal:image(1))
  local darkest = 1
  local brightest = 0
  for y = math.floor(decoded.height / 2) - 5, math.floor(decoded.height / 2) + 5 do
    for x = math.floor(decoded.width / 2) + 4, math.floor(decoded.width / 2) + 24 do
      local red, green, blue, alpha = unpack(decoded.rows[y][x])
      local luminance = 0.2126 * (red / 255) ^ 2.2 + 0.7152 * (green / 255) ^ 2.2 + 0.0722 * (blue / 255) ^ 2.2
      if alpha == 255 then
        darkest = math.min(darkest, luminance)
        brightest = math.max(brightest, luminance)
      end
    end
  end
  return (brightest + 0.05) / (darkest + 0.05)
end

for name, source in
  vim.spairs({
    ["an edge's label"] = "graph TD\nA -->|MMMMMM| B",
    ["a note"] = "sequenceDiagram\nNote over A: MMMMMM",
    ["a box with a pale fill"] = "graph TD\nA[MMMMMM]\nstyle A fill:#e1f5fe",
  })
do
  t.test(name .. " can be read in the dark", function()
    local contrast = contrast_in_middle(view(source))
    assert(contrast >= 7, contrast)
  end)
end
