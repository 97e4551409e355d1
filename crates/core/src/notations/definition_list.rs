//! `Term`, and on the next line `: what it means`. After a table, that line is Pandoc's caption.

use super::{CLAIMED, Claim, Claimed, Graded, Notation, Reader, Spot};
use crate::parse::assemble::{Container, Owner};
use crate::style::Style;
use crate::tree::{Block, BlockKind, Extent};

pub struct DefinitionList;

impl Notation for DefinitionList {
    fn line_starts(&self) -> &'static [u8] {
        b":"
    }

    fn claim<'a>(&self, spot: &Spot<'a, '_>) -> Option<Graded<'a>> {
        // Nobody lines prose up after a colon, so this form can follow anything.
        let is_lined_up = spot.line.starts_with(":   ") || spot.line.starts_with(":\t");
        (is_lined_up || spot.follows_term && spot.line.starts_with(": ")).then_some(Claim::Describes)?.in_place()
    }

    fn claimed(&self, block: Claimed, reader: &mut Reader) {
        let follows_table =
            reader.text[..block.bytes.start].trim_end_matches([' ', '\t', '>', '\n']).ends_with(['|', '+']);
        let container = match reader.tree.last_block() {
            Some(Block { kind: BlockKind::Paragraph(term), extent, .. }) => {
                term.style_whole(Style::BOLD, *extent);
                Container::Description
            }
            Some(Block { kind: BlockKind::Description(_), .. }) => Container::Description,
            _ if follows_table => Container::Caption,
            _ => Container::Description,
        };
        reader.tree.open(container, Owner::Tag(CLAIMED), Extent::opening(block.bytes));
    }
}
