//! The HTML tags that mean something here. Any other tag is shown as text.

use crate::style::Style;

#[derive(Clone, Copy)]
pub enum Role {
    Style(Style),
    Raise,
    Lower,
    Link,
    Break,
    Rule,
    Media,
    /// Another page, of which only the address can be shown.
    Frame,
    Pre,
    Block,
    /// The tag and its content are dropped.
    Hidden,
    /// The tag is dropped and its content stays.
    Transparent,
}

const TAGS: &[(Role, &[&str])] = &[
    (Role::Style(Style::BOLD), &["b", "strong"]),
    (Role::Style(Style::ITALIC), &["i", "em", "cite", "var", "dfn"]),
    (Role::Style(Style::INLINE_CODE), &["code", "tt", "samp"]),
    (Role::Style(Style::STRIKE), &["s", "del", "strike"]),
    (Role::Style(Style::UNDERLINE), &["u", "ins"]),
    (Role::Style(Style::HIGHLIGHT), &["mark"]),
    (Role::Style(Style::KEY), &["kbd"]),
    (Role::Style(Style::MUTED), &["rt"]),
    (Role::Raise, &["sup"]),
    (Role::Lower, &["sub"]),
    (Role::Link, &["a"]),
    (Role::Break, &["br"]),
    (Role::Rule, &["hr"]),
    (Role::Media, &["img", "video", "source"]),
    (Role::Frame, &["iframe"]),
    (Role::Pre, &["pre"]),
    (Role::Block, &["p", "div", "center", "blockquote", "details", "summary", "figure", "figcaption"]),
    (Role::Block, &["h1", "h2", "h3", "h4", "h5", "h6", "ul", "ol", "li", "dl", "dt", "dd"]),
    (Role::Block, &["table", "caption", "tr", "td", "th"]),
    (Role::Block, &["section", "article", "aside", "header", "footer", "nav", "main", "address"]),
    (Role::Hidden, &["script", "style", "svg"]),
    (Role::Transparent, &["span", "font", "small", "big", "abbr", "time", "q", "ruby", "rp", "wbr", "nobr"]),
    (Role::Transparent, &["picture", "thead", "tbody", "tfoot", "colgroup", "col", "html", "body", "template"]),
];

/// The tag's name, kept for good, and its role.
pub fn role(name: &[u8]) -> Option<(&'static str, Role)> {
    TAGS.iter().find_map(|&(role, names)| Some((*names.iter().find(|known| known.as_bytes() == name)?, role)))
}

pub fn is_tag(name: &str) -> bool {
    role(name.to_ascii_lowercase().as_bytes()).is_some()
}

/// Whether a line that starts with this tag is HTML, whatever follows.
pub fn is_block_tag(name: &str) -> bool {
    matches!(role(name.to_ascii_lowercase().as_bytes()), Some((_, Role::Block | Role::Rule | Role::Frame)))
}
