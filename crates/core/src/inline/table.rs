//! Lines a table up by adding and hiding padding. One that cannot be lined up is laid out beside its hidden source.

use std::ops::Range;
use std::rc::Rc;

use super::marks::{ElementBuilder, Kind, Paint};
use super::row_cells::{RowCells, Shape};
use super::walk::Walker;
use crate::layout;
use crate::limits;
use crate::parse::{Block, Content, Extent, Placed, Syntax, Table, TableRow};
use crate::style::Style;

/// A table's rows, each with the byte that its own bytes count from.
struct Rows<'a> {
    table: &'a Table,
    rows: Vec<(usize, &'a TableRow)>,
    /// One for each row, if it is in chunks.
    chunks: &'a [Placed],
}

impl Walker<'_> {
    pub fn table_of_chunks(&mut self, group: &[Placed]) {
        let (document, last) = (self.viewport.document, &group[group.len() - 1]);
        let Some(table) = group[0].chunk.table() else { return };
        let rows =
            group.iter().filter_map(|placed| Some((document.base_of(placed), placed.chunk.table()?.rows.first()?)));
        let start = document.base_of(&group[0]) + table.rows[0].extent.bytes().start;
        self.pipe_table(
            start..document.source().start_of(last.last_line() + 1),
            &Rows { table, rows: rows.collect(), chunks: group },
        );
    }

    pub fn table(&mut self, block: &Block, extent: Extent, table: &Table) {
        let rows = Rows { table, rows: table.rows.iter().map(|row| (self.base, row)).collect(), chunks: &[] };
        if block.syntax == Syntax::Markdown {
            return self.pipe_table(extent.bytes(), &rows);
        }
        let mut is_laid_out = false;
        self.draw(Kind::Table, extent.bytes(), |builder| {
            let has_own_lines = builder.source.content_start(builder.element.start.0) == extent.bytes().start
                && builder.ends_line(extent.bytes().end);
            is_laid_out = has_own_lines && lay_out_beside(builder, &rows, extent.bytes().start);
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
                Content::Text(text) => self.text(text),
                Content::Blocks(blocks) => self.blocks(blocks),
            }
        }
        self.is_in_table = was_in_table;
    }

    fn pipe_table(&mut self, bytes: Range<usize>, table: &Rows) {
        let (first_element, base) = (self.out.len(), self.base);
        let is_measured = table.rows.len() * table.table.aligns.len() <= limits::MARKED_TABLE_CELLS;
        let mut measures = Vec::new();
        for (index, &(base, row)) in table.rows.iter().enumerate() {
            self.base = base;
            let (chunk, is_shown) =
                (table.chunks.get(index).map(|placed| &placed.chunk), self.shown(row.extent).is_some());
            // Every row counts towards the widths.
            match chunk.and_then(|chunk| self.viewport.rows.get(chunk)) {
                _ if !is_measured && is_shown => self.cells(row),
                _ if !is_measured => {}
                Some(known) if !is_shown => measures.push(known),
                _ => {
                    measures.push(Rc::new(self.measure(row, is_shown)));
                    chunk.into_iter().for_each(|chunk| self.viewport.rows.keep(chunk, &measures[index]));
                }
            }
        }
        self.base = base;
        if is_measured && self.draw(Kind::Table, bytes, |builder| line_up(builder, table, &measures)) {
            self.out[first_element..].rotate_right(1);
        }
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

fn line_up(builder: &mut ElementBuilder, table: &Rows, measures: &[Rc<RowCells>]) {
    let (viewport, aligns) = (builder.viewport, &table.table.aligns);
    let mut widths = vec![1; aligns.len()];
    for row in measures {
        widths.iter_mut().zip(&row.cells).for_each(|(width, cell)| *width = cell.cells.max(*width));
    }
    let indent = measures.iter().map(|row| row.indent).max().unwrap_or(0);
    let shape = Shape { aligns, widths: &widths, indent };
    let start = table.rows[0].0 + table.rows[0].1.extent.bytes().start;
    // Hidden text still counts when a line wraps.
    let wraps = || viewport.options.wraps && measures.iter().any(|row| row.line_cells(&shape) > builder.width());
    if indent + widths.iter().sum::<usize>() + layout::border_cells(widths.len()) > builder.width() || wraps() {
        lay_out_beside(builder, table, start);
        return;
    }
    let shown = builder.source.bytes_of(viewport.lines.clone());
    for (index, (&(base, row), measured)) in table.rows.iter().zip(measures).enumerate() {
        if shown.contains(&(base + row.extent.bytes().start)) {
            align_row(builder, base, row, measured, &shape);
            let header = measured.cells.iter().filter(|_| index == 0);
            header.for_each(|cell| builder.style(cell.extent.plus(base).content(), Style::BOLD));
        }
    }
    add_borders(builder, start, &widths, indent);
}

fn align_row(builder: &mut ElementBuilder, base: usize, row: &TableRow, measured: &RowCells, shape: &Shape) {
    let (bar, border) = (builder.viewport.strokes().bar, builder.or_style(Style::BORDER));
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

fn add_borders(builder: &mut ElementBuilder, start: usize, widths: &[usize], indent: usize) {
    let (viewport, style) = (builder.viewport, builder.or_style(Style::BORDER));
    let strokes = viewport.strokes();
    let border = |[left, junction, right]: [&str; 3], from: usize| {
        let lines: Vec<String> = widths.iter().map(|width| strokes.rule.repeat(width + 2)).collect();
        (format!("{}{left}{}{right}", " ".repeat(indent.saturating_sub(from)), lines.join(junction)), vec![style])
    };
    let (first, last) = (builder.element.start.0, builder.element.end.0);
    let (margin, margin_cells) = (builder.margin(start), builder.cells_before(start));
    let line = |strokes| vec![[margin.clone(), vec![border(strokes, margin_cells)]].concat()];
    builder.on_line(first, 0..0, Paint::Above(line(strokes.top)));
    builder.on_line(last, 0..0, Paint::Below(line(strokes.bottom)));
    let delimiter = builder.source.content_start(first + 1);
    let mut inner = border(strokes.inner, builder.cells_before(delimiter));
    let uncovered = viewport
        .cells(builder.source.line(first + 1))
        .saturating_sub(builder.cells_before(delimiter) + viewport.cells(&inner.0));
    inner.0 += &" ".repeat(uncovered);
    builder.at(delimiter, Paint::Overlay(vec![inner]));
}

/// Says whether it could. Virtual lines hang from a visible line, so the table needs one before or after it.
fn lay_out_beside(builder: &mut ElementBuilder, table: &Rows, start: usize) -> bool {
    let (viewport, first, last) = (builder.viewport, builder.element.start.0, builder.element.end.0);
    let is_short =
        (last - first) as usize <= limits::VIRTUAL_TABLE_LINES && table.rows.len() <= limits::VIRTUAL_TABLE_ROWS;
    let has_neighbour = first > 0 || last + 1 < builder.source.line_count();
    if !(builder.conceals() && !viewport.options.keep_heights && is_short && has_neighbour) {
        return false;
    }
    let (margin, options) = (builder.margin(start), builder.layout_from(start));
    let rows: Vec<_> = table.rows.iter().map(|row| row.1).collect();
    let lines = layout::lay_out_table(table.table, &rows, &options, viewport.host, |row| {
        [margin.clone(), row.segments()].concat()
    });
    if first > 0 {
        builder.on_line(first - 1, 0..0, Paint::Below(lines));
    } else {
        builder.on_line(last + 1, 0..0, Paint::Above(lines));
    }
    (first..=last).for_each(|line| builder.on_line(line, 0..0, Paint::HideLine));
    builder.element.is_whole = true;
    true
}

fn insert(builder: &mut ElementBuilder, at: usize, text: String, style: Style) {
    if !text.is_empty() {
        builder.at(at, Paint::Insert(vec![(text, vec![style])]));
    }
}
