//! CriticMarkup's changes: `{++added++}`, `{--removed--}` and `{~~old~>new~~}`.

use std::ops::Range;

use super::{Claim, Dialects, Graded, Notation, Reader, Spot};
use crate::limits;
use crate::parse::text_builder::Effect;
use crate::style::Style;
use crate::tree::Extent;

const MARKS: [(&str, &str); 3] = [("{++", "++}"), ("{--", "--}"), ("{~~", "~~}")];
const MARK_BYTES: usize = 3;
const ARROW: &str = "~>";

pub struct Critic;

/// Otherwise its marks belong to two groups, as in `{--i} and {i--}`.
fn has_paired_braces(content: &str) -> bool {
    let depth = content.bytes().try_fold(0_usize, |depth, byte| match byte {
        b'{' => Some(depth + 1),
        b'}' => depth.checked_sub(1),
        _ => Some(depth),
    });
    depth == Some(0)
}

fn push_change(style: Style, extent: Extent, reader: &mut Reader) {
    let written = &reader.text[extent.content()];
    let words = extent.content().end - written.trim_ascii_start().len()
        ..extent.content().start + written.trim_ascii_end().len();
    reader.tree.text.open("change", Effect::Style(style), Some(extent.opener()));
    if words.is_empty() {
        reader.tree.text.push(extent.content());
    } else {
        // The parser would drop the spaces at the ends, which part it from the words around it.
        reader.tree.text.push(extent.content().start..words.start);
        reader.read_runs(words.clone());
        reader.tree.text.push(words.end..extent.content().end);
    }
    reader.tree.text.close("change", extent.closer());
}

impl Notation for Critic {
    fn signs(&self) -> &'static [u8] {
        b"{"
    }

    fn claim<'a>(&self, spot: &Spot<'a, '_>) -> Option<Graded<'a>> {
        let (opener, closer) = MARKS.into_iter().find(|(opener, _)| spot.line.starts_with(opener))?;
        // `Ca^{++}` is a formula, `{{-- a --}}` a template's comment, and `for(;;){++i; j++}` a program.
        if spot.before().ends_with(['^', '_', '{', '$', ')']) {
            return None;
        }
        let rest = &spot.line[MARK_BYTES..spot.line.floor_char_boundary(limits::SPAN_BYTES)];
        match rest.split_once(closer) {
            Some((content, _)) if has_paired_braces(content) && (spot.takes_blocks || !content.contains('|')) => {
                Claim::Text(content.len() + 2 * MARK_BYTES).unmistakable(Dialects::NONE)
            }
            // One that goes on over lines stays as it is written, and its tildes must not strike both versions.
            _ if opener == "{~~" => Claim::Text(MARK_BYTES).in_place(),
            _ => None,
        }
    }

    fn claimed_text(&self, bytes: Range<usize>, reader: &mut Reader) -> bool {
        if bytes.len() <= 2 * MARK_BYTES || reader.options.has_no_styles {
            return false;
        }
        let extent = Extent::enclosed(bytes.clone(), MARK_BYTES);
        let content = extent.content();
        match (&reader.text[extent.opener()], reader.text[content.clone()].find(ARROW)) {
            ("{++", _) => push_change(Style::UNDERLINE, extent, reader),
            ("{--", _) => push_change(Style::STRIKE, extent, reader),
            (_, Some(offset)) => {
                let arrow = content.start + offset..content.start + offset + ARROW.len();
                push_change(Style::STRIKE, Extent::new(bytes.start..arrow.start, content.start..arrow.start), reader);
                reader.tree.text.push_replacement("→", arrow.clone());
                push_change(Style::UNDERLINE, Extent::new(arrow.end..bytes.end, arrow.end..content.end), reader);
            }
            (_, None) => return false,
        }
        true
    }
}
