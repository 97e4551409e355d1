//! Lines a table up by adding and hiding padding. One that is too wide for that is laid out beside its hidden source.

use std::ops::Range;

use pulldown_cmark::Alignment;

use super::Viewport;
use super::marks::{Element, ElementBuilder, Kind, Paint, Segment};
use crate::layout::{self, LayoutOptions, Overflow, RowView};
use crate::limits;
use crate::parse::{Block, BlockKind, quote_prefix_bytes};
use crate::style::Style;

pub struct TableReader {
    bytes: Range<usize>,
    aligns: Vec<Alignment>,
    row_starts: Vec<usize>,
    /// The elements from this index on are inside the table.
    first_element: usize,
}

/// One cell of a source line, in bytes of the source.
struct Cell {
    /// From the bar before it to the bar after it, without either.
    outer: Range<usize>,
    content: Range<usize>,
    cells: usize,
}

struct Row {
    bytes: Range<usize>,
    cells: Vec<Cell>,
}

impl TableReader {
    /// `None` for a table too large to measure on every key.
    pub fn new(viewport: &Viewport, bytes: Range<usize>, aligns: Vec<Alignment>, first_element: usize) -> Option<Self> {
        let source = viewport.document.source();
        let rows = (source.line_of(bytes.end) - source.line_of(bytes.start)) as usize;
        (rows * aligns.len() <= limits::MARKED_TABLE_CELLS).then_some(Self {
            bytes,
            aligns,
            row_starts: Vec::new(),
            first_element,
        })
    }

    pub fn add_row(&mut self, start: usize) {
        self.row_starts.push(start);
    }

    pub fn finish(self, viewport: &Viewport, out: &mut Vec<Element>) {
        let Some(mut builder) = ElementBuilder::new(viewport, Kind::Table, self.bytes.clone()) else { return };
        let changes = Changes::of(viewport, &out[self.first_element..]);
        let rows: Vec<Row> = self.row_starts.iter().map(|&start| self.split(&builder, start, &changes)).collect();
        let widest = |column: usize| {
            rows.iter().filter_map(|row| row.cells.get(column)).map(|cell| cell.cells).max().unwrap_or(0).max(1)
        };
        let widths: Vec<usize> = (0..self.aligns.len()).map(widest).collect();
        let indent = rows.iter().map(|row| builder.cells_before(row.bytes.start)).max().unwrap_or(0);
        let grid_cells = indent + widths.iter().sum::<usize>() + layout::border_cells(widths.len());
        let mut fits = grid_cells <= viewport.width();
        for row in &rows {
            let first_mark = builder.element.marks.len();
            self.align_row(&mut builder, row, &widths, indent);
            // Hidden text still counts when a line wraps.
            let padding: usize =
                builder.element.marks[first_mark..].iter().map(|mark| viewport.inserted_cells(&mark.paint)).sum();
            let line = builder.source.line_of(row.bytes.start);
            fits &= !viewport.options.wraps
                || viewport.cells(builder.source.line(line)) + padding + changes.within(&row.bytes).0
                    <= viewport.width();
            builder.element.marks.truncate(if viewport.lines.contains(&line) { usize::MAX } else { first_mark });
        }
        if fits {
            self.add_borders(&mut builder, &rows, &widths, indent);
        } else {
            builder.element.marks.clear();
            self.lay_out_beside(&mut builder);
        }
        out.insert(self.first_element, builder.element);
    }

    /// GFM ends a cell at every bar that has no backslash before it.
    fn split(&self, builder: &ElementBuilder, start: usize, changes: &Changes) -> Row {
        let text = builder.source.text();
        let line = text[start..].split('\n').next().unwrap_or_default();
        let bytes = start + line.len() - line.trim_ascii_start().len()..start + line.trim_ascii_end().len();
        let is_bar = |&at: &usize| text.as_bytes()[at] == b'|' && !text[..at].ends_with('\\');
        let mut from = bytes.start + usize::from(is_bar(&bytes.start));
        let mut cells = Vec::new();
        while cells.len() < self.aligns.len() && from < bytes.end {
            let outer = from..(from..bytes.end).find(is_bar).unwrap_or(bytes.end);
            let written = &text[outer.clone()];
            // Padding that cannot be hidden counts as content.
            let most = if builder.conceals() { usize::MAX } else { 1 };
            let left = (written.len() - written.trim_ascii_start().len()).min(most);
            let right = (written[left..].len() - written[left..].trim_ascii_end().len()).min(most);
            let content = outer.start + left..outer.end - right;
            let (inserted, hidden) = changes.within(&content);
            from = outer.end + 1;
            cells.push(Cell {
                outer,
                cells: (builder.viewport.cells(&text[content.clone()]) + inserted).saturating_sub(hidden),
                content,
            });
        }
        Row { bytes, cells }
    }

