-- A seeded random walk through a real Neovim. After each step the editor must be whole, its screen up to date,
-- and every word of an inline view in its place.
local Editor = require("support.editor")
local STEPS = require("walk.steps")
local reading = require("support.reading")
local world = require("walk.world")

local M = {}

-- Each round starts a new editor, so that a failure has few steps behind it.
local ROUND_STEPS = 40
-- Auto mode renders 50 ms after Insert mode.
local AUTO_MS = 70

local EXPECTED_NOTES = {
  "not a Markdown buffer",
  "no task here",
  "no headings",
  "nothing to go",
  "that buffer has been closed",
  "no such file",
  "the source cannot be changed",
  "switch to the source first",
  "this buffer cannot be changed",
}

local function probe(editor, call, ...)
  return editor.rpc:request("nvim_exec_lua", "return probe." .. call .. "(...)", { ... })
end

-- Neovim's own complaints, such as E21 for typing in a rendering, may wait for Enter or leave keys pending.
local function settle(editor)
  for _ = 1, 20 do
    local mode = editor.rpc:request("nvim_get_mode")
    if mode.blocking or mode.mode ~= "n" then
      editor.rpc:request("nvim_input", "<Esc>")
    elseif editor.rpc:request("nvim_call_function", "getcmdwintype", {}) ~= "" then
      editor.rpc:request("nvim_input", ":quit<CR>")
    elseif pcall(editor.settle, editor) then
      return editor:wait("the helper", function()
        return editor:get("#vim.api.nvim_get_proc_children(vim.fn.getpid())") == 0
      end)
    end
  end
  error("Neovim does not come to rest", 0)
end

local function check_messages(editor)
  local said = editor.rpc:request(
    "nvim_exec_lua",
    "local said = notes; notes = {}; return { said, vim.fn.execute('messages') }",
    {}
  )
  assert(not said[2]:find("%.lua:%d+") and not said[2]:find("md%-render"), said[2])
  for _, note in ipairs(said[1]) do
    local function is_in_note(expected)
      return note:find(expected, 1, true)
    end
    assert(vim.iter(EXPECTED_NOTES):any(is_in_note), note)
  end
end

local function check_texts(step, before, after)
  for name, text in pairs(after) do
    assert(step.edits or text.shown == before[name].shown, name .. " has changed")
    assert(text.disk == before[name].disk or text.disk == text.shown, name .. " was written wrong")
    assert(not text.shown:find("•"), name .. " holds rendered text")
  end
end

