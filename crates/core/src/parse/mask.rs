//! Teaches the CommonMark parser the notations that it lacks.
//!
//! The parser reads a copy of the source in which what a notation has claimed is replaced by a stand-in: an HTML
//! processing instruction for a block, a list marker for the head of an indented body, and one character for a run.

use std::borrow::Cow;
use std::ops::Range;

use super::notations::Enabled;
use super::offsets::{Movable, Offsets};
use super::scan::{Guesses, Scanner, Unclosed};

/// An edit scans about this many bytes again.
const RESTART_BYTES: usize = 2048;

/// It interrupts paragraphs, lists and tables, and ends with its line.
pub const BLOCK_STAND_IN: &str = "<?>";
/// Emphasis takes it for punctuation, which is what every claimed run starts and ends with.
pub const TEXT_STAND_IN: &str = "\u{fffc}";

/// Text that the parser reads in place of some of the source.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Mask {
    pub bytes: Range<usize>,
    pub with: Cow<'static, str>,
    pub purpose: Purpose,
}

/// Notations are given by their index.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Purpose {
    /// It only steers the parser, as dropped indentation does.
    Steering,
    Text(u8),
    Block {
        notation: u8,
        has_body: bool,
    },
    /// The head of an indented body. One that `joins` belongs to the block before it.
    Item {
        notation: u8,
        joins: bool,
    },
    /// The end of this many bodies.
    Closes(u8),
}

impl Mask {
    pub fn steering(bytes: Range<usize>, with: impl Into<Cow<'static, str>>) -> Self {
        Self { bytes, with: with.into(), purpose: Purpose::Steering }
    }
}

impl Movable for Mask {
    fn byte(&self) -> u32 {
        self.bytes.start as u32
    }

    fn shift(&mut self, by: u32) {
        let shifted = |byte: usize| (byte as u32).wrapping_add(by) as usize;
        self.bytes = shifted(self.bytes.start)..shifted(self.bytes.end);
    }
}

/// The masks of a document, ascending and disjoint.
#[derive(Debug, Default)]
pub struct Masks {
    all: Offsets<Mask>,
    /// Some of the lines from which scanning gives the same result as from the top, by their first byte.
    restarts: Offsets<u32>,
    unclosed: Unclosed,
}

/// Keeps `restart` if it is far enough from the one before.
fn note_restart(restarts: &mut Vec<u32>, from: usize, restart: usize) {
    if restart - restarts.last().map_or(from, |&last| last as usize) >= RESTART_BYTES {
        restarts.push(restart as u32);
    }
}

impl Masks {
    pub fn find(text: &str, from: usize, notations: &Enabled) -> (Self, Guesses) {
        let mut restarts = Vec::new();
        let (all, guesses, unclosed) = Scanner::new(text, notations).scan(from, |restart| {
            note_restart(&mut restarts, from, restart);
            true
        });
        (Self { all: all.into(), restarts: restarts.into(), unclosed }, guesses)
    }

    pub fn count(&self) -> usize {
        self.all.len()
    }

    /// Whether an end tag further on could change some.
    pub fn await_end_tag(&self) -> bool {
        !self.unclosed.is_empty()
    }

    pub fn within(&self, bytes: Range<usize>) -> impl Iterator<Item = Mask> {
        let started = self.all.iter(self.all.count_before(bytes.start)..self.all.count_before(bytes.end));
        started.take_while(move |mask| mask.bytes.end <= bytes.end)
    }

    /// The first line from `byte` on that looks like the start of a top-level block, item or row.
    pub fn restart_from(&self, byte: usize) -> Option<usize> {
        self.restarts.get(self.restarts.count_before(byte)).map(|restart| restart as usize)
    }

    /// Follows an edit that has put the bytes `added` in place of `removed` others. Returns `added`, widened to every
    /// mask that came or went.
    pub fn update(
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
        let (fresh, _, unclosed) = Scanner::new(text, notations).scan(start, |restart| {
            let old = (restart > added.end).then(|| restart - added.len() + removed);
            match old.filter(|&old| self.restart_from(old) == Some(old)) {
                Some(old) => old_end = old,
                None => note_restart(&mut restarts, start, restart),
            }
            old_end == usize::MAX
        });
        self.unclosed.add_all(unclosed);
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
            is_touched.then(|| widen(mask));
        }
        let front = old.iter().zip(&fresh).take_while(|(old, new)| old == new).count();
        let back =
            old[front..].iter().rev().zip(fresh[front..].iter().rev()).take_while(|(old, new)| old == new).count();
        old[front..old.len() - back].iter().chain(&fresh[front..fresh.len() - back]).for_each(widen);
        self.all.splice(indices, fresh, added.len(), removed);
        changed
    }
}
