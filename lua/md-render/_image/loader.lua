---The pictures of one page. It probes those near the screen and tells the page what it finds.
local display = require("md-render._image.display")
local probe = require("md-render._image.probe")

---Each picture that arrives pushes others off the screen, so only the first few are worth starting.
local PROBES_AT_ONCE = 2
---A diagram that is being typed stays as its source.
local TYPING_PAUSE_MS = 300
local RECHECK_MS = 1000

---@class md_render.LoaderOwner
---@field buf integer
---@field boxes fun(first: integer, last: integer, win: integer): md_render.PictureBox[]
---@field spec fun(box: md_render.PictureBox): md_render.PictureSpec?
---@field learn fun(infos: table<integer, table|false>) `false` makes a spec unknown again.
---@field around md_render.Surroundings
---@field repaint? fun(win: integer): any

---@class md_render.Loader
---@field private owner md_render.LoaderOwner
---@field private probes table<integer, md_render.Probe?>
---@field private pending table<integer, fun()>
---@field private news table<integer, table|false>
---@field private edited_at integer
---@field private checked_at integer
---@field private is_closed? boolean
local Loader = {}
Loader.__index = Loader

---@param owner md_render.LoaderOwner
---@return md_render.Loader
function Loader.new(owner)
  local self =
    setmetatable({ owner = owner, probes = {}, pending = {}, news = {}, edited_at = 0, checked_at = 0 }, Loader)
  display.attach(owner.buf, {
    boxes = function(first, last, win)
      return self:boxes(first, last, win)
    end,
    repaint = owner.repaint,
    prepare = function(boxes)
      self:prepare(boxes)
    end,
    reject = function(box, problem)
      local old = self.probes[box.key] or {}
      self:record(box.key, { error = problem, watched = old.watched, version = old.version, room = old.room }, false)
    end,
    reset = function()
      self:reset()
    end,
  })
  return self
end

---@param first integer
---@param last integer
---@param win? integer
---@return md_render.PictureBox[]
function Loader:boxes(first, last, win)
  local boxes = self.owner.boxes(first, last, win or 0)
  for _, box in ipairs(boxes) do
    box.file = self.probes[box.key]
  end
  return boxes
end

---@param key integer
---@return md_render.Probe?
function Loader:probe_of(key)
  return self.probes[key]
end

---News is handed over together, outside any redraw.
---@private
---@param key integer
---@param info table|false
function Loader:tell(key, info)
  local is_first = next(self.news) == nil
  self.news[key] = info
  if is_first then
    vim.schedule(function()
      local news = self.news
      self.news = {}
      if not self.is_closed then
        self.owner.learn(news)
      end
    end)
  end
end

---@private
---@param key integer
---@param found md_render.Probe
---@param is_drawing boolean
function Loader:record(key, found, is_drawing)
  local info = probe.info(found, is_drawing)
  self.probes[key], self.pending[key] = found, nil
  self:tell(key, info or false)
end

---@private
---@param boxes md_render.PictureBox[]
function Loader:forget_changed_files(boxes)
  if vim.uv.now() - self.checked_at >= RECHECK_MS then
    self.checked_at = vim.uv.now()
    for _, box in ipairs(boxes) do
      if box.file and box.file.watched and probe.version(box.file.watched) ~= box.file.version then
        self.probes[box.key] = nil
      end
    end
  end
end

---Starts the probes that `boxes` lack, most urgent first, and cancels any others.
---@private
---@param boxes md_render.PictureBox[]
function Loader:prepare(boxes)
  self:forget_changed_files(boxes)
  local unwanted, busy = vim.tbl_extend("force", {}, self.pending), 0
  local pause = self.edited_at + TYPING_PAUSE_MS - vim.uv.now()
  local rooms = probe.rooms(boxes)
  for _, box in ipairs(boxes) do
    local key = box.key
    -- A diagram that was made for another width stays until the new one is there.
    local is_known = self.probes[key] and self.probes[key].room == rooms[key]
    local spec = pause <= 0
      and busy < PROBES_AT_ONCE
      and not is_known
      and not self.pending[key]
      and self.owner.spec(box)
    if spec then
      spec = vim.deepcopy(spec)
      spec.cols = rooms[key] or spec.cols
      self.pending[key] = probe.start(spec, self.owner.around, function(found)
        found.room = rooms[key]
        self:record(key, found, spec.kind ~= "image")
      end)
    end
    unwanted[key], busy = nil, busy + (self.pending[key] and 1 or 0)
  end
  for key, cancel in pairs(unwanted) do
    self.pending[key] = nil
    cancel()
  end
  if pause > 0 and #boxes > 0 then
    display.sync_later(pause)
  end
end

function Loader:record_edit()
  self.edited_at = vim.uv.now()
end

---Starts over. The page keeps its layout until the pictures are measured again.
function Loader:reset()
  for _, cancel in pairs(self.pending) do
    cancel()
  end
  self.probes, self.pending = {}, {}
end

function Loader:close()
  self.is_closed = true
  self:reset()
  display.detach(self.owner.buf)
end

return Loader
