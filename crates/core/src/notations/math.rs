//! TeX between `$` or `$$`, and in a `math` fence.

use std::ops::Range;

use pulldown_cmark::Event;

use super::{Assembler, BlockKind, Claim, Claimed, Graded, Notation, Reader, Spot};
use crate::math::one_line;
use crate::parse::mask::TEXT_STAND_IN;
use crate::parse::text_builder::Effect;
use crate::style::Style;
use crate::tree::Extent;

const MARKER: &str = "$$";

pub struct Math;

pub fn is_function(word: &str) -> bool {
    ["sin", "cos", "tan", "log", "exp", "max", "min", "mod", "gcd", "det"].contains(&word)
}

fn is_word(token: &str) -> bool {
    let word = token.trim_matches(|c: char| ",.;:!?'\"()".contains(c));
    let is_long = word.len() >= 3 && word.bytes().all(|byte| byte.is_ascii_alphabetic()) && !is_function(word);
    is_long || ["or", "is", "to", "in", "of", "vs"].contains(&word)
}

/// A command or a group in a script. Other backslashes and braces are as common in a shell.
fn has_tex(text: &str) -> bool {
    let has_command = text.split('\\').skip(1).any(|name| name.starts_with(|c: char| c.is_ascii_alphabetic()));
    has_command || text.contains("^{") || text.contains("_{")
}

/// Whether what stands between dollars is part of a sentence, whose spaces a formula would lose.
fn is_prose(tex: &str) -> bool {
    if has_tex(tex) || !tex.contains(char::is_whitespace) {
        return false;
    }
    let words: Vec<bool> = tex.split_whitespace().map(is_word).collect();
    let has_operator = tex.contains(['=', '^', '_', '+', '<', '>', '*', '/']);
    words.windows(2).any(|pair| pair == [true, true]) || !has_operator && words.contains(&true)
}

/// Whether the first `$$` is a word of a sentence, as the shell's name for its process is.
fn is_process_id(tex: &str, bytes: &Range<usize>, text: &str) -> bool {
    let goes_on = tex.starts_with(char::is_whitespace) && tex.split_whitespace().any(is_word);
    is_prose(tex) || goes_on && !has_tex(tex) && !is_alone_on_lines(bytes, text)
}

/// Tells `$x$` from the prices and shell variables in `$5-$10` and `$HOME/$USER`.
fn is_formula(text: &str, dollars: Range<usize>) -> bool {
    let tex = &text[dollars.start + 1..dollars.end - 1];
    let is_amount = tex.starts_with(|c: char| c.is_ascii_digit());
    match text[dollars.end..].chars().next() {
        Some('0'..='9' | 'A'..='Z' | '{') => false,
        _ if is_prose(tex) => false,
        _ if tex.replace("\\$", "").contains('$') && !tex.contains('{') => false,
        // `$n$th`
        Some('a'..='z' | '(') if !tex.ends_with(|c: char| c.is_alphanumeric() || c == '}') => false,
        // `10$^{-3}$`
        _ if tex.starts_with(['^', '_']) && tex.len() > 1 => true,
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

/// For dollars that are no math, `dollars` of them at each end. The markup between them has yet to be read.
fn push_as_text(between: &str, bytes: Range<usize>, dollars: usize, reader: &mut Reader) {
    if between.contains(['*', '_', '`', '[', ']', '<', '~', '&', '\\', '\n']) || between.contains(TEXT_STAND_IN) {
        reader.read_again_without((bytes.start..bytes.start + dollars).chain(bytes.end - dollars..bytes.end));
    }
    reader.tree.text.push(bytes);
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

    fn claim<'a>(&self, spot: &Spot<'a, '_>) -> Option<Graded<'a>> {
        let rest = spot.line.strip_prefix(MARKER)?;
        // A stray `$$` must not swallow paragraphs.
        let length = (!rest.contains(MARKER)).then(|| spot.through(MARKER, false, end_in))??;
        if !rest.is_empty() && is_prose(spot.text(length)) {
            return None;
        }
        Claim::Block(length).in_place()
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
            Event::InlineMath(tex) => push_as_text(tex, bytes, 1, reader),
            Event::DisplayMath(tex) if is_process_id(tex, &bytes, reader.text) => {
                push_as_text(tex, bytes, MARKER.len(), reader)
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
