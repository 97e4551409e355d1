//! What all the rows of a table ask for together, kept up to date without a look at those that have not changed.
//!
//! A column is as wide as its widest cell, also off screen. Adding up every row on each key would cost more in a longer
//! table, so that is done only when an edit may have changed which cell is widest.

use std::ops::Range;
use std::rc::Rc;

use super::row_cells::{RowCells, Shape};
use crate::layout::columns::{RowMeasure, stays_most};
use crate::tree::{Align, Chunk, Placed};

#[derive(Clone, Default)]
pub struct Totals {
    pub widths: Vec<usize>,
    pub indent: usize,
    /// The longest line once it is lined up, with its hidden text.
    pub line_cells: usize,
    /// For when its cells wrap.
    pub measure: RowMeasure,
}

impl Totals {
    pub fn of(rows: &[Rc<RowCells>], aligns: &[Align]) -> Self {
        let mut widths = vec![1; aligns.len()];
        for row in rows {
            widths.iter_mut().zip(&row.cells).for_each(|(width, cell)| *width = cell.cells.max(*width));
        }
        let measure = RowMeasure::of_all(aligns.len(), rows.iter().map(|row| &row.measure));
        let totals =
            Self { widths, indent: rows.iter().map(|row| row.indent).max().unwrap_or(0), line_cells: 0, measure };
        Self { line_cells: totals.longest_of(rows, aligns), ..totals }
    }

    pub fn shape<'a>(&'a self, aligns: &'a [Align]) -> Shape<'a> {
        Shape { aligns, widths: &self.widths, indent: self.indent }
    }

    fn longest_of(&self, rows: &[Rc<RowCells>], aligns: &[Align]) -> usize {
        rows.iter().map(|row| row.line_cells(&self.shape(aligns))).max().unwrap_or(0)
    }

    /// With `new` rows in place of `old`. `None` if a column may get another width, or the longest line a shorter one.
    fn after(&self, old: &[Rc<RowCells>], new: &[Rc<RowCells>], aligns: &[Align]) -> Option<Self> {
        if self.widths.len() != aligns.len() {
            return None;
        }
        let (old_most, new_most) = (Self::of(old, aligns), Self::of(new, aligns));
        let column_holds =
            |column: usize| stays_most(self.widths[column], old_most.widths[column], new_most.widths[column]);
        if !stays_most(self.indent, old_most.indent, new_most.indent)
            || !self.measure.outlasts(&old_most.measure, &new_most.measure)
            || !(0..aligns.len()).all(column_holds)
        {
            return None;
        }
        let (old, new) = (self.longest_of(old, aligns), self.longest_of(new, aligns));
        let line_cells = self.line_cells.max(new);
        stays_most(line_cells, old, new).then(|| Self { line_cells, ..self.clone() })
    }
}

/// A table that is in chunks, as it was last drawn.
#[derive(Default)]
pub struct KnownTable {
    chunks: Vec<Rc<Chunk>>,
    rows: Vec<Rc<RowCells>>,
    totals: Totals,
}

impl KnownTable {
    /// Becomes the table in `chunks`. `measure` is given the index of each row that is new or `stale`.
    pub fn follow(
        &mut self,
        chunks: &[Placed],
        stale: Range<usize>,
        aligns: &[Align],
        measure: impl FnMut(usize) -> Rc<RowCells>,
    ) -> Totals {
        let is_same = |(old, new): &(&Rc<Chunk>, &Placed)| Rc::ptr_eq(old, &new.chunk);
        let front = self.chunks.iter().zip(&chunks[..stale.start]).take_while(is_same).count();
        let back = self.chunks[front..].iter().rev().zip(chunks[stale.end..].iter().rev()).take_while(is_same).count();
        let (old, new) = (front..self.chunks.len() - back, front..chunks.len() - back);
        let rows: Vec<_> = new.clone().map(measure).collect();
        let totals = (front + back > 0).then(|| self.totals.after(&self.rows[old.clone()], &rows, aligns)).flatten();
        self.chunks.splice(old.clone(), chunks[new].iter().map(|placed| placed.chunk.clone()));
        self.rows.splice(old, rows);
        self.totals = totals.unwrap_or_else(|| Totals::of(&self.rows, aligns));
        self.totals.clone()
    }
}
