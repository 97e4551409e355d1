---Draws pictures on the blank cells that buffers keep for them, and frees those that are no longer wanted.
---
---Nothing here follows events. After a redraw, `sync` looks at what is on screen and makes the terminal agree.
local ScaledPicture = require("md-render._image.scaled")
local terminal = require("md-render._image.terminal")
local window = require("md-render._ui.window")

local M = {}

---Off screen, this many stay in the terminal for when the reader scrolls back.
local SPARE = 6

---The cells of a picture, which has none until it is measured.
---@class md_render.PictureBox
---@field key integer
---@field first_row integer Where its label or source starts.
---@field row integer
---@field cols integer
---@field room? integer The cells that a diagram is to fit.
---@field byte_cols integer[] One for each row.
---@field cell_col? integer
---@field win_col? integer Where to draw, for rows whose text may be too short for `byte_cols`.
---@field is_below? boolean It is in virtual lines below `row`.
---@field gaps? table<integer, integer?> By window, the other virtual lines between `row` and it.
---@field spec? md_render.PictureSpec
---@field file? md_render.Probe
---@field detail? md_render.Detail The part of the picture that it shows, unless that is all.

---@class md_render.Display
---@field boxes fun(first: integer, last: integer, win?: integer): md_render.PictureBox[]
---@field prepare? fun(boxes: md_render.PictureBox[]) Told which boxes are on or near the screen.
---@field upcoming? fun(): md_render.PictureBox? A box to load before it is shown.
---@field reject? fun(box: md_render.PictureBox, problem: string)
---@field reset? fun()
---@field repaint? fun(win: integer): any For an owner that draws the pictures itself, with `segments`.

---@type table<integer, md_render.Display?>
local displays = {}
---@type table<string, md_render.ScaledPicture?>
local pictures = {}
local namespace = vim.api.nvim_create_namespace("md_render_pictures")
local round, is_scheduled, is_suspended = 0, false, false
---@type uv.uv_timer_t?
local timer
---The one that last drew outside the grid.
---@type md_render.Protocol?
local overlay
---@type fun()
local sync_soon

