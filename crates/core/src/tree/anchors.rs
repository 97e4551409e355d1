//! The names by which links lead to headings and footnotes.

use std::ops::Range;

use serde::Serialize;

use super::{Origin, RichText, Target, TargetKind, Trace};
use crate::style::Style;
use crate::text::joins_without_space;

pub const FOOTNOTE_DEFINITION: &str = "footnote-def-";
pub const FOOTNOTE_REFERENCE: &str = "footnote-ref-";

#[derive(Debug, PartialEq, Serialize)]
pub struct Heading {
    pub line: u32,
    pub level: u8,
    pub title: String,
    /// Unique in the document.
    pub slug: String,
}

/// The anchor that GitHub gives a heading with this text.
pub fn slug(text: &str) -> String {
    let is_mark = |c: char| {
        unicode_linebreak::break_property(c as u32) == unicode_linebreak::BreakClass::CombiningMark && !c.is_control()
    };
    let kept = |&c: &char| c.is_alphanumeric() || matches!(c, ' ' | '-' | '_') || is_mark(c);
    text.to_lowercase().chars().filter(kept).map(|c| if c == ' ' { '-' } else { c }).collect()
}

/// The names in Obsidian's `Outer#Inner`. A sign beside a space is part of a name, as in `C# tips`.
pub fn heading_path(way: &str) -> Vec<&str> {
    let parts_names = |&at: &usize| !way[..at].ends_with(' ') && way[at + 1..].starts_with(|c| c != ' ' && c != '#');
    let ends = way.match_indices('#').map(|(at, _)| at).filter(parts_names).chain([way.len()]);
    let mut start = 0;
    ends.map(|end| &way[std::mem::replace(&mut start, end + 1)..end]).collect()
}

/// The offsets at which a space beside markup has been dropped from East Asian text.
fn closed_spaces(text: &RichText, source: &str) -> impl Iterator<Item = usize> {
    let traces = || text.pieces.trace(0..text.text.len());
    traces().zip(traces().skip(1)).filter_map(move |(before, after)| {
        let between = source.get(before.source.end..after.source.start)?;
        let last = text.text[before.text].chars().next_back()?;
        let first = text.text[after.text.clone()].chars().next()?;
        let has_space = between.starts_with(' ') || between.ends_with(' ');
        (has_space && joins_without_space(last, first)).then_some(after.text.start)
    })
}

/// The text that stands for tags, such as the `_(` of a subscript.
fn marks_for_tags(text: &RichText, source: &str) -> impl Iterator<Item = Range<usize>> {
    let is_for_tag = move |trace: &Trace| {
        let is_tag = source.get(trace.source.clone()).is_some_and(|written| written.starts_with('<'));
        is_tag
            && matches!(trace.origin, Origin::Replaces(_))
            && !text.text[trace.text.clone()].contains(char::is_alphanumeric)
    };
    text.pieces.trace(0..text.text.len()).filter(is_for_tag).map(|trace| trace.text)
}

/// GitHub makes the slug from the text with all its spaces but without its images, and with emoji names spelled out.
pub fn heading_target(level: u8, line: u32, text: &RichText, source: &str) -> Target {
    let written = |offsets| text.pieces.source_of(offsets).and_then(|bytes| source.get(bytes)).unwrap_or_default();
    let emoji =
        text.spans.iter().filter(|span| span.style == Style::EMOJI).map(|span| (span.bytes(), written(span.bytes())));
    let left_out = text.images.iter().map(|image| image.bytes.clone()).chain(marks_for_tags(text, source));
    let spaces = closed_spaces(text, source).map(|offset| (offset..offset, " "));
    let mut replaced: Vec<_> = spaces.chain(left_out.map(|bytes| (bytes, ""))).chain(emoji).collect();
    replaced.sort_by_key(|(bytes, _)| bytes.start);
    let (mut spelled, mut done) = (String::new(), 0);
    for (bytes, name) in replaced {
        spelled.extend([text.text.get(done..bytes.start).unwrap_or_default(), name]);
        done = done.max(bytes.end);
    }
    spelled.push_str(&text.text[done..]);
    Target {
        line,
        kind: TargetKind::Heading { level, title: text.text.replace('\n', " ").into(), slug: slug(&spelled).into() },
    }
}
