---Gets an address with curl, within limits.
local M = {}

local MOST_REDIRECTS, RETRY_MS, LONGEST_TRAILER = 5, 1000, 16384

local enqueue = require("md-render._process").queue(4)

---@alias md_render.Reply { status: integer, location: string?, type: string?, charset: string?, body: string }
---@alias md_render.Fetched { url: string, body: string, type: string?, charset: string? }

---One request, whose redirect is reported and not followed.
---@param url string
---@param limit { seconds: integer, bytes: integer }
---@param done fun(reply: md_render.Reply?, problem: string?)
---@return fun() cancel
local function request(url, limit, done)
  local argv = { "curl", "--disable", "--silent", "--show-error", "--globoff", "--compressed" }
  vim.list_extend(
    argv,
    { "--proto", "=http,https", "--write-out", "\n%{http_code} %{redirect_url} %{content_type}", "--url", url }
  )
  return enqueue({
    argv = argv,
    timeout_ms = limit.seconds * 1000,
    most_bytes = limit.bytes,
    done = function(output, problem)
      local trailer = output and output:sub(-LONGEST_TRAILER):match(".*(\n%d+ .*)")
      if not output or not trailer then
        return done(nil, ((problem or "download failed"):gsub("^curl: %(%d+%) ", "")))
      end
      local status, location, content_type = trailer:match("(%d+) (%S*) ?(.*)")
      done({
        status = tonumber(status) --[[@as integer]],
        location = location ~= "" and location or nil,
        type = (content_type or ""):lower():match("^[%w.+/-]+"),
        charset = (content_type or ""):lower():match('charset="?([%w_:.-]+)'),
        body = output:sub(1, -#trailer - 1),
      })
    end,
  })
end

---Follows redirects, and asks a busy server once more.
---@param url string
---@param limit { seconds: integer, bytes: integer }
---@param may_follow fun(url: string): boolean
---@param done fun(page: md_render.Fetched?, problem: string?, status: integer?) With the status of a refusal.
---@return fun() cancel
function M.get(url, limit, may_follow, done)
  local redirects, has_retried, is_cancelled, cancel = 0, false, false, nil
  local function ask(address)
    cancel = not is_cancelled
      and request(address, limit, function(reply, problem)
        if not reply then
          done(nil, problem)
        elseif reply.location and redirects == MOST_REDIRECTS then
          done(nil, "too many redirects")
        elseif reply.location and not may_follow(reply.location) then
          done(nil, "redirected to an address that `images.download` refuses")
        elseif reply.location then
          redirects = redirects + 1
          ask(reply.location)
        elseif (reply.status == 429 or reply.status == 503) and not has_retried then
          has_retried = true
          vim.defer_fn(function()
            ask(address)
          end, RETRY_MS)
        elseif reply.status >= 300 then
          done(nil, ("the server answered %d"):format(reply.status), reply.status)
        else
          done({ url = address, body = reply.body, type = reply.type, charset = reply.charset })
        end
      end)
  end
  ask(url)
  return function()
    is_cancelled = true
    return cancel and cancel()
  end
end

return M
