//! A chunk's place on the page.

use std::cell::OnceCell;
use std::rc::Rc;

use thin_vec::ThinVec;

use crate::layout::Toggle;
use crate::layout::chunk::GroupPlace;
use crate::layout::sheet::{RegionKind, Sheet};
use crate::tree::Chunk;

/// Its sheet may start with the blank row that parts it from the last.
pub struct Slot {
    pub line: u32,
    /// That of the list or table that it is part of.
    pub group_line: u32,
    /// Counts the blank row before the first chunk, which is never shown.
    pub start: usize,
    pub chunk: Rc<Chunk>,
    pub group_place: GroupPlace,
    /// What the sheet is laid out with; `None` inside a folded section.
    pub toggles: Option<ThinVec<Toggle>>,
    pub summary: Summary,
    /// A huge page keeps only some, and lays the others out again when they are looked at.
    pub sheet: OnceCell<Box<Sheet>>,
}

/// What is known of a sheet without having it.
#[derive(Clone, Copy, Default)]
pub struct Summary {
    pub rows: u32,
    pub widest_cells: u32,
    pub may_widen: bool,
    pub has_links: bool,
    pub has_heading: bool,
    pub has_pictures: bool,
}

impl Summary {
    pub fn of(sheet: &Sheet) -> Self {
        let has = |test: fn(&RegionKind) -> bool| sheet.regions.iter().any(|region| test(&region.kind));
        Self {
            rows: sheet.rows.len() as u32,
            widest_cells: sheet.rows.iter().map(|row| row.cells + u32::from(row.padding)).max().unwrap_or(0),
            may_widen: sheet.may_widen,
            has_links: !sheet.links.is_empty(),
            has_heading: has(|kind| matches!(kind, RegionKind::Heading)),
            has_pictures: has(|kind| matches!(kind, RegionKind::Picture(_))),
        }
    }
}

impl Slot {
    pub fn rows(&self) -> usize {
        self.summary.rows as usize
    }

    pub fn end(&self) -> usize {
        self.start + self.rows()
    }

    /// The page's row for a row of the sheet.
    pub fn page_row(&self, row: usize) -> usize {
        (self.start + row).saturating_sub(1)
    }

    pub fn contains(&self, line: u32) -> bool {
        (self.line..=self.line + self.chunk.last_line).contains(&line)
    }
}
