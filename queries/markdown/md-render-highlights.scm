[(atx_heading) (setext_heading) (pipe_table_header)] @markup.heading
[(fenced_code_block) (indented_code_block)] @markup.raw.block
(info_string) @label

[
  (list_marker_minus)
  (list_marker_plus)
  (list_marker_star)
  (list_marker_dot)
  (list_marker_parenthesis)
] @markup.list

(task_list_marker_checked) @markup.list.checked
(task_list_marker_unchecked) @markup.list.unchecked

[(block_quote_marker) (thematic_break) (pipe_table_delimiter_row)] @punctuation.special
(link_label) @markup.link.label
(link_destination) @markup.link.url
