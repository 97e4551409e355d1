---Finds out what a page's picture is: a file of some size, lines of text, or a failure.
local config = require("md-render._config")
local download = require("md-render._image.download")
local helper = require("md-render._image.helper")
local letters = require("md-render._image.letters")
local lookup = require("md-render._lookup")
local native = require("md-render._native")
local palette = require("md-render._colours.palette")
local paths = require("md-render._paths")
local terminal = require("md-render._image.terminal")

local M = {}

---After an update, and until the restart, the editor may still have a library that does not.
local reads_drawn_text = native.INTERFACE >= 12

---For a diagram that has yet to be measured.
local USUAL_LETTER_HEIGHT = 16

---Nothing is set for a picture that is best left as its text.
---@class md_render.Probe
---@field path? string
---@field width? integer
---@field height? integer
---@field letter_height? number Of a diagram or formula, in pixels per em.
---@field video? boolean
---@field animated? boolean
---@field text? table A diagram as text, which only the library reads.
---@field error? string
---@field is_delayed? boolean The error will pass.
---@field watched? string The file whose change calls for another probe.
---@field version? string
---@field room? integer The cells that a diagram was made to fit.

---@alias md_render.Surroundings { folder: string, is_offline?: boolean, url?: string } `url` is that of a fetched page.

---@param path string?
---@return string
function M.version(path)
  local stat = path and not path:find("%z") and vim.uv.fs_stat(path)
  return stat and ("%d.%d %d"):format(stat.mtime.sec, stat.mtime.nsec, stat.size) or ""
end

