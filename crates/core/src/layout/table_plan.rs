//! What the rows of a table have in common: its form, and the widths of its columns.

use super::chunk::Memo;
use super::columns::{self, RowMeasure};
use super::{LayoutOptions, Overflow};
use crate::limits;
use crate::tree::{Content, Table, TableRow};

#[derive(Debug, PartialEq, Eq)]
pub enum Form {
    Grid {
        widths: Vec<usize>,
        /// Cells end in `…` instead of wrapping.
        is_cut: bool,
        /// There is a line between any two rows.
        is_ruled: bool,
    },
    /// Each row as `header: value` lines. A header that is not used as a label is written out once.
    Records { labels: Vec<String>, is_label: Vec<bool> },
    /// Too many cells to pad.
    Plain,
}

#[derive(PartialEq)]
pub struct Plan {
    pub form: Form,
    /// For a table that the reader can expand, whether it is.
    pub is_expanded: Option<bool>,
    has_header: bool,
    hides_header: bool,
    /// What all the rows ask for together.
    measure: Memo<RowMeasure>,
}

/// Where a row stands in its table.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct RowPlace {
    pub is_header: bool,
    pub is_hidden: bool,
    pub is_first: bool,
    pub is_last: bool,
}

/// A header with no text, over other rows, is only there because a pipe table must have one.
pub fn hides_header(table: &Table, rows: &[&TableRow]) -> bool {
    table.has_header && rows.len() > 1 && rows[0].is_blank()
}

impl Plan {
    /// `table` has the columns and the header; `rows` are all of its rows.
    pub fn new<'a>(
        table: &Table,
        rows: &[&TableRow],
        measures: impl Iterator<Item = &'a RowMeasure>,
        width: usize,
        options: &LayoutOptions,
        is_expanded: bool,
    ) -> Self {
        let (count, hides_header) = (table.aligns.len(), hides_header(table, rows));
        let plan = |form, is_expanded, measure| Self {
            form,
            is_expanded,
            has_header: table.has_header,
            hides_header,
            measure: Memo(measure),
        };
        if count * rows.len() > limits::TABLE_CELLS {
            return plan(Form::Plain, None, RowMeasure::default());
        }
        let RowMeasure { demands, is_tall } = RowMeasure::of_all(count, measures);
        let room = width.saturating_sub(columns::border_cells(count));
        let overflows = demands.iter().map(|demand| demand.natural).sum::<usize>() > room;
        let is_expanded = (overflows && options.table_overflow == Overflow::Truncate).then_some(is_expanded);
        let is_cut = is_expanded == Some(false);
        let form = match columns::divide(&demands, room, is_cut, options.whole_words) {
            // Where cells take several rows, only a line can show where one ends.
            Some(widths) => Form::Grid { widths, is_cut, is_ruled: overflows && !is_cut || is_tall },
            None => records(rows.split_first().filter(|(_, body)| table.has_header && !body.is_empty())),
        };
        plan(form, is_expanded, RowMeasure { demands, is_tall })
    }

    /// The width of a grid with its borders. The other forms wrap like prose, and need none.
    pub fn cells(&self) -> usize {
        match &self.form {
            Form::Grid { widths, .. } => widths.iter().sum::<usize>() + columns::border_cells(widths.len()),
            Form::Records { .. } | Form::Plain => 0,
        }
    }

    /// Whether it is certain to stay as it is when a row that asked for `old` asks for `new`.
    pub fn outlasts(&self, old: &RowMeasure, new: &RowMeasure) -> bool {
        match self.form {
            Form::Grid { .. } => self.measure.0.outlasts(old, new),
            Form::Records { .. } => false,
            Form::Plain => true,
        }
    }

    pub fn place(&self, index: usize, count: usize) -> RowPlace {
        let is_header = index == 0 && self.has_header;
        let is_first = index == usize::from(self.hides_header);
        RowPlace { is_header, is_hidden: is_header && self.hides_header, is_first, is_last: index + 1 == count }
    }
}

fn records(header_and_body: Option<(&&TableRow, &[&TableRow])>) -> Form {
    let (mut labels, mut is_label) = (Vec::new(), Vec::new());
    let Some((header, body)) = header_and_body else { return Form::Records { labels, is_label } };
    for (column, cell) in header.cells.iter().enumerate() {
        let text = if let Content::Text(text) = &cell.content { text.text.as_str() } else { "" };
        labels.push(text[..text.floor_char_boundary(limits::LABEL_BYTES)].to_owned());
        let is_short = (1..=limits::LABEL_BYTES).contains(&text.len());
        is_label.push(is_short && body.iter().any(|row| !row.content(column).is_empty()));
    }
    Form::Records { labels, is_label }
}
