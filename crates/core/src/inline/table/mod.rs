//! Lines a table up by adding and hiding padding. One that cannot be lined up is painted over, and one in HTML
//! is laid out in place of its source.

mod borders;
mod row_cells;
mod totals;
mod wrapped;

use std::ops::Range;
use std::rc::Rc;

use super::builder::ElementBuilder;
use super::marks::{Kind, Paint};
use super::walk::Walker;
use crate::document::Document;
use crate::style::Style;
use crate::tree::{Block, Content, Extent, Placed, Syntax, Table, TableRow, on_lines};
use crate::{layout, limits};
pub use row_cells::MeasuredRows;
use row_cells::{RowCells, Shape};
use totals::Totals;

/// The rows of a shorter table are added up each time, and leave the known table alone.
const LONG_ROWS: usize = 8;

/// With its index.
type ShownRow = (usize, Rc<RowCells>);

/// A table in one block, or with a chunk for each row.
struct Rows<'a> {
    table: &'a Table,
    document: &'a Document,
    /// For a table in one block.
    base: usize,
    chunks: &'a [Placed],
}

impl<'a> Rows<'a> {
    fn count(&self) -> usize {
        self.chunks.len().max(self.table.rows.len())
    }

    /// With the byte that its own bytes count from. The chunk on which the parser gives up on a huge table has none.
    fn get(&self, index: usize) -> Option<(usize, &'a TableRow)> {
        match self.chunks.get(index) {
            Some(placed) => Some((self.document.base_of(placed), placed.chunk.table()?.rows.first()?)),
            None => Some((self.base, self.table.rows.get(index)?)),
        }
    }

    fn start(&self) -> usize {
        self.get(0).map_or(self.base, |(base, row)| base + row.extent.bytes().start)
    }
}

impl Walker<'_> {
    pub fn table_of_chunks(&mut self, group: &[Placed]) {
        let (document, last) = (self.viewport.document, &group[group.len() - 1]);
        let Some(table) = group[0].chunk.table() else { return };
        let rows = Rows { table, document, base: 0, chunks: group };
        self.pipe_table(rows.start()..document.source().start_of(last.last_line() + 1), &rows);
    }

    pub fn table(&mut self, block: &Block, extent: Extent, table: &Table) {
        let rows = Rows { table, document: self.viewport.document, base: self.base, chunks: &[] };
        if block.syntax == Syntax::Markdown {
            return self.pipe_table(extent.bytes(), &rows);
        }
        let mut is_laid_out = false;
        self.draw(Kind::Table, extent.bytes(), |builder| {
            is_laid_out = lay_out_in_place(builder, table, extent.bytes().start);
        });
        // The cells of a drawn table share their lines, so marks for one would land in others.
        let is_drawn = extent.opener().is_empty() && !extent.closer().is_empty();
        if !is_laid_out && !is_drawn {
            self.tags(extent);
            for row in &table.rows {
                let extents = row.cells.iter().map(|cell| cell.extent).chain([row.extent]);
                extents.for_each(|extent| self.tags(extent.plus(self.base)));
                self.cells(row);
            }
        }
    }

    fn cells(&mut self, row: &TableRow) {
        let was_in_table = std::mem::replace(&mut self.is_in_table, true);
        for cell in &row.cells {
            match &cell.content {
                Content::Empty => {}
                Content::Text(text) => {
                    self.text(text);
                    self.tabs_as_spaces(cell.extent.plus(self.base).content());
                }
                Content::Blocks(blocks) => self.blocks(blocks),
            }
        }
        self.is_in_table = was_in_table;
    }

    /// The width of a tab depends on all that is hidden and added before it, which no padding could allow for.
    fn tabs_as_spaces(&mut self, bytes: Range<usize>) {
        for (offset, _) in self.viewport.document.source().text()[bytes.clone()].match_indices('\t') {
            let tab = bytes.start + offset..bytes.start + offset + 1;
            if self.is_marked(&tab) {
                self.draw(Kind::Text, tab.clone(), |builder| builder.replace(tab, " ", &[]));
            }
        }
    }

    fn pipe_table(&mut self, bytes: Range<usize>, table: &Rows) {
        let (first_element, base, aligns) = (self.out.len(), self.base, &table.table.aligns);
        let is_measured = table.count() * aligns.len() <= limits::MARKED_TABLE_CELLS;
        let near =
            if table.chunks.is_empty() { 0..table.count() } else { on_lines(table.chunks, &self.viewport.lines) };
        let mut shown = Vec::new();
        for index in near.clone() {
            let Some((base, row)) = table.get(index) else { continue };
            self.base = base;
            match self.shown(row.extent) {
                Some(_) if is_measured => shown.push((index, Rc::new(self.measure(row, true)))),
                Some(_) => self.cells(row),
                None => {}
            }
        }
        let totals = is_measured.then(|| self.totals(table, near, &shown));
        self.base = base;
        let Some(totals) = totals else { return };
        let mut forms = Vec::new();
        let is_drawn = self.draw(Kind::Table, bytes, |builder| {
            if can_line_up(builder, &totals) {
                line_up(builder, table, &totals, &shown);
            } else {
                forms = wrapped::forms(builder, table, &totals, &shown);
            }
        });
        self.forms.extend(forms);
        if is_drawn {
            self.out[first_element..].rotate_right(1);
        }
    }

    /// Every row counts towards the widths. Those `near` the screen count as they are now, even in a chunk that an edit
    /// has left equal.
    fn totals(&mut self, table: &Rows, near: Range<usize>, shown: &[ShownRow]) -> Totals {
        let (known, aligns) = (self.viewport.rows, &table.table.aligns);
        let measure = |index: usize| {
            let chunk = table.chunks.get(index).map(|placed| &placed.chunk);
            let fresh = shown.binary_search_by_key(&index, |row| row.0).ok().map(|found| shown[found].1.clone());
            let measured = fresh.or_else(|| known.get(chunk?)).unwrap_or_else(|| {
                let Some((base, row)) = table.get(index) else { return Rc::default() };
                self.base = base;
                Rc::new(self.measure(row, false))
            });
            chunk.into_iter().for_each(|chunk| known.keep(chunk, &measured));
            measured
        };
        if table.chunks.len() < LONG_ROWS {
            return Totals::of(&(0..table.count()).map(measure).collect::<Vec<_>>(), aligns);
        }
        known.long_table.borrow_mut().follow(table.chunks, near, aligns, measure)
    }

    /// Draws the row's cells to see how wide they come out.
    fn measure(&mut self, row: &TableRow, keeps_marks: bool) -> RowCells {
        let (first_element, bytes) = (self.out.len(), row.extent.plus(self.base).bytes());
        let shown = std::mem::replace(&mut self.shown, bytes);
        self.cells(row);
        self.shown = shown;
        let measured = RowCells::of(self.viewport, self.base, row, &self.out[first_element..]);
        self.out.truncate(if keeps_marks { usize::MAX } else { first_element });
        measured
    }
}

