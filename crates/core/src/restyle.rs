//! Toggles bold, italic, code or strikethrough on a word or a selection.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use crate::document::Document;
use crate::style::Style;
use crate::tree::{Block, Origin, RichText, RunKind};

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
    fn of(kind: &RunKind) -> Option<Self> {
        match *kind {
            RunKind::Styled(Style::BOLD) => Some(Self::Bold),
            RunKind::Styled(Style::ITALIC) => Some(Self::Italic),
            RunKind::Styled(Style::INLINE_CODE) => Some(Self::Code),
            RunKind::Styled(Style::STRIKE) => Some(Self::Strike),
            _ => None,
        }
    }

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

/// The styled runs on `lines`, outer ones first, and for each line of each text its bytes, markup included.
fn survey(document: &Document, lines: Range<u32>) -> (Vec<Styled>, Vec<Range<usize>>) {
    fn gather<'a>(blocks: &'a [Block], texts: &mut Vec<&'a RichText>) {
        for block in blocks {
            texts.extend(block.kind.texts());
            block.kind.bodies().into_iter().for_each(|body| gather(body, texts));
        }
    }
    let (source, mut styled, mut prose) = (document.source(), Vec::new(), Vec::new());
    for placed in document.chunks_on(&lines).filter(|_| !source.has_lone_cr()) {
        let (base, mut texts) = (document.base_of(placed), Vec::new());
        gather(&placed.chunk.blocks, &mut texts);
        for text in texts {
            styled.extend(text.runs.iter().filter_map(|run| {
                let (style, extent) = (TextStyle::of(&run.kind)?, run.extent.plus(base));
                Some(Styled { style, outer: extent.bytes(), inner: extent.content() })
            }));
            let has_text = text.pieces.trace(0..text.text.len()).any(|trace| trace.origin != Origin::Added);
            let Some(bytes) = text.bytes().filter(|_| has_text).map(|bytes| base + bytes.start..base + bytes.end)
            else {
                continue;
            };
            let on_line =
                |line| bytes.start.max(source.content_start(line))..bytes.end.min(source.start_of(line + 1) - 1);
            prose.extend(
                (source.line_of(bytes.start).max(lines.start)..(source.line_of(bytes.end) + 1).min(lines.end))
                    .map(on_line),
            );
        }
    }
    (styled, prose)
}

fn word_at(text: &str, at: usize) -> Range<usize> {
    let is_word = |c: char| c.is_alphanumeric() || c == '_';
    let end = text.len() - text[at..].trim_start_matches(is_word).len();
    if end == at { at..at } else { text[..at].trim_end_matches(is_word).len()..end }
}

/// The part of `bytes` that lies in `prose`, without white space at its ends.
fn trimmed(text: &str, bytes: &Range<usize>, prose: &Range<usize>) -> Option<Range<usize>> {
    let (start, end) = (bytes.start.max(prose.start), bytes.end.min(prose.end));
    let content = text.get(start..end)?;
    Some(end - content.trim_start().len()..start + content.trim_end().len()).filter(|bytes| !bytes.is_empty())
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
            let parts = prose.iter().filter_map(|prose| trimmed(source.text(), &bytes, prose));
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
    // A tag can reach over lines, and a replacement cannot.
    if changes.iter().any(|change| source.text()[change.0.clone()].contains('\n')) {
        return Vec::new();
    }
    let replacement = |(bytes, text): Change| {
        let (line, start) = source.position(bytes.start);
        Replacement { line, start, end: start + bytes.len(), text }
    };
    changes.into_iter().map(replacement).collect()
}
