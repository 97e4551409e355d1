---Completes callout types and task states. It is a language server inside the editor, since that is the one kind of
---source that blink.cmp, nvim-cmp and Neovim's own completion all read.
local engine = require("md-render._engine")
local native = require("md-render._native")
local notify = require("md-render._notify")

local M = {}

---It keeps the usual encoding of positions, since Neovim warns when the servers of a buffer differ in that.
local CAPABILITIES = { completionProvider = { triggerCharacters = { "[", "!" } } }

---Only the markers of quotes and lists can come before the bracket. All of this is ASCII, so its characters are bytes.
local PLACE = "^([%s>%d.)*+-]+)%[(!?[%w_-]*)$"

---@param buf integer
---@param position lsp.Position
---@return lsp.CompletionItem[]
local function items_at(buf, position)
  local line = vim.fn.getbufoneline(buf, position.line + 1)
  local markers, typed = line:sub(1, position.character):match(PLACE)
  if not markers or not typed then
    return {}
  end
  local lines = vim.api.nvim_buf_get_lines(buf, 0, position.line, false)
  lines[#lines + 1] = markers
  local options = engine.parse_options({ has_obsidian_tasks = true })
  local found = native.load().completions(table.concat(lines, "\n"), typed, options, engine.theme())
  -- A plugin for pairs may have closed the bracket already.
  local is_closed = line:sub(position.character + 1, position.character + 1) == "]"
  local range = { start = { line = position.line, character = #markers }, ["end"] = position }
  local items = {}
  for index, completion in ipairs(found) do
    items[index] = {
      label = completion.text,
      filterText = completion.text,
      labelDetails = { description = completion.detail },
      kind = vim.lsp.protocol.CompletionItemKind.EnumMember,
      sortText = ("%03d"):format(index),
      textEdit = { range = range, newText = is_closed and completion.text:sub(1, -2) or completion.text },
    }
  end
  return items
end

---The buffer that is being typed in may have no name, and so no address of its own.
---@param params lsp.CompletionParams
---@return lsp.CompletionList
local function complete(params)
  local list = { isIncomplete = true, items = {} }
  notify.attempt(function()
    list.items = items_at(vim.api.nvim_get_current_buf(), params.position)
  end)
  return list
end

---@param dispatchers vim.lsp.rpc.Dispatchers
---@return vim.lsp.rpc.PublicClient
local function serve(dispatchers)
  local requests, is_closing = 0, false
  local function close()
    if not is_closing then
      is_closing = true
      dispatchers.on_exit(0, 0)
    end
  end
  return {
    request = function(method, params, answer, on_answered)
      requests = requests + 1
      local id = requests
      local result = method == "initialize" and { capabilities = CAPABILITIES }
        or method == "textDocument/completion" and complete(params --[[@as lsp.CompletionParams]])
        or nil
      vim.schedule(function()
        if on_answered then
          on_answered(id)
        end
        answer(nil, result, id)
      end)
      return true, id
    end,
    notify = function(method)
      if method == "exit" then
        close()
      end
      return true
    end,
    is_closing = function()
      return is_closing
    end,
    terminate = close,
  }
end

---@param buf integer
function M.attach(buf)
  local function is_ours(client)
    return client.name == "md-render" and not client:is_stopped()
  end
  vim.lsp.start({ name = "md-render", cmd = serve }, { bufnr = buf, reuse_client = is_ours })
end

return M
