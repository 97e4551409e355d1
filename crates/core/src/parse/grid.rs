//! Collects the cells of a pipe or HTML table into rows.

use std::rc::Rc;

use crate::limits;
use crate::tree::{Align, Cell, Extent, Table, TableRow};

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
    /// A pipe table declares its columns. Those of an HTML table are found in its cells.
    declared: Option<Rc<[Align]>>,
    aligns: Vec<Option<Align>>,
    rows: Vec<TableRow>,
    row_is_open: bool,
    has_header: bool,
    /// Per column, the first row that no `rowspan` covers.
    covered_until: Vec<usize>,
    cell_count: usize,
}

impl Grid {
    pub fn of_pipes(aligns: Rc<[Align]>, has_header: bool) -> Self {
        Self { declared: Some(aligns), has_header, ..Self::default() }
    }

    pub fn columns(&self) -> usize {
        self.declared.as_ref().map_or(self.aligns.len(), |aligns| aligns.len())
    }

    fn open_row(&mut self, line: u32, extent: Extent) -> usize {
        if !std::mem::replace(&mut self.row_is_open, true) {
            let columns = self.columns();
            self.rows.reserve_exact(usize::from(self.rows.is_empty()));
            self.rows.push(TableRow { line, extent, cells: Vec::with_capacity(columns.min(limits::CELL_SPAN)) });
        }
        self.rows.len() - 1
    }

    pub fn add_cell(&mut self, line: u32, shape: CellShape, cell: Cell) {
        let row = self.open_row(line, Extent::bare(cell.extent.bytes()));
        let cells = &mut self.rows[row].cells;
        if self.declared.is_some() {
            return cells.push(cell);
        }
        self.has_header |= row == 0 && shape.header;
        let (before, has_room) = (cells.len(), self.cell_count < limits::TABLE_CELLS);
        while has_room && self.covered_until.get(cells.len()).is_some_and(|&until| until > row) {
            cells.push(Cell::default());
        }
        let column = cells.len();
        cells.push(cell);
        cells.extend((0..shape.extra_columns).filter(|_| has_room).map(|_| Cell::default()));
        self.cell_count += cells.len() - before;
        let columns = self.aligns.len().max(cells.len());
        self.aligns.resize(columns, None);
        self.aligns[column] = self.aligns[column].or(shape.align);
        self.covered_until.resize(columns, 0);
        self.covered_until[column..cells.len()].fill(row + 1 + shape.extra_rows);
    }

    /// Says whether there was a row. An HTML row without cells is none.
    pub fn end_row(&mut self, line: u32, extent: Extent) -> bool {
        let has_row = self.row_is_open || self.declared.is_some();
        if has_row {
            let row = self.open_row(line, extent);
            self.rows[row].extent = extent;
        }
        self.row_is_open = false;
        has_row
    }

    pub fn finish(self) -> Option<Table> {
        let aligns = self.declared.unwrap_or_else(|| self.aligns.into_iter().map(Option::unwrap_or_default).collect());
        (!self.rows.is_empty()).then_some(Table { aligns, has_header: self.has_header, rows: self.rows })
    }
}
