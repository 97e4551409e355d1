//! Tables, a row at a time: a closed grid, or a list of records when no grid fits.

use super::canvas::Canvas;
use super::columns::{self, RowMeasure};
use super::sheet::{Region, RegionKind, Sheet};
use super::table_plan::{Form, Plan, RowPlace};
use super::{Switch, Toggle};
use crate::style::Style;
use crate::tree::{Align, Block, Content, RichText, Table, TableRow};

impl Canvas<'_> {
    pub fn table(&mut self, block: &Block, table: &Table) {
        let (first_row, cut) = (self.next_row(), self.toggle(Switch::Cut, block.line, false));
        let rows: Vec<_> = table.rows.iter().collect();
        if self.table_rows(table, &rows, block.last_line, cut).is_expanded.is_some() {
            self.region(first_row, RegionKind::Toggle(cut));
        }
    }

    /// Lays out all `rows` of a table that ends on `last_line`.
    pub fn table_rows(&mut self, table: &Table, rows: &[&TableRow], last_line: u32, cut: Toggle) -> Plan {
        let measures: Vec<_> = rows.iter().map(|row| RowMeasure::of(row, &self.setting)).collect();
        let plan = Plan::new(table, rows, measures.iter(), self.most_width(), self.setting.options, cut.open);
        self.ask_for(plan.cells());
        for (index, row) in rows.iter().enumerate() {
            let last_line = rows.get(index + 1).map_or(last_line, |next| next.line.saturating_sub(1).max(row.line));
            self.table_row(&plan, plan.place(index, rows.len()), &table.aligns, row, last_line);
        }
        plan
    }

    /// With the border below it, which stands for `last_line`.
    pub fn table_row(&mut self, plan: &Plan, place: RowPlace, aligns: &[Align], row: &TableRow, last_line: u32) {
        let strokes = self.setting.strokes;
        match &plan.form {
            _ if place.is_hidden => {}
            Form::Grid { widths, is_cut, is_ruled } => {
                let has_frame = !self.setting.options.is_compact;
                if place.is_first && has_frame {
                    self.border(row.line, widths, strokes.top);
                }
                let mut cells = std::mem::take(&mut self.spare_sheets);
                cells.resize_with(widths.len(), Sheet::default);
                for (column, sheet) in cells.iter_mut().enumerate() {
                    let mut canvas = Canvas::new(self.setting, widths[column], sheet);
                    canvas.align = aligns[column];
                    canvas.is_cell = true;
                    canvas.cell(row.content(column), place.is_header.then_some(Style::BOLD), *is_cut);
                }
                self.grid_row(row, &mut cells, widths);
                self.spare_sheets = cells;
                let has_border = if has_frame {
                    place.is_last || place.is_header || *is_ruled
                } else {
                    place.is_header && !place.is_last
                };
                if has_border {
                    self.border(last_line, widths, if place.is_last { strokes.bottom } else { strokes.inner });
                }
            }
            Form::Records { is_label, .. } if place.is_header && !place.is_last => {
                self.align = Align::Left;
                let unused = row.cells.iter().zip(is_label).filter(|(_, is_label)| !**is_label);
                unused.for_each(|(cell, _)| self.cell(&cell.content, Some(Style::BOLD), false));
            }
            Form::Records { labels, .. } => self.record(row, labels, place.is_last),
            Form::Plain => self.plain_row(row),
        }
    }

    fn cell(&mut self, content: &Content, base: Option<Style>, is_cut: bool) {
        match content {
            Content::Empty => {}
            Content::Text(text) if is_cut && crate::picture::figures(text).is_empty() => {
                _ = self.cut_paragraph(text, base)
            }
            Content::Text(text) => self.illustrated_paragraph(text, base),
            Content::Blocks(blocks) => self.blocks(blocks),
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
        let moved =
            |region: Region| Region { rows: region.rows.start + first_row..region.rows.end + first_row, ..region };
        self.sheet.regions.extend(regions.map(moved));
    }

    fn record(&mut self, row: &TableRow, labels: &[String], is_last: bool) {
        self.align = Align::Left;
        self.rule(row.line, self.setting.strokes.rule);
        for (column, cell) in row.cells.iter().enumerate().filter(|(_, cell)| !cell.content.is_empty()) {
            let label = RichText::plain(labels.get(column).map_or("", String::as_str), row.line);
            self.labelled(&label, Style::BOLD, |canvas| canvas.cell(&cell.content, None, false));
        }
        if is_last {
            self.rule(row.line, self.setting.strokes.rule);
        }
    }

    fn plain_row(&mut self, row: &TableRow) {
        let mut joined = RichText::plain("", row.line);
        for cell in &row.cells {
            if let Content::Text(text) = &cell.content {
                joined.append((**text).clone());
            }
        }
        self.paragraph(&joined, None);
        for cell in &row.cells {
            if let Content::Blocks(blocks) = &cell.content {
                self.blocks(blocks);
            }
        }
    }
}