-- Without the command line and the corner above it, where messages come and go.
local function picture(editor)
  local screen, cells, is_source = editor.screen, {}, probe(editor, "source_columns")
  for row = 1, screen.height - 2 do
    -- Neovim is inconsistent by itself about a diff's filler, and wide characters at the edge of a float beneath.
    local is_reliable = not screen:text(row):find("%-%-%-%-%-%-") and not screen:text(row):find("[\227-\233]")
    for col = 1, screen.width do
      local look = screen:attributes_at(row, col)
      -- The colours of Vim's syntax files depend on where they started to look.
      local ink = not is_source[col] and look.foreground
      local cell = ("row %d, column %d: `%s`, %s on %s"):format(
        row,
        col,
        screen.rows[row][col][1],
        ink,
        look.background
      )
      -- It also cuts the lines of a window that has been pushed aside in more than one way.
      cells[#cells + 1] = is_reliable and is_source[col] ~= "narrow" and cell
    end
  end
  return cells
end

local function check_screen(editor)
  local live, text = picture(editor), editor:dump()
  probe(editor, "draw_afresh")
  settle(editor)
  probe(editor, "restore_views")
  settle(editor)
  for index, fresh in ipairs(probe(editor, "has_scrolled") and {} or picture(editor)) do
    if fresh and live[index] and fresh ~= live[index] then
      error(("stale %s\nfresh %s\n%s\nshould be\n%s"):format(live[index], fresh, text, editor:dump()), 0)
    end
  end
end

local function words_in_place(editor)
  return table
    .concat(editor.screen:lines(editor.screen.height - 2), "\n")
    :gsub("[\128-\191]", "")
    :gsub("[^%w\n]", " ")
    :gsub(" +\n", "\n")
end

-- No word may move before the gesture is over.
local function make_gesture(editor, events)
  local before = words_in_place(editor)
  local scrolls = editor:get("vim.o.scrolloff > 0 or #vim.api.nvim_tabpage_list_wins(0) > 1 or vim.o.relativenumber")
  for index, event in ipairs(events) do
    local fault = reading.fault(editor:keys(event))
    assert(not fault, fault)
    assert(scrolls or index == #events or words_in_place(editor) == before, "the text has moved:\n" .. editor:dump())
  end
  editor:keys("<Esc>")
end

local function take(editor, step)
  if step.size then
    editor.rpc:request("nvim_ui_try_resize", unpack(step.size))
  elseif step.needs and not editor:get(step.needs) then
    return
  elseif step.gesture then
    make_gesture(editor, step.gesture)
  elseif step.previewed then
    local buf = editor:get("vim.api.nvim_get_current_buf()")
    reading.check(editor:keys(step.keys), { buf = buf, pattern = step.previewed[1], replacement = step.previewed[2] })
  else
    editor.rpc:request("nvim_input", step.keys)
  end
  settle(editor)
  if step.waits then
    vim.wait(AUTO_MS)
    settle(editor)
  end
end

local function start(setup, args)
  local options = vim.tbl_extend("force", { images = { mode = "none" } }, setup.options or {})
  local editor = Editor.start({
    files = world.FILES,
    config = setup.config,
    options = options,
    args = args,
    width = 100,
    height = 30,
  })
  editor:lua(
    "probe = dofile(...); vim.o.mousetime = 600000; vim.o.hlsearch, vim.o.tabline = false, '%{tabpagenr()}'",
    Editor.root .. "/tests/walk/probe.lua"
  )
  -- Neovim 0.12 matches the lines of a diff only as they come on screen, and so otherwise in a fresh drawing.
  return editor:cmd("set diffopt-=linematch:40")
end

local function play(setup, steps, progress)
  local editor, names, has_diffed = start(setup, setup.args), vim.tbl_keys(world.FILES), false
  local texts = probe(editor, "texts", names)
  for index, step in ipairs(steps) do
    progress.count, has_diffed = index, has_diffed or step.diffs == true
    take(editor, step)
    local before = texts
    texts = probe(editor, "texts", names)
    check_texts(step, before, texts)
    probe(editor, "check", has_diffed)
    if has_diffed then
      -- Neovim puts this off after some edits.
      editor:cmd("diffupdate")
    end
    local fault = reading.fault(editor)
    assert(not fault, fault)
    -- A block that a scroll has dragged the cursor into stays closed until the next key, which a fresh view cannot know.
    check_screen(editor:keys("<Ignore>"))
    check_messages(editor)
  end
  probe(editor, "close_views")
  settle(editor)
  check_messages(editor)
  setup.untouched = setup.untouched or probe(start(setup, { "notes.txt" }), "editor_state")
  for part, state in pairs(probe(editor, "editor_state")) do
    assert(vim.deep_equal(state, setup.untouched[part]), ("%s are left changed\n%s"):format(part, vim.inspect(state)))
  end
end

-- The failure, if there is one, and the steps up to it.
local function attempt(setup, steps)
  local progress = { count = 0 }
  local ok, failure = pcall(play, setup, steps, progress)
  Editor.stop_all()
  return not ok and tostring(failure):gsub("\nstack traceback.*", "") or nil, vim.list_slice(steps, 1, progress.count)
end

-- Drops ever smaller runs of steps, as long as the walk still fails.
local function shorten(setup, failure, steps)
  local size = math.ceil(#steps / 2)
  while size > 0 do
    local first = 1
    while first <= #steps do
      local fewer = vim.list_extend(vim.list_slice(steps, 1, first - 1), steps, first + size)
      local other, taken = attempt(setup, fewer)
      if other then
        failure, steps = other, taken
      else
        first = first + size
      end
    end
    size = math.floor(size / 2)
  end
  return failure, steps
end

-- Walks the round that `seed` stands for. Returns a report of its failure, if it fails.
function M.round(seed)
  local setup, steps = world.CONFIGURATIONS[seed % #world.CONFIGURATIONS + 1], {}
  math.randomseed(seed)
  for index = 1, ROUND_STEPS do
    steps[index] = STEPS[math.random(#STEPS)]
  end
  local failure, taken = attempt(setup, steps)
  if failure then
    failure, taken = shorten(setup, failure, taken)
    local named = vim.tbl_map(function(step)
      return step.keys or step.gesture and table.concat(step.gesture) or table.concat(step.size, "x")
    end, taken)
    return ("seed %d, set-up `%s`, steps: %s\n%s"):format(seed, setup.name, table.concat(named, "  "), failure)
  end
end

M.ROUND_STEPS = ROUND_STEPS

return M
