//! The tags of template languages, which Hugo, Jekyll and GitBook have.

use super::lower::{Shape, is_callout_kind};
use super::pairs::{is_true, value_length, value_of, words};
use crate::limits;
use crate::notations::{Found, Meaning, split_name};
use crate::parse::prose::Prose;
use crate::parse::scan::Spot;
use crate::style::Style;
use crate::text::last_bytes;

/// The name of the tag inside which no other counts.
pub const RAW: &str = "raw";

/// They only arrange their content.
const WRAPPERS: [&str; 6] = ["tabs", "tabpane", "cards", "cardpane", "columns", "steps"];

/// A tag without its braces, and the hyphens that trim white space.
pub fn tag_inner(tag: &str) -> &str {
    tag.get(2..tag.len().saturating_sub(2)).unwrap_or_default().trim_matches('-').trim_ascii()
}

/// Of the tag that `text` starts with.
pub fn tag_name(text: &str) -> &str {
    split_name(text[2..].trim_start_matches(['-', ' '])).0
}

/// The name in the `{% endname %}` or `{% /name %}` that `text` starts with.
pub fn ended_tag_name(text: &str) -> Option<&str> {
    let rest = text[2..].trim_start_matches(['-', ' ']);
    Some(split_name(rest.strip_prefix("end").or_else(|| rest.strip_prefix('/'))?).0)
}

/// Whether the tag here is in the address of a link or definition, where only a template would have one.
pub fn is_in_address(spot: &Spot) -> bool {
    let near = last_bytes(spot.before(), limits::LABEL_BYTES);
    near.rsplit_once("](").is_some_and(|(_, address)| !address.contains(')')) || near.ends_with("]: ")
}

pub fn title_of(arguments: &str) -> Option<&str> {
    value_of(arguments, &["title", "header", "summary", "name", "label", "tabName"])
}

/// What a pair of tags becomes, and its title, if its name or arguments tell.
pub fn shape_of<'a>(name: &'a str, arguments: &'a str) -> Option<(Shape<'a>, Option<&'a str>)> {
    let (title, first_word) = (title_of(arguments), words(arguments).next());
    let kind = value_of(arguments, &["type", "color", "context", "style"]).or(first_word);
    Some(match name {
        "tab" | "tabitem" => (Shape::TAB, title.or(first_word).or(Some("Tab"))),
        "details" | "expand" => {
            (Shape::Fold { open: value_of(arguments, &["open"]).is_some_and(is_true) }, title.or(first_word))
        }
        "alert" | "aside" | "callout" | "hint" | "notice" | "admonition" | "pageinfo" => {
            (Shape::callout(kind.filter(|kind| is_callout_kind(kind)).unwrap_or("note")), title)
        }
        _ if is_callout_kind(name) => (Shape::callout(name), title),
        _ if WRAPPERS.contains(&name) || title.is_some() => {
            (Shape::Card { url: value_of(arguments, &["url", "link", "href"]) }, title)
        }
        _ => return None,
    })
}

/// The length of the tag from here to `closer`, which does not count inside quotes.
pub fn tag_length<'a>(spot: &Spot<'a, '_>, closer: &'a str) -> Option<usize> {
    spot.search(closer, |rest| {
        let rest = &rest[..rest.floor_char_boundary(limits::TAG_BYTES)];
        let (bytes, mut at) = (rest.as_bytes(), 2);
        while at < bytes.len() {
            match bytes[at..] {
                _ if bytes[at..].starts_with(closer.as_bytes()) => return Ok(at + closer.len()),
                [b'\n', b'\n', ..] | [b'{', b'{' | b'%', ..] if at > 2 => break,
                [b'"' | b'`', ..] if matches!(bytes[at - 1], b'=' | b' ') => {
                    at += value_length(&rest[at..]).ok_or(rest.len())?
                }
                _ => at += 1,
            }
        }
        Err(at)
    })
}

/// Where `inner`, which is a slice of `outer`, starts in it.
pub fn offset_in(outer: &str, inner: &str) -> usize {
    inner.as_ptr().addr() - outer.as_ptr().addr()
}

/// What a quiet label says of a tag: all that is written in it.
pub fn label(inner: &str) -> String {
    let words: Vec<_> = inner.split_ascii_whitespace().collect();
    words.join(" ").replace('"', "")
}

/// Nothing is claimed inside HTML, so a tag there is found in the text, and becomes a quiet label.
pub fn in_html(prose: &Prose, at: usize, opener: &str, closer: &str) -> Option<Found> {
    let rest = prose.text[at..].strip_prefix(opener).filter(|_| prose.is_html)?;
    let rest = &rest[..rest.floor_char_boundary(limits::SPAN_BYTES)];
    let inner = &rest[..rest.find('{').unwrap_or(rest.len())];
    let inner = &inner[..inner.find(closer)?];
    let offsets = at..at + opener.len() + inner.len() + closer.len();
    Some(Found { label: Some(label(inner.trim_matches('-'))), ..Found::bare(offsets, Meaning::Styled(Style::MUTED)) })
}
