//! Replaces the slots of the chunks that have changed, and finds the rows that differ.

use std::cell::OnceCell;
use std::ops::Range;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::slot::{Slot, Summary};
use super::{Hunk, Page};
use crate::document::{Document, Kept};
use crate::layout::chunk::GroupPlace;
use crate::layout::sheet::{RegionKind, Sheet};
use crate::limits;
use crate::tree::{Chunk, Placed};

/// The indices between the kept ends, in a list that had `old` entries and has `new`.
fn between(Kept { head, tail }: Kept, old: usize, new: usize) -> (Range<usize>, Range<usize>) {
    let head = head.min(old).min(new);
    let tail = tail.min(old - head).min(new - head);
    (head..old - tail, head..new - tail)
}

#[derive(Default)]
struct Filled {
    hunks: Vec<Hunk>,
    /// The index of each old slot whose sheet still holds, and that of the new slot that gets it.
    reused: Vec<(usize, usize)>,
}

impl Page {
    pub(super) fn update_chunks(&mut self, document: &Document, kept: Kept) -> Vec<Hunk> {
        let (chunks, old_count) = (document.chunks(), self.chunk_count);
        if self.options.is_compact {
            // Its gaps depend on the chunks around, and it is short.
            let slots = self.slots_for(document, 0..chunks.len(), &[]);
            return self.replace(0..old_count, slots, None, chunks.len());
        }
        let (old, new) = between(kept, old_count, chunks.len());
        let in_place =
            if old == new && old_count == chunks.len() { self.slots_in_place(document, new.clone()) } else { None };
        if let Some(slots) = in_place.or_else(|| self.slots_within_group(document, old.clone(), new.clone())) {
            return self.replace(old, slots, chunks.get(new.end), chunks.len());
        }
        // A neighbour may have been in the same list or table, and a heading decides what is folded after it.
        let mut changed = self.slots[old]
            .iter()
            .map(|slot| &slot.chunk)
            .chain(chunks[new.clone()].iter().map(|placed| &placed.chunk));
        let new = if self.switches.folds_a_section() && changed.any(|chunk| chunk.section_level().is_some()) {
            0..chunks.len()
        } else {
            document.whole_groups(new.start.saturating_sub(1)..chunks.len().min(new.end + 1))
        };
        let old = new.start..old_count - (chunks.len() - new.end);
        let slots =
            self.slots_for(document, new.clone(), if self.news.is_empty() { &self.slots[old.clone()] } else { &[] });
        self.replace(old, slots, chunks.get(new.end), chunks.len())
    }

    pub(super) fn update_footnotes(&mut self, document: &Document, kept: Kept) -> Vec<Hunk> {
        let (footnotes, first) = (document.footnotes(), self.chunk_count);
        let (old, new) = between(kept, self.slots.len() - first, footnotes.len());
        let slots = footnotes[new.clone()]
            .iter()
            .map(|placed| self.slot(placed, placed.line, GroupPlace::Whole, true))
            .collect();
        self.replace(first + old.start..first + old.end, slots, footnotes.get(new.end), first)
    }

    /// Still without a sheet or a place.
    pub(super) fn slot(&self, placed: &Placed, group_line: u32, group_place: GroupPlace, is_shown: bool) -> Slot {
        let toggles = is_shown.then(|| self.switches.within(placed.line, placed.last_line()).into());
        let (line, chunk) = (placed.line, placed.chunk.clone());
        Slot {
            line,
            group_line,
            start: 0,
            chunk,
            group_place,
            toggles,
            summary: Summary::default(),
            sheet: OnceCell::new(),
        }
    }

    /// `next` is the chunk of the slot after `indices`, if that is of the same kind. `chunk_count` is the new one.
    fn replace(
        &mut self,
        indices: Range<usize>,
        mut new: Vec<Slot>,
        next: Option<&Placed>,
        chunk_count: usize,
    ) -> Vec<Hunk> {
        // All layout is done before the first slot changes, so that a panic in it leaves the page as it was.
        let start = indices.start.checked_sub(1).map_or(0, |before| self.slots[before].end());
        let Filled { hunks, reused } = self.fill(&self.slots[indices.clone()], &mut new, start);
        self.chunk_count = chunk_count;
        let old = &mut self.slots[indices.clone()];
        for (from, to) in reused {
            new[to].sheet = std::mem::take(&mut old[from].sheet);
        }

        let widest = |slots: &[Slot]| slots.iter().map(|slot| slot.summary.widest_cells).max().unwrap_or(0);
        let may_be_narrower = widest(old) == self.widest_cells && widest(&new) < self.widest_cells;
        self.widest_cells = self.widest_cells.max(widest(&new));

        let (end, after) = (new.last().map_or(start, Slot::end), indices.start + new.len());
        if indices.len() == self.slots.len() {
            self.slots = new;
        } else {
            self.slots.splice(indices, new);
        }
        self.move_slots(after, end, next);
        if may_be_narrower {
            self.widest_cells = widest(&self.slots);
        }
        hunks
    }

