---Draws what a lens shows, as virtual lines below the viewer's one line, which names the keys.
local display = require("md-render._image.display")
local keys = require("md-render._config.chosen_keys")
local terminal = require("md-render._image.terminal")
local window = require("md-render._ui.window")

local namespace = vim.api.nvim_create_namespace("md_render_viewer")

---Placeholders can name no more.
local MOST_CELLS = 297
local HINTS = {
  { "zoom", { "zoom_in", "zoom_out" } },
  { "pan", { "pan_left", "pan_down", "pan_up", "pan_right" } },
  { "reset", { "reset_zoom" } },
  { "close", { "close" } },
  { "keys", { "help" } },
}

---@class md_render.ViewerScreen
---@field lens md_render.Lens
---@field private session md_render.Session
---@field private win integer
---@field private file md_render.Probe
---@field private shown md_render.PictureBox
---@field private upcoming? md_render.PictureBox It takes the place of `shown` once it has loaded.
---@field private problem? string
local Screen = {}
Screen.__index = Screen

---The cells that a window has for the picture.
---@param win integer
---@return md_render.Area
function Screen.area_of(win)
  local cell = terminal.cell()
  return {
    cols = math.min(MOST_CELLS, window.text_width(win)),
    rows = math.min(MOST_CELLS, math.max(1, window.text_height(win) - 1)),
    cell_width = cell.width,
    cell_height = cell.height,
  }
end

---@param session md_render.Session
---@param win integer
---@param file md_render.Probe
---@param lens md_render.Lens
---@return md_render.ViewerScreen
function Screen.new(session, win, file, lens)
  local self = setmetatable({ session = session, win = win, file = file, lens = lens }, Screen) --[[@as md_render.ViewerScreen]]
  self.shown = self:wanted()
  display.attach(session.buf, {
    boxes = function(first, last)
      return first == 0 and last > 0 and { self.shown } or {}
    end,
    upcoming = function()
      return self.upcoming
    end,
    prepare = function()
      if self.upcoming and display.is_ready(self.upcoming) then
        self.shown = self.upcoming
        self.upcoming = nil
        self:update()
      end
    end,
    repaint = function()
      self:draw()
    end,
    reject = function(_, problem)
      self.problem = problem
      self.upcoming = nil
      self:draw()
    end,
    reset = function()
      self:resize()
    end,
  })
  -- A new layout of the page, empty as it is, takes the mark along with the line.
  session:on("change", function()
    self:draw()
  end)
  session:on("close", function()
    display.detach(session.buf)
  end)
  self:draw()
  return self
end

---@private
---@return md_render.PictureBox
function Screen:wanted()
  local cols, rows, detail = self.lens:view()
  return {
    key = 0,
    first_row = 0,
    row = 0,
    cols = cols,
    byte_cols = vim.fn["repeat"]({ 0 }, rows),
    win_col = math.floor((window.text_width(self.win) - cols) / 2),
    is_below = true,
    gaps = { [self.win] = math.floor((Screen.area_of(self.win).rows - rows) / 2) },
    file = self.file,
    detail = detail,
  }
end

---Call when the lens has moved. The old picture stays until the new one is there, and a drag skips what it has passed.
function Screen:update()
  local wanted = self:wanted()
  if not self.upcoming and not vim.deep_equal(wanted, self.shown) then
    self.upcoming = wanted
    self.problem = nil
  end
  self:draw()
  display.sync_later(0)
end

function Screen:resize()
  if vim.api.nvim_win_is_valid(self.win) then
    self.lens:resize(Screen.area_of(self.win))
    self.shown = self:wanted()
    self.upcoming = nil
    self:update()
  end
end

---@private
---@return md_render.Segment[]
function Screen:status()
  local size = (" %d×%d  %d%% %s"):format(
    self.file.width,
    self.file.height,
    self.lens.zoom * 100 + 0.5,
    self.lens:more()
  )
  if self.problem then
    return { { size, "MdRenderTitle" }, { "  " .. vim.fn.strtrans(self.problem), "MdRenderError" } }
  end
  local segments = { { size, "MdRenderTitle" } }
  for _, hint in ipairs(HINTS) do
    local named = {}
    for _, action in ipairs(hint[2]) do
      named[#named + 1] = keys.first_for(self.session.kind, action)
    end
    if #named > 0 then
      table.insert(segments, { "  " .. table.concat(named, " "), "Special" })
      table.insert(segments, { " " .. hint[1], "MdRenderMuted" })
    end
  end
  return segments
end

---@private
function Screen:draw()
  local box = self.shown
  local lines = vim.fn["repeat"]({ { { "" } } }, assert(box.gaps)[self.win] or 0)
  for row = 1, #box.byte_cols do
    table.insert(lines, vim.list_extend({ { (" "):rep(box.win_col or 0) } }, display.segments(box, row)))
  end
  local mark = { id = 1, virt_text = self:status(), virt_text_pos = "overlay", virt_lines = lines }
  vim.api.nvim_buf_set_extmark(self.session.buf, namespace, 0, 0, mark)
end

return Screen
