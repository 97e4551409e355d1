---Finds the web address of a repository's releases from the address that it was cloned from.
local stamp = require("md-render._stamp")

local M = {}

---Forges take SSH on port 443 under these names, which have no web site.
local WEB_HOSTS = {
  ["ssh.github.com"] = "github.com",
  ["altssh.gitlab.com"] = "gitlab.com",
  ["altssh.bitbucket.org"] = "bitbucket.org",
}

---A host in an SSH address can be any name from the user's SSH configuration. As a web address that name could be a
---stranger's, so only the host that it stands for is ever asked.
---@param name string
---@return string
local function web_host(name)
  local ok, settings = pcall(require("md-render._process").check, { "ssh", "-G", "--", name })
  local host = ok and ("\n" .. settings):match("\nhostname (%S+)") or name
  return WEB_HOSTS[host:lower()] or host
end

---A name and password in the address are left out.
---@param origin string
---@return string
local function web_address(origin)
  origin = origin:gsub("/+$", "")
  local scheme, host, path = origin:match("^(%a[%w+]*)://([^/]*)(.*)")
  if not scheme and not origin:find("^%a:[/\\]") then
    host, path = origin:match("^([^/:]+):/?(.*)")
    path = path and "/" .. path
  end
  if scheme == "file" or not host then
    return scheme and origin or vim.uri_from_fname(origin)
  end
  host, path = host:gsub(".*@", ""), (path or ""):gsub("%.git$", "")
  if scheme == "http" or scheme == "https" then
    return ("%s://%s%s"):format(scheme, host, path)
  end
  return ("https://%s%s"):format(web_host((host:gsub(":%d+$", ""))), path)
end

---Nil if the clone has no `origin`.
---@return string?
function M.releases()
  local written = stamp.git({ "config", "--get", "remote.origin.url" })
  -- Git's `insteadOf` expands short forms. It also sends web addresses through SSH, and those are best as written.
  local origin = written and written:find("^https?://") and written or stamp.git({ "remote", "get-url", "origin" })
  return written and origin and web_address(vim.trim(origin)) .. "/releases/download"
end

return M
