local serve = require("support.server")
local t = require("support")

local PNG = t.fixture("halves.png")
local BLOCKS = ("▀"):rep(8)

local function view(text, opts)
  return t.start(vim.tbl_deep_extend("force", { text = text, files = { ["p.png"] = PNG } }, opts or {}))
    :cmd("MdRender toggle")
end

t.test("a true-colour terminal gets half blocks under the label", function()
  local editor = view("before\n![alt](p.png)\nafter")
  local row, col = editor:sees(BLOCKS)
  t.screen(
    editor,
    { "  before", (" "):rep(28) .. "▣ alt", (" "):rep(27) .. BLOCKS, (" "):rep(27) .. BLOCKS, "  after" }
  )
  local left, right = editor.screen:attributes_at(row, col), editor.screen:attributes_at(row, col + 7)
  t.eq({ left.foreground, left.background, right.foreground }, { 0xff0000, 0xff0000, 0x0000ff })
end)

t.test("without colours, or by option, an image is its label", function()
  local editor = view("![alt](p.png)", { options = { images = { mode = "none" } } })
  vim.wait(200)
  t.screen(editor, { "  ▣ alt" })
end)

t.test("an image in running text stays a label", function()
  local editor = view("see ![alt](p.png) here\n\n![](p.png)")
  t.eq(editor:sees(BLOCKS), 4)
  editor:sees("see ▣ alt here")
end)

t.test("pictures sit in table cells", function()
  local editor = view("| é | b |\n|-|-|\n| ![x](p.png) | ![y](p.png) |")
  editor:sees("│ " .. BLOCKS .. " │ " .. BLOCKS .. " │")
end)

t.test("width and height attributes count", function()
  view('<img src="p.png" width="144">'):sees(" " .. BLOCKS:rep(2) .. " ")
  view('<img src="p.png" height="108">'):sees(" " .. BLOCKS:rep(3) .. " ")
end)

t.test("an arriving picture does not move the line being read", function()
  local editor = t.start({
    text = t.paragraphs(20) .. "\n![a](p.png)\n\nreading\n\n" .. t.paragraphs(20),
    files = { ["p.png"] = PNG },
  })
  local before = editor:go_to("reading"):lua("vim.cmd('MdRender toggle'); return vim.fn.winline()")
  editor:sees(BLOCKS)
  t.eq({ editor:line(), editor:sees("reading") }, { "reading", before, 3 })
end)

for name, case in
  vim.spairs({
    ["spaces and escapes"] = { "![](<sub dir/é%20x.png?raw=1>)", { ["sub dir/é x.png"] = PNG } },
    ["the home folder"] = { "![](~/h.png)" },
    ["a data URI"] = { "![](data:image/png;base64," .. vim.base64.encode(PNG) .. ")" },
    ["Obsidian's attachment folder"] = {
      "![[a.png]]",
      { [".obsidian/app.json"] = '{"attachmentFolderPath":"z"}', ["z/a.png"] = PNG, ["b/a.png"] = "" },
    },
    ["a search of the vault"] = { "![[a.png]]", { [".obsidian/app.json"] = "", ["deep/er/a.png"] = PNG } },
    ["a remapped prefix"] = { "![](/static/a.png)", { ["public/a.png"] = PNG } },
  })
do
  t.test("finds a picture through " .. name, function()
    local home = t.Editor.folder({ ["h.png"] = PNG })
    view(case[1], {
      files = case[2],
      env = { HOME = home, USERPROFILE = home },
      options = { images = { remap = { ["/static/"] = "public/" } } },
    }):sees(BLOCKS)
  end)
end

