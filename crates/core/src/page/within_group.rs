//! Items and rows that come or go inside a list or table, and change nothing for the others.
//!
//! The chunks of one list or table are a group. Any of them can change the others' numbers, spacing or columns, so an
//! update would look at the whole group, and a new line would cost more the longer the list is.

use std::ops::Range;
use std::rc::Rc;

use super::Page;
use super::slot::Slot;
use crate::document::Document;
use crate::layout::chunk::{GroupPlace, Memo};
use crate::layout::columns::RowMeasure;
use crate::layout::table_plan::{Form, RowPlace};
use crate::limits;
use crate::tree::Placed;

impl Page {
    /// The slots for the chunks `new`, in place of the slots `old`. `None` if the whole group has to be looked at.
    pub(super) fn slots_within_group(
        &self,
        document: &Document,
        old: Range<usize>,
        new: Range<usize>,
    ) -> Option<Vec<Slot>> {
        let (chunks, first) = (document.chunks(), old.start.checked_sub(1).filter(|_| self.revision.is_some())?);
        let before = &self.slots[first];
        let goes_on = new.end < chunks.len() && self.slots[old.end].group_line == before.group_line;
        // With the one before them, and the one after them if that is of the group too.
        let (slots, around) =
            (&self.slots[first..old.end + usize::from(goes_on)], &chunks[first..new.end + usize::from(goes_on)]);
        let is_one_group = slots.iter().all(|slot| slot.group_line == before.group_line)
            && around.windows(2).all(|pair| document.continues(&pair[0], &pair[1]))
            && (goes_on || chunks.get(new.end).is_none_or(|next| !document.continues(&chunks[new.end - 1], next)));
        let group_places = match before.group_place {
            GroupPlace::Item { number: None, is_loose, .. } if is_one_group => {
                if !keeps_spacing(document, is_loose, slots, around) {
                    return None;
                }
                let group_place = |placed| GroupPlace::Item {
                    number: None,
                    is_first: false,
                    is_loose,
                    has_gap_inside: Memo(document.has_gap_inside(placed)),
                };
                chunks[new.clone()].iter().map(group_place).collect()
            }
            GroupPlace::Row { .. } if is_one_group && goes_on => {
                self.rows_within_table(before, &self.slots[old], &chunks[new.clone()], chunks.len())?
            }
            _ => return None,
        };
        let slot = |(placed, group_place)| self.slot(placed, before.group_line, group_place, before.toggles.is_some());
        Some(chunks[new].iter().zip(group_places).map(slot).collect())
    }

    fn rows_within_table(
        &self,
        before: &Slot,
        old: &[Slot],
        new: &[Placed],
        most_rows: usize,
    ) -> Option<Vec<GroupPlace>> {
        let GroupPlace::Row { plan, place: RowPlace { is_header: false, .. }, .. } = &before.group_place else {
            return None;
        };
        let Form::Grid { widths, .. } = &plan.form else { return None };
        let old_measures = old.iter().filter_map(|slot| slot.group_place.measure()).map(Rc::as_ref);
        let measures: Vec<_> = new.iter().map(|placed| self.measure(placed)).collect();
        let [old, new] = [
            RowMeasure::of_all(widths.len(), old_measures),
            RowMeasure::of_all(widths.len(), measures.iter().map(Rc::as_ref)),
        ];
        let group_place =
            |measure| GroupPlace::Row { plan: plan.clone(), place: RowPlace::default(), measure: Memo(measure) };
        (widths.len() * most_rows <= limits::TABLE_CELLS && plan.outlasts(&old, &new))
            .then(|| measures.into_iter().map(group_place).collect())
    }
}

/// A list is loose as long as there is a blank line anywhere in it.
fn keeps_spacing(document: &Document, is_loose: bool, old: &[Slot], new: &[Placed]) -> bool {
    let has_gap = document.list_shape(new).is_loose;
    let had_gap = old.windows(2).any(|pair| pair[0].line + pair[0].chunk.last_line + 1 < pair[1].line)
        || old.iter().any(|slot| matches!(slot.group_place, GroupPlace::Item { has_gap_inside: Memo(true), .. }));
    if is_loose { has_gap || !had_gap } else { !has_gap }
}
