-- An HTTP server on the loopback address, for one test.
local Editor = require("support.editor")

-- `routes` maps a path to a whole response. Returns the server's address and the list of paths asked for.
return function(routes)
  local server, asked = vim.uv.new_tcp(), {}
  server:bind("127.0.0.1", 0)
  server:listen(16, function()
    local client = vim.uv.new_tcp()
    server:accept(client)
    client:read_start(function(_, request)
      client:read_stop()
      local path = (request or ""):match("^GET (%S+)")
      table.insert(asked, path)
      client:write(routes[path] or "HTTP/1.0 404 Not Found\r\n\r\n", function()
        client:close()
      end)
    end)
  end)
  table.insert(Editor.cleanups, function()
    server:close()
  end)
  return "http://127.0.0.1:" .. server:getsockname().port, asked
end
