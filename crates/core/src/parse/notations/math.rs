//! TeX between `$` or `$$`, and in a `math` fence.

use std::ops::Range;

use pulldown_cmark::Event;

use super::{BlockKind, Claim, Notation, Reader, Verbatim};
use crate::math::one_line;
use crate::parse::position::Extent;
use crate::parse::text_builder::Effect;
use crate::parse::tree::Syntax;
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

fn push_in_text(tex: &str, bytes: Range<usize>, reader: &mut Reader) {
    reader.tree.text.with(Effect::Style(Style::MATH), None, |text| text.push_replacement(&one_line(tex), bytes));
}

fn push_block(tex: &str, bytes: Range<usize>, reader: &mut Reader) {
    let line = reader.tree.line();
    reader.move_to(bytes.end - 1);
    let closer = if reader.text[bytes.start + MARKER.len()..bytes.end].ends_with(MARKER) { MARKER.len() } else { 0 };
    let extent = Extent::new(bytes.clone(), bytes.start + MARKER.len()..bytes.end - closer);
    reader.tree.push(line, extent, Syntax::Tags, BlockKind::Math(tex.trim().to_owned()));
}

fn is_alone_on_lines(bytes: &Range<usize>, text: &str) -> bool {
    let before = text[..bytes.start].trim_end_matches([' ', '\t', '>']);
    (before.is_empty() || before.ends_with('\n')) && text[bytes.end..].trim_start_matches(' ').starts_with('\n')
}

impl Notation for Math {
    fn line_start(&self) -> Option<&'static str> {
        Some(MARKER)
    }

    fn claim(&self, line: &str, _: &mut usize) -> Option<Claim> {
        // A stray `$$` must not swallow paragraphs.
        super::claim_pair(line, MARKER, false)
    }

    fn claimed(&self, block: &Verbatim, reader: &mut Reader) {
        let tex = block.text.trim().strip_prefix(MARKER).unwrap_or_default();
        push_block(tex.trim_end_matches('$'), block.bytes.clone(), reader);
    }

    fn after_fence(&self, _: &str, kind: &mut BlockKind) {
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
                push_in_text(tex.trim_matches('`'), bytes, reader)
            }
            Event::InlineMath(tex) => {
                if tex.contains(['*', '_', '`', '[', ']', '<', '~', '&', '\\', '\n']) {
                    reader.read_again_without([bytes.start, bytes.end - 1]);
                }
                reader.tree.text.push(bytes);
            }
            Event::DisplayMath(tex) if is_alone_on_lines(&bytes, reader.text) => push_block(tex, bytes, reader),
            Event::DisplayMath(tex) => push_in_text(tex, bytes, reader),
            _ => return false,
        }
        true
    }
}
