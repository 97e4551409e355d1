//! Obsidian's `%%comment%%`, in a line or over many.

use super::{Claim, Found, Meaning, Notation, ParseOptions, Prose, Reader, Verbatim};
use crate::parse::position::Extent;
use crate::parse::rich_text::RunKind;

const MARKER: &str = "%%";

pub struct Comment;

impl Notation for Comment {
    fn line_start(&self) -> Option<&'static str> {
        Some(MARKER)
    }

    fn claim(&self, line: &str, _: &mut usize) -> Option<Claim> {
        super::claim_pair(line, MARKER, true)
    }

    fn claimed(&self, block: &Verbatim, reader: &mut Reader) {
        reader.tree.add_markup(Extent::enclosed(block.bytes.clone(), MARKER.len()), RunKind::Hidden);
    }

    fn triggers(&self) -> &'static [u8] {
        b"%"
    }

    fn in_prose(&self, prose: &Prose, at: usize, _: &ParseOptions) -> Option<Found> {
        // `100%%` is a format string.
        let opens = !prose.char_before(at).is_some_and(|c| c.is_ascii_digit());
        let meaning = Meaning::Delimiter { written: MARKER, opens, closes: true, style: None };
        prose.text[at..].starts_with(MARKER).then(|| Found::bare(at..at + MARKER.len(), meaning))
    }
}
