//! A diagram as a plain list or a small table. It fits any width.

use crate::grid::Grid;
use crate::ruler::Ruler;

const INDENT: usize = 2;
const COLUMN_GAP: usize = 2;
/// A list is prose, and does not follow a window beyond the usual width of that.
const PROSE_CELLS: usize = 78;
const BAR_CELLS: usize = 24;
/// A table whose first column would get less is written as a list.
const LEAST_NAME_CELLS: usize = 12;

/// A row of a table.
pub struct Record {
    pub cells: Vec<String>,
    /// Where its bar starts and ends, from 0 to 1.
    pub bar: Option<(f64, f64)>,
}

enum Entry {
    Item { depth: usize, has_bullet: bool, text: String },
    Record(Record),
}

#[derive(Default)]
pub struct Listing {
    entries: Vec<Entry>,
}

impl Listing {
    pub fn heading(&mut self, depth: usize, text: impl Into<String>) {
        self.entries.push(Entry::Item { depth, has_bullet: false, text: text.into() });
    }

    pub fn item(&mut self, depth: usize, text: impl Into<String>) {
        self.entries.push(Entry::Item { depth, has_bullet: true, text: text.into() });
    }

    /// All the records of a listing share their columns.
    pub fn record(&mut self, cells: Vec<String>, bar: Option<(f64, f64)>) {
        self.entries.push(Entry::Record(Record { cells, bar }));
    }

    pub fn write(&self, title: &str, cols: usize, ruler: Ruler) -> Grid {
        let mut writer = Writer { grid: Grid::default(), cols: cols.max(INDENT + 2), ruler };
        writer.item(0, false, title);
        let has_headings = self.entries.iter().any(|entry| matches!(entry, Entry::Item { .. }));
        let depth = usize::from(has_headings);
        let columns = self.column_widths(cols.saturating_sub(depth * INDENT), ruler);
        for entry in &self.entries {
            match (entry, &columns) {
                (Entry::Item { depth, has_bullet, text }, _) => writer.item(*depth, *has_bullet, text),
                (Entry::Record(record), Some(columns)) => writer.record(depth * INDENT, record, columns),
                (Entry::Record(record), None) => writer.item(depth, true, &joined(&record.cells, ", ")),
            }
        }
        writer.grid
    }

    /// Only the first column is wrapped.
    fn column_widths(&self, room: usize, ruler: Ruler) -> Option<Vec<usize>> {
        let mut widths: Vec<usize> = Vec::new();
        for entry in &self.entries {
            let Entry::Record(record) = entry else { continue };
            widths.resize(widths.len().max(record.cells.len()), 0);
            for (width, cell) in widths.iter_mut().zip(&record.cells) {
                *width = ruler.width(cell).max(*width);
            }
        }
        let (names, others) = widths.split_first_mut()?;
        let left = room.checked_sub(others.iter().map(|width| width + COLUMN_GAP).sum())?;
        if left < LEAST_NAME_CELLS.min(*names) {
            return None;
        }
        *names = left.min(*names);
        Some(widths)
    }
}

/// The parts that are not empty.
pub fn joined(parts: &[impl AsRef<str>], separator: &str) -> String {
    let parts: Vec<&str> = parts.iter().map(AsRef::as_ref).filter(|part| !part.is_empty()).collect();
    parts.join(separator)
}

struct Writer {
    grid: Grid,
    cols: usize,
    ruler: Ruler,
}

impl Writer {
    fn item(&mut self, depth: usize, has_bullet: bool, text: &str) {
        let top = self.grid.height();
        let mut left = (depth * INDENT).min(self.cols.min(PROSE_CELLS) / 3);
        if has_bullet {
            self.grid.glyph(left, top, '•');
            left += INDENT;
        }
        self.wrapped(left, top, text, self.cols.min(PROSE_CELLS).saturating_sub(left));
    }

    fn wrapped(&mut self, left: usize, top: usize, text: &str, width: usize) {
        for (index, line) in self.ruler.wrap_strictly(&text.replace('\n', " "), width).iter().enumerate() {
            self.grid.text(left, top + index, line);
        }
    }

    fn record(&mut self, mut left: usize, record: &Record, columns: &[usize]) {
        let top = self.grid.height();
        for (column, (cell, &width)) in record.cells.iter().zip(columns).enumerate() {
            let is_number = column > 0 && cell.trim_end_matches('%').parse::<f64>().is_ok();
            let padding = if is_number { width.saturating_sub(self.ruler.width(cell)) } else { 0 };
            self.wrapped(left + padding, top, cell, width);
            left += if width > 0 { width + COLUMN_GAP } else { 0 };
        }
        let room = self.cols.saturating_sub(left).min(BAR_CELLS);
        if let Some((from, to)) = record.bar.filter(|_| room >= BAR_CELLS / 3) {
            let cell_at = |share: f64| (share.clamp(0.0, 1.0) * room as f64).round() as usize;
            let first = cell_at(from).min(room - 1);
            let end = cell_at(to).max(first + usize::from(to > 0.0));
            (first..end).for_each(|x| self.grid.glyph(left + x, top, '█'));
        }
    }
}
