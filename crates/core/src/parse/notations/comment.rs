//! Obsidian's `%%comment%%`, in a line or over many.

use super::{Claim, Claimed, Found, Meaning, Notation, ParseOptions, Prose, Reader, Spot};
use crate::parse::position::Extent;
use crate::parse::rich_text::RunKind;

const MARKER: &str = "%%";

pub struct Comment;

impl Notation for Comment {
    fn line_starts(&self) -> &'static [u8] {
        b"%"
    }

    fn claim<'a>(&self, spot: &Spot<'a, '_>) -> Option<Claim<'a>> {
        let rest = spot.line.strip_prefix(MARKER)?;
        let end_in = |line: &str| line.ends_with(MARKER).then_some(line.len());
        (!rest.contains(MARKER)).then(|| spot.through(MARKER, true, end_in))?.map(Claim::Block)
    }

    fn claimed(&self, block: Claimed, reader: &mut Reader) {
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
