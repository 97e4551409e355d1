-- Runs inside the editor under test, and says what is wrong with it.
local M = {}

local WINDOW_OPTIONS = vim.split(
  "number relativenumber spell list signcolumn statuscolumn colorcolumn winbar statusline fillchars concealcursor cursorline winhighlight",
  " "
)
-- Neovim itself leaves these changed after some diffs.
local DIFF_OPTIONS = { "wrap", "foldenable", "foldcolumn" }
local GLOBAL_OPTIONS = vim.split(
  "cmdheight laststatus showtabline ruler timeoutlen mousemoveevent cpoptions modelines eventignore autoread mousemodel",
  " "
)

local function sessions()
  local module = package.loaded["md-render._session"]
  return module and module.all or {}
end

local function text_of(buf)
  return table.concat(vim.api.nvim_buf_get_lines(buf, 0, -1, false), "\n") .. "\n"
end

local function is_inline(buf)
  return vim.b[buf].md_render_inline == true
end

-- By file: its text as the user would find it, and that on disk.
function M.texts(names)
  local texts = {}
  for _, name in ipairs(names) do
    local disk, buf =
      table.concat(vim.fn.readfile(name), "\n") .. "\n", vim.fn.bufnr("^" .. vim.fn.fnamemodify(name, ":p") .. "$")
    texts[name] = { disk = disk, shown = buf > 0 and vim.api.nvim_buf_is_loaded(buf) and text_of(buf) or disk }
  end
  return texts
end

local function check_window(win, has_diffed)
  local buf = vim.api.nvim_win_get_buf(win)
  local session, name = sessions()[buf], vim.fn.bufname(buf)
  local source = session and session.source.buf
  if session then
    assert(not vim.bo[buf].buflisted, "a rendering is listed")
    assert(not vim.wo[win].number and not vim.wo[win].spell, "a rendering has the source's options")
    assert(not source or session.source.document:text() == text_of(source), "a rendering is behind its source")
    assert(session.page:text() == text_of(buf), "a rendering is not its page")
    assert(session.kind ~= "toggle" or vim.bo[buf].modified == vim.bo[source].modified, "unsaved changes do not show")
  elseif vim.bo[buf].buftype == "" then
    assert(not name:find("%[render"), "a rendering has lost its view")
    assert(vim.fn.win_gettype(win) ~= "popup", name .. " is in a float")
    for _, option in ipairs(vim.list_extend(vim.list_slice(WINDOW_OPTIONS), not has_diffed and DIFF_OPTIONS or {})) do
      assert(vim.wo[win][option] == vim.go[option], ("%s has '%s' changed"):format(name, option))
    end
    assert(vim.wo[win].conceallevel == (is_inline(buf) and 2 or 0), name .. " has 'conceallevel' changed")
    assert(is_inline(buf) or vim.wo[win].breakindentopt == "", name .. " has 'breakindentopt' changed")
  end
end

function M.check(has_diffed)
  for _, win in ipairs(vim.api.nvim_list_wins()) do
    check_window(win, has_diffed)
  end
end

-- Puts diagnostics on every third line from the one after the cursor's, in place of the last.
function M.diagnose()
  local found = {}
  for row = vim.fn.line("."), vim.b.md_render and -1 or vim.fn.line("$") - 1, 3 do
    table.insert(found, { lnum = row, col = 0, end_col = 4, message = "Line too long" })
  end
  vim.diagnostic.config({ virtual_text = true })
  vim.diagnostic.set(vim.api.nvim_create_namespace("walk"), 0, found)
end

-- Lays a label over the last `o` of each line, as a plugin for jumping does, or takes the labels away again.
function M.label()
  local namespace = vim.api.nvim_create_namespace("walk_labels")
  local had_labels = #vim.api.nvim_buf_get_extmarks(0, namespace, 0, -1, {}) > 0
  vim.api.nvim_buf_clear_namespace(0, namespace, 0, -1)
  for number, line in ipairs((had_labels or vim.b.md_render) and {} or vim.fn.getline(1, "$")) do
    local byte = line:find("o[^o]*$")
    if byte then
      local mark = { virt_text = { { "Q", "Search" } }, virt_text_pos = "overlay", priority = 5002 }
      vim.api.nvim_buf_set_extmark(0, namespace, number - 1, byte - 1, mark)
    end
  end
  -- Neovim by itself does not redraw a line for a new mark if the window's end cuts it off.
  vim.api.nvim__redraw({ win = 0, range = { vim.fn.line("w$") - 1, vim.fn.line("w$") + 1 }, flush = false })
end

