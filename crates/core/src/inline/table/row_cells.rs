//! How wide the cells of a table's source line are with their marks.

use std::cell::RefCell;
use std::ops::Range;
use std::rc::{Rc, Weak};

use rustc_hash::FxHashMap;

use super::totals::KnownTable;
use crate::inline::{Element, Paint, Viewport};
use crate::layout::columns::{Demand, RowMeasure, longest_word};
use crate::tree::{Align, Chunk, Content, Extent, TableRow};

/// What the rows of a table are lined up to.
pub struct Shape<'a> {
    pub aligns: &'a [Align],
    pub widths: &'a [usize],
    pub indent: usize,
}

pub struct Cell {
    pub extent: Extent,
    /// Those that its content takes.
    pub cells: usize,
    /// The white space on each side that may stay.
    spare: [usize; 2],
    pub has_bar: bool,
}

impl Cell {
    /// For each side, the bytes of white space that stay and the spaces that are added.
    pub fn padding(&self, shape: &Shape, column: usize) -> [(usize, usize); 2] {
        let room = shape.widths[column] - self.cells;
        let left = match shape.aligns[column] {
            Align::Left => 0,
            Align::Center => room / 2,
            Align::Right => room,
        };
        let side = |wanted: usize, spare: usize| (spare.min(wanted), wanted.saturating_sub(spare));
        [side(left + 1, self.spare[0]), side(room - left + 1, self.spare[1])]
    }
}

#[derive(Default)]
pub struct RowCells {
    pub cells: Vec<Cell>,
    pub indent: usize,
    pub has_left_bar: bool,
    pub measure: RowMeasure,
    /// The line, and what the marks in its cells add to it.
    unpadded_cells: usize,
}

impl RowCells {
    /// `elements` are those inside the row.
    pub fn of(viewport: &Viewport, base: usize, row: &TableRow, elements: &[Element]) -> Self {
        let (source, conceals, changes) =
            (viewport.document.source(), viewport.options.conceals, Changes::of(viewport, elements));
        let (text, bytes) = (&source.text()[base..], row.extent.bytes());
        let cell = |cell: &crate::tree::Cell| {
            let (all, content) = (cell.extent.bytes(), cell.extent.content());
            // Padding that cannot be hidden counts as content.
            let wide = content.start.min(all.start + 1)..content.end.max(all.end.saturating_sub(1));
            let extent = Extent::new(all.clone(), if conceals { content } else { wide });
            let (inserted, hidden) = changes.within(&extent.plus(base).content());
            let spare = [extent.opener(), extent.closer()]
                .map(|gap| if conceals && text[gap.clone()].contains('\t') { 0 } else { gap.len() });
            let cells = (cells_in_cell(viewport, &text[extent.content()]) + inserted).saturating_sub(hidden);
            Cell { extent, cells, spare, has_bar: all.end < bytes.end }
        };
        let (line, byte_col) = source.position(base + bytes.start);
        let breaks = breaks(viewport, elements);
        let demand = |cell: &crate::tree::Cell| {
            let content = cell.extent.plus(base).content();
            let inside = breaks.iter().copied().filter(|byte| content.contains(byte));
            let edges: Vec<usize> = [content.start].into_iter().chain(inside).chain([content.end]).collect();
            let line_cells = edges.windows(2).enumerate().map(|(index, edge)| {
                let (inserted, hidden) = changes.within(&(edge[0]..edge[1]));
                // A break is a space in a table that is lined up.
                let space = usize::from(index > 0);
                (cells_in_cell(viewport, &source.text()[edge[0]..edge[1]]) + inserted).saturating_sub(hidden + space)
            });
            let word = if let Content::Text(text) = &cell.content { longest_word(&text.text) } else { 0 };
            Demand { natural: line_cells.max().unwrap_or(0), word }
        };
        Self {
            measure: RowMeasure { demands: row.cells.iter().map(demand).collect(), is_tall: !breaks.is_empty() },
            cells: row.cells.iter().map(cell).collect(),
            indent: viewport.cells(&source.line(line)[..byte_col]),
            has_left_bar: row.cells.first().is_none_or(|first| first.extent.bytes().start > bytes.start),
            unpadded_cells: viewport.cells(source.line(line)) + changes.within(&row.extent.plus(base).bytes()).0,
        }
    }

    /// Those of the line once it is lined up, with its hidden text.
    pub fn line_cells(&self, shape: &Shape) -> usize {
        let added = |(column, width): (usize, &usize)| match self.cells.get(column) {
            Some(cell) => {
                cell.padding(shape, column).iter().map(|side| side.1).sum::<usize>() + usize::from(!cell.has_bar)
            }
            None => width + 3,
        };
        let lead = shape.indent - self.indent + usize::from(!self.has_left_bar);
        self.unpadded_cells + lead + shape.widths.iter().enumerate().map(added).sum::<usize>()
    }
}

/// A tab in a cell is hidden, so any width will do that is the same each time.
fn cells_in_cell(viewport: &Viewport, text: &str) -> usize {
    text.split('\t').map(|between| viewport.cells(between)).sum()
}

/// The bytes at which lines end inside the cells, in order.
fn breaks(viewport: &Viewport, elements: &[Element]) -> Vec<usize> {
    let marks = elements.iter().flat_map(|element| &element.marks).filter(|mark| mark.paint == Paint::Break);
    let mut bytes: Vec<_> =
        marks.map(|mark| viewport.document.source().start_of(mark.line) + mark.byte_cols.start).collect();
    bytes.sort_unstable();
    bytes
}

/// The rows that have been measured. They hold while the options, the editor's answers and the pictures stay the same.
#[derive(Default)]
pub struct MeasuredRows {
    by_chunk: RefCell<FxHashMap<*const Chunk, Measured>>,
    pub(super) long_table: RefCell<KnownTable>,
}

/// The weak pointer keeps another chunk from getting the address.
type Measured = (Weak<Chunk>, Rc<RowCells>);

impl MeasuredRows {
    pub(super) fn get(&self, chunk: &Rc<Chunk>) -> Option<Rc<RowCells>> {
        self.by_chunk.borrow().get(&Rc::as_ptr(chunk)).map(|found| found.1.clone())
    }

    pub(super) fn keep(&self, chunk: &Rc<Chunk>, cells: &Rc<RowCells>) {
        let mut rows = self.by_chunk.borrow_mut();
        if rows.len() == rows.capacity() {
            rows.retain(|_, (chunk, _)| chunk.strong_count() > 0);
            let count = rows.len();
            rows.reserve(count);
        }
        rows.insert(Rc::as_ptr(chunk), (Rc::downgrade(chunk), cells.clone()));
    }
}

/// How marks change the width of text: by byte, the cells inserted and hidden there.
struct Changes(Vec<(usize, usize, usize)>);

impl Changes {
    fn of(viewport: &Viewport, elements: &[Element]) -> Self {
        let source = viewport.document.source();
        let marks = elements.iter().flat_map(|element| &element.marks);
        let mut changes: Vec<_> = marks
            .map(|mark| {
                let is_hidden = mark.paint == Paint::Hide;
                let hidden = if is_hidden {
                    cells_in_cell(viewport, &source.line(mark.line)[mark.byte_cols.clone()])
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
