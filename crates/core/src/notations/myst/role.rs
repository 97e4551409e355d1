//! Roles: a name in braces, and straight after it a code span.

use std::ops::Range;

use super::braced_name;
use crate::limits;
use crate::notations::math::push_in_text;
use crate::notations::{Claim, Graded, Reader, Spot, is_word};
use crate::parse::scan::run_length;
use crate::parse::text_builder::Effect;
use crate::style::Style;
use crate::text::Script;
use crate::tree::Extent;

pub fn claim<'a>(spot: &Spot<'a, '_>) -> Option<Graded<'a>> {
    let (name, rest) = braced_name(spot.line).filter(|(_, rest)| rest.starts_with('`'))?;
    if spot.before().ends_with(['$', '{']) || name.ends_with(':') {
        return None;
    }
    let (ticks, start) = (&rest[..run_length(rest)], name.len() + 2 + run_length(rest));
    let length = spot.search(ticks, |text| {
        let content = &text[start..text.floor_char_boundary(start + limits::SPAN_BYTES)];
        let end = content.find(ticks).filter(|&end| !content[..end].contains("\n\n"));
        end.map(|end| start + end + ticks.len()).ok_or(start + content.len())
    });
    length.filter(|_| !spot.before().ends_with(is_word) || matches!(name, "sub" | "sup")).map(Claim::Text)?.in_place()
}

pub fn read(bytes: Range<usize>, reader: &mut Reader) -> Option<()> {
    let (name, rest) = braced_name(&reader.text[bytes.clone()])?;
    let content = rest.trim_matches('`').trim_ascii();
    let (label, target) = match content.strip_suffix('>').and_then(|content| content.rsplit_once('<')) {
        Some((label, target)) if label.ends_with(char::is_whitespace) => (label.trim_ascii_end(), target),
        _ => (content, content),
    };
    let (label, effect) = match name.rsplit(':').next()? {
        "math" => {
            push_in_text(content, bytes, reader);
            return Some(());
        }
        "ref" | "numref" | "eq" | "any" => (label, Effect::link(&format!("#{target}"))),
        "doc" | "download" => (label, Effect::link(target)),
        "pep" | "rfc" if label == target => {
            let label = format!("{} {label}", name.to_uppercase());
            reader.tree.text.push_replacement(&label, bytes);
            return Some(());
        }
        "sub" | "subscript" => (content, Effect::Script(Script::Lowered)),
        "sup" | "superscript" => (content, Effect::Script(Script::Raised)),
        "kbd" => (content, Effect::Style(Style::KEY)),
        "term" | "abbr" | "dfn" | "emphasis" | "guilabel" | "menuselection" => (label, Effect::Style(Style::ITALIC)),
        "strong" => (content, Effect::Style(Style::BOLD)),
        _ if name.starts_with("cite") => (content, Effect::Style(Style::CITATION)),
        // The tilde of `~a.b.c` asks Sphinx for a link that shows the last part alone. We have no link to keep the rest.
        _ => (label.strip_prefix('~').unwrap_or(label), Effect::Style(Style::INLINE_CODE)),
    };
    let extent = Extent::new(bytes, reader.bytes_of(label).filter(|label| !label.is_empty())?);
    let lines = reader.lines_in(extent.content(), extent.bytes().start);
    reader.tree.text.with(effect, Some(extent), |text| {
        for (index, line) in lines.into_iter().enumerate() {
            if index > 0 {
                text.space(None);
            }
            text.push(line);
        }
    });
    Some(())
}
