---Loads the Rust library. In all of it rows, lines and byte columns count from 0, and ranges exclude their end.
local M = {}

---Must equal `INTERFACE` in `crates/mdrender`.
M.INTERFACE = 7

---@alias md_render.WholeText string|fun(): string? A function returns its pieces in turn.
---@alias md_render.Token [integer, integer, integer, string] Line, first byte, end byte and highlight group.
---@alias md_render.PictureSpec { kind: "image"|"math"|"fence", text: string, language: string, cols: integer }
---@alias md_render.Hunk { first: integer, old_end: integer, new_end: integer }
---@alias md_render.Heading { line: integer, level: integer, title: string, slug: string }
---@alias md_render.Position { line: integer, fraction: number }
---@alias md_render.Task { line: integer, byte_col: integer, state: string }
---@alias md_render.Place { element: string, url: string?, is_fold: boolean, task: md_render.Task? }
---@alias md_render.Destination { kind: "anchor"|"note"|"file"|"web"|"foreign", path: string, anchor: string? }

---@class md_render.PackedSpans
---@field numbers string Of 32 bits: for each row its line and number of spans, then each span's start, end and group.
---@field groups string[]

---@class md_render.Native
---@field interface integer
---@field version string
---@field note_bytes integer The most that an embedded note may have.
---@field allows fun(bytes: integer, lines: integer): boolean Whether a text of this size can be parsed.
---@field parse fun(text: md_render.WholeText, opts?: table): md_render.Document
---@field layout fun(document: md_render.Document, opts?: table, host?: table): md_render.Page
---@field highlight fun(language: string, code: string): md_render.Token[]?
---@field language fun(written: string): string
---@field destination fun(url: string): md_render.Destination
---@field address fun(url: string): { kind: "web"|"data"|"file"|"unsupported", url: string, is_video: boolean, names: string[] }
---@field resolve fun(base: string, reference: string): string?
---@field is_media_file fun(name: string): boolean
---@field sign_names fun(): string[] The files and folders that tell of a dialect.
---@field decode fun(bytes: string, declared: string?): string?, boolean The text if its encoding is sure, and whether it is binary.
---@field guess fun(bytes: string): string, string The text, and the name of its likeliest encoding.
---@field api table<string, function> See `crates/mdrender/src/api.rs`.
---@field sequences table<string, function> See `crates/mdrender/src/terminal.rs`.
---@field literal fun(text: string): string Markdown that shows the text as it is.
---@field printable fun(text: string): string

---@class md_render.Document
---@field edit fun(self, first: integer, last: integer, text: string): userdata
---@field start_over fun(self, text: md_render.WholeText) Its pages must then be reflowed.
---@field depends_on_later_text fun(self, last: integer): boolean For the lines before `last`.
---@field embeds_notes fun(self): boolean
---@field embed fun(self, path: string, read: function, have_files_changed: boolean): boolean Whether it has changed.
---@field text fun(self): string
---@field line fun(self, line: integer): string
---@field inline fun(self): md_render.InlineHandle
---@field toggle_style fun(self, selections: table[], style: string): table[]
---@field byte_count fun(self): integer
---@field line_count fun(self): integer
---@field outline fun(self): md_render.Heading[]
---@field evidence fun(self): { name: string, reason: string }[] The dialects that are on.
---@field free fun(self)

---@alias md_render.DrawnRow { row: integer, segments: md_render.Segment[], cells: integer, must_align: boolean }

---@class md_render.InlineHandle
---@field rows fun(self, first: integer, last: integer, left: integer, opts: table, host: table): md_render.DrawnRow[]
---@field elements fun(self, first: integer, last: integer, opts: table, host: table, editor: function): md_render.Element[]
---@field learn fun(self, key: integer, info: table?)
---@field forget_rows fun(self) Call when anything but the text has changed.
---@field free fun(self)

---@class md_render.Match
---@field start md_render.Spot
---@field cells [integer, integer, integer][] Rows, each with its bytes.
---@field openers? userdata For `Page.open`, if it is hidden.
---@field is_plain? boolean Neovim's own search finds it.

