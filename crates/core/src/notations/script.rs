//! Pandoc's subscript and superscript, as in `CO~2~` and `10^3^`.

use std::ops::Range;

use super::{Claim, Dialects, Graded, Notation, Reader, Spot};
use crate::parse::text_builder::Effect;
use crate::text;
use crate::tree::Extent;

const LONGEST: usize = 40;

pub struct Script;

impl Notation for Script {
    fn signs(&self) -> &'static [u8] {
        b"~^"
    }

    fn claim<'a>(&self, spot: &Spot<'a, '_>) -> Option<Graded<'a>> {
        let (sign, rest) = spot.line.split_at(1);
        let length = rest.bytes().take(LONGEST).position(|byte| b" \t~^`$[]{}|/\\*<".contains(&byte))?;
        let is_single = !spot.before().ends_with(sign) && !spot.before().ends_with('[');
        (length > 0 && is_single && rest[length..].starts_with(sign))
            .then_some(Claim::Text(length + 2))?
            .ambiguous(Dialects::PANDOC)
    }

    fn claimed_text(&self, bytes: Range<usize>, reader: &mut Reader) -> bool {
        let effect = if reader.text[bytes.clone()].starts_with('^') {
            Effect::Script(text::Script::Raised)
        } else {
            Effect::Script(text::Script::Lowered)
        };
        let extent = Extent::enclosed(bytes, 1);
        reader.tree.text.with(effect, Some(extent), |text| text.push(extent.content()));
        true
    }
}