    fn align_row(&self, builder: &mut ElementBuilder, row: &Row, widths: &[usize], indent: usize) {
        let (bar, border) = (builder.viewport.strokes().bar, builder.or_style(Style::BORDER));
        let has_left_bar = builder.source.text()[row.bytes.start..].starts_with('|');
        let mut lead = " ".repeat(indent - builder.cells_before(row.bytes.start));
        lead += if has_left_bar { "" } else { bar };
        insert(builder, row.bytes.start, lead, border);
        if has_left_bar {
            builder.cover(row.bytes.start..row.bytes.start + 1, bar, border);
        }
        let is_header = row.bytes.start == self.first_row_start(builder);
        let mut missing = String::new();
        for (column, width) in widths.iter().enumerate() {
            let Some(cell) = row.cells.get(column) else {
                missing += &format!("{}{bar}", " ".repeat(width + 2));
                continue;
            };
            let room = width - cell.cells;
            let left = match self.aligns[column] {
                Alignment::Right => room,
                Alignment::Center => room / 2,
                Alignment::Left | Alignment::None => 0,
            };
            resize_gap(builder, cell.outer.start..cell.content.start, left + 1);
            resize_gap(builder, cell.content.end..cell.outer.end, room - left + 1);
            if cell.outer.end < row.bytes.end {
                builder.cover(cell.outer.end..cell.outer.end + 1, bar, border);
            } else {
                missing += bar;
            }
            if is_header {
                builder.style(cell.content.clone(), Style::BOLD);
            }
        }
        insert(builder, row.bytes.end, missing, border);
    }

    fn first_row_start(&self, builder: &ElementBuilder) -> usize {
        let rest = &builder.source.text()[self.row_starts[0]..];
        self.row_starts[0] + rest.len() - rest.trim_ascii_start().len()
    }

    fn add_borders(&self, builder: &mut ElementBuilder, rows: &[Row], widths: &[usize], indent: usize) {
        let (strokes, style) = (builder.viewport.strokes(), builder.or_style(Style::BORDER));
        let border = |[left, junction, right]: [&str; 3], from: usize| {
            let lines: Vec<String> = widths.iter().map(|width| strokes.rule.repeat(width + 2)).collect();
            (format!("{}{left}{}{right}", " ".repeat(indent.saturating_sub(from)), lines.join(junction)), vec![style])
        };
        let (start, first, last) = (rows[0].bytes.start, builder.element.start.0, builder.element.end.0);
        let (margin, margin_cells) = (builder.margin(start), builder.cells_before(start));
        builder.on_line(first, 0..0, Paint::Above(vec![vec![margin.clone(), border(strokes.top, margin_cells)]]));
        builder.on_line(last, 0..0, Paint::Below(vec![vec![margin, border(strokes.bottom, margin_cells)]]));
        let line = builder.source.line(first + 1);
        let delimiter = builder.source.start_of(first + 1) + quote_prefix_bytes(line);
        let mut inner = border(strokes.inner, builder.cells_before(delimiter));
        let uncovered = builder
            .viewport
            .cells(line)
            .saturating_sub(builder.cells_before(delimiter) + builder.viewport.cells(&inner.0));
        inner.0 += &" ".repeat(uncovered);
        builder.at(delimiter, Paint::Overlay(vec![inner]));
    }

    /// Virtual lines hang from a visible line, so the table needs one before or after it.
    fn lay_out_beside(&self, builder: &mut ElementBuilder) {
        let (viewport, first, last) = (builder.viewport, builder.element.start.0, builder.element.end.0);
        let can_hide =
            builder.conceals() && !viewport.options.keep_heights && self.row_starts.len() <= limits::VIRTUAL_TABLE_ROWS;
        let is_table = |block: &&Block| matches!(block.kind, BlockKind::Table(_));
        let Some((_, table)) =
            viewport.document.blocks_on(first..first + 1).into_iter().rfind(|(_, block)| can_hide && is_table(block))
        else {
            return;
        };
        let margin = builder.margin(self.first_row_start(builder));
        let width = viewport.width().saturating_sub(viewport.cells(&margin.0));
        let options = LayoutOptions {
            width,
            indent: String::new(),
            table_overflow: Overflow::Wrap,
            ..viewport.options.layout.clone()
        };
        let lines = layout::lay_out_block(table, &options, viewport.host, |row| {
            [vec![margin.clone()], segments(&row)].concat()
        });
        if first > 0 {
            builder.on_line(first - 1, 0..0, Paint::Below(lines));
        } else if last + 1 < builder.source.line_count() {
            builder.on_line(last + 1, 0..0, Paint::Above(lines));
        } else {
            return;
        }
        (first..=last).for_each(|line| builder.on_line(line, 0..0, Paint::HideLine));
        builder.element.is_whole = true;
    }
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
