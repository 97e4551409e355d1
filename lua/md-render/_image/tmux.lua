---What tmux says of itself and its terminal. Its environment is that of whoever started it, so that cannot tell.
local M = {}

local POLL_MS = 700

---@class md_render.Tmux
---@field client string The terminal's names.
---@field passthrough "off"|"on"|"all"
---@field has_rgb boolean
---@field has_sixel boolean
---@field has_focus_events boolean

---@param format string
---@return string[]
local function command(format)
  return { "tmux", "display-message", "-p", "-t", vim.env.TMUX_PANE or "", format }
end

---@return md_render.Tmux
function M.ask()
  local format = "#{allow-passthrough}|#{focus-events}|#{version}|#{sixel_support}|#{client_termfeatures}|"
    .. "#{client_termtype} #{client_termname}"
  local ok, result = pcall(function()
    return vim.system(command(format)):wait(500)
  end)
  local fields = vim.split(ok and result and result.stdout or "", "|")
  local passthrough, focus_events, version, sixel_support, features, client = unpack(fields)
  local is_recent = vim.version.ge((version or ""):match("%d+%.%d+") or "0.0", "3.4")
  local listed = vim.split(features or "", ",")
  return {
    client = client or "",
    -- tmux 3.3 prints the option as 0 or 1.
    passthrough = passthrough == "all" and "all" or (passthrough == "on" or passthrough == "1") and "on" or "off",
    has_rgb = vim.list_contains(listed, "RGB"),
    has_sixel = is_recent and sixel_support ~= "0" and vim.list_contains(listed, "sixel"),
    has_focus_events = focus_events == "1" or focus_events == "on",
  }
end

local is_watching = false

---Calls `on_return` if the pane is hidden now, once it is shown again.
---@param on_return fun()
function M.watch_hidden(on_return)
  local function look(was_hidden)
    local format = "#{window_active_clients} #{window_zoomed_flag}#{pane_active}"
    is_watching = pcall(
      vim.system,
      command(format),
      {},
      vim.schedule_wrap(function(result)
        local reply = result.stdout or ""
        is_watching = (reply:find("^0 ") or reply:find(" 10")) ~= nil
        if is_watching then
          vim.defer_fn(function()
            look(true)
          end, POLL_MS)
        elseif was_hidden then
          on_return()
        end
      end)
    )
  end
  if not is_watching then
    look(false)
  end
end

return M
