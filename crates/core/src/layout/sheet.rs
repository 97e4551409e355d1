//! The rows that one chunk is laid out as. Rows and source lines count from the start of the chunk.

use std::ops::Range;
use std::rc::Rc;

use serde::Serialize;

use super::Toggle;
use crate::picture::{Key, PictureSpec};
use crate::style::{Span, Style};
use crate::text::push_spaces;
use crate::tree::{Code, Link, Task, Trace};

/// The kind of block that a row belongs to.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum RowKind {
    #[default]
    Blank,
    Paragraph,
    Heading,
    Rule,
    Code,
    Math,
    Quote,
    Callout,
    Details,
    ListItem,
    Table,
    Properties,
    Footnote,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Row {
    pub text_end: u32,
    pub spans_end: u32,
    pub links_end: u32,
    pub cells: u32,
    pub padding: u16,
    pub first_line: u32,
    pub last_line: u32,
    pub row_kind: RowKind,
    /// A gap or border, which stands for no source text.
    pub is_filler: bool,
    /// It goes on with the paragraph, table or drawing of the row before.
    pub continues: bool,
    /// The level of a heading that may be drawn large, over this row and the next; or 0.
    pub large: u8,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Region {
    pub rows: Range<usize>,
    pub kind: RegionKind,
}

#[derive(Clone, Debug, PartialEq)]
pub enum RegionKind {
    Toggle(Toggle),
    /// A row of a table that is in several chunks. The switch is on the table's first line.
    CutTable {
        open: bool,
    },
    Heading,
    Task(Task),
    Picture(Box<PictureRegion>),
    /// The last rows of the region hold the code; a label may come before them.
    Code(Rc<Code>, Vec<CodeRow>),
}

impl Region {
    /// The code and what `row` shows of it.
    pub fn code_on(&self, row: usize) -> Option<(&Rc<Code>, &CodeRow)> {
        let RegionKind::Code(code, rows) = &self.kind else { return None };
        Some((code, rows.get((row + rows.len()).checked_sub(self.rows.end)?)?))
    }

    /// Follows `row` as it is copied into a table, `bytes` further right.
    pub fn move_right(&mut self, row: usize, bytes: usize) {
        let index = |count: usize| (row + count).checked_sub(self.rows.end).unwrap_or(count);
        let byte_col = match &mut self.kind {
            RegionKind::Code(_, rows) => {
                let index = index(rows.len());
                rows.get_mut(index).map(|shown| &mut shown.byte_col)
            }
            RegionKind::Picture(picture) => {
                let index = index(picture.byte_cols.len());
                picture.byte_cols.get_mut(index)
            }
            _ => None,
        };
        if let Some(byte_col) = byte_col {
            *byte_col += bytes as u32;
        }
    }
}

/// Rows that stand for a picture. Once it is measured, the last of them are blank for it to be drawn on.
#[derive(Clone, Debug, PartialEq)]
pub struct PictureRegion {
    pub spec: PictureSpec,
    pub key: Key,
    pub cols: usize,
    /// Where it starts on each blank row.
    pub byte_cols: Vec<u32>,
}

impl PictureRegion {
    pub fn new(spec: PictureSpec) -> Self {
        Self { key: spec.key(), spec, cols: 0, byte_cols: Vec::new() }
    }
}

/// Which part of a line of code a row shows, and where.
#[derive(Clone, Debug, PartialEq)]
pub struct CodeRow {
    pub line: u32,
    pub bytes: Range<u32>,
    pub byte_col: u32,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Sheet {
    /// Each row ends in a newline.
    pub text: String,
    pub rows: Vec<Row>,
    /// Spans and links are in row order, with byte columns.
    pub spans: Vec<Span>,
    pub links: Vec<Link>,
    /// Inner regions come before those around them.
    pub regions: Vec<Region>,
    /// By row, where its text came from. Empty unless that was asked for.
    pub traces: Vec<(usize, Trace)>,
    /// It has a kind of block that can use more than the page's width.
    pub may_widen: bool,
}

impl Sheet {
    pub fn clear(&mut self) {
        self.text.clear();
        self.rows.clear();
        self.spans.clear();
        self.links.clear();
        self.regions.clear();
        self.traces.clear();
        self.may_widen = false;
    }

    fn range_of(&self, row: usize, end: impl Fn(&Row) -> u32) -> Range<usize> {
        row.checked_sub(1).map_or(0, |before| end(&self.rows[before]) as usize)..end(&self.rows[row]) as usize
    }

    pub fn text_of(&self, row: usize) -> &str {
        let bytes = self.range_of(row, |row| row.text_end);
        &self.text[bytes.start..bytes.end - 1]
    }

    /// Each ends in a newline.
    pub fn text_of_rows(&self, rows: Range<usize>) -> &str {
        &self.text[self.range_of(rows.start, |row| row.text_end).start..self.rows[rows.end - 1].text_end as usize]
    }

    pub fn spans_of(&self, row: usize) -> &[Span] {
        &self.spans[self.range_of(row, |row| row.spans_end)]
    }

    pub fn links_of(&self, row: usize) -> &[Link] {
        &self.links[self.range_of(row, |row| row.links_end)]
    }

    /// With source lines counted from `base`.
    pub fn view(&self, index: usize, base: u32) -> RowView<'_> {
        let row = &self.rows[index];
        let lines = base + row.first_line..base + row.last_line + 1;
        RowView {
            text: self.text_of(index),
            padding: row.padding.into(),
            spans: self.spans_of(index),
            links: self.links_of(index),
            lines,
        }
    }

    /// Roughly the memory that a copy takes.
    pub fn bytes(&self) -> usize {
        size_of::<Self>()
            + self.text.len()
            + size_of_val(&self.rows[..])
            + size_of_val(&self.spans[..])
            + size_of_val(&self.links[..])
            + size_of_val(&self.regions[..])
    }
}

#[derive(Debug, Default, PartialEq)]
pub struct RowView<'a> {
    pub text: &'a str,
    /// The blank cells after the text that a background covers. Its span counts a byte for each.
    pub padding: usize,
    /// Without syntax colours.
    pub spans: &'a [Span],
    pub links: &'a [Link],
    /// The source lines that it shows.
    pub lines: Range<u32>,
}

