//! Pandoc's simple tables, whose columns are marked by a line of dashes under the header, or above and below the rows.

use std::ops::Range;

use unicode_width::UnicodeWidthStr;

use super::{Claim, Claimed, Dialects, Graded, Notation, Reader, Spot};
use crate::parse::assemble::{Container, Owner};
use crate::parse::grid::{CellShape, Grid};
use crate::tree::{Align, Extent};

pub struct SimpleTable;

fn is_ruler(line: &str) -> bool {
    let line = line.trim_ascii();
    line.starts_with("--") && line.contains(' ') && line.bytes().all(|byte| byte == b'-' || byte == b' ')
}

/// Some text on a line, with the screen columns that it takes.
#[derive(Clone)]
struct Located {
    bytes: Range<usize>,
    columns: Range<usize>,
}

fn words(line: Range<usize>, reader: &Reader) -> Vec<Located> {
    let mut column = reader.text[reader.source.start_of(reader.source.line_of(line.start))..line.start].width();
    let (mut byte, mut found) = (line.start, Vec::new());
    for word in reader.text[line].split(' ') {
        if !word.is_empty() {
            found.push(Located { bytes: byte..byte + word.len(), columns: column..column + word.width() });
        }
        byte += word.len() + 1;
        column += word.width() + 1;
    }
    found
}

/// Each word goes to the column that its middle is in, so that none is cut in two.
fn cells(words: Vec<Located>, dashes: &[Located]) -> Vec<Option<Located>> {
    let mut cells: Vec<Option<Located>> = Vec::new();
    for word in words {
        let middle = word.columns.start.midpoint(word.columns.end);
        let column = dashes.partition_point(|dash| dash.columns.start <= middle).saturating_sub(1);
        cells.resize(cells.len().max(column + 1), None);
        let cell = cells[column].get_or_insert(word.clone());
        cell.bytes.end = word.bytes.end;
        cell.columns.end = word.columns.end;
    }
    cells
}

/// By where the text of the first row stands on its dashes.
fn alignment(cell: &Located, dashes: &Located) -> Option<Align> {
    match (cell.columns.start > dashes.columns.start, cell.columns.end < dashes.columns.end) {
        (true, true) => Some(Align::Center),
        (true, false) => Some(Align::Right),
        (false, _) => None,
    }
}

fn read_row(line: Range<usize>, dashes: &[Located], aligns: &[Option<Align>], header: bool, reader: &mut Reader) {
    reader.move_to(line.start);
    reader.tree.open(Container::Row, Owner::Markdown, Extent::bare(line.clone()));
    let mut end = line.start;
    for (column, cell) in cells(words(line, reader), dashes).into_iter().enumerate() {
        let bytes = cell.map_or(end..end, |cell| cell.bytes);
        end = bytes.end;
        let shape = CellShape { header, align: aligns.get(column).copied().flatten(), ..CellShape::default() };
        reader.tree.open(Container::Cell(shape), Owner::Markdown, Extent::bare(bytes.clone()));
        reader.read_runs(bytes);
        reader.tree.close_markdown();
        if reader.tree.is_full() {
            break;
        }
    }
    reader.tree.close_markdown();
}

impl Notation for SimpleTable {
    fn line_starts(&self) -> &'static [u8] {
        b"-"
    }

    fn claim<'a>(&self, spot: &Spot<'a, '_>) -> Option<Graded<'a>> {
        let has_header = spot.in_paragraph && spot.follows_term;
        if !is_ruler(spot.line) || spot.in_paragraph && !has_header {
            return None;
        }
        let length = spot.search("-- --", |_| {
            let (mut read, mut has_rows) = (0, false);
            for line in spot.later_lines().take_while(|line| !line.text.is_empty() && !line.text.starts_with(":::")) {
                read = line.end();
                if is_ruler(line.text) {
                    return if has_rows { Ok(read) } else { Err(0) };
                }
                has_rows = true;
            }
            // Without a header or a closing line, the dashes are a rule.
            if has_header && has_rows { Ok(read) } else { Err(read) }
        })?;
        (if has_header { Claim::Underlines(length) } else { Claim::Block(length) }).ambiguous(Dialects::PANDOC)
    }

    fn claimed(&self, Claimed { bytes, .. }: Claimed, reader: &mut Reader) {
        let text = reader.text;
        let lines = reader.lines_in(bytes.clone(), bytes.start);
        let (rulers, rows): (Vec<_>, Vec<_>) = lines.into_iter().partition(|line| is_ruler(&text[line.clone()]));
        let (Some(ruler), Some(first_row)) = (rulers.first(), rows.first()) else {
            return reader.tree.text.push(bytes);
        };
        let dashes = words(ruler.clone(), reader);
        let first_cells = cells(words(first_row.clone(), reader), &dashes);
        let aligns: Vec<_> =
            first_cells.iter().zip(&dashes).map(|(cell, dashes)| alignment(cell.as_ref()?, dashes)).collect();
        let opener = Extent::opening(bytes.start..bytes.start);
        reader.tree.open(Container::Table(Grid::default()), Owner::Tag("simple table"), opener);
        for row in &rows {
            if !reader.tree.is_full() {
                read_row(row.clone(), &dashes, &aligns, row.start < ruler.start, reader);
            }
        }
        reader.move_to(bytes.end - 1);
        let closer = rulers.last().filter(|last| last.end == bytes.end).map_or(0..0, Clone::clone);
        reader.tree.close_tag(&["simple table"], &[], closer);
    }
}
