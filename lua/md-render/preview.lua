---The views, as functions.
local notify = require("md-render._notify")

---@class md_render.ViewOptions
---@field max_width? number The width of the text, whatever that of the window.
---@field indent? string
---@field autolinks? md_render.Autolink[]
---@field repo_base_url? string
---@field buf_dir? string Where relative paths start; the source's folder by default.
---@field compact? boolean For `render`: as few rows as the source has, as in a hover.
---@field _path? string The file that a text was read from.
---@field _url? string The address that a text was fetched from.
---@field _guess? string The encoding that was guessed for a text.
---@field _has_no_styles? boolean The text is printed without colours.
---@field _decodes? boolean A buffer that Neovim has misread is decoded anew.
---@field _is_github_only? boolean
---@field _target? string For the pager: the file, folder or address to show.
---@field mods? table For `split`: command modifiers, as in `smods`.

---@class md_render.preview
local M = {}

---@param module string
---@param name string
---@return fun(opts?: md_render.ViewOptions)
local function view(module, name)
  return function(opts)
    notify.attempt(require("md-render._build.when_loaded"), function()
      require("md-render._views.launch").open(module, name, opts or {})
    end)
  end
end

M.show = view("float", "toggle")
M.show_demo = view("float", "toggle_demo")
M.show_tab = view("tab", "toggle")
M.show_pager = view("pager", "open")
M.toggle = view("toggle", "toggle")
M.split = view("toggle.split", "open")
M.auto_on = view("toggle.auto", "on")
M.auto_off = view("toggle.auto", "off")
M.auto_toggle = view("toggle.auto", "toggle")

---Lays out the views on screen again.
function M.rebuild_visible()
  for _, session in pairs(require("md-render._session").all) do
    if #session:windows() > 0 then
      session:refresh()
      session:fit(true)
    end
  end
end

---@param lines string[]
---@param opts? md_render.DocumentOptions
---@return md_render.Content
function M.build_content(lines, opts)
  local builder = require("md-render.content_builder").ContentBuilder.new()
  local render = require("md-render._api.render")
  render.append(builder, render.parse(lines, opts or {}, true), opts or {})
  return builder:result()
end

return M
