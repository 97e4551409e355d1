; Where two patterns take the same node, the later one wins.
(identifier) @variable

(parameters (identifier) @variable.parameter)
(field name: (identifier) @property)
(dot_index_expression field: (identifier) @variable.member)

(function_call name: (identifier) @function.call)
(function_call name: (dot_index_expression field: (identifier) @function.call))
(function_declaration name: (identifier) @function)
(function_declaration name: (dot_index_expression field: (identifier) @function))
(method_index_expression method: (identifier) @function.method)

((identifier) @variable.builtin (#eq? @variable.builtin "self"))

["local" "do" "end" "goto" "in" (break_statement)] @keyword
["if" "then" "elseif" "else"] @keyword.conditional
["for" "while" "repeat" "until"] @keyword.repeat
["and" "or" "not"] @keyword.operator
"function" @keyword.function
"return" @keyword.return

["=" "==" "~=" "<" "<=" ">" ">=" "+" "-" "*" "/" "//" "%" "^" "#" ".."] @operator
["(" ")" "[" "]" "{" "}"] @punctuation.bracket
["," ";" "." ":"] @punctuation.delimiter

[(true) (false)] @boolean
[(nil) (vararg_expression)] @constant.builtin
(number) @number
(string) @string
(escape_sequence) @string.escape
[(comment) (hash_bang_line)] @comment