impl RowView<'_> {
    /// The padded text from the byte `start` on, cut wherever a span or link starts or ends.
    pub fn segment_bytes(&self, start: usize) -> Vec<(Range<usize>, Vec<Style>)> {
        let ranges = self.spans.iter().map(|span| span.bytes()).chain(self.links.iter().map(|link| link.bytes.clone()));
        let end = self.text.len() + self.padding;
        let mut edges: Vec<usize> = ranges.flat_map(|range| [range.start, range.end]).chain([start, end]).collect();
        edges.retain(|&edge| (start..=end).contains(&edge) && self.text.is_char_boundary(edge.min(self.text.len())));
        edges.sort_unstable();
        edges.dedup();
        let styles =
            |byte| self.spans.iter().filter(|span| span.bytes().contains(&byte)).map(|span| span.style).collect();
        edges.windows(2).map(|piece| (piece[0]..piece[1], styles(piece[0]))).collect()
    }

    /// The segments of the whole row: each text with its styles.
    pub fn segments(&self) -> Vec<(String, Vec<Style>)> {
        let text = self.padded_text();
        self.segment_bytes(0).into_iter().map(|(bytes, styles)| (text[bytes].into(), styles)).collect()
    }

    /// With spaces for the padding, so that every span lies within it.
    pub fn padded_text(&self) -> String {
        let mut padded = String::new();
        self.push_padded(&mut padded);
        padded
    }

    pub(crate) fn push_padded(&self, text: &mut String) {
        text.push_str(self.text);
        push_spaces(text, self.padding);
    }
}
