//! The extensions of kramdown: `{::comment}` up to `{:/comment}` or `{:/}`, and `{::options … /}`.

use std::ops::Range;

use super::{Claim, Claimed, Dialects, Graded, Notation, Reader, Spot};
use crate::tree::{Extent, RunKind};

const OPENER: &str = "{::comment}";

pub struct Kramdown;

fn end_in(line: &str) -> Option<usize> {
    let start = line.find("{:/")?;
    ["{:/comment}", "{:/}"]
        .into_iter()
        .find(|closer| line[start..].starts_with(closer))
        .map(|closer| start + closer.len())
}

impl Notation for Kramdown {
    fn line_starts(&self) -> &'static [u8] {
        b"{"
    }

    fn signs(&self) -> &'static [u8] {
        b"{"
    }

    fn claim<'a>(&self, spot: &Spot<'a, '_>) -> Option<Graded<'a>> {
        if spot.starts_line && spot.line.starts_with("{::options ") && spot.line.ends_with("/}") {
            return Claim::Block(spot.line.len()).unmistakable(Dialects::JEKYLL);
        }
        if !spot.line.starts_with(OPENER) {
            return None;
        }
        match spot.search("{:/ on its line", |_| end_in(spot.line).ok_or(spot.line.len())) {
            Some(length) if spot.is_first_on_line() => Claim::Text(length).in_place(),
            Some(length) => Claim::Text(length).ambiguous(Dialects::JEKYLL),
            None if spot.starts_line => {
                Claim::Block(spot.through(OPENER, true, end_in)?).unmistakable(Dialects::JEKYLL)
            }
            None => None,
        }
    }

    fn claimed(&self, block: Claimed, reader: &mut Reader) {
        reader.push_hidden(block.bytes);
    }

    fn claimed_text(&self, bytes: Range<usize>, reader: &mut Reader) -> bool {
        reader.tree.text.add_run(Extent::bare(bytes), RunKind::Hidden);
        true
    }
}
