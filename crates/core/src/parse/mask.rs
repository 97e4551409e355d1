//! Teaches the CommonMark parser the notations that it lacks.
//!
//! The parser reads a copy of the source in which what a notation has claimed is replaced by a stand-in: an HTML
//! processing instruction for a block, a list marker for the head of an indented body, and one character for a run.

use std::borrow::Cow;
use std::ops::Range;

use super::notations::Enabled;
use super::scan::Scanner;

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

/// The masks of a document, ascending and disjoint.
#[derive(Debug, Default)]
pub struct Masks {
    all: Vec<Mask>,
    /// Lines from which scanning gives the same result as from the top, by their first byte.
    restarts: Vec<usize>,
}

impl Masks {
    pub fn find(text: &str, from: usize, notations: &Enabled) -> Self {
        let mut restarts = Vec::new();
        let all = Scanner::new(text, notations).scan(from, |restart| {
            restarts.push(restart);
            true
        });
        Self { all, restarts }
    }

    pub fn within(&self, bytes: &Range<usize>) -> &[Mask] {
        let later = &self.all[self.all.partition_point(|mask| mask.bytes.start < bytes.start)..];
        &later[..later.partition_point(|mask| mask.bytes.start < bytes.end && mask.bytes.end <= bytes.end)]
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
        let removed_end = added.start + removed;
        let moved = |byte: usize| if byte < removed_end { byte.min(added.start) } else { byte - removed + added.len() };
        let kept = self.restarts.partition_point(|&restart| restart < added.start);
        let start = self.restarts[..kept].last().copied().unwrap_or(from);
        let mut later = self.restarts.split_off(kept);
        later.retain(|&restart| restart > removed_end);
        later.iter_mut().for_each(|restart| *restart = moved(*restart));
        let mut end = text.len();
        let fresh = Scanner::new(text, notations).scan(start, |restart| {
            if later.binary_search(&restart).is_ok() {
                end = restart;
            } else {
                self.restarts.push(restart);
            }
            end != restart
        });
        self.restarts.extend(later.into_iter().filter(|&restart| restart >= end));

        let first = self.all.partition_point(|mask| mask.bytes.start < start);
        let mut changed = added.clone();
        let mut widen = |mask: &Mask| changed = changed.start.min(mask.bytes.start)..changed.end.max(mask.bytes.end);
        for mask in self.all[first..].iter_mut().filter(|mask| mask.bytes.end >= added.start) {
            let is_touched = mask.bytes.start < removed_end;
            mask.bytes = moved(mask.bytes.start)..moved(mask.bytes.end);
            is_touched.then(|| widen(mask));
        }
        let count = self.all[first..].partition_point(|mask| mask.bytes.start < end || end == text.len());
        let old = &self.all[first..first + count];
        let front = old.iter().zip(&fresh).take_while(|(old, new)| old == new).count();
        let back =
            old[front..].iter().rev().zip(fresh[front..].iter().rev()).take_while(|(old, new)| old == new).count();
        old[front..old.len() - back].iter().chain(&fresh[front..fresh.len() - back]).for_each(widen);
        self.all.splice(first..first + count, fresh);
        changed
    }
}
