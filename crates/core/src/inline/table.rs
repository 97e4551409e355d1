//! Lines a table up by adding and hiding padding. One that cannot be lined up is laid out beside its hidden source.

use std::ops::Range;

use super::Viewport;
use super::marks::{Element, ElementBuilder, Kind, Paint, Segment};
use super::walk::Walker;
use crate::layout::{self, RowView};
use crate::limits;
use crate::parse::{Align, Block, Content, Extent, Placed, Syntax, Table, TableRow};
use crate::style::Style;

/// A table's rows, each with the byte that its own bytes count from.
struct Rows<'a> {
    table: &'a Table,
    rows: Vec<(usize, &'a TableRow)>,
}

/// One cell of a source line, and the cells that its content takes with its marks.
struct Cell {
    extent: Extent,
    cells: usize,
}

struct Row {
    bytes: Range<usize>,
    cells: Vec<Cell>,
}

impl Walker<'_> {
    pub fn table_of_chunks(&mut self, group: &[Placed]) {
        let (document, last) = (self.viewport.document, &group[group.len() - 1]);
        let Some(table) = group[0].chunk.table() else { return };
        let rows =
            group.iter().filter_map(|placed| Some((document.base_of(placed), placed.chunk.table()?.rows.first()?)));
        let start = document.base_of(&group[0]) + table.rows[0].extent.bytes().start;
        self.pipe_table(start..document.source().start_of(last.last_line() + 1), &Rows { table, rows: rows.collect() });
    }

    pub fn table(&mut self, block: &Block, extent: Extent, table: &Table) {
        let rows = Rows { table, rows: table.rows.iter().map(|row| (self.base, row)).collect() };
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

    fn pipe_table(&mut self, bytes: Range<usize>, rows: &Rows) {
        let (first_element, outer) = (self.out.len(), (self.base, self.shown.clone()));
        let is_measured = rows.rows.len() * rows.table.aligns.len() <= limits::MARKED_TABLE_CELLS;
        if is_measured {
            // Every row counts towards the widths.
            self.shown = bytes.clone();
        }
        for &(base, row) in &rows.rows {
            self.base = base;
            if self.shown(row.extent).is_some() {
                self.cells(row);
            }
        }
        (self.base, self.shown) = outer;
        let changes = Changes::of(self.viewport, &self.out[first_element..]);
        if is_measured && self.draw(Kind::Table, bytes, |builder| line_up(builder, rows, &changes)) {
            self.out[first_element..].rotate_right(1);
        }
    }
}

fn line_up(builder: &mut ElementBuilder, table: &Rows, changes: &Changes) {
    let (viewport, aligns) = (builder.viewport, &table.table.aligns);
    let rows: Vec<Row> = table.rows.iter().map(|&(base, row)| measure(builder, base, row, changes)).collect();
    let widest = |column: usize| {
        rows.iter().filter_map(|row| row.cells.get(column)).map(|cell| cell.cells).max().unwrap_or(0).max(1)
    };
    let widths: Vec<usize> = (0..aligns.len()).map(widest).collect();
    let indent = rows.iter().map(|row| builder.cells_before(row.bytes.start)).max().unwrap_or(0);
    let mut fits = indent + widths.iter().sum::<usize>() + layout::border_cells(widths.len()) <= builder.width();
    for (index, row) in rows.iter().enumerate() {
        let first_mark = builder.element.marks.len();
        align_row(builder, row, aligns, &widths, indent);
        if index == 0 {
            row.cells.iter().for_each(|cell| builder.style(cell.extent.content(), Style::BOLD));
        }
        // Hidden text still counts when a line wraps.
        let padding: usize =
            builder.element.marks[first_mark..].iter().map(|mark| viewport.inserted_cells(&mark.paint)).sum();
        let line = builder.source.line_of(row.bytes.start);
        fits &= !viewport.options.wraps
            || viewport.cells(builder.source.line(line)) + padding + changes.within(&row.bytes).0 <= builder.width();
        builder.element.marks.truncate(if viewport.lines.contains(&line) { usize::MAX } else { first_mark });
    }
    if fits {
        add_borders(builder, rows[0].bytes.start, &widths, indent);
    } else {
        builder.element.marks.clear();
        lay_out_beside(builder, table, rows[0].bytes.start);
    }
}