/// Whether padding can make a table of these lines.
fn can_line_up(builder: &ElementBuilder, totals: &Totals) -> bool {
    let options = builder.viewport.options;
    let cells = totals.indent + totals.widths.iter().sum::<usize>() + layout::border_cells(totals.widths.len());
    // Hidden text still counts when a line wraps.
    let wraps = options.wraps && totals.line_cells.max(cells) > builder.width();
    let breaks_lines = totals.measure.is_tall && options.conceals && !options.keep_heights;
    !wraps && !breaks_lines
}

fn line_up(builder: &mut ElementBuilder, table: &Rows, totals: &Totals, shown: &[ShownRow]) {
    let (bytes, shape) = (builder.source.bytes_of(builder.viewport.lines.clone()), totals.shape(&table.table.aligns));
    for (index, measured) in shown {
        let Some((base, row)) = table.get(*index) else { continue };
        if bytes.contains(&(base + row.extent.bytes().start)) {
            align_row(builder, base, row, measured, &shape);
            if *index == 0 {
                embolden_header(builder, base, measured);
            }
        }
    }
    borders::add_outer(builder, table.start(), &totals.widths, totals.indent);
    borders::add_inner(builder, &totals.widths, &table.table.aligns, totals.indent);
}

fn embolden_header(builder: &mut ElementBuilder, base: usize, header: &RowCells) {
    header.cells.iter().for_each(|cell| builder.style(cell.extent.plus(base).content(), Style::BOLD));
}

fn align_row(builder: &mut ElementBuilder, base: usize, row: &TableRow, measured: &RowCells, shape: &Shape) {
    let (bar, border) = (builder.table_strokes().bar, builder.or_style(Style::BORDER));
    let bytes = row.extent.plus(base).bytes();
    let lead = " ".repeat(shape.indent - measured.indent) + if measured.has_left_bar { "" } else { bar };
    insert(builder, bytes.start, lead, border);
    if measured.has_left_bar {
        builder.cover(bytes.start..bytes.start + 1, bar, border);
    }
    let mut missing = String::new();
    for (column, width) in shape.widths.iter().enumerate() {
        let Some(cell) = measured.cells.get(column) else {
            missing += &format!("{}{bar}", " ".repeat(width + 2));
            continue;
        };
        let extent = cell.extent.plus(base);
        for (gap, (kept, added)) in [extent.opener(), extent.closer()].into_iter().zip(cell.padding(shape, column)) {
            builder.hide(gap.start + kept..gap.end);
            insert(builder, gap.start, " ".repeat(added), Style::BORDER);
        }
        if cell.has_bar {
            builder.cover(extent.bytes().end..extent.bytes().end + 1, bar, border);
        } else {
            missing += bar;
        }
    }
    insert(builder, bytes.end, missing, border);
}

/// Says whether it could.
fn lay_out_in_place(builder: &mut ElementBuilder, table: &Table, start: usize) -> bool {
    if !builder.can_be_replaced() || table.rows.len() > limits::VIRTUAL_ROWS {
        return false;
    }
    let (margin, options) = (builder.margin(start), builder.layout_from(start));
    let rows: Vec<_> = table.rows.iter().collect();
    let lines = layout::lay_out_table(table, &rows, &options, builder.viewport.host, |row| {
        [margin.clone(), row.segments()].concat()
    });
    builder.replace_lines(lines);
    true
}

/// It has the background of the table's container, and none of the style of the text beside it.
fn insert(builder: &mut ElementBuilder, at: usize, text: String, style: Style) {
    if !text.is_empty() {
        builder.at(at, Paint::Insert(vec![(text, builder.nesting.background.into_iter().chain([style]).collect())]));
    }
}