---@param url string
---@return string
local function remapped(url)
  local remap, longest = config.get().images.remap, nil
  for prefix in pairs(remap) do
    longest = vim.startswith(url, prefix) and #prefix > #(longest or "") and prefix or longest
  end
  return longest and remap[longest] .. url:sub(#longest + 1) or url
end

---Where an image is. `path` is nil while `url` has yet to be fetched, or with an `error`.
---@alias md_render.ImagePlace { path: string?, url: string?, is_video: boolean?, data: string?, error: string?, watched: string? }

---@param source string
---@param folder string
---@param is_fetched? boolean The page is from the web, so no prefix of it stands for a local folder.
---@return md_render.ImagePlace
function M.locate(source, folder, is_fetched)
  local address = native.load().address(is_fetched and source or remapped(source))
  if address.kind == "web" then
    local path, is_fresh = download.cached(address.url)
    return { url = address.url, is_video = address.is_video, path = is_fresh and path or nil }
  elseif address.kind ~= "file" then
    return address.kind == "data" and { data = source } or { error = "not an http, https or file address" }
  end
  for _, name in ipairs(address.names) do
    local path = lookup.find(name, folder)
    if path then
      return { path = path, watched = path }
    end
  end
  return { error = "no such file", watched = paths.named_by_document(address.names[1], folder) }
end

---The helper's job for an image whose bytes are at hand.
---@param place { path: string?, data: string? }
---@return table?
function M.job_at(place)
  local input = place.data and { kind = "data", source = place.data }
    or place.path and { kind = "file", path = place.path }
  return input and { job = "probe", input = input }
end

---@param source string
---@param around md_render.Surroundings
---@return md_render.ImagePlace
local function place_of(source, around)
  if around.url and not vim.startswith(source, "data:") then
    source = native.load().resolve(around.url, source) or ""
    if not paths.is_address(source) then
      return { error = "a page from the web cannot show local files" }
    end
  end
  return M.locate(source, around.folder, around.url ~= nil)
end

---Whether an image is on the web, and not in the cache.
---@param source string
---@param around md_render.Surroundings
---@return boolean
function M.needs_download(source, around)
  local place = place_of(source, around)
  return place.url ~= nil and not place.path
end

---@param source string
---@param around md_render.Surroundings
---@param done fun(probe: md_render.Probe)
---@return fun()? cancel
local function probe_image(source, around, done)
  local place = place_of(source, around)
  local version, cancel = M.version(place.watched), nil
  local function finish(probe)
    done(vim.tbl_extend("force", probe, { watched = place.watched, version = version }))
  end
  local function measure(path, problem)
    place.path = path
    local job = M.job_at(place)
    if job then
      cancel = helper.run(job, finish)
    else
      finish({ error = problem })
    end
  end
  if place.url and not place.path and not around.is_offline and download.is_allowed(place.url) then
    cancel = download.fetch(place.url, place.is_video or false, measure)
  else
    measure(place.path, place.error)
  end
  return cancel and function()
    cancel()
  end
end

---What draws PlantUML here, if anything does.
---@return { server: string?, program: string[]? }?
local function plantuml_runner()
  local server, jar = config.get().images.plantuml_server, vim.env.PLANTUML_JAR
  if server then
    return { server = server }
  elseif vim.fn.executable("plantuml") == 1 then
    return { program = { vim.fn.exepath("plantuml") } }
  elseif jar and vim.fn.executable("java") == 1 then
    return { program = { "java", "-Djava.awt.headless=true", "-DPLANTUML_SECURITY_PROFILE=SANDBOX", "-jar", jar } }
  end
end

---The helper's job for a Mermaid diagram as text.
---@param spec md_render.PictureSpec
---@return table
function M.text_job(spec)
  return { job = "text", source = spec.text, cols = spec.cols, is_ambiguous_wide = vim.o.ambiwidth == "double" }
end

---The helper's job for a fence or formula, if this terminal can show the result.
---@param spec md_render.PictureSpec
---@param around md_render.Surroundings
---@return table?
local function job_for(spec, around)
  local source, argv = spec.text, config.get().images.commands[spec.language or ""]
  local input
  if not terminal.has_graphics() then
    return spec.language == "mermaid" and M.text_job(spec) or nil
  elseif argv then
    input = { kind = "command", argv = argv, source = source }
  elseif spec.kind == "math" then
    input = { kind = "math", source = source, colour = palette.text() }
  elseif spec.language ~= "mermaid" then
    local runner = plantuml_runner()
    input = runner
      and not (runner.server and around.is_offline)
      and { kind = "plantuml", source = source, runner = runner }
  else
    input = { kind = "mermaid", source = source, dark = vim.o.background == "dark", paper = palette.paper() }
    input.most_letters = spec.cols and math.floor(spec.cols * terminal.cell().width / letters.legible())
  end
  return input and { job = "probe", input = input } or nil
end

---By key, the cells that each diagram is to fit. One that stands in several places must fit the narrowest.
---@param boxes md_render.PictureBox[]
---@return table<integer, integer?>
function M.rooms(boxes)
  local rooms = {}
  for _, box in ipairs(boxes) do
    if box.room then
      rooms[box.key] = math.min(box.room, rooms[box.key] or box.room)
    end
  end
  return rooms
end

---`done` may be called before this returns.
---@param spec md_render.PictureSpec
---@param around md_render.Surroundings
---@param done fun(probe: md_render.Probe)
---@return fun()? cancel
function M.start(spec, around, done)
  if spec.kind == "image" and terminal.mode() ~= "none" then
    return probe_image(spec.text, around, done)
  end
  local job = spec.kind ~= "image" and job_for(spec, around)
  if not job then
    return done({})
  end
  return helper.run(job, function(reply)
    -- Math that cannot be typeset is still readable as text.
    done(reply.error and spec.kind == "math" and {} or reply)
  end)
end

---A probe in the form that a page learns from.
---@param probe md_render.Probe
---@param is_drawing boolean
---@return table?
function M.info(probe, is_drawing)
  if probe.is_delayed then
    return { delay = probe.error }
  elseif not probe.path then
    return probe.error and { failure = probe.error:sub(1, 400) }
      or reads_drawn_text and probe.text and { text = probe.text }
      or nil
  end
  local cell = terminal.cell()
  return {
    size = {
      width = probe.width,
      height = probe.height,
      cell_width = cell.width,
      cell_height = cell.height,
      scale = require("md-render._image.scale").get(),
      letters = is_drawing
          and { height = probe.letter_height or USUAL_LETTER_HEIGHT, legible_height = letters.legible() }
        or nil,
    },
  }
end

return M
