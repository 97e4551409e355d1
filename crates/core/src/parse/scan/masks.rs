//! The masks of a whole document, kept up to date through its edits.
//!
//! The text can be its own evidence: `<Tabs>` further down makes an `import` at the top count. But a claim that counts
//! can swallow the very line that was the evidence for it. So evidence is taken only from a first pass, which knows of
//! none in the text. Only if that pass has missed what it then found does a second one follow, and its masks are used.

use std::ops::Range;

use super::{Guesses, Scanned, Scanner, Unclosed};
use crate::parse::dialect::{DIALECTS, Dialects};
use crate::parse::enabled::Enabled;
use crate::parse::mask::Mask;
use crate::tree::offsets::Offsets;

/// An edit scans about this many bytes again.
const RESTART_BYTES: usize = 2048;

#[derive(Debug, Default)]
pub struct Masks {
    first: Pass,
    second: Option<Pass>,
}

impl Masks {
    pub fn find(text: &str, from: usize, notations: &Enabled) -> (Self, Guesses) {
        let (first, guesses) = Pass::new(text, from, notations, Dialects::NONE);
        let Some(evidence) = first.useful_evidence() else { return (Self { first, second: None }, guesses) };
        let (second, guesses) = Pass::new(text, from, notations, evidence);
        (Self { first, second: Some(second) }, guesses)
    }

    fn in_use(&self) -> &Pass {
        self.second.as_ref().unwrap_or(&self.first)
    }

    /// All that the text gives evidence of.
    pub fn evidence(&self) -> Dialects {
        self.first.witnessed()
    }

    /// Of both passes.
    pub fn count(&self) -> usize {
        self.first.all.len() + self.second.as_ref().map_or(0, |second| second.all.len())
    }

    pub fn within(&self, bytes: Range<usize>) -> impl Iterator<Item = Mask> {
        let all = &self.in_use().all;
        let started = all.iter(all.count_before(bytes.start)..all.count_before(bytes.end));
        started.take_while(move |mask| mask.bytes.end <= bytes.end)
    }

    /// The first line from `byte` on that looks like the start of a top-level block, item or row.
    pub fn restart_from(&self, byte: usize) -> Option<usize> {
        self.in_use().restart_from(byte)
    }

    /// The last such line before `byte`.
    pub fn restart_before(&self, byte: usize) -> Option<usize> {
        let restarts = &self.in_use().restarts;
        restarts.get(restarts.count_before(byte).checked_sub(1)?).map(|restart| restart as usize)
    }

    /// The first byte that gives evidence of `dialect`.
    pub fn first_witness(&self, dialect: Dialects) -> Option<usize> {
        self.first
            .all
            .iter(0..self.first.all.len())
            .find(|mask| mask.witness.overlaps(dialect))
            .map(|mask| mask.bytes.start)
    }

    /// Follows an edit that has put the bytes `added` in place of `removed` others. Returns `added`, widened to every
    /// mask that came or went. Gives up if the evidence has changed, as any mask may then differ.
    pub fn update(
        &mut self,
        text: &str,
        from: usize,
        added: Range<usize>,
        removed: usize,
        notations: &Enabled,
    ) -> Option<Range<usize>> {
        let changed = self.first.update(text, from, added.clone(), removed, notations);
        match (&mut self.second, self.first.useful_evidence()) {
            (None, None) => Some(changed),
            (Some(second), Some(evidence)) if second.evidence == evidence => {
                Some(second.update(text, from, added, removed, notations))
            }
            _ => None,
        }
    }
}

/// The masks that one scan has found, ascending and disjoint.
#[derive(Debug, Default)]
struct Pass {
    /// What it was told that the text gives.
    evidence: Dialects,
    all: Offsets<Mask>,
    /// Some of the lines from which scanning gives the same result as from the top, by their first byte.
    restarts: Offsets<u32>,
    unclosed: Unclosed,
    /// Evidence of these would have let more claims count, in the text as it is or has been.
    missed: Dialects,
    /// For each of `DIALECTS`, how many masks are evidence of it.
    witnesses: [isize; DIALECTS.len()],
}

