//! What the editor and other plugins draw on a line, carried over into its painting.

use std::ops::Range;

use serde::Deserialize;

use super::{Line, Row};
use crate::inline::marks::{Mark, Paint, Segment};
use crate::inline::shown_line::Snippet;
use crate::style::Style;
use crate::text::{Ruler, printable};

/// A wider text in a fixed column is something to read, and no guide line.
const GUIDE_CELLS: usize = 2;
/// Up to that of our own overlays, such as a bullet.
const FAINT_PRIORITY: u16 = 500;

#[derive(Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Others {
    /// The later is drawn on top.
    pub highlights: Vec<Highlight>,
    /// In the order in which Neovim draws them.
    pub texts: Vec<Text>,
    /// Another plugin has virtual lines below the line.
    pub has_lines_below: bool,
}

/// Another plugin's virtual text.
#[derive(Debug, Deserialize)]
pub struct Text {
    pub place: Place,
    pub byte_col: usize,
    /// Each with its highlight groups.
    pub segments: Vec<(String, Vec<String>)>,
    pub priority: u16,
}

#[derive(Clone, Copy, Debug, Deserialize, PartialEq)]
#[serde(rename_all = "lowercase")]
pub enum Place {
    /// After the end of the line.
    After,
    /// At the window's right edge.
    Right,
    /// So many cells from the window's left edge.
    Column(usize),
    /// On the character at its byte column.
    Over,
    /// Before that character, which moves aside.
    Inside,
}

impl Text {
    fn styled(&self) -> impl Iterator<Item = Segment> {
        let styles = |groups: &[String]| groups.iter().map(|group| Style::named(group)).collect();
        self.segments.iter().map(move |(text, groups)| (printable(text).into(), styles(groups)))
    }

    pub(super) fn snippets(&self, line: &Line) -> Row {
        let byte_col = if self.place == Place::Over { self.byte_col } else { line.source.len() };
        let snippet = |(text, styles): Segment| {
            let mut snippet = Snippet { text, ..line.shown.blank(0, line.source.floor_char_boundary(byte_col)) };
            snippet.styles.extend(styles);
            snippet
        };
        self.styled().map(snippet).collect()
    }

    pub(super) fn cells(&self, ruler: &Ruler) -> usize {
        self.styled().map(|(text, _)| ruler.width(&text)).sum()
    }

    /// Whether it stands beside the line's text, and must cover none of it.
    pub(super) fn is_remark(&self, ruler: &Ruler) -> bool {
        match self.place {
            Place::After | Place::Right => true,
            Place::Column(_) => self.cells(ruler) > GUIDE_CELLS,
            Place::Over | Place::Inside => false,
        }
    }

    /// A guide line shows only in blank cells, and a faint text leaves our bullets and borders alone.
    pub(super) fn may_cover(&self, snippet: &Snippet) -> bool {
        snippet.is_blank() || self.place == Place::Over && (snippet.is_copied || self.priority > FAINT_PRIORITY)
    }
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

    fn inside(&self) -> impl Iterator<Item = &Text> {
        self.texts.iter().filter(|text| text.place == Place::Inside)
    }

    /// The texts inside the line, as marks.
    pub(super) fn inserts(&self, text: &str) -> impl Iterator<Item = Mark> {
        self.inside().map(|inside| {
            let byte_col = text.floor_char_boundary(inside.byte_col);
            Mark { line: 0, byte_cols: byte_col..byte_col, paint: Paint::Pad(inside.styled().collect()) }
        })
    }

    /// Whether a painting can hide the texts where Neovim draws them, in order to show them in its own places. It has
    /// room for a text inside the line only among `flowing`, its bytes that wrap freely.
    pub(super) fn can_be_covered(&self, flowing: Range<usize>, width: usize, ruler: &Ruler) -> bool {
        // Each row of a painting hangs from a byte, which a row with nothing but such a text lacks.
        let leaves_bytes = self.inside().map(|text| text.cells(ruler)).sum::<usize>() <= width / 2;
        leaves_bytes
            && self.inside().all(|text| flowing.contains(&text.byte_col))
            && self.texts.iter().all(|text| text.priority < u16::MAX || text.place == Place::Inside)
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
}