for label, content in
  vim.spairs({
    ["not a known picture format"] = "#EXTM3U\nplaylist.ts\n",
    ["corrupt"] = PNG:sub(1, #PNG - 30),
    ["too large: 50000×50000 pixels"] = "P6 50000 50000 255\n",
  })
do
  t.test("a bad file says: " .. label, function()
    view("![alt](bad.mp4)", { files = { ["bad.mp4"] = content } }):sees("▣ alt (" .. label)
  end)
end

t.test("a missing file says so, and its name is never run", function()
  local editor = view("![alt](<`touch pwned`$(touch pwned).png>)")
  editor:sees("▣ alt (no such file)")
  t.eq(editor:file("pwned"), nil)
end)

t.test("video without ffmpeg says so", function()
  t.needs_real_processor("QEMU does not report that a program could not be started")
  view("![clip](v.mp4)", { files = { ["v.mp4"] = "\0\0\0\24ftypisom" }, env = { PATH = "" } }):sees(
    "clip (ffmpeg is not installed)"
  )
end)

local OK = "HTTP/1.0 200 OK\r\n\r\n"

local function redirect(to)
  return "HTTP/1.0 302 Found\r\nLocation: " .. to .. "\r\n\r\n"
end

t.test("downloads follow redirects and are cached; badges are never fetched", function()
  t.needs("curl")
  local url, asked = serve({ ["/a"] = redirect("/b"), ["/b"] = OK .. PNG })
  local editor = view(("![](%s/badge.svg)\n\n![](%s/a)"):format(url, url))
  editor:sees(BLOCKS)
  t.start({ dir = editor.dir, args = { "doc.md" } }):cmd("MdRender toggle"):sees(BLOCKS)
  t.eq(asked, { "/a", "/b" })
  editor:cmd("MdRender image clear-cache"):wait("a second download", function()
    return #asked == 4
  end)
end)

t.test("a failed download says why", function()
  t.needs("curl")
  local local_file = t.Editor.folder({ ["p.png"] = PNG }) .. "/p.png"
  local url = serve({ ["/file"] = redirect("file://" .. local_file), ["/huge"] = OK .. ("x"):rep(21 * 2 ^ 20) })
  local editor =
    view(("![a](%s/none)\n\n![b](%s/file)\n\n![c](%s/huge)\n\n![d](gopher:x)"):format(url, url, url), { width = 100 })
  for _, cause in ipairs({
    "404",
    '(Protocol "file"',
    "c (larger than 20 MB)",
    "d (not an http, https or file address)",
  }) do
    editor:sees(cause)
  end
end)

t.test("the filter is asked about each redirect", function()
  t.needs("curl")
  local url, asked = serve({ ["/yes"] = redirect("/no"), ["/no"] = OK .. PNG })
  local editor = t.start({ text = ("![a](%s/yes)"):format(url), width = 100 })
  editor:lua("require('md-render').setup({ images = { download = function(url) return url:find('yes') end } })")
  editor:cmd("MdRender toggle"):sees("a (redirected to an address that")
  t.eq(asked, { "/yes" })
end)

t.test("a compressed reply is unpacked, and a busy server is asked once more", function()
  t.needs("curl")
  local packed = vim.system({ "gzip", "-c" }, { stdin = PNG }):wait().stdout
  local replies = { "HTTP/1.0 429 Busy\r\n\r\n", "HTTP/1.0 200 OK\r\nContent-Encoding: gzip\r\n\r\n" .. packed }
  local url, asked = serve(setmetatable({ ["/down"] = "HTTP/1.0 503 Down\r\n\r\n" }, {
    __index = function()
      return table.remove(replies, 1)
    end,
  }))
  local editor = view(("![a](%s/down)\n\n![b](%s/busy)"):format(url, url))
  editor:sees(BLOCKS)
  editor:sees("a (the server answered 503)")
  t.eq(#asked, 4)
end)

t.test("an error page does not replace an old copy", function()
  t.needs("curl")
  local url, asked = serve({ ["/a"] = OK .. "<html>Please sign in</html>" })
  local cached = ".cache/nvim/md-render/images/" .. vim.fn.sha256(url .. "/a")
  local editor = t.start({ text = ("![](%s/a)"):format(url), files = { [cached] = PNG } })
  vim.uv.fs_utime(editor.dir .. "/" .. cached, 1, 1)
  editor:cmd("MdRender toggle"):sees(BLOCKS)
  t.eq(asked, { "/a" })
end)

t.test("downloads can be switched off or filtered", function()
  t.needs("curl")
  local url, asked = serve({ ["/yes"] = OK .. PNG })
  local editor = view(("![](%s/no)\n\n![](%s/yes)"):format(url, url), { options = { images = { download = false } } })
  vim.wait(200)
  t.eq(asked, {})
  editor:lua("require('md-render').setup({ images = { download = function(url) return url:find('yes') end } })")
  editor:sees(BLOCKS)
  t.eq(asked, { "/yes" })
end)

t.test("set_download_fn takes the job, or leaves it to curl", function()
  t.needs("curl")
  local url, asked = serve({ ["/declined"] = OK .. PNG })
  local editor = t.start({
    text = ("![](%s/taken)\n\n![](%s/failed)\n\n![](%s/declined)"):format(url, url, url),
    files = { ["p.png"] = PNG },
  })
  editor:lua([[
    require("md-render.image").set_download_fn(function(url, dest, done)
      if url:find("declined") then return end
      vim.uv.fs_copyfile("p.png", dest, function() done(url:find("taken") ~= nil) end)
      return true
    end)
  ]])
  editor:cmd("MdRender toggle"):sees("failed (download failed)")
  editor:wait("two pictures", function()
    return select(2, editor:dump():gsub(BLOCKS, "")) == 4
  end)
  t.eq(asked, { "/declined" })
end)

t.test("the cache drops its oldest files past its size", function()
  local old = ".cache/nvim/md-render/images/old"
  local editor = t.start({
    text = "![](p.png)",
    files = { ["p.png"] = PNG, [old] = ("x"):rep(2 ^ 21) },
    options = { images = { cache_mb = 1, mode = "placeholders" } },
  })
  vim.uv.fs_utime(editor.dir .. "/" .. old, 1, 1)
  editor:cmd("MdRender toggle"):wait("the old file to go", function()
    return not editor:file(old)
  end)
end)
