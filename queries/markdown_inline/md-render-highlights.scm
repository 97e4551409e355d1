(emphasis) @markup.italic
(strong_emphasis) @markup.strong
(strikethrough) @markup.strikethrough
(code_span) @markup.raw
[(link_text) (link_label) (image_description)] @markup.link.label
[(link_destination) (uri_autolink) (email_autolink)] @markup.link.url
[(backslash_escape) (entity_reference)] @string.escape
(html_tag) @tag
