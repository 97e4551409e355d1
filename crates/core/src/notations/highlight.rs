//! Obsidian's `==highlight==`.

use super::{Found, Meaning, Notation, ParseOptions, Prose, is_word};
use crate::style::Style;

const MARKER: &str = "==";

pub struct Highlight;

impl Notation for Highlight {
    fn triggers(&self) -> &'static [u8] {
        b"="
    }

    fn in_prose(&self, prose: &Prose, at: usize, _: &ParseOptions) -> Option<Found> {
        let end = prose.text[at..].starts_with(MARKER).then_some(at + MARKER.len())?;
        let (before, after) = (prose.char_before(at), prose.char_at(end));
        let hugs = |c: Option<char>| c.is_some_and(|c| !c.is_whitespace());
        let opens = hugs(after) && after != Some('>') && !before.is_some_and(|c| is_word(c) || ")]!<".contains(c));
        let closes = hugs(before) && !after.is_some_and(is_word);
        let meaning = Meaning::Delimiter { written: MARKER, opens, closes, style: Style::HIGHLIGHT };
        (before != Some('=') && after != Some('=')).then(|| Found::bare(at..end, meaning))
    }
}
