std = "luajit"
globals = { "vim" }
max_line_length = false -- stylua wraps what can be wrapped.
self = false
