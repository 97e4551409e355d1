---What tmux says of itself and its terminal. Its environment is that of whoever started it, so that cannot tell.
local M = {}

local POLL_MS = 700

---@class md_render.Tmux
---@field client string What the terminal has said of itself, or else its `TERM`.
---@field passthrough "off"|"on"|"all"
---@field has_rgb boolean
---@field is_built_with_sixel? boolean Older versions do not say.
---@field client_takes_sixel boolean The terminal has Sixel, and tmux knows the size of its cells.
---@field has_focus_events boolean

---@param format string
---@return string[]
local function command(format)
  return { "tmux", "display-message", "-p", "-t", vim.env.TMUX_PANE or "", format }
end

local FACTS = {
  "allow-passthrough",
  "focus-events",
  "sixel_support",
  "client_termfeatures",
  "client_termtype",
  "client_termname",
  "client_cell_width",
  "client_cell_height",
  "client_width",
  "client_height",
}

---Each of `FACTS`, which is empty if tmux does not say.
---@return table<string, string>
local function read_facts()
  local argv = command("#{" .. table.concat(FACTS, "}|#{") .. "}")
  local output = require("md-render._process").wait(argv, { timeout_ms = 500 })
  local values, facts = vim.split(vim.trim(output or ""), "|"), {}
  for index, name in ipairs(FACTS) do
    facts[name] = values[index] or ""
  end
  return facts
end

---Without it, tmux writes `SIXEL IMAGE` in place of a picture.
---@param facts table<string, string>
---@return boolean
local function has_pixel_size(facts)
  local function number(name)
    return math.floor(tonumber(facts[name]) or 0)
  end
  local cell = { width = number("client_cell_width"), height = number("client_cell_height") }
  return cell.width > 0
    and cell.height > 0
    and not require("md-render._image.cell").is_made_up(cell, number("client_width"), number("client_height"))
end

---@return md_render.Tmux
function M.ask()
  local facts = read_facts()
  local features = vim.split(facts.client_termfeatures, ",")
  -- tmux 3.3 prints a switch as 0 or 1.
  local function is_on(name)
    return facts[name] == "on" or facts[name] == "1"
  end
  return {
    client = facts.client_termtype ~= "" and facts.client_termtype or facts.client_termname,
    passthrough = facts["allow-passthrough"] == "all" and "all" or is_on("allow-passthrough") and "on" or "off",
    has_rgb = vim.list_contains(features, "RGB"),
    is_built_with_sixel = ({ ["0"] = false, ["1"] = true })[facts.sixel_support],
    client_takes_sixel = vim.list_contains(features, "sixel") and has_pixel_size(facts),
    has_focus_events = is_on("focus-events"),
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
