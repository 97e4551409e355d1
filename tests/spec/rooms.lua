-- Imports run one way: each room of the Lua uses only itself and those before it.
local t = require("support")

local ROOMS = vim.split(
  "_trim _paths _render_name _process _corner _notify _stamp _native_types _native _config _engine _lookup _http _ui _colours "
    .. "_document _session _image _reader _inline _completion _filetype _views _build _startup",
  " "
)

-- The public modules, and what is behind the commands and the API, come last.
local function rank(room)
  local index = vim.fn.index(ROOMS, room)
  assert(index >= 0 or room == "_api" or room == "_command" or not room:find("^_"), "no room " .. room)
  return index >= 0 and index or #ROOMS
end

local function each_file(visit)
  local root = t.Editor.root .. "/lua/md-render"
  for name, kind in vim.fs.dir(root, { depth = 5 }) do
    if kind == "file" then
      visit(name, name:match("^[%w_]+"), table.concat(vim.fn.readfile(root .. "/" .. name), "\n"))
    end
  end
end

t.test("no room requires a later one", function()
  local wrong = {}
  each_file(function(name, room, code)
    for used in code:gmatch('require%("md%-render%.([%w_]+)') do
      wrong[#wrong + 1] = rank(used) > rank(room) and name .. " requires " .. used or nil
    end
  end)
  t.eq(wrong, {})
end)

t.test("only its own room writes the fields of a session", function()
  local wrong = {}
  each_file(function(name, room, code)
    local assignment = room ~= "_session" and code:match("\n *[%w_.]*session%.[%w_., ]+ = [^\n]*")
    wrong[#wrong + 1] = assignment and name .. ":" .. assignment or nil
  end)
  t.eq(wrong, {})
end)

-- The type checker knows only what the oldest supported Neovim deprecates.
t.test("no room calls what Neovim 0.13 deprecates", function()
  local wrong = {}
  each_file(function(name, _, code)
    for _, call in ipairs({ "vim.F.", "nvim_win_set_width", "nvim_win_set_height", "BufModifiedSet" }) do
      if code:find(call, 1, true) then
        table.insert(wrong, name .. " has " .. call)
      end
    end
  end)
  t.eq(wrong, {})
end)

-- After a fixed sign such as `…`, the run is read once.
t.test("no pattern starts anew at each space of a run", function()
  local wrong = {}
  each_file(function(name, room, code)
    wrong[#wrong + 1] = room ~= "_trim" and code:gsub("…%%s", ""):find('%%s[+*]%)?%$"') and name or nil
  end)
  t.eq(wrong, {})
end)
