---@meta
-- Neovim 0.11 ships no annotations for libuv, so the type checker takes its functions on trust.

---@class uv
---@field [string] any

---@class uv.uv_timer_t
---@field [string] any
