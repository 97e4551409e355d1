//! Lays out one line of a table whose cells wrap.

use std::ops::Range;
use std::rc::Rc;

use super::{Frame, Line, Row, Rows};
use crate::inline::shown_line::{Snippet, cells_of};
use crate::style::Style;
use crate::tree::Align;

/// What the lines of a table have in common.
#[derive(Debug, Hash)]
pub struct Grid {
    /// Empty if no grid fits. Each cell then has rows of its own, behind its column's label.
    pub widths: Vec<usize>,
    pub labels: Vec<String>,
    pub aligns: Rc<[Align]>,
    /// The cells before the table, and those that it may take.
    pub indent: usize,
    pub room: usize,
    pub bar: &'static str,
    pub style: Style,
}

/// One line of a table, in byte columns.
#[derive(Debug, Hash)]
pub struct GridRow {
    pub start: usize,
    /// The content of each cell. The line of dashes has none.
    pub cells: Vec<Range<usize>>,
    pub is_header: bool,
    /// The border below it.
    pub rule: Option<Rc<str>>,
}

impl Grid {
    pub(super) fn rows(&self, line: &Line, row: &GridRow) -> Rows {
        let indented = |mut lead: Row| {
            lead.push(line.shown.blank(self.indent.saturating_sub(cells_of(&lead, line.ruler)), row.start));
            lead
        };
        let (lead, margin) = (indented(line.lead(row.start)), indented(line.margin(row.start)));
        let (mut text, filler) = if self.widths.is_empty() {
            (self.record(line, row), Vec::new())
        } else {
            let cells: Vec<_> =
                row.cells.iter().zip(&self.widths).map(|(cell, &width)| wrapped(line, cell, width)).collect();
            let height = cells.iter().map(Vec::len).max().unwrap_or(0);
            let joined = |index: usize| self.joined(line, row, |column| cells.get(column)?.get(index).cloned());
            ((0..height).map(joined).collect(), joined(height))
        };
        for (index, cells) in text.iter_mut().enumerate() {
            cells.splice(0..0, if index == 0 { lead.clone() } else { margin.clone() });
        }
        let rule = row.rule.as_ref().map(|rule| vec![self.stroke(line, rule, row.start)]);
        let filler = [margin.clone(), filler].concat();
        let frame = (!self.widths.is_empty()).then(|| Frame {
            left: [margin.clone(), vec![self.stroke(line, self.bar, row.start), line.shown.blank(1, row.start)]]
                .concat(),
            right: vec![self.stroke(line, self.bar, line.source.len())],
            cells: cells_of(&filler, line.ruler),
        });
        Rows { text, filler, frame, rule: rule.map(|rule| [margin, rule].concat()) }
    }

    fn stroke(&self, line: &Line, text: &str, byte_col: usize) -> Snippet {
        let mut stroke = Snippet { text: text.into(), ..line.shown.blank(0, byte_col) };
        stroke.styles.push(self.style);
        stroke
    }

    /// One row of the screen, with what `text_of` has for each column.
    fn joined(&self, line: &Line, row: &GridRow, text_of: impl Fn(usize) -> Option<Row>) -> Row {
        let mut joined = vec![self.stroke(line, self.bar, row.start)];
        for (column, &width) in self.widths.iter().enumerate() {
            let text = text_of(column).unwrap_or_default();
            let content = row.cells.get(column).cloned().unwrap_or(line.source.len()..line.source.len());
            let room = width.saturating_sub(cells_of(&text, line.ruler));
            let left = match self.aligns[column] {
                Align::Left => 0,
                Align::Center => room / 2,
                Align::Right => room,
            };
            joined.push(line.shown.blank(left + 1, text.first().map_or(content.start, |first| first.byte_col)));
            joined.extend(text);
            joined.push(line.shown.blank(room - left + 1, content.end));
            joined.push(self.stroke(line, self.bar, content.end));
        }
        joined
    }

    fn record(&self, line: &Line, row: &GridRow) -> Vec<Row> {
        let mut rows = Vec::new();
        for (cell, label) in row.cells.iter().zip(&self.labels).filter(|(cell, _)| !cell.is_empty()) {
            // The header has the whole label.
            let length = line.ruler.fit_with_ellipsis(label, self.room / 3).0;
            let label = match &label[..length] {
                _ if row.is_header || length == 0 => String::new(),
                kept if length < label.len() => format!("{kept}…: "),
                whole => format!("{whole}: "),
            };
            let cells = line.ruler.width(&label);
            for (index, text) in wrapped(line, cell, self.room.saturating_sub(cells).max(1)).into_iter().enumerate() {
                let mut lead = line.shown.blank(cells, cell.start);
                if index == 0 {
                    lead.text.clone_from(&label);
                    lead.styles.push(Style::BOLD);
                }
                rows.push([vec![lead], text].concat());
            }
        }
        rows
    }
}

fn wrapped(line: &Line, cell: &Range<usize>, width: usize) -> Vec<Row> {
    let bytes = line.shown.offset_of(cell.start)..line.shown.offset_of(cell.end);
    line.shown.wrap(bytes, width).into_iter().map(|row| line.shown.slice(row)).collect()
}
