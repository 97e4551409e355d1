-- Pages of GitHub and GitLab, from a local server that sends its raw files on to another path, as GitHub does.
local t = require("support")

local HTML = "HTTP/1.0 200 OK\r\nContent-Type: text/html\r\n\r\n<!DOCTYPE html><p>chrome"

-- `files` are those of the repository /o/r, by path. Returns its address and the paths that were asked for.
local function forge(files, others)
  t.needs("curl")
  local routes = vim.tbl_extend("force", { ["/o/r"] = HTML, ["/o/r/tree/main"] = HTML }, others or {})
  for path, text in pairs(files) do
    for _, branch in ipairs({ "HEAD", "main" }) do
      routes[("/o/r/raw/%s/%s"):format(branch, path)] = ("HTTP/1.0 302 Found\r\nLocation: /cdn/%s\r\n\r\n"):format(path)
      routes[("/o/r/blob/%s/%s"):format(branch, path)] = HTML
    end
    routes["/cdn/" .. path] = "HTTP/1.0 200 OK\r\nContent-Type: text/plain\r\n\r\n" .. text
  end
  local url, asked = require("support.server")(routes)
  return url .. "/o/r", asked
end

-- The status, the output and the complaint without its start.
local function print(url)
  local argv = { vim.v.progpath, "--clean", "--headless", "--cmd", "set rtp^=" .. t.Editor.root }
  local opts = { clear_env = true, env = t.Editor.environment(t.Editor.folder()) }
  local result = vim.system(vim.list_extend(argv, { "+MdRender print width=30", url }), opts):wait(60000)
  return { result.code, result.stdout, (result.stderr:gsub("^md%-render: %S+ ", "")) }
end

t.test("links and pictures start from the repository, and other files open as the forge's pages", function()
  local url = forge({
    ["docs/a.md"] = "[root](/b.md) [up](../b.md) [code](../x.py#L3) [issues](../../../issues) [top](/)\n\n![p](/p.png)",
    ["b.md"] = "- of b\n\n![q](docs/../q.png)",
    ["p.png"] = t.fixture("halves.png"),
    ["q.png"] = t.fixture("halves.png"),
  })
  local editor = t.start({ args = { "+MdRender pager", url .. "/blob/main/docs/a.md" } })
  editor:lua("_G.opened = {}; vim.ui.open = function(address) table.insert(_G.opened, address) end")
  editor:sees("▀▀▀▀")
  for _, link in ipairs({ "root", "up" }) do
    editor:go_to(link):keys("<CR>"):sees("• of b")
    editor:sees("▀▀▀▀")
    editor:keys("<BS>")
  end
  for _, link in ipairs({ "code", "issues", "top" }) do
    editor:go_to(link):keys("<CR>")
  end
  t.eq(editor:get("_G.opened"), { url .. "/blob/main/x.py#L3", url .. "/issues", url .. "/tree/main" })
end)

t.test("a README is looked for in .github, the root and docs", function()
  local files = { [".github/README.md"] = "first", ["readme.md"] = "second", ["docs/README.md"] = "third" }
  for _, name in ipairs({ ".github/README.md", "readme.md", "docs/README.md" }) do
    local url = forge(files)
    local shown = { 0, files[name] .. "\n", "" }
    t.eq({ print(url), print(url .. "/tree/main") }, { shown, shown })
    files[name] = nil
  end
  t.eq(print(forge({})), { 1, "", "no README was found; this is a web page (text/html), and not Markdown\n" })
  t.eq(print(forge({}) .. "-gone"), { 1, "", "the server answered 404\n" })
  local refusing = forge({ ["README.md"] = "a" }, { ["/o/r/raw/HEAD/.github/README.md"] = "HTTP/1.0 500 Oops\r\n\r\n" })
  t.eq(print(refusing), { 1, "", "the server answered 500\n" })
end)

t.test("a README that is a symbolic link is followed, and one that only looks like it is not", function()
  local linked = { ["README.md"] = "pkg/README.md", ["pkg/README.md"] = "../docs/a.md", ["docs/a.md"] = "- linked" }
  t.eq(print(forge(linked)), { 0, "• linked\n", "" })
  t.eq(print(forge({ ["README.md"] = "See gone.md" })), { 0, "See gone.md\n", "" })
  t.eq(print(forge({ ["README.md"] = "a.md\n", ["a.md"] = "other" })), { 0, "a.md\n", "" })
  t.eq(print(forge({ ["README.md"] = "README.md" })), { 0, "README.md\n", "" })
end)

t.test("#readme is the top, and #L3 a line", function()
  local url = forge({ ["README.md"] = "one\n\ntwo\n\nthree" })
  t.eq(print(url .. "#readme"), { 0, "one\n\ntwo\n\nthree\n", "" })
  t.eq(print(url .. "/blob/main/README.md?plain=1#L3-L4"), { 0, "two\n\nthree\n", "" })
  t.eq(print(url .. "#Later")[3], "no heading or anchor `Later`\n")
end)

t.test("a program is shown as code, and a notebook is refused", function()
  local url = forge({ ["a.py"] = "# note\nx = 2*3*4\n", ["n.ipynb"] = "{}", ["CHANGES"] = "- a", ["r.mdc"] = "- a" })
  t.eq(
    vim.split(print(url .. "/blob/main/a.py")[2], "%s*\n%s*", { trimempty = true }),
    { " py", "# note", "x = 2*3*4" }
  )
  t.eq(print(url .. "/blob/main/n.ipynb"), { 1, "", "this is a Jupyter notebook (.ipynb), and not Markdown\n" })
  t.eq({ print(url .. "/blob/main/CHANGES")[2], print(url .. "/blob/main/r.mdc")[2] }, { "• a\n", "• a\n" })
end)
