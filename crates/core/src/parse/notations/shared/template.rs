//! The tags of template languages, which Hugo and Jekyll both have.

use super::pairs::value_length;
use crate::limits;
use crate::parse::notations::{Found, Meaning};
use crate::parse::prose::Prose;
use crate::parse::scan::Spot;
use crate::style::Style;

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