-- Shows Neovim's own hover, which has the inline view where the options say so, and closes it again.
function M.hover()
  local _, win = vim.lsp.util.open_floating_preview({ "```lua", "f()", "```", "- [a](b)" }, "markdown", {})
  vim.cmd.redraw()
  vim.api.nvim_win_close(win, true)
end

-- For each column of the screen, whether a window on a file has a share of it; "narrow" if that has been pushed aside.
function M.source_columns()
  local columns = vim.fn["repeat"]({ false }, vim.o.columns)
  for _, info in ipairs(vim.fn.getwininfo()) do
    -- The float with a link's address comes by a timer, between two looks at the screen.
    local is_file = not sessions()[info.bufnr] and vim.fn.win_gettype(info.winid) ~= "popup"
    for col = info.wincol, is_file and info.tabnr == vim.fn.tabpagenr() and info.wincol + info.width - 1 or 0 do
      columns[col] = info.width - info.textoff < 8 and "narrow" or columns[col] or true
    end
  end
  return columns
end

-- Draws every view from nothing, and puts the windows back where they were.
function M.draw_afresh()
  M.views = {}
  for _, win in ipairs(vim.api.nvim_tabpage_list_wins(0)) do
    -- The float with a link's address takes no focus, and its timer may close it before the views are restored.
    if vim.api.nvim_win_get_config(win).focusable then
      M.views[win] = vim.api.nvim_win_call(win, vim.fn.winsaveview)
    end
  end
  for _, buf in ipairs(vim.tbl_filter(is_inline, vim.fn.tabpagebuflist())) do
    require("md-render._inline").off(buf)
    require("md-render._inline").on(buf)
    vim.b[buf].md_render_inline = true
  end
  require("md-render").preview.rebuild_visible()
  M.restore_views()
end

function M.restore_views()
  for win, view in pairs(M.views) do
    vim.api.nvim_win_call(win, function()
      vim.fn.winrestview(view)
    end)
  end
  vim.cmd("redraw!")
end

-- Neovim applies 'scrolloff' to a window without the focus only when something looks at it.
function M.has_scrolled()
  return vim.iter(pairs(M.views)):any(function(win, view)
    return vim.fn.line("w0", win) ~= view.topline
      or vim.api.nvim_win_call(win, vim.fn.winsaveview).topfill > view.topfill
  end)
end

-- As a user would: by command, leaving the buffers that are kept for next time.
function M.close_views()
  -- Text typed into a buffer with no name cannot be written, and is hidden instead.
  vim.cmd("silent! wall | tabnew notes.txt | silent tabonly! | diffoff!")
  vim.cmd("MdRender outline off")
  vim.cmd("autocmd! FileType markdown")
  vim.cmd("autocmd! BufWinEnter *.md")
  for _, buf in ipairs(vim.api.nvim_list_bufs()) do
    if vim.b[buf].md_render_auto or is_inline(buf) then
      vim.api.nvim_buf_call(buf, function()
        vim.cmd("MdRender auto off | MdRender inline off")
      end)
    end
  end
end

-- What the views may not leave changed.
function M.editor_state()
  local state = { options = {}, autocommands = {}, listeners = vim.on_key(), maps = {}, strays = {} }
  for _, option in ipairs(GLOBAL_OPTIONS) do
    state.options[option] = vim.o[option]
  end
  for _, autocommand in ipairs(vim.api.nvim_get_autocmds({})) do
    local file = type(autocommand.callback) == "function" and debug.getinfo(autocommand.callback, "S").source or ""
    local is_ours = file:find("lua/md%-render/") and not sessions()[autocommand.buffer]
    state.autocommands[#state.autocommands + 1] = is_ours and autocommand.event .. " " .. file or nil
  end
  for _, map in ipairs(vim.api.nvim_get_keymap("")) do
    state.maps[map.lhs] = true
  end
  for _, info in ipairs(vim.fn.getbufinfo()) do
    local is_kept = sessions()[info.bufnr] and sessions()[info.bufnr].kind == "toggle" and info.listed == 0
    local is_users = info.name == "" and vim.bo[info.bufnr].buftype == "" or vim.uv.fs_stat(info.name)
    state.strays[#state.strays + 1] = not is_kept and not is_users and info.name or nil
    for _, map in ipairs(is_users and vim.api.nvim_buf_get_keymap(info.bufnr, "n") or {}) do
      state.strays[#state.strays + 1] = (map.desc == "Edit the source" or (map.rhs or ""):find("md%-render"))
          and map.lhs
        or nil
    end
  end
  return state
end

return M