    /// Moves the slots from `first` on, so that they start on the row `start`, and on the line of `chunk`.
    fn move_slots(&mut self, first: usize, start: usize, chunk: Option<&Placed>) {
        let Some(&Slot { start: old_start, line: old_line, .. }) = self.slots.get(first) else { return };
        let (rows, lines) = (start.wrapping_sub(old_start), chunk.map_or(0, |chunk| chunk.line.wrapping_sub(old_line)));
        if (rows, lines) == (0, 0) {
            return;
        }
        let same_kind = if first < self.chunk_count { self.chunk_count } else { self.slots.len() };
        for (index, slot) in self.slots.iter_mut().enumerate().skip(first) {
            let lines = if index < same_kind { lines } else { 0 };
            slot.line = slot.line.wrapping_add(lines);
            slot.start = slot.start.wrapping_add(rows);
            if slot.group_line >= old_line {
                slot.group_line = slot.group_line.wrapping_add(lines);
            }
        }
    }

    /// Gives each new slot its place, and a fresh sheet unless that of an old one still holds.
    fn fill(&self, old: &[Slot], new: &mut [Slot], mut start: usize) -> Filled {
        let (mut filled, mut scratch, mut bytes) = (Filled::default(), Sheet::default(), 0);
        // The first slots after the last sheet that was kept.
        let (mut old_run, mut new_run, mut indices) = (0, 0, None);
        for index in 0..new.len() {
            let found = find(old, old_run, &new[index].chunk, &mut indices);
            if let Some(found) = found.filter(|&found| self.still_holds(&old[found], &new[index])) {
                filled.hunks.extend(difference(&old[old_run..found], &new[new_run..index], start));
                filled.reused.push((found, index));
                new[index].summary = old[found].summary;
                old_run = found + 1;
                new_run = index + 1;
            } else {
                self.lay_out(&new[index], &mut scratch);
                new[index].summary = Summary::of(&scratch);
                bytes += scratch.bytes();
                if bytes <= limits::KEPT_SHEET_BYTES {
                    new[index].sheet = Box::new(scratch.clone()).into();
                }
            }
            new[index].start = start;
            start = new[index].end();
        }
        filled.hunks.extend(difference(&old[old_run..], &new[new_run..], start));
        filled
    }

    fn still_holds(&self, old: &Slot, new: &Slot) -> bool {
        let is_news =
            |kind: &RegionKind| matches!(kind, RegionKind::Picture(picture) if self.news.contains(&picture.key));
        let has_news = || old.sheet.get().is_none_or(|sheet| sheet.regions.iter().any(|region| is_news(&region.kind)));
        old.toggles == new.toggles
            && old.group_place == new.group_place
            && !(old.summary.may_widen && self.has_new_spare)
            && !(old.summary.has_pictures && !self.news.is_empty() && has_news())
    }
}

/// The slot of `chunk`, from `first` on. `indices` is made when the very first fails to match.
fn find(
    slots: &[Slot],
    first: usize,
    chunk: &Rc<Chunk>,
    indices: &mut Option<FxHashMap<*const Chunk, usize>>,
) -> Option<usize> {
    if Rc::ptr_eq(&slots.get(first)?.chunk, chunk) {
        return Some(first);
    }
    let index_all =
        || slots.iter().enumerate().skip(first).map(|(index, slot)| (Rc::as_ptr(&slot.chunk), index)).collect();
    indices.get_or_insert_with(index_all).get(&Rc::as_ptr(chunk)).copied().filter(|&index| index >= first)
}

/// The least that must be replaced to turn the `old` slots into the `new`, which end on row `end`.
fn difference(old: &[Slot], new: &[Slot], end: usize) -> Option<Hunk> {
    /// `None` for the rows of a sheet that was not kept.
    fn texts(slots: &[Slot]) -> impl DoubleEndedIterator<Item = Option<&str>> {
        slots.iter().flat_map(|slot| (0..slot.rows()).map(|row| slot.sheet.get().map(|sheet| sheet.text_of(row))))
    }
    let is_same = |(old, new): &(Option<&str>, Option<&str>)| old.is_some() && old == new;
    let [old_rows, new_rows] = [old, new].map(|slots| slots.iter().map(Slot::rows).sum::<usize>());
    let front = texts(old).zip(texts(new)).take_while(is_same).count();
    let back = texts(old).rev().zip(texts(new).rev()).take(old_rows.min(new_rows) - front).take_while(is_same).count();
    let (removed, added) = (old_rows - front - back, new_rows - front - back);
    // The first row is hidden. Rows added or removed there end where the next chunk's blank row takes its place.
    let start = (end - new_rows + front).saturating_sub(1);
    (removed + added > 0).then_some(Hunk { old: start..start + removed, new: start..start + added })
}
