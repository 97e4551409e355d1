//! Which chunks the latest edits have left alone, so that a page need not look at those.
//!
//! Comparing every chunk would make a key cost more in a longer document. Several pages can show one document, and some
//! sleep through edits, so each asks what has been kept since its own revision.

use std::collections::VecDeque;

use super::Document;

/// A page that is further behind looks at every chunk.
const REMEMBERED: usize = 256;

/// How many at each end of a list are the same as before. Those of the tail have all moved by as many lines.
#[derive(Clone, Copy, Debug, Default)]
pub struct Kept {
    pub head: usize,
    pub tail: usize,
}

impl Kept {
    const ALL: Self = Self { head: usize::MAX, tail: usize::MAX };

    fn and(self, other: Self) -> Self {
        Self { head: self.head.min(other.head), tail: self.tail.min(other.tail) }
    }
}

#[derive(Debug, Default)]
pub struct Changes {
    /// Of the chunks and of the footnotes, latest first.
    latest: VecDeque<[Kept; 2]>,
    count: usize,
}

impl Changes {
    pub fn record(&mut self, chunks: Kept, footnotes: Kept) {
        self.latest.truncate(REMEMBERED);
        self.latest.push_front([chunks, footnotes]);
        self.count += 1;
    }
}

impl Document {
    /// Rises with every change.
    pub fn revision(&self) -> usize {
        self.changes.count
    }

    /// For the chunks, and for the footnotes.
    pub fn kept_since(&self, revision: usize) -> [Kept; 2] {
        match self.changes.count.checked_sub(revision).filter(|&count| count <= self.changes.latest.len()) {
            Some(count) => self
                .changes
                .latest
                .range(..count)
                .fold([Kept::ALL; 2], |all, one| [all[0].and(one[0]), all[1].and(one[1])]),
            None => [Kept::default(); 2],
        }
    }
}
