//! Obsidian's `#tag` and `#nested/tag`.

use super::{Found, Meaning, Notation, ParseOptions, Prose, prefix_length};
use crate::style::Style;

pub struct Tag;

impl Notation for Tag {
    fn triggers(&self) -> &'static [u8] {
        b"#"
    }

    fn in_prose(&self, prose: &Prose, at: usize, _: &ParseOptions) -> Option<Found> {
        if prose.in_link || !prose.char_before(at).is_none_or(char::is_whitespace) {
            return None;
        }
        let rest = &prose.text[at + 1..];
        let name = &rest[..prefix_length(rest, |c| c.is_alphanumeric() || matches!(c, '_' | '-' | '/'))];
        name.contains(char::is_alphabetic).then(|| Found::bare(at..at + name.len() + 1, Meaning::Styled(Style::TAG)))
    }
}
