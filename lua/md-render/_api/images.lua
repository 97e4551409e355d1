---Shows the `image_placements` of a content table.
local display = require("md-render._image.display")
local placements = require("md-render._api.placements")
local probe = require("md-render._image.probe")
local window = require("md-render._ui.window")

local M = {}

local REBUILD_MS = 150

---@class md_render.ImageState
---@field _buf integer
---@field _ns? integer
---@field _opts { buf?: integer, build_content?: fun(): md_render.Content }
---@field _boxes table[]
---@field _autocmd? integer

---@param state md_render.ImageState
---@param win integer
local function rebuild(state, win)
  local buf, build_content = state._opts.buf, state._opts.build_content
  if not (state._autocmd and buf and build_content and vim.api.nvim_buf_is_valid(buf)) then
    return
  end
  local content, was_modifiable = build_content(), vim.bo[buf].modifiable
  local ns = state._ns or vim.api.nvim_create_namespace("md_render_content")
  vim.bo[buf].modifiable = true
  vim.api.nvim_buf_clear_namespace(buf, ns, 0, -1)
  require("md-render.display_utils").apply_content_to_buffer(buf, ns, content)
  vim.bo[buf].modifiable = was_modifiable
  M.update(state, win, content)
end

---Fetches or draws a picture that has no file yet.
---@param state md_render.ImageState
---@param win integer
---@param box table
local function fetch(state, win, box)
  local placement = box.placement
  local spec = placement.src_url and { kind = "image", text = placement.src_url }
    or { kind = "fence", language = "mermaid", text = placement.mermaid_source }
  box.cancel = probe.start(spec --[[@as md_render.PictureSpec]], { folder = "" }, function(found)
    placements.remember(placements.name_of(placement), found)
    box.file = found
    pcall(window.redraw, state._buf)
    if found.path or found.error then
      vim.defer_fn(function()
        return vim.list_contains(state._boxes, box) and rebuild(state, win)
      end, REBUILD_MS)
    end
  end) or function() end
end

---@param state md_render.ImageState
local function cancel_all(state)
  for _, box in ipairs(state._boxes) do
    if box.cancel then
      box.cancel()
    end
  end
  state._boxes = {}
end

---@param state md_render.ImageState?
function M.cleanup(state)
  if state and state._autocmd then
    pcall(vim.api.nvim_del_autocmd, state._autocmd)
    state._autocmd = nil
    cancel_all(state)
    display.detach(state._buf)
  end
end

---@param state md_render.ImageState?
---@param win integer
---@param content md_render.Content
---@return md_render.ImageState?
function M.update(state, win, content)
  if #(content.image_placements or {}) == 0 or not placements.are_shown() then
    return M.cleanup(state)
  elseif not state or not state._autocmd or state._buf ~= vim.api.nvim_win_get_buf(win) then
    M.cleanup(state)
    return M.setup(win, content, state and state._ns, state and state._opts)
  end
  cancel_all(state)
  for index, at in ipairs(content.image_placements) do
    state._boxes[index] = {
      placement = at,
      row = at.line,
      cols = math.min(at.cols, 297),
      byte_cols = vim.fn["repeat"]({ 0 }, math.min(at.rows, 297)),
      win_col = at.col,
      file = at.path and { path = at.path, animated = at.animated or at.video, version = probe.version(at.path) },
    }
  end
  window.redraw(state._buf)
  return state
end

---@param win integer
---@param content md_render.Content
---@param ns? integer
---@param opts? table
---@return md_render.ImageState?
function M.setup(win, content, ns, opts)
  ---@type md_render.ImageState
  local state = { _buf = vim.api.nvim_win_get_buf(win), _ns = ns, _opts = opts or {}, _boxes = {} }
  state._autocmd = vim.api.nvim_create_autocmd("WinClosed", {
    pattern = tostring(win == 0 and vim.api.nvim_get_current_win() or win),
    callback = function()
      M.cleanup(state)
    end,
  })
  display.attach(state._buf, {
    boxes = function(first, last)
      return vim.tbl_filter(function(box)
        return box.row < last and box.row + #box.byte_cols > first
      end, state._boxes)
    end,
    prepare = function(boxes)
      for _, box in
        ipairs(boxes --[[@as table[] ]])
      do
        if not box.file and not box.cancel and (box.placement.src_url or box.placement.mermaid_source) then
          fetch(state, win, box)
        end
      end
    end,
  })
  return M.update(state, win, content)
end

return M
