//! A `<style>` or `<script>` inside a block of HTML, as Jupyter puts one before each table. CommonMark ends that block at
//! the first blank line, and would show the rest as code.

use super::{Claim, Claimed, Graded, Notation, Reader, Spot, split_name};
use crate::tree::{Extent, RunKind};

pub struct StyleSheet;

impl Notation for StyleSheet {
    fn line_starts(&self) -> &'static [u8] {
        b"<"
    }

    fn claim<'a>(&self, spot: &Spot<'a, '_>) -> Option<Graded<'a>> {
        let closer = match split_name(&spot.line[1..]) {
            ("style", _) => "</style>",
            ("script", _) => "</script>",
            _ => return None,
        };
        if !spot.in_html || spot.line.contains(closer) || spot.line.ends_with("/>") {
            return None;
        }
        let length = spot.through(closer, true, |line| Some(line.find(closer)? + closer.len()))?;
        let has_blank_line = spot.text(length).lines().any(|line| line.trim_matches([' ', '\t', '>']).is_empty());
        Claim::Block(length).in_place().filter(|_| has_blank_line)
    }

    fn claimed(&self, block: Claimed, reader: &mut Reader) {
        reader.move_to(block.bytes.end - 1);
        reader.tree.add_markup(Extent::opening(block.bytes), RunKind::Hidden);
    }
}
