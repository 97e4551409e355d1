-- Documents made to blow up, each of about `bytes`.
return function(bytes)
  local function fill(piece, share)
    return piece:rep(math.floor(bytes * (share or 1) / #piece))
  end
  return {
    ["nested quotes"] = fill("> ") .. "x",
    ["a paragraph in deep quotes"] = ("> "):rep(60) .. fill("word "),
    ["code in deep quotes"] = ("<blockquote>"):rep(60) .. "\n\n```\n" .. fill("a\n"),
    ["a long cell in a wide table"] = ("|header"):rep(8) .. "\n" .. ("|-"):rep(8) .. "\n|" .. fill("word "),
    ["ragged tables in a tag"] = "<div>\n\n"
      .. fill(("|a"):rep(500) .. "\n" .. ("|-"):rep(500) .. ("\n|b"):rep(500) .. "\n\n"),
    ["link definitions"] = fill("[@]: u\n", 0.5):gsub("()@", tostring),
    ["rules in a tag"] = "<div>\n\n" .. fill("***\n"),
    ["nested lists"] = fill("- ") .. "x",
    ["nested tags"] = fill("<div><details open><table><td>"),
    ["nested inline tags"] = "a " .. fill("<b><sup><a href=x>", 0.5) .. fill("</a></sup></b>", 0.5),
    ["nested emphasis"] = fill("*a **b ", 0.5) .. fill(" b** a*", 0.5),
    ["nested images"] = fill("![", 0.3) .. "a" .. fill("](u)", 0.6),
    ["nested directives"] = fill(":::note\n") .. ":::\n",
    ["nested admonitions"] = fill('> - !!! note "a"\n'),
    ["nested components"] = fill("<Tab>\n\t", 0.5) .. fill("</Tab>\n", 0.5),
    ["a line of components"] = fill("<A>a</A> <B c={ <D "),
    ["a line of tabs"] = "<Tabs>\n" .. fill("<Tab>a</Tab>"),
    ["tabs by heading"] = "::: {.panel-tabset}\n" .. fill("# a\n") .. ":::\n",
    ["unclosed blocks"] = fill("/// tip\n\n%% a\n\n```{code} c\n\n{/*\n\nexport const a = {\n\nimport {\n\n"),
    ["unclosed tags and comments"] = fill("{% hint %}\n{::comment}\n{% raw %}\na %%b\n-- --\nc\n\n| d\n"),
    ["a line of percents and pluses"] = fill("%%a ++b {::comment} "),
    ["a line of colons"] = ":::note\n" .. fill(":"),
    ["a wide simple table"] = "::: {.a}\n:::\n\n" .. fill("a  ", 0.1) .. "\n" .. fill("-- ", 0.3) .. "\n" .. fill(
      "b\n",
      0.1
    ),
    ["unclosed directives"] = fill(":::{code} c\n\\begin{align}\n"),
    ["unclosed runs"] = fill('\\( \\[ ^[ {{< "a {% {. {r}` '),
    ["a line of runs"] = fill("\\(x\\) [a]{.b} {{< c >}} {r}`d` :simple-e: "),
    ["tags in HTML"] = "<p>\n" .. fill("{% {{< a {{ "),
    ["a line of asides"] = "a" .. fill("b^[c d] "),
    descriptions = "a\n" .. fill(": b\n"),
    ["a wide grid table"] = fill("+-", 0.3) .. "+\n" .. fill("|a|\n+-+\n", 0.6),
    ["a long grid table"] = "+-+-+\n" .. fill("|a|b|\n+-+-+\n"),
    ["tables of contents"] = fill("[TOC]\n\n# a\n\n"),
    ["embedded notes"] = fill("![[a]]\n"),
    ["marked lines"] = "```c showLineNumbers {" .. fill("1,", 0.5) .. "}\n" .. fill("a\n", 0.5) .. "```",
    ["one word"] = fill("x"),
    ["one accented letter"] = "e" .. fill("\u{301}"),
    ["one line of Japanese"] = fill("日本語の文章"),
    ["a line of brackets"] = fill("[a *b "),
    ["a line of wikilinks"] = fill("[["),
    ["a line of notations"] = fill("==a== %%b%% :tada: #t www.a.bc "),
    ["a line of colons and ats"] = fill("a:b@"),
    ["a line of prices"] = fill("$1*$"),
    ["a line of formulas"] = fill("$$a$$ "),
    ["a line of images"] = fill("![a](b)"),
    ["a wide table"] = fill("|a", 0.3) .. "\n" .. fill("|-", 0.3) .. "\n" .. fill("|b\n", 0.3),
    ["a long table"] = "|a|b|\n|-|-|\n" .. fill("|*c*|d|\n"),
    ["a long list"] = fill("1. [ ] a\n"),
    ["a long label"] = "[" .. fill("word ", 0.5) .. "](" .. fill("u", 0.5) .. ")",
    ["one link used often"] = "[a]: " .. fill("u", 0.5) .. "\n\n" .. fill("[a] ", 0.5),
    ["a long header over many rows"] = "|"
      .. fill("h ", 0.5)
      .. ("|x"):rep(30)
      .. "\n"
      .. ("|-"):rep(31)
      .. "\n"
      .. fill("|b\n", 0.5),
    ["equal headings"] = fill("# a\n"),
    ["an emoji heading"] = "# " .. fill(":zzz: "),
    footnotes = fill("[^a]: b[^a]\n"),
    ["deep math"] = "$$" .. fill("\\frac{", 0.8) .. fill("}", 0.1) .. "$$",
    ["deep front matter"] = "---\na: " .. fill("[") .. "\n---",
    ["fenced brackets"] = "```md\n" .. fill("[a *b ") .. "\n```",
    ["fenced quotes"] = "```md\n" .. fill("> ") .. "\n```",
    ["fenced Lua"] = "```lua\n" .. fill("{\t") .. "\n```",
  }
end
