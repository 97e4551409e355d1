//! Wraps a line that a caller has styled, with its later rows hanging under the text of its quote or item.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use crate::text::{Ruler, wrap};

/// What stands before the text of a line. The line itself starts with the bars and the marker.
#[derive(Default, Deserialize)]
pub struct Hanging {
    pub indent: String,
    /// They are repeated on every row.
    pub bars: String,
    /// Later rows have blanks in its place.
    pub marker: String,
}

/// The part of a span or link that is on one row. `index` counts from 1 among those that were given.
#[derive(Debug, PartialEq, Serialize)]
pub struct Clipped {
    pub index: usize,
    pub col: usize,
    pub end_col: usize,
}

#[derive(Debug, Serialize)]
pub struct HangingRow {
    pub prefix: String,
    /// The bytes of the line that follow the prefix.
    pub bytes: [usize; 2],
    pub spans: Vec<Clipped>,
    pub links: Vec<Clipped>,
}

/// What `ranges` have in `shown`, which starts at the byte `col` of its row.
fn clip(ranges: &[Range<usize>], shown: &Range<usize>, col: usize) -> Vec<Clipped> {
    let mut clipped = Vec::new();
    for (index, range) in (1..).zip(ranges) {
        let (start, end) = (range.start.max(shown.start), range.end.min(shown.end));
        if start < end {
            clipped.push(Clipped { index, col: col + start - shown.start, end_col: col + end - shown.start });
        }
    }
    clipped
}

impl Hanging {
    pub fn rows(
        &self,
        line: &str,
        [spans, links]: [&[Range<usize>]; 2],
        width: usize,
        ruler: &Ruler,
    ) -> Vec<HangingRow> {
        let lead = line.floor_char_boundary(self.bars.len() + self.marker.len());
        let later_prefix = [&*self.indent, &self.bars, &" ".repeat(ruler.width(&self.marker))].concat();
        let room = width.saturating_sub(ruler.width(&later_prefix)).max(2);
        let mut rows = Vec::new();
        for wrapped in wrap(&line[lead..], 0..line.len() - lead, room, ruler) {
            let (prefix, start, on_bars) = if rows.is_empty() {
                (&self.indent, 0, Vec::new())
            } else {
                (&later_prefix, lead + wrapped.bytes.start, clip(spans, &(0..self.bars.len()), self.indent.len()))
            };
            let shown = start..lead + wrapped.bytes.end;
            let mut row_spans = clip(spans, &shown, prefix.len());
            row_spans.extend(on_bars);
            let links = clip(links, &shown, prefix.len());
            rows.push(HangingRow { prefix: prefix.clone(), bytes: [shown.start, shown.end], spans: row_spans, links });
        }
        rows
    }
}

/// The bullet of the item that `line` starts, or the character after its number.
pub fn list_marker_type(line: &str) -> Option<char> {
    let is_space = |c: char| c.is_ascii_whitespace() || c == '\x0b';
    let item = line.trim_start_matches(is_space);
    let after_digits = item.trim_start_matches(|c: char| c.is_ascii_digit());
    let signs: &[char] = if after_digits.len() == item.len() { &['-', '*', '+'] } else { &['.', ')'] };
    after_digits.strip_prefix(signs).filter(|rest| rest.starts_with(is_space))?;
    after_digits.chars().next()
}