---@param box md_render.PictureBox
---@return string?
local function name_of(box)
  local file = box.cols > 0 and box.file
  if not file or not file.path then
    return nil
  end
  local detail = box.detail
  local part = detail and ("%dx%d+%d+%d"):format(detail.width, detail.height, detail.left, detail.top) or ""
  return ("%s %s %dx%d %s"):format(file.path, file.version, box.cols, #box.byte_cols, part)
end

---@param keep fun(picture: md_render.ScaledPicture): boolean
local function free_all_but(keep)
  for name, picture in pairs(pictures) do
    if not keep(picture) then
      picture:free()
      pictures[name] = nil
    end
  end
end

---@param win integer
---@param buf integer
---@param display md_render.Display
---@param shown md_render.Shown[]
---@return md_render.PictureBox[] near
local function visit(win, buf, display, shown)
  local top, bottom = vim.fn.line("w0", win) - 1, vim.fn.line("w$", win)
  local margin = math.floor(vim.api.nvim_win_get_height(win) / 2)
  local visible = display.boxes(top, bottom, win)
  local near =
    vim.list_extend(display.boxes(bottom, bottom + margin, win), display.boxes(math.max(0, top - margin), top, win))
  near = vim.list_extend(vim.list_slice(visible), near)
  near[#near + 1] = display.upcoming and display.upcoming() or nil
  for index, box in ipairs(near) do
    local name = name_of(box)
    if name then
      local picture = pictures[name]
        or ScaledPicture.new(box, function(problem)
          return displays[buf] == display and display.reject and display.reject(box, problem)
        end, sync_soon)
      pictures[name], picture.round, picture.buffers[buf] = picture, round, true
      shown[#shown + 1] = index <= #visible
          and { win = win, buf = buf, box = box, picture = picture, repaint = display.repaint }
        or nil
    end
  end
  return near
end

---@param shown md_render.Shown[]
local function draw_outside_grid(shown)
  local protocol = shown[1] and shown[1].picture.protocol
  if overlay and overlay ~= protocol then
    assert(overlay.show)({})
  end
  overlay = protocol and protocol.show and protocol or nil
  if overlay then
    for _, place in ipairs(shown) do
      require("md-render._ui.screen").watch(place.buf, M, true)
    end
    assert(overlay.show)(shown)
  end
end

local function sync()
  is_scheduled, round = false, round + 1
  if is_suspended then
    return
  end
  local shown, near = {}, {}
  for _, win in ipairs(vim.api.nvim_tabpage_list_wins(0)) do
    local buf = vim.api.nvim_win_get_buf(win)
    if displays[buf] then
      near[buf] = vim.list_extend(near[buf] or {}, visit(win, buf, displays[buf], shown))
    end
  end
  for buf, display in pairs(displays) do
    if display.prepare then
      display.prepare(near[buf] or {})
    end
  end
  local rounds = {}
  for _, picture in pairs(pictures) do
    picture:show_in(shown)
    rounds[#rounds + 1] = picture.round < round and -picture.round or nil
  end
  table.sort(rounds)
  free_all_but(function(picture)
    return picture.round == round or picture:is_ready() and picture.round > -(rounds[SPARE + 1] or 0)
  end)
  draw_outside_grid(shown)
end

function sync_soon()
  if not is_scheduled then
    is_scheduled = true
    vim.schedule(sync)
  end
end

---@param delay_ms number
function M.sync_later(delay_ms)
  if timer then
    timer:start(delay_ms, 0, sync_soon)
  end
end

---Virtual text for a row of a box, counted from 1.
---@param box md_render.PictureBox
---@param row integer
---@return md_render.Segment[]
function M.segments(box, row)
  local picture = pictures[name_of(box) or ""]
  return picture and picture:segments(row) or { { (" "):rep(box.cols), "MdRenderImagePlaceholder" } }
end

---@param box md_render.PictureBox
---@return boolean
function M.is_ready(box)
  local picture = pictures[name_of(box) or ""]
  return picture ~= nil and picture:is_ready()
end

---The boxes of the window being drawn.
---@type md_render.PictureBox[]
local drawing = {}

vim.api.nvim_set_decoration_provider(namespace, {
  on_win = function(_, _, buf, top, bottom)
    drawing = displays[buf] and not displays[buf].repaint and displays[buf].boxes(top, bottom + 1) or {}
    return #drawing > 0
  end,
  on_line = function(_, _, buf, row)
    for _, box in ipairs(drawing) do
      local byte_col = box.byte_cols[row - box.row + 1]
      if byte_col then
        vim.api.nvim_buf_set_extmark(buf, namespace, row, byte_col, {
          virt_text = M.segments(box, row - box.row + 1),
          virt_text_pos = not box.win_col and "overlay" or nil,
          virt_text_win_col = box.win_col,
          virt_text_hide = true,
          hl_mode = "combine",
          ephemeral = true,
          strict = false,
        })
      end
    end
  end,
  on_end = function()
    if next(displays) then
      sync_soon()
    end
  end,
})

---Frees every picture. Those on screen are loaded again.
local function free_all()
  free_all_but(function()
    return false
  end)
end

---As `free_all`, and measures them again too.
function M.reset()
  free_all()
  for buf, display in pairs(displays) do
    if display.reset then
      display.reset()
    end
    window.redraw(buf)
  end
end

terminal.on_change = M.reset

local function watch_terminal()
  local group = vim.api.nvim_create_augroup("md_render_pictures", {})
  local function on(events, pattern, callback)
    vim.api.nvim_create_autocmd(events, { group = group, pattern = pattern, callback = callback })
  end
  on("VimLeavePre", nil, free_all)
  -- Only the UI stops. The editor could go on drawing into the user's shell.
  on({ "VimSuspend", "VimResume" }, nil, function(event)
    is_suspended = event.event == "VimSuspend"
    M.reset()
  end)
  on({ "ColorScheme", "UIEnter" }, nil, M.reset)
  on("OptionSet", { "termguicolors", "background", "ambiwidth" }, M.reset)
  on("User", { "_MdRenderConfigured", "_MdRenderBuildChanged" }, M.reset)
  -- Resizing clears the screen, and with it any image that is placed directly.
  on("VimResized", nil, function()
    if terminal.measure_again() or terminal.mode() == "direct" then
      M.reset()
    end
  end)
  -- tmux drops what a hidden pane sends, and another terminal may have attached.
  on("FocusGained", nil, function()
    if terminal.get().tmux then
      free_all()
      terminal.forget()
      M.reset()
    end
    sync_soon()
  end)
end

---@param buf integer
---@param display md_render.Display
function M.attach(buf, display)
  displays[buf] = display
  if not timer then
    timer, is_suspended = vim.uv.new_timer(), false
    watch_terminal()
  end
  sync_soon()
end

---@param buf integer
function M.detach(buf)
  displays[buf] = nil
  if package.loaded["md-render._ui.screen"] then
    require("md-render._ui.screen").watch(buf, M, false)
    sync_soon()
  end
  free_all_but(function(picture)
    picture.buffers[buf] = nil
    return next(picture.buffers) ~= nil
  end)
  if timer and next(displays) == nil then
    timer:close()
    timer = nil
    vim.api.nvim_del_augroup_by_name("md_render_pictures")
  end
end

return M
