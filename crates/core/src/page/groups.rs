//! Gives each chunk its place in the list or table that it is part of.

use std::ops::Range;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::Page;
use super::slot::Slot;
use crate::document::Document;
use crate::layout::chunk::{GroupPlace, Memo};
use crate::layout::columns::RowMeasure;
use crate::layout::sheet::Sheet;
use crate::layout::table_plan::Plan;
use crate::layout::widening::{Growth, on_page};
use crate::layout::{Switch, is_parted_in_source};
use crate::tree::{Chunk, Part, Placed, Table};

type Measures = FxHashMap<*const Chunk, Rc<RowMeasure>>;

/// Whether a compact page has a blank row before the chunk. The first always has, and that row is hidden.
fn has_compact_gap(document: &Document, placed: &Placed) -> bool {
    let Some(block) = placed.chunk.blocks.first() else { return true };
    let earlier = &document.chunks()[..document.chunks().partition_point(|other| other.line < placed.line)];
    let before = earlier.iter().rev().find_map(|other| Some((other.chunk.blocks.last()?, other.line)));
    before.is_none_or(|before| is_parted_in_source(before, (block, placed.line)))
}

impl Page {
    /// For whole groups. The rows of tables that are among `old` are not measured again.
    pub(super) fn slots_for(&self, document: &Document, indices: Range<usize>, old: &[Slot]) -> Vec<Slot> {
        let measures =
            old.iter().filter_map(|slot| Some((Rc::as_ptr(&slot.chunk), slot.group_place.measure()?.clone())));
        let (measures, mut folded_level): (Measures, _) = (measures.collect(), self.folded_level_at(indices.start));
        let mut slots = Vec::with_capacity(indices.len() + if old.is_empty() { document.footnotes().len() } else { 0 });
        let is_compact = self.options.is_compact;
        for group in document.groups_in(indices) {
            let (first, level) = (&group[0], group[0].chunk.section_level());
            folded_level = folded_level.filter(|&folded| level.is_none_or(|level| level > folded));
            let is_shown = folded_level.is_none();
            if is_shown && level.is_some() && self.is_folded(first.line) {
                folded_level = level;
            }
            let mut add = |placed, group_place| slots.push(self.slot(placed, first.line, group_place, is_shown));
            match (first.chunk.part, first.chunk.table()) {
                (Part::Item(_), _) => {
                    let shape = document.list_shape(group);
                    for (index, placed) in group.iter().enumerate() {
                        let (number, has_gap_inside) = (shape.number(index), Memo(document.has_gap_inside(placed)));
                        let (is_first, is_loose) = if is_compact {
                            (has_compact_gap(document, placed), false)
                        } else {
                            (index == 0, shape.is_loose)
                        };
                        add(placed, GroupPlace::Item { number, is_first, is_loose, has_gap_inside });
                    }
                }
                (Part::Header, Some(table)) => {
                    let measure = |placed: &Placed| {
                        measures.get(&Rc::as_ptr(&placed.chunk)).cloned().unwrap_or_else(|| self.measure(placed))
                    };
                    let measures: Vec<_> = group.iter().map(measure).collect();
                    let plan = Rc::new(self.plan(table, group, &measures));
                    for (index, (placed, measure)) in group.iter().zip(measures).enumerate() {
                        add(
                            placed,
                            GroupPlace::Row {
                                plan: plan.clone(),
                                place: plan.place(index, group.len()),
                                measure: Memo(measure),
                            },
                        );
                    }
                }
                _ if is_compact && !has_compact_gap(document, first) => add(first, GroupPlace::Attached),
                _ => group.iter().for_each(|placed| add(placed, GroupPlace::Whole)),
            }
        }
        slots
    }

    /// The level of the folded heading that the slots before `index` end under.
    fn folded_level_at(&self, index: usize) -> Option<u8> {
        let last_shown = self.slots[..index].iter().rfind(|slot| slot.toggles.is_some())?;
        last_shown.chunk.section_level().filter(|_| self.is_folded(last_shown.line))
    }

    /// The slots for chunks that stand just where others stood, if that changes nothing for the rest of their groups.
    pub(super) fn slots_in_place(&self, document: &Document, indices: Range<usize>) -> Option<Vec<Slot>> {
        let chunks = document.chunks();
        let is_in_place = |index: usize| {
            let (old, new) = (&self.slots[index], &chunks[index]);
            let continues = index > 0 && document.continues(&chunks[index - 1], new);
            let shape = |chunk: &Chunk| (chunk.part, chunk.last_line, chunk.section_level());
            old.line == new.line && shape(&old.chunk) == shape(&new.chunk) && continues == (old.group_line < old.line)
        };
        if self.revision.is_none() || !(indices.start..chunks.len().min(indices.end + 1)).all(is_in_place) {
            return None;
        }
        let slot = |(old, new): (&Slot, &Placed)| {
            Some(self.slot(new, old.group_line, self.unchanged_group_place(document, old, new)?, old.toggles.is_some()))
        };
        self.slots[indices.clone()].iter().zip(&chunks[indices]).map(slot).collect()
    }

    fn unchanged_group_place(&self, document: &Document, old: &Slot, new: &Placed) -> Option<GroupPlace> {
        let numbering = |chunk: &Chunk| chunk.list().and_then(|list| list.numbering);
        match &old.group_place {
            GroupPlace::Item { has_gap_inside, is_first, .. } => {
                let is_numbered_alike = !is_first || numbering(&old.chunk) == numbering(&new.chunk);
                (has_gap_inside.0 == document.has_gap_inside(new) && is_numbered_alike).then(|| old.group_place.clone())
            }
            GroupPlace::Row { plan, place, measure } if !Rc::ptr_eq(&old.chunk, &new.chunk) => {
                let fresh =
                    Some(self.measure(new)).filter(|fresh| !place.is_header && plan.outlasts(&measure.0, fresh))?;
                Some(GroupPlace::Row { plan: plan.clone(), place: *place, measure: Memo(fresh) })
            }
            group_place => Some(group_place.clone()),
        }
    }

    pub(super) fn measure(&self, placed: &Placed) -> Rc<RowMeasure> {
        let row = placed.chunk.table().and_then(|table| table.rows.first());
        Rc::new(row.map(|row| RowMeasure::of(row, &self.setting(&[]))).unwrap_or_default())
    }

    fn plan(&self, table: &Table, group: &[Placed], measures: &[Rc<RowMeasure>]) -> Plan {
        let rows: Vec<_> = group.iter().filter_map(|placed| placed.chunk.table()?.rows.first()).collect();
        let mut width = 0;
        on_page(self.setting(&[]), &mut Sheet::default(), Growth::Evenly, |canvas| width = canvas.most_width());
        let is_expanded = self.switches.is_open(Switch::Cut, group[0].line);
        Plan::new(table, &rows, measures.iter().map(Rc::as_ref), width, &self.options, is_expanded)
    }
}