fn measure(builder: &ElementBuilder, base: usize, row: &TableRow, changes: &Changes) -> Row {
    let cell = |cell: &crate::parse::Cell| {
        let mut extent = cell.extent.plus(base);
        if !builder.conceals() {
            // Padding that cannot be hidden counts as content.
            let (bytes, content) = (extent.bytes(), extent.content());
            extent = Extent::new(
                bytes.clone(),
                content.start.min(bytes.start + 1)..content.end.max(bytes.end.saturating_sub(1)),
            );
        }
        let (inserted, hidden) = changes.within(&extent.content());
        Cell {
            extent,
            cells: (builder.viewport.cells(&builder.source.text()[extent.content()]) + inserted).saturating_sub(hidden),
        }
    };
    Row { bytes: row.extent.plus(base).bytes(), cells: row.cells.iter().map(cell).collect() }
}

fn align_row(builder: &mut ElementBuilder, row: &Row, aligns: &[Align], widths: &[usize], indent: usize) {
    let (bar, border) = (builder.viewport.strokes().bar, builder.or_style(Style::BORDER));
    let has_left_bar = row.cells.first().is_none_or(|first| first.extent.bytes().start > row.bytes.start);
    let lead = " ".repeat(indent - builder.cells_before(row.bytes.start)) + if has_left_bar { "" } else { bar };
    insert(builder, row.bytes.start, lead, border);
    if has_left_bar {
        builder.cover(row.bytes.start..row.bytes.start + 1, bar, border);
    }
    let mut missing = String::new();
    for (column, width) in widths.iter().enumerate() {
        let Some(Cell { extent, cells }) = row.cells.get(column) else {
            missing += &format!("{}{bar}", " ".repeat(width + 2));
            continue;
        };
        let (room, end) = (width - cells, extent.bytes().end);
        let left = match aligns[column] {
            Align::Left => 0,
            Align::Center => room / 2,
            Align::Right => room,
        };
        resize_gap(builder, extent.opener(), left + 1);
        resize_gap(builder, extent.closer(), room - left + 1);
        if end < row.bytes.end {
            builder.cover(end..end + 1, bar, border);
        } else {
            missing += bar;
        }
    }
    insert(builder, row.bytes.end, missing, border);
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
        [margin.clone(), segments(&row)].concat()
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

/// Makes the white space at `bytes` as wide as `cells`.
fn resize_gap(builder: &mut ElementBuilder, bytes: Range<usize>, cells: usize) {
    let kept = if builder.source.text()[bytes.clone()].contains('\t') && builder.conceals() {
        0
    } else {
        bytes.len().min(cells)
    };
    builder.hide(bytes.start + kept..bytes.end);
    insert(builder, bytes.start, " ".repeat(cells - kept), Style::BORDER);
}

/// A laid-out row as pieces of one look each.
pub fn segments(row: &RowView) -> Vec<Segment> {
    let text = row.padded_text();
    let mut edges: Vec<usize> =
        row.spans.iter().flat_map(|span| [span.bytes().start, span.bytes().end]).chain([0, text.len()]).collect();
    edges.sort_unstable();
    edges.dedup();
    let styles =
        |byte: usize| row.spans.iter().filter(|span| span.bytes().contains(&byte)).map(|span| span.style).collect();
    edges.windows(2).map(|piece| (text[piece[0]..piece[1]].into(), styles(piece[0]))).collect()
}

/// How the marks inside a table change the width of its text: by byte, the cells inserted and hidden there.
struct Changes(Vec<(usize, usize, usize)>);

impl Changes {
    fn of(viewport: &Viewport, elements: &[Element]) -> Self {
        let source = viewport.document.source();
        let marks = elements.iter().flat_map(|element| &element.marks);
        let mut changes: Vec<_> = marks
            .map(|mark| {
                let hidden = if mark.paint == Paint::Hide {
                    viewport.cells(&source.line(mark.line)[mark.byte_cols.clone()])
                } else {
                    0
                };
                (source.start_of(mark.line) + mark.byte_cols.start, viewport.inserted_cells(&mark.paint), hidden)
            })
            .collect();
        changes.sort_unstable();
        Self(changes)
    }

    fn within(&self, bytes: &Range<usize>) -> (usize, usize) {
        let from = self.0.partition_point(|change| change.0 < bytes.start);
        let inside = self.0[from..].iter().take_while(|change| change.0 < bytes.end);
        inside.fold((0, 0), |sum, change| (sum.0 + change.1, sum.1 + change.2))
    }
}
