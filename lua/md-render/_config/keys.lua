---The reader's actions and their default keys, in the order `g?` lists them.

---@class md_render.Binding
---@field name string
---@field keys string[]
---@field help string
---@field mode? string Normal mode if nil.
---@field only? table<string, true> The kinds of view that have it; if nil, all that show text.

local closable = { float = true, tab = true, demo = true, viewer = true }
local editable = { float = true, tab = true, toggle = true }
local pager = { pager = true }
local viewer = { viewer = true }

---@type md_render.Binding[]
return {
  { name = "activate", keys = { "<CR>" }, help = "Follow the link, show the picture, or fold" },
  { name = "click", keys = { "<LeftRelease>" }, help = "The same, under the mouse" },
  { name = "toggle_fold", keys = { "za" }, help = "Fold a callout or section, or expand what is cut" },
  { name = "follow_link", keys = { "gx" }, help = "Follow the link" },
  { name = "next_link", keys = { "<Tab>" }, help = "Next link" },
  { name = "previous_link", keys = { "<S-Tab>" }, help = "Previous link" },
  { name = "back", keys = { "<BS>", "[h" }, help = "Go back to where you followed a link from" },
  { name = "forward", keys = { "]h" }, help = "Go forward again" },
  { name = "next_heading", keys = { "]]" }, help = "Next heading" },
  { name = "previous_heading", keys = { "[[" }, help = "Previous heading" },
  { name = "outline", keys = { "gO" }, help = "Outline" },
  { name = "yank_code", keys = { "yc" }, help = "Yank the code block as written" },
  { name = "yank_markdown", keys = { "gy" }, help = "Yank the Markdown behind the selection", mode = "x" },
  { name = "toggle_task", keys = { "x" }, help = "Tick or untick the task in the source" },
  { name = "undo", keys = { "u" }, help = "Undo in the source", only = editable },
  { name = "redo", keys = { "<C-r>" }, help = "Redo in the source", only = editable },
  { name = "view_picture", keys = { "gp" }, help = "Open the picture, to zoom and pan" },
  { name = "inspect", keys = { "zS" }, help = "Name the element and its highlight groups" },
  { name = "page_down", keys = { "<Space>" }, help = "Down a page", only = pager },
  { name = "page_up", keys = { "b" }, help = "Up a page", only = pager },
  { name = "half_page_down", keys = { "d" }, help = "Down half a page", only = pager },
  { name = "half_page_up", keys = { "u" }, help = "Up half a page", only = pager },
  { name = "top", keys = { "g", "gg" }, help = "To the top", only = pager },
  { name = "next_file", keys = { "]f" }, help = "Next file", only = pager },
  { name = "previous_file", keys = { "[f" }, help = "Previous file", only = pager },
  { name = "zoom_in", keys = { "+", "=" }, help = "Zoom in", only = viewer },
  { name = "zoom_out", keys = { "-" }, help = "Zoom out", only = viewer },
  { name = "reset_zoom", keys = { "0" }, help = "Back to the first view", only = viewer },
  { name = "pan_left", keys = { "h", "<Left>" }, help = "Pan left", only = viewer },
  { name = "pan_down", keys = { "j", "<Down>", "<C-d>" }, help = "Pan down", only = viewer },
  { name = "pan_up", keys = { "k", "<Up>", "<C-u>" }, help = "Pan up", only = viewer },
  { name = "pan_right", keys = { "l", "<Right>" }, help = "Pan right", only = viewer },
  { name = "zoom_in_at_mouse", keys = { "<ScrollWheelUp>" }, help = "Zoom in on the mouse", only = viewer },
  { name = "zoom_out_at_mouse", keys = { "<ScrollWheelDown>" }, help = "Zoom out from the mouse", only = viewer },
  { name = "grab", keys = { "<LeftMouse>" }, help = "Take hold of the picture", only = viewer },
  { name = "drag", keys = { "<LeftDrag>" }, help = "Drag it", only = viewer },
  { name = "help", keys = { "g?" }, help = "List these keys" },
  { name = "close", keys = { "q", "<Esc>", "<C-c>" }, help = "Close", only = closable },
  { name = "quit", keys = { "q" }, help = "Quit, unless a buffer has unsaved changes", only = pager },
  { name = "save_and_close", keys = { "ZZ" }, help = "Save the source and close the window", only = { toggle = true } },
}
