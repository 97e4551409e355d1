-- Runs inside the editor under test. It asks Neovim, and never the plugin, which rows of the screen belong to which
-- line and what other plugins have put there.

local function foreign_texts(buf, row)
  local ours = {}
  for name, namespace in pairs(vim.api.nvim_get_namespaces()) do
    ours[namespace] = vim.startswith(name, "md_render")
  end
  local texts = {}
  local marks = vim.api.nvim_buf_get_extmarks(buf, -1, { row, 0 }, { row, -1 }, { details = true, type = "virt_text" })
  for _, mark in ipairs(marks) do
    local details = mark[4]
    if not ours[details.ns_id] and details.virt_text then
      local parts = vim.tbl_map(function(chunk)
        return chunk[1]
      end, details.virt_text)
      local group = vim.iter({ details.virt_text[1][2] }):flatten():last()
      table.insert(texts, {
        text = vim.trim(table.concat(parts)),
        is_label = details.virt_text_pos == "overlay",
        byte = mark[3] + 1,
        background = group and vim.api.nvim_get_hl(0, { name = group, link = false }).bg,
      })
    end
  end
  return texts
end

-- The lines in view. Each has the rows from its own first one to that of the next line, so its virtual lines too. Heights
-- are asked for from outside the window, since a hidden line has a row while it is under the current cursor.
local function lines_in_view(info)
  local win = info.winid
  local count = vim.fn.line("$", win)
  local view = vim.api.nvim_win_call(win, vim.fn.winsaveview)
  local top = info.winrow + info.winbar
  local bottom = top + info.height - 1
  local lines = {}
  if view.topfill > 0 and view.topline > 1 then
    lines[1] = {
      number = view.topline - 1,
      top = top,
      bottom = top + view.topfill - 1,
      lacks_start = true,
      texts = foreign_texts(info.bufnr, view.topline - 2),
    }
  end
  local row = top + view.topfill
  local number = view.topline
  while row <= bottom and number <= count do
    local is_top = number == view.topline
    local fold_end = vim.api.nvim_win_call(win, function()
      return vim.fn.foldclosedend(number)
    end)
    local last = math.max(number, fold_end)
    local own = vim.api.nvim_win_text_height(win, {
      start_row = number - 1,
      end_row = number - 1,
      start_vcol = is_top and view.skipcol or 0,
    }).all
    -- Neovim can keep columns to skip for a top line that is too short to have them.
    own = is_top and view.skipcol > 0 and math.max(own, 1) or own
    local below = bottom
    if last < count then
      below = vim.api.nvim_win_text_height(win, { start_row = last, end_row = last }).fill
    end
    table.insert(lines, {
      number = number,
      top = row,
      bottom = math.min(bottom, row + own + below - 1),
      lacks_start = is_top and view.skipcol > 0,
      lacks_end = row + own + below - 1 > bottom and (last < count or row + own > bottom - 8),
      is_folded = fold_end > 0,
      texts = foreign_texts(info.bufnr, number - 1),
    })
    row = row + own + below
    number = last + 1
  end
  return lines
end

local windows = {}
local floats = {}
for _, win in ipairs(vim.api.nvim_tabpage_list_wins(0)) do
  local info = vim.fn.getwininfo(win)[1]
  if vim.fn.win_gettype(win) == "popup" then
    -- With its border.
    table.insert(floats, {
      top = info.winrow - 1,
      bottom = info.winrow + info.height + 1,
      left = info.wincol - 1,
      right = info.wincol + info.width + 1,
    })
  elseif vim.b[info.bufnr].md_render_inline and not vim.wo[win].diff and info.width - info.textoff >= 8 then
    table.insert(windows, {
      buf = info.bufnr,
      left = info.wincol + info.textoff,
      right = info.wincol + info.width - 1,
      wraps = vim.wo[win].wrap,
      is_scrolled_sideways = vim.api.nvim_win_call(win, vim.fn.winsaveview).leftcol > 0,
      source = vim.api.nvim_buf_get_lines(info.bufnr, 0, -1, false),
      lines = lines_in_view(info),
    })
  end
end
return { windows = windows, floats = floats }
