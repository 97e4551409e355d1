---Turns bytes into text, wherever we read them ourselves or have the whole screen. It never changes a buffer, and so
---never how a file is written back.
local native = require("md-render._native")

local M = {}

M.BINARY = "this is not a text file"

---The core has tried the first two, and the locale's is one of the others.
local TRIED = { ["ucs-bom"] = true, ["utf-8"] = true, utf8 = true, default = true }
---Any bytes are valid in it, so nothing after it would be tried.
local LATIN1 = { latin1 = true, ["iso-8859-1"] = true }

---In the first of 'fileencodings' that fits. `iconv()` reports no failure, but what has failed does not convert back.
---@param bytes string
---@return string?
local function by_option(bytes)
  for name in vim.gsplit(vim.o.fileencodings, ",", { trimempty = true }) do
    if LATIN1[name] then
      return nil
    end
    local text = not TRIED[name] and vim.iconv(bytes, name, "utf-8")
    if text and vim.iconv(text, "utf-8", name) == bytes then
      return text
    end
  end
end

---@param bytes string
---@param declared? string The charset that a server has named.
---@return string? text Nil for a binary file.
---@return string? guess The name of the encoding, if it had to be guessed.
function M.decode(bytes, declared)
  local text, is_binary = native.load().decode(bytes, declared)
  if is_binary then
    return nil
  end
  text = text or by_option(bytes)
  if text then
    return text
  end
  return native.load().guess(bytes)
end

---Whether bytes may be something else although they are valid UTF-8: UTF-16, binary data or ISO-2022-JP.
---@param bytes string
---@return boolean
function M.is_doubtful(bytes)
  return bytes:find("%z") ~= nil or bytes:find("\27$", 1, true) ~= nil
end

---The bytes that Neovim has read into `buf`, unless it is sure to have read them right.
---@param buf integer
---@return string?
local function doubtful_bytes(buf)
  local options = vim.bo[buf]
  local is_converted = options.fileencoding ~= "" and options.fileencoding ~= "utf-8"
  local start = table.concat(vim.api.nvim_buf_get_lines(buf, 0, 100, false))
  if options.bomb or not is_converted and not M.is_doubtful(start) then
    return nil
  end
  local text = table.concat(vim.api.nvim_buf_get_lines(buf, 0, -1, false), "\n") .. (options.endofline and "\n" or "")
  return is_converted and vim.iconv(text, "utf-8", options.fileencoding) or text
end

---@param buf integer
---@return boolean
function M.is_binary(buf)
  local bytes = doubtful_bytes(buf)
  return bytes ~= nil and select(2, native.load().decode(bytes))
end

---The text of `buf` where Neovim has misread it, as it does UTF-8 with one stray byte. Throws for a binary file.
---@param buf integer
---@return string? text
---@return string? guess
function M.read_again(buf)
  local bytes = doubtful_bytes(buf)
  if not bytes then
    return nil
  end
  local text, is_binary = native.load().decode(bytes)
  if is_binary then
    error(M.BINARY, 0)
  elseif text or not LATIN1[vim.bo[buf].fileencoding] then
    return text
  end
  return native.load().guess(bytes)
end

---@param guess string
---@return string
function M.describe(guess)
  return "encoding guessed: " .. guess
end

return M