---@class md_render.Page
---@field search fun(self, pattern: table, row: integer, byte_col: integer, forward: boolean, wraps: boolean): md_render.Match?
---@field open fun(self, openers: userdata)
---@field abbreviation_at fun(self, row: integer, byte_col: integer): string?
---@field reflow fun(self, opts: table, host: table)
---@field apply_states fun(self, states: table) Also lays out what has been learnt.
---@field follow fun(self, edit: userdata)
---@field reveal fun(self, line: integer)
---@field flip fun(self, row: integer): integer? The source line of what was flipped.
---@field update fun(self): md_render.Hunk[]
---@field reflow_lines fun(self, first: integer, last: integer, opts: table, host: table): md_render.Hunk[]
---@field row_count fun(self): integer
---@field has_long_rows fun(self): boolean
---@field widest_cells fun(self): integer
---@field text fun(self, first: integer?, last: integer?): string
---@field batch fun(self, first: integer, last: integer): string, integer The text of the first few rows, and the next row.
---@field spans fun(self, row: integer): any[], any[], integer, [integer, string][]? Triples of start, end and group, or URL; the row's bytes; line numbers.
---@field large_rows fun(self, first: integer, last: integer): integer[]
---@field large_text fun(self, row: integer, look_of: function): string, integer, integer Its sequences, cells and first byte.
---@field print fun(self, look_of: function?): string Plain without `look_of`.
---@field open_all fun(self)
---@field needs_colour fun(self, first: integer, last: integer): boolean
---@field colour fun(self, first: integer, last: integer, editor: function): boolean
---@field lines_of fun(self, row: integer): integer, integer
---@field rows_of fun(self, line: integer): integer, integer
---@field source_at fun(self, row: integer, byte_col: integer): integer, integer
---@field cell_at fun(self, line: integer, byte_col: integer): integer, integer
---@field cells_of fun(self, line: integer, first: integer, last: integer): [integer, integer, integer][] Rows, each with its bytes.
---@field markdown_of_rows fun(self, first: integer, last: integer): string
---@field markdown_between fun(self, row: integer, byte_col: integer, last_row: integer, last_col: integer): string Inclusive.
---@field position_of fun(self, row: integer): md_render.Position
---@field row_at fun(self, position: md_render.Position): integer
---@field place fun(self, row: integer, byte_col: integer): md_render.Place
---@field code_at fun(self, row: integer): string?
---@field next_heading fun(self, row: integer, byte_col: integer, forward: boolean): integer?, integer?
---@field next_link fun(self, row: integer, byte_col: integer, forward: boolean): integer?, integer?
---@field anchor_line fun(self, name: string): integer?
---@field reference_to fun(self, anchor: string, line: integer): integer?, integer?
---@field pictures fun(self, first: integer, last: integer): md_render.PictureBox[]
---@field spec fun(self, row: integer, key: integer): md_render.PictureSpec?
---@field learn fun(self, key: integer, info: table?)
---@field append_content fun(self, content: table, max_rows: integer?): md_render.PackedSpans, boolean
---@field free fun(self)

local this_file = assert(debug.getinfo(1, "S")).source:sub(2)
M.root = require("md-render._paths").normalise(vim.fn.fnamemodify(this_file, ":p:h:h:h"))
M.is_windows = vim.fn.has("win32") == 1
M.path = M.root .. "/lua/mdrender" .. (M.is_windows and ".dll" or ".so")

M.is_building = false
---A process cannot load a second library from the same path.
M.has_been_opened = false

---@type md_render.Native?
local loaded

---@param problem string
local function fail(problem)
  local remedy = M.is_building and "A build is running" or "Run `:MdRender build`, or `make` in " .. M.root
  error(("md-render: the library %s. %s"):format(problem, remedy), 0)
end

---The library is built against LuaJIT, and would crash any other Lua.
function M.check_luajit()
  if not rawget(_G, "jit") then
    error("md-render: this Neovim was built without LuaJIT, which the plugin needs", 0)
  end
end

---Git is asked only if it has changed a file since the build was last found to be current.
local function warn_if_stale()
  local git = vim.uv.fs_stat(M.root .. "/.git/index") or vim.uv.fs_stat(M.root .. "/.git")
  local stamp = git and vim.uv.fs_stat(M.root .. "/.build/sources")
  if git and not (stamp and stamp.mtime.sec > git.mtime.sec) then
    vim.schedule(function()
      if not M.is_building and require("md-render._stamp").is_stale() then
        require("md-render._notify").warn("the library is older than its source; run `:MdRender build`")
      end
    end)
  end
end

---Throws a message that names the remedy.
---@return md_render.Native
function M.load()
  if loaded then
    return loaded
  end
  M.check_luajit()
  if not vim.uv.fs_stat(M.path) then
    fail("is not built")
  end
  local open, problem = package.loadlib(M.path, "luaopen_mdrender")
  if not open then
    fail(("cannot be loaded (%s)"):format(problem))
  end
  ---@cast open fun(): md_render.Native
  local native = open()
  M.has_been_opened = true
  if native.interface ~= M.INTERFACE then
    fail("is from another version of the plugin, and Neovim must be restarted once it is rebuilt")
  end
  loaded = native
  warn_if_stale()
  return native
end

---Calls `open` now, or offers to get the library first.
---@param open fun()
function M.when_loaded(open)
  local ok, problem = pcall(M.load)
  if ok then
    open()
  elseif not rawget(_G, "jit") then
    error(problem, 0)
  else
    require("md-render._build").offer(tostring(problem), open)
  end
end

return M