/// Keeps `restart` if it is far enough from the one before.
fn record_restart(restarts: &mut Vec<u32>, from: usize, restart: usize) {
    if restart - restarts.last().map_or(from, |&last| last as usize) >= RESTART_BYTES {
        restarts.push(restart as u32);
    }
}

impl Pass {
    fn new(text: &str, from: usize, notations: &Enabled, evidence: Dialects) -> (Self, Guesses) {
        let mut restarts = Vec::new();
        let Scanned { masks, guesses, unclosed, missed } =
            Scanner::new(text, notations, evidence).scan(from, |restart| {
                record_restart(&mut restarts, from, restart);
                true
            });
        let mut pass = Self { evidence, restarts: restarts.into(), unclosed, missed, ..Self::default() };
        pass.count_witnesses(&masks, 1);
        (Self { all: masks.into(), ..pass }, guesses)
    }

    fn count_witnesses(&mut self, masks: &[Mask], by: isize) {
        for mask in masks.iter().filter(|mask| mask.witness != Dialects::NONE) {
            let counts = DIALECTS.iter().zip(&mut self.witnesses);
            counts.filter(|(dialect, _)| dialect.set.overlaps(mask.witness)).for_each(|(_, count)| *count += by);
        }
    }

    /// All the evidence that it has found, if any of that would have let more claims count.
    fn useful_evidence(&self) -> Option<Dialects> {
        Some(self.witnessed()).filter(|found| self.missed.overlaps(*found))
    }

    fn witnessed(&self) -> Dialects {
        DIALECTS.iter().zip(self.witnesses).filter(|(_, count)| *count > 0).map(|(dialect, _)| dialect.set).collect()
    }

    fn restart_from(&self, byte: usize) -> Option<usize> {
        self.restarts.get(self.restarts.count_before(byte)).map(|restart| restart as usize)
    }

    /// As `Masks::update`.
    fn update(
        &mut self,
        text: &str,
        from: usize,
        added: Range<usize>,
        removed: usize,
        notations: &Enabled,
    ) -> Range<usize> {
        let closes_tag = self.unclosed.has_end_in(&text[added.clone()]);
        let kept = if closes_tag { 0 } else { self.restarts.count_before(added.start) };
        let start = kept.checked_sub(1).and_then(|last| self.restarts.get(last)).map_or(from, |start| start as usize);
        // Scanning stops at a restart from before the edit.
        let (mut restarts, mut old_end) = (Vec::new(), usize::MAX);
        let Scanned { masks: fresh, unclosed, missed, .. } =
            Scanner::new(text, notations, self.evidence).scan(start, |restart| {
                let old = (restart > added.end).then(|| restart - added.len() + removed);
                match old.filter(|&old| self.restart_from(old) == Some(old)) {
                    Some(old) => old_end = old,
                    None => record_restart(&mut restarts, start, restart),
                }
                old_end == usize::MAX
            });
        self.unclosed.add_all(unclosed);
        self.missed = self.missed | missed;
        self.restarts.splice(kept..self.restarts.count_before(old_end), restarts, added.len(), removed);

        let (indices, removed_end) =
            (self.all.count_before(start)..self.all.count_before(old_end), added.start + removed);
        let moved = |byte: usize| if byte < removed_end { byte.min(added.start) } else { byte - removed + added.len() };
        let mut changed = added.clone();
        let mut widen = |mask: &Mask| changed = changed.start.min(mask.bytes.start)..changed.end.max(mask.bytes.end);
        let mut old: Vec<_> = self.all.iter(indices.clone()).collect();
        for mask in old.iter_mut().filter(|mask| mask.bytes.end >= added.start) {
            let is_touched = mask.bytes.start < removed_end;
            mask.bytes = moved(mask.bytes.start)..moved(mask.bytes.end);
            if is_touched {
                widen(mask);
            }
        }
        let front = old.iter().zip(&fresh).take_while(|(old, new)| old == new).count();
        let back =
            old[front..].iter().rev().zip(fresh[front..].iter().rev()).take_while(|(old, new)| old == new).count();
        old[front..old.len() - back].iter().chain(&fresh[front..fresh.len() - back]).for_each(widen);
        self.count_witnesses(&old, -1);
        self.count_witnesses(&fresh, 1);
        self.all.splice(indices, fresh, added.len(), removed);
        changed
    }
}
