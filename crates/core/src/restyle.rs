//! Toggles bold, italic, code or strikethrough on a word or a selection.

use std::ops::Range;

use pulldown_cmark::{Event, Tag, TagEnd};
use serde::{Deserialize, Serialize};

use crate::inline::inlines::{inside, run_length};
use crate::parse::{Document, headers, quote_prefix_bytes};

#[derive(Clone, Copy, Debug, Deserialize, PartialEq, Eq)]
#[serde(rename_all = "lowercase")]
pub enum TextStyle {
    Bold,
    Italic,
    Code,
    Strike,
}

/// Bytes of one line. If there are none, it stands for the word there.
#[derive(Clone, Debug, Deserialize)]
pub struct Selection {
    pub line: u32,
    pub start: usize,
    pub end: usize,
}

#[derive(Debug, PartialEq, Eq, Serialize)]
pub struct Replacement {
    pub line: u32,
    pub start: usize,
    pub end: usize,
    pub text: String,
}

struct Styled {
    style: TextStyle,
    outer: Range<usize>,
    inner: Range<usize>,
}

type Change = (Range<usize>, String);

impl TextStyle {
    /// The opening and closing delimiter around `content`.
    fn delimiters(self, content: &str) -> [String; 2] {
        let mark = match self {
            Self::Bold => "**".into(),
            Self::Italic => "*".into(),
            Self::Strike => "~~".into(),
            Self::Code => "`".repeat(content.split(|c| c != '`').map(str::len).max().unwrap_or(0) + 1),
        };
        let pad = if self == Self::Code && (content.starts_with('`') || content.ends_with('`')) { " " } else { "" };
        [format!("{mark}{pad}"), format!("{pad}{mark}")]
    }
}

/// The styled stretches around `lines`, outer ones first, and the bytes that are running text rather than structure.
fn survey(document: &Document, lines: Range<u32>) -> (Vec<Styled>, Vec<Range<usize>>) {
    let (text, mut styled, mut prose) = (document.source().text(), Vec::new(), Vec::<Range<usize>>::new());
    let mut is_verbatim = false;
    for bytes in document.stretches(lines) {
        document.read_events(bytes, |event, range| {
            let written = &text[range.clone()];
            let found = match event {
                Event::Start(Tag::Emphasis) => Some((TextStyle::Italic, 1)),
                Event::Start(Tag::Strong) => Some((TextStyle::Bold, 2)),
                Event::Start(Tag::Strikethrough) => Some((TextStyle::Strike, run_length(written).min(2))),
                Event::Code(code) => Some((
                    TextStyle::Code,
                    run_length(written) + usize::from(code.starts_with('`') || code.ends_with('`')),
                )),
                Event::Start(Tag::CodeBlock(_)) | Event::End(TagEnd::CodeBlock) => return is_verbatim = !is_verbatim,
                Event::Text(_) if is_verbatim => return,
                Event::Text(_) | Event::InlineHtml(_) | Event::InlineMath(_) | Event::FootnoteReference(_) => None,
                Event::Start(Tag::Link { .. } | Tag::Image { .. }) => None,
                _ => return,
            };
            styled.extend(found.map(|(style, length)| Styled {
                style,
                inner: inside(&range, length),
                outer: range.clone(),
            }));
            // The backslash of an escape lies between two events.
            let start = range.start - usize::from(text[..range.start].ends_with('\\'));
            match prose.last_mut().filter(|last| last.end >= start) {
                Some(last) => last.end = last.end.max(range.end),
                None => prose.push(start..range.end),
            }
        });
    }
    (styled, prose)
}

fn word_at(text: &str, at: usize) -> Range<usize> {
    let is_word = |c: char| c.is_alphanumeric() || c == '_';
    let end = text.len() - text[at..].trim_start_matches(is_word).len();
    if end == at { at..at } else { text[..at].trim_end_matches(is_word).len()..end }
}

