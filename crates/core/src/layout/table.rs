//! Tables: a closed grid, or a list of records when no grid fits.

use super::canvas::Canvas;
use super::sheet::{Region, RegionKind, Sheet};
use super::{Overflow, Switch, columns};
use crate::limits;
use crate::parse::{Align, Block, BlockKind, Cell, RichText, Table, TableRow};
use crate::style::Style;

impl Canvas<'_> {
    pub fn table(&mut self, block: &Block, table: &Table) {
        let demands = columns::demands(table, &self.setting);
        let room = self.width().saturating_sub(columns::border_cells(demands.len()));
        let overflows = demands.iter().map(|demand| demand.natural).sum::<usize>() > room;
        let cut = (overflows && self.setting.options.table_overflow == Overflow::Truncate)
            .then(|| self.toggle(Switch::Cut, block.line, false));
        let cutting = cut.is_some_and(|cut| !cut.open);
        let first_row = self.next_row();
        match columns::share(&demands, room, cutting) {
            Some(widths) => {
                // Where cells take several rows, only a line can show where one ends.
                let is_tall = |cell: &Cell| match cell {
                    Cell::Empty => false,
                    Cell::Text(text) => text.text.contains('\n'),
                    Cell::Blocks(blocks) => !matches!(blocks[..], [Block { kind: BlockKind::Paragraph(_), .. }]),
                };
                let ruled = overflows && !cutting || table.rows.iter().any(|row| row.cells.iter().any(is_tall));
                self.grid(block, table, &widths, cutting, ruled);
            }
            None => self.records(table),
        }
        cut.into_iter().for_each(|cut| self.region(first_row, RegionKind::Toggle(cut)));
    }

    fn grid(&mut self, block: &Block, table: &Table, widths: &[usize], cutting: bool, ruled: bool) {
        let strokes = self.setting.strokes;
        let mut cells = vec![Sheet::default(); widths.len()];
        self.border(block.line, widths, strokes.top);
        for (index, row) in table.rows.iter().enumerate() {
            if index > 0 && (ruled || index == 1 && table.has_header) {
                self.border(row.line.saturating_sub(1).max(table.rows[index - 1].line), widths, strokes.inner);
            }
            let base = (index == 0 && table.has_header).then_some(Style::BOLD);
            for (column, sheet) in cells.iter_mut().enumerate() {
                let mut canvas = Canvas::new(self.setting, widths[column], sheet);
                (canvas.align, canvas.is_cell) = (table.aligns[column], true);
                canvas.cell(&row.cells[column], base, cutting);
            }
            self.grid_row(row, &mut cells, widths);
        }
        self.border(block.last_line, widths, strokes.bottom);
    }

    fn cell(&mut self, cell: &Cell, base: Option<Style>, cutting: bool) {
        match cell {
            Cell::Empty => {}
            Cell::Text(text) if cutting => _ = self.cut_paragraph(text, base),
            Cell::Text(text) => self.paragraph(text, base),
            Cell::Blocks(blocks) => self.blocks(blocks),
        }
    }

    fn indent_grid(&mut self, widths: &[usize]) {
        self.pad_to_align(widths.iter().sum::<usize>() + columns::border_cells(widths.len()));
    }

    fn border(&mut self, line: u32, widths: &[usize], [left, junction, right]: [&str; 3]) {
        self.filler(line, |canvas| {
            canvas.indent_grid(widths);
            for (column, width) in widths.iter().enumerate() {
                canvas.stroke(if column == 0 { left } else { junction }, 1);
                canvas.stroke(canvas.setting.strokes.rule, width + 2);
            }
            canvas.stroke(right, 1);
        });
    }

    /// Puts laid-out cells side by side, and takes over their regions.
    fn grid_row(&mut self, row: &TableRow, cells: &mut [Sheet], widths: &[usize]) {
        let (first_row, bar) = (self.next_row(), self.setting.strokes.bar);
        let height = cells.iter().map(|cell| cell.rows.len()).max().unwrap_or(0).max(1);
        let last_line =
            cells.iter().filter_map(|cell| cell.rows.last()).fold(row.line, |last, row| last.max(row.last_line));
        for index in 0..height {
            self.row((row.line, last_line), |canvas| {
                canvas.indent_grid(widths);
                for (cell, width) in cells.iter_mut().zip(widths) {
                    canvas.stroke(bar, 1);
                    canvas.pad(1);
                    let end = canvas.cell_col() + width + 1;
                    if index < cell.rows.len() {
                        cell.regions.iter_mut().for_each(|region| region.move_right(index, canvas.byte_col()));
                        canvas.put_row_of(cell, index);
                    }
                    canvas.pad(end.saturating_sub(canvas.cell_col()));
                }
                canvas.stroke(bar, 1);
            });
        }
        let regions = cells.iter_mut().flat_map(|cell| cell.regions.drain(..));
        self.sheet.regions.extend(
            regions.map(|region| Region { rows: region.rows.start + first_row..region.rows.end + first_row, ..region }),
        );
    }

    /// Each row as `header: value` lines.
    fn records(&mut self, table: &Table) {
        self.align = Align::Left;
        let (headers, mut rows) = table.rows.split_at(usize::from(table.has_header && table.rows.len() > 1));
        let headers = headers.first().map_or(&[][..], |row| &row.cells);
        // A header with nothing under it, or that is more than a short text, is written out once so that it is not lost.
        let labels = |column: usize| {
            matches!(&headers[column], Cell::Text(text) if text.text.len() <= limits::LABEL_BYTES)
                && rows.iter().any(|row| row.cells[column] != Cell::Empty)
        };
        for column in (0..headers.len()).filter(|&column| !labels(column)) {
            self.cell(&headers[column], Some(Style::BOLD), false);
        }
        while let Some(row) = rows.split_off_first() {
            self.rule(row.line, self.setting.strokes.rule);
            for (column, cell) in row.cells.iter().enumerate().filter(|(_, cell)| **cell != Cell::Empty) {
                let label = if let Some(Cell::Text(header)) = headers.get(column) { header.text.as_str() } else { "" };
                let label = &label[..label.floor_char_boundary(limits::LABEL_BYTES)];
                self.labelled(&RichText::plain(label, row.line), Style::BOLD, |canvas| canvas.cell(cell, None, false));
            }
            if rows.is_empty() {
                self.rule(row.line, self.setting.strokes.rule);
            }
        }
    }
}
