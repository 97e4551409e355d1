//! Obsidian's `#tag` and `#nested/tag`.

use unicode_normalization::char::is_combining_mark;

use super::{Found, Meaning, Notation, ParseOptions, Prose, prefix_length};
use crate::style::Style;
use crate::text::is_pictograph;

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
        // The last joins the parts of an emoji.
        let is_sign = |c| matches!(c, '_' | '-' | '/' | '\u{200d}');
        let name = &rest
            [..prefix_length(rest, |c| c.is_alphanumeric() || is_sign(c) || is_pictograph(c) || is_combining_mark(c))];
        name.contains(|c: char| c.is_alphabetic() || is_pictograph(c))
            .then(|| Found::bare(at..at + name.len() + 1, Meaning::Styled(Style::TAG)))
    }
}