/// The part of `bytes` that lies in `prose`, without white space or the marker of a task or callout.
fn trimmed(document: &Document, bytes: &Range<usize>, prose: &Range<usize>) -> Option<Range<usize>> {
    let text = document.source().text();
    let rest = &text[prose.start..];
    let marker = document
        .options()
        .task_state(rest)
        .map(|state| state.len_utf8() + 2)
        .or_else(|| Some(headers::callout(rest)?.1));
    let (start, end) = (bytes.start.max(prose.start + marker.unwrap_or(0)), bytes.end.min(prose.end));
    let content = text.get(start..end)?;
    Some(start + quote_prefix_bytes(content)..start + content.trim_end().len()).filter(|bytes| !bytes.is_empty())
}

fn toggle(text: &str, bytes: Range<usize>, is_cursor: bool, style: TextStyle, styled: &[Styled]) -> [Change; 2] {
    let redelimit = |outer: &Range<usize>, inner: &Range<usize>, [open, close]: [String; 2]| {
        [(outer.start..inner.start, open), (inner.end..outer.end, close)]
    };
    let around =
        || styled.iter().rev().filter(|found| found.outer.start <= bytes.start && bytes.end <= found.outer.end);
    if let Some(same) = around().find(|found| found.style == style) {
        return redelimit(&same.outer, &same.inner, Default::default());
    }
    // Nothing can be styled inside code, so code is converted wherever the selection is in it.
    let is_target = |found: &&Styled| {
        is_cursor || found.style == TextStyle::Code || bytes.start <= found.inner.start && found.inner.end <= bytes.end
    };
    if let Some(other) = around().find(is_target) {
        return redelimit(&other.outer, &other.inner, style.delimiters(&text[other.inner.clone()]));
    }
    // Delimiters that the rules of emphasis do not accept here, as in `a**(b)**`, still come off again.
    let delimiters = style.delimiters(&text[bytes.clone()]);
    if text[..bytes.start].ends_with(&delimiters[0]) && text[bytes.end..].starts_with(&delimiters[1]) {
        return redelimit(
            &(bytes.start - delimiters[0].len()..bytes.end + delimiters[1].len()),
            &bytes,
            Default::default(),
        );
    }
    redelimit(&bytes, &bytes, delimiters)
}

/// Last first, so that each can be applied without moving the next.
pub fn toggle_style(document: &Document, selections: &[Selection], style: TextStyle) -> Vec<Replacement> {
    let (source, lines) = (document.source(), selections.iter().map(|selection| selection.line));
    let (styled, prose) = survey(document, lines.clone().min().unwrap_or(0)..lines.max().map_or(0, |last| last + 1));
    let mut changes = Vec::new();
    for Selection { line, start, end } in selections {
        let (text, base) = (source.line(*line), source.start_of(*line));
        let bytes = base + text.floor_char_boundary(*start)..base + text.ceil_char_boundary(*end);
        if start < end {
            let parts = prose.iter().filter_map(|prose| trimmed(document, &bytes, prose));
            changes.extend(parts.flat_map(|part| toggle(source.text(), part, false, style, &styled)));
        } else if prose.iter().any(|prose| prose.contains(&bytes.start)) {
            let is_styled = styled.iter().any(|found| found.outer.contains(&bytes.start));
            let target = if is_styled {
                bytes.start..source.text().ceil_char_boundary(bytes.start + 1)
            } else {
                word_at(source.text(), bytes.start)
            };
            changes.extend(
                (!target.is_empty()).then(|| toggle(source.text(), target, true, style, &styled)).into_iter().flatten(),
            );
        }
    }
    changes.sort_by_key(|change| std::cmp::Reverse(change.0.start));
    changes.dedup();
    let replacement = |(bytes, text): Change| {
        let (line, start) = source.position(bytes.start);
        Replacement { line, start, end: start + bytes.len(), text }
    };
    changes.into_iter().map(replacement).collect()
}
