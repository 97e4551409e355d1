---Draws the spans of the rows on screen, and of no others, as Neovim redraws them.
local M = {}

local namespace = vim.api.nvim_create_namespace("md_render_paint")
local set_extmark = vim.api.nvim_buf_set_extmark

---Below the marks of other plugins, with room for each span to go above the one before.
local PRIORITY = 100
local NONE = {}
local IN_FLOATS = { MdRenderCodeBlock = "MdRenderCodeBlockFloat" }

---Backgrounds that reach past the text are drawn as virtual text, so that no row has trailing spaces to yank.
---@param buf integer
---@param row integer
---@param spans table
---@param length integer
local function pad(buf, row, spans, length)
  local segments, covered = {}, length
  for index = #spans - 2, 1, -3 do
    if spans[index + 1] > covered then
      segments[#segments + 1] = { (" "):rep(math.floor(spans[index + 1] - covered)), spans[index + 2] }
      covered = spans[index + 1]
    end
  end
  if #segments > 0 then
    set_extmark(
      buf,
      namespace,
      row,
      length,
      { virt_text = segments, virt_text_pos = "overlay", priority = PRIORITY, ephemeral = true, strict = false }
    )
  end
end

---@param sessions table<integer, md_render.Session?> By buffer.
function M.start(sessions)
  ---@type md_render.Session
  local session
  ---@type table<string, string?>
  local renamed = NONE
  vim.api.nvim_set_decoration_provider(namespace, {
    on_win = function(_, win, buf, top, bottom)
      local found = sessions[buf]
      if not found or not found.is_laid_out then
        return false
      end
      session, renamed = found, require("md-render._ui.window").is_floating(win) and IN_FLOATS or NONE
      -- It was shown with autocommands off.
      if found.watch.is_asleep then
        vim.schedule_wrap(found.show)(found)
      end
      -- Finding colours can change buffers, which is forbidden during a redraw.
      if found.page:needs_colour(top, bottom + 1) then
        vim.schedule(function()
          found:colour(top, bottom + 1)
        end)
      end
      if not found.loader and #found.page:pictures(top, bottom + 1) > 0 then
        vim.schedule_wrap(found.start_pictures)(found)
      end
      return true
    end,
    on_line = function(_, _, buf, row)
      local spans, links, length, numbers = session.page:spans(row)
      for index = 3, renamed ~= NONE and #spans or 0, 3 do
        spans[index] = renamed[spans[index]] or spans[index]
      end
      pad(buf, row, spans, length)
      for index = 1, #spans, 3 do
        set_extmark(buf, namespace, row, spans[index], {
          end_col = math.min(spans[index + 1], length),
          hl_group = spans[index + 2],
          priority = PRIORITY + math.min(index, 3000),
          ephemeral = true,
          strict = false,
        })
      end
      for _, number in ipairs(numbers or NONE) do
        local text = { { number[2], "MdRenderLineNumber" } }
        local mark = { virt_text = text, virt_text_pos = "overlay", hl_mode = "combine", ephemeral = true }
        set_extmark(buf, namespace, row, number[1], mark)
      end
      for index = 1, #links, 3 do
        local mark = { end_col = links[index + 1], url = links[index + 2], ephemeral = true, strict = false }
        set_extmark(buf, namespace, row, links[index], mark)
      end
    end,
  })
end

return M
