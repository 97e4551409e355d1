//! TeX between `$` or `$$`, and in a `math` fence.

use std::ops::Range;

use pulldown_cmark::Event;

use super::{Assembler, BlockKind, Claim, Claimed, Notation, Reader, Spot};
use crate::math::one_line;
use crate::parse::mask::TEXT_STAND_IN;
use crate::parse::position::Extent;
use crate::parse::text_builder::Effect;
use crate::style::Style;

const MARKER: &str = "$$";

pub struct Math;

/// Tells `$x$` from the prices and shell variables in `$5-$10` and `$HOME/$USER`.
fn is_formula(text: &str, dollars: Range<usize>) -> bool {
    let tex = &text[dollars.start + 1..dollars.end - 1];
    let is_amount = tex.starts_with(|c: char| c.is_ascii_digit());
    match text[dollars.end..].chars().next() {
        Some('0'..='9' | 'A'..='Z' | '{') => false,
        _ if tex.replace("\\$", "").contains('$') && !tex.contains('{') => false,
        // `$n$th`
        Some('a'..='z' | '(') if !tex.ends_with(|c: char| c.is_alphanumeric() || c == '}') => false,
        // `5$ or 10$`, and `$5 (or **$**)`
        _ => !(text[..dollars.start].ends_with(|c: char| c.is_ascii_digit()) || is_amount && tex.ends_with(['(', '['])),
    }
}

pub fn push_in_text(tex: &str, bytes: Range<usize>, reader: &mut Reader) {
    reader.tree.text.with(Effect::Style(Style::MATH), None, |text| text.push_replacement(&one_line(tex), bytes));
}

pub fn push_block(tex: &str, extent: Extent, reader: &mut Reader) {
    reader.push_block(extent, BlockKind::Math(tex.trim().to_owned()));
}

/// Quarto puts a label after the dollars.
fn end_in(line: &str) -> Option<usize> {
    let formula =
        line.rsplit_once("{#").filter(|_| line.ends_with('}')).map_or(line, |(before, _)| before.trim_ascii_end());
    formula.ends_with(MARKER).then_some(formula.len())
}

fn is_alone_on_lines(bytes: &Range<usize>, text: &str) -> bool {
    let before = text[..bytes.start].trim_end_matches([' ', '\t', '>']);
    (before.is_empty() || before.ends_with('\n')) && text[bytes.end..].trim_start_matches(' ').starts_with('\n')
}

impl Notation for Math {
    fn line_starts(&self) -> &'static [u8] {
        b"$"
    }

    fn claim<'a>(&self, spot: &Spot<'a, '_>) -> Option<Claim<'a>> {
        let rest = spot.line.strip_prefix(MARKER)?;
        // A stray `$$` must not swallow paragraphs.
        (!rest.contains(MARKER)).then(|| spot.through(MARKER, false, end_in))?.map(Claim::Block)
    }

    fn claimed(&self, block: Claimed, reader: &mut Reader) {
        let extent = Extent::enclosed(block.bytes, MARKER.len());
        push_block(reader.text_in(extent.content(), extent.bytes().start).trim_end_matches('$'), extent, reader);
    }

    fn after_fence(&self, _: &str, kind: &mut BlockKind, _: &mut Assembler) {
        if let BlockKind::Code(code) = kind
            && code.language == "math"
        {
            *kind = BlockKind::Math(code.text.trim().to_owned());
        }
    }

    fn on_event(&self, event: &Event, bytes: Range<usize>, reader: &mut Reader) -> bool {
        match event {
            // GitHub's other form is $`…`$.
            Event::InlineMath(tex) if is_formula(reader.text, bytes.clone()) => {
                push_in_text(reader.unmasked(tex, bytes.clone()).trim_matches('`'), bytes, reader)
            }
            Event::InlineMath(tex) => {
                if tex.contains(['*', '_', '`', '[', ']', '<', '~', '&', '\\', '\n']) || tex.contains(TEXT_STAND_IN) {
                    reader.read_again_without([bytes.start, bytes.end - 1]);
                }
                reader.tree.text.push(bytes);
            }
            Event::DisplayMath(tex) if is_alone_on_lines(&bytes, reader.text) => {
                push_block(&reader.unmasked(tex, bytes.clone()), Extent::enclosed(bytes, MARKER.len()), reader)
            }
            Event::DisplayMath(tex) => push_in_text(&reader.unmasked(tex, bytes.clone()), bytes, reader),
            _ => return false,
        }
        true
    }
}
