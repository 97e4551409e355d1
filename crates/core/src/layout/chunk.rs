//! Lays out one chunk. An item or row needs to know a little of the list or table that it is part of.

use std::rc::Rc;

use super::canvas::Setting;
use super::columns::RowMeasure;
use super::sheet::{RegionKind, RowKind, Sheet};
use super::table_plan::{Plan, RowPlace};
use super::widening::{Growth, may_widen, on_page};
use crate::tree::{Chunk, Number};

/// All that a chunk's sheet owes to its neighbours. While it stays the same, so does the sheet.
#[derive(Clone, PartialEq)]
pub enum GroupPlace {
    Whole,
    /// As `Whole`, with no blank row before it.
    Attached,
    Item {
        number: Option<Number>,
        is_first: bool,
        is_loose: bool,
        has_gap_inside: Memo<bool>,
    },
    Row {
        plan: Rc<Plan>,
        place: RowPlace,
        measure: Memo<Rc<RowMeasure>>,
    },
}

/// Kept for the next update. No sheet depends on it, so any two are equal.
#[derive(Clone, Default)]
pub struct Memo<T>(pub T);

impl<T> PartialEq for Memo<T> {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl GroupPlace {
    pub fn measure(&self) -> Option<&Rc<RowMeasure>> {
        if let Self::Row { measure, .. } = self { Some(&measure.0) } else { None }
    }

    /// Whether the sheet starts with a blank row.
    pub fn has_gap(&self) -> bool {
        match self {
            Self::Whole => true,
            Self::Attached => false,
            Self::Item { is_first, is_loose, .. } => *is_first || *is_loose,
            Self::Row { place, .. } => place.is_header,
        }
    }
}

pub fn lay_out(chunk: &Chunk, group_place: &GroupPlace, setting: Setting, sheet: &mut Sheet) {
    if chunk.blocks.is_empty() {
        return sheet.clear();
    }
    let growth = if chunk.blocks.iter().all(may_widen) { Growth::Evenly } else { Growth::Rightwards };
    on_page(setting, sheet, growth, |canvas| {
        if group_place.has_gap() {
            canvas.gap(0);
        }
        let first_row = canvas.next_row();
        match (group_place, chunk.list(), chunk.table()) {
            (&GroupPlace::Item { number, is_loose, .. }, Some(list), _) => {
                canvas.row_kind = RowKind::ListItem;
                list.items.iter().for_each(|item| canvas.item(item, number, is_loose));
            }
            (GroupPlace::Row { plan, place, .. }, _, Some(table)) => {
                canvas.sheet.may_widen = true;
                canvas.ask_for(plan.cells());
                if canvas.will_be_drawn_again() {
                    return;
                }
                canvas.row_kind = RowKind::Table;
                table.rows.iter().for_each(|row| canvas.table_row(plan, *place, &table.aligns, row, chunk.last_line));
                canvas.sheet.rows[first_row..]
                    .iter_mut()
                    .skip(usize::from(place.is_first))
                    .for_each(|row| row.continues = true);
                if let Some(open) = plan.is_expanded {
                    canvas.region(first_row, RegionKind::CutTable { open });
                }
            }
            _ => canvas.blocks(&chunk.blocks),
        }
    });
}
