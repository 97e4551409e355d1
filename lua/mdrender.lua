---lazy.nvim gives `opts` to the first module in this folder whose letters are those of the plugin's name. That is as
---often the library, `mdrender.so`, as `md-render`. `require` prefers this file to the library, so either choice works.
return require("md-render")
