//! Collects the cells of a pipe or HTML table into a rectangle.

use super::tree::{Align, Block, BlockKind, Cell, Table, TableRow};
use crate::limits;

#[derive(Clone, Copy, Default)]
pub struct CellShape {
    pub header: bool,
    pub align: Option<Align>,
    /// How many columns and rows the cell covers besides its own.
    pub extra_columns: usize,
    pub extra_rows: usize,
}

#[derive(Default)]
pub struct Grid {
    aligns: Vec<Option<Align>>,
    rows: Vec<TableRow>,
    row_is_open: bool,
    has_header: bool,
    /// Per column, the first row that no `rowspan` covers.
    covered_until: Vec<usize>,
    cell_count: usize,
}

impl Grid {
    /// For a pipe table, whose first row is its header.
    pub fn with_aligns(aligns: impl Iterator<Item = Align>) -> Self {
        Self { aligns: aligns.map(Some).collect(), has_header: true, ..Self::default() }
    }

    pub fn add_cell(&mut self, line: u32, shape: CellShape, blocks: Vec<Block>) {
        if !std::mem::replace(&mut self.row_is_open, true) {
            self.rows.push(TableRow { line, cells: Vec::with_capacity(self.aligns.len().min(limits::CELL_SPAN)) });
        }
        let row = self.rows.len() - 1;
        self.has_header |= row == 0 && shape.header;
        let cells = &mut self.rows[row].cells;
        let (before, has_room) = (cells.len(), self.cell_count < limits::TABLE_CELLS);
        while has_room && self.covered_until.get(cells.len()).is_some_and(|&until| until > row) {
            cells.push(Cell::Empty);
        }
        let column = cells.len();
        cells.push(Cell::of(blocks));
        cells.extend((0..shape.extra_columns).filter(|_| has_room).map(|_| Cell::Empty));
        self.cell_count += cells.len() - before;
        let columns = self.aligns.len().max(cells.len());
        self.aligns.resize(columns, None);
        self.aligns[column] = self.aligns[column].or(shape.align);
        self.covered_until.resize(columns, 0);
        self.covered_until[column..cells.len()].fill(row + 1 + shape.extra_rows);
    }

    pub fn end_row(&mut self) {
        self.row_is_open = false;
    }

    /// The table; or, past the limit on cells, their content as plain blocks.
    pub fn finish(mut self, line: u32, last_line: u32) -> Vec<Block> {
        let columns = self.aligns.len();
        if self.rows.is_empty() || columns * self.rows.len() > limits::TABLE_CELLS {
            return self.rows.into_iter().flat_map(plain_row).collect();
        }
        for row in &mut self.rows {
            row.cells.resize_with(columns, || Cell::Empty);
        }
        if self.has_header && self.rows.len() > 1 && self.rows[0].cells.iter().all(|cell| *cell == Cell::Empty) {
            self.rows.remove(0);
            self.has_header = false;
        }
        let aligns = self.aligns.into_iter().map(Option::unwrap_or_default).collect();
        let table = Table { aligns, has_header: self.has_header, rows: self.rows };
        vec![Block { line, last_line, kind: BlockKind::Table(Box::new(table)) }]
    }
}

fn plain_row(row: TableRow) -> Vec<Block> {
    let mut text = super::RichText::plain("", row.line);
    let mut blocks = Vec::new();
    for cell in row.cells {
        match cell {
            Cell::Empty => {}
            Cell::Text(inline) => text.append(*inline),
            Cell::Blocks(inner) => blocks.extend(inner),
        }
    }
    blocks.insert(0, Block { line: row.line, last_line: row.line, kind: BlockKind::Paragraph(text) });
    blocks
}
