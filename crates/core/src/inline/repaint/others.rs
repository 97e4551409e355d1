//! What the editor and other plugins draw on a line, carried over into its painting.

use std::ops::Range;

use serde::Deserialize;

use super::{Line, Row};
use crate::inline::marks::{Mark, Paint};
use crate::inline::shown_line::{Snippet, cells_of};
use crate::style::Style;
use crate::text::printable;

#[derive(Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Others {
    /// The later is drawn on top.
    pub highlights: Vec<Highlight>,
    /// The virtual text after the line, such as a diagnostic, with its groups.
    pub note: Vec<(String, Vec<String>)>,
}

#[derive(Debug, Deserialize)]
pub struct Highlight {
    pub kind: HighlightKind,
    pub start: usize,
    pub end: usize,
    pub group: String,
}

#[derive(Clone, Copy, Debug, Deserialize, PartialEq)]
#[serde(rename_all = "lowercase")]
pub enum HighlightKind {
    Mark,
    /// The background of the whole line.
    Line,
    /// All of it must be seen.
    Match,
    /// It counts only in prose.
    Spelling,
}

impl Highlight {
    fn bytes_in(&self, text: &str) -> Range<usize> {
        text.floor_char_boundary(self.start)..text.ceil_char_boundary(self.end.max(self.start))
    }
}

impl Others {
    /// The highlights as marks to go over `ours`.
    pub(super) fn marks(&self, text: &str, ours: &[Mark]) -> Vec<Mark> {
        let mark = |highlight: &Highlight| {
            let (mut byte_cols, style) = (highlight.bytes_in(text), Style::named(&highlight.group));
            let is_around =
                |mark: &&Mark| mark.byte_cols.start <= byte_cols.start && byte_cols.end <= mark.byte_cols.end;
            let hiding = ours.iter().filter(is_around).find(|mark| mark.paint == Paint::Hide);
            let is_code = ours.iter().filter(is_around).any(|mark| mark.paint == Paint::Style(Style::INLINE_CODE));
            match (highlight.kind, hiding) {
                (HighlightKind::Line, _) => return Some(Mark { line: 0, byte_cols: 0..0, paint: Paint::Fill(style) }),
                (HighlightKind::Spelling, _) if hiding.is_some() || is_code => return None,
                // A mark on hidden text shows on the character before it.
                (HighlightKind::Mark, Some(hiding)) => {
                    byte_cols.start = text.floor_char_boundary(hiding.byte_cols.start.saturating_sub(1));
                }
                _ => {}
            }
            Some(Mark { line: 0, byte_cols, paint: Paint::Style(style) })
        };
        self.highlights.iter().filter_map(mark).collect()
    }

    /// Whether `rows` show all that has matched, white space aside.
    pub(super) fn has_matches_in(&self, rows: &[Row], text: &str) -> bool {
        let mut matches = self.highlights.iter().filter(|highlight| highlight.kind == HighlightKind::Match).peekable();
        if matches.peek().is_none() {
            return true;
        }
        let mut is_seen: Vec<bool> = text.bytes().map(|byte| byte.is_ascii_whitespace()).collect();
        for snippet in rows.iter().flatten().filter(|snippet| snippet.is_copied) {
            is_seen[snippet.byte_col..snippet.byte_col + snippet.text.len()].fill(true);
        }
        matches.all(|found| !is_seen[found.bytes_in(text)].contains(&false))
    }

    /// Puts the note after the text if it fits there, and else on a row of its own.
    pub(super) fn add_note(&self, rows: &mut Vec<Row>, line: &Line, margin: Row, width: usize) {
        let snippet = |(text, groups): &(String, Vec<String>)| {
            let mut snippet = Snippet { text: printable(text).into(), ..line.shown.blank(0, line.source.len()) };
            snippet.styles.extend(groups.iter().map(|group| Style::named(group)));
            snippet
        };
        let note: Row = self.note.iter().map(snippet).collect();
        match rows.last_mut() {
            _ if note.is_empty() => {}
            Some(last) if cells_of(last, line.ruler) + cells_of(&note, line.ruler) < width => {
                last.push(line.shown.blank(1, line.source.len()));
                last.extend(note);
            }
            _ => rows.push([margin, note].concat()),
        }
    }
}
