//! What some chunks show of other text: the headings, whether an anchor exists, and embedded notes.
//!
//! The parser sees one stretch at a time, and cannot know these. So a chunk records a need, is read with the answers
//! from last time, and is read again if its answer turns out to have changed.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Document;
use crate::limits;
use crate::notations::contents_of;
use crate::parse::reader::Answers;
use crate::tree::{Need, Placed, TargetKind};

#[derive(Debug, Default)]
pub struct Derived {
    /// Whether any chunk has asked.
    pub is_needed: bool,
    /// No heading, anchor or need has changed since.
    pub is_current: bool,
    /// Those that the chunks were last read with.
    pub answers: Answers,
    /// The notes that chunks ask for, in the order of their first use, each with the number of its uses.
    pub note_uses: Vec<(String, usize)>,
    /// Those that `notes` were read for.
    pub read_for: Vec<(String, usize)>,
    /// One of them is a part of this very document.
    pub embeds_itself: bool,
}

impl Derived {
    /// Call when `new` chunks take the place of `old`.
    pub fn record_change(&mut self, old: &[Placed], new: &[Placed]) {
        fn kinds(chunks: &[Placed]) -> impl Iterator<Item = &TargetKind> {
            let kinds = chunks.iter().flat_map(|placed| &placed.chunk.targets).map(|target| &target.kind);
            kinds.filter(|kind| !matches!(kind, TargetKind::Footnote(_)))
        }
        self.is_current &= kinds(old).eq(kinds(new));
    }
}

impl Document {
    /// With the line of the chunk that has it.
    fn needs(&self) -> impl Iterator<Item = (u32, &Need)> {
        self.chunks[..if self.derived.is_needed { self.chunks.len() } else { 0 }].iter().flat_map(|placed| {
            placed.chunk.targets.iter().filter_map(|target| match &target.kind {
                TargetKind::Need(need) => Some((placed.line, need)),
                _ => None,
            })
        })
    }

    /// Brings the chunks up to date that depend on the document's own headings and anchors.
    pub(super) fn derive(&mut self) {
        if std::mem::replace(&mut self.derived.is_current, true) {
            return;
        }
        self.derived.note_uses = self.note_uses();
        let (mut tables, mut wanted) = (0, FxHashSet::default());
        for (_, need) in self.needs() {
            match need {
                Need::Contents => tables += 1,
                Need::Anchor(name) => _ = wanted.insert(name.as_str()),
                Need::Note(_) => {}
            }
        }
        if tables == 0 && wanted.is_empty() {
            return;
        }
        let anchors = self.anchors().filter(|name| wanted.contains(name)).map(str::to_owned).collect();
        let contents = limits::CONTENTS_ENTRIES.checked_div(tables).map(|most| contents_of(&self.outline(), most));
        let old_anchors = std::mem::replace(&mut self.derived.answers.anchors, anchors);
        let has_new_contents = contents
            .filter(|new| *new != self.derived.answers.contents)
            .map(|new| self.derived.answers.contents = new)
            .is_some();
        self.refresh(|answers, need| match need {
            Need::Contents => has_new_contents,
            Need::Anchor(name) => old_anchors.contains(name) != answers.anchors.contains(name),
            Need::Note(_) => false,
        });
    }

    fn note_uses(&self) -> Vec<(String, usize)> {
        let (mut uses, mut indices) = (Vec::new(), FxHashMap::default());
        for (_, need) in self.needs() {
            if let Need::Note(name) = need {
                let index = *indices.entry(name).or_insert(uses.len());
                uses.extend((index == uses.len()).then(|| (name.clone(), 0)));
                uses[index].1 += 1;
            }
        }
        uses
    }

    /// Says whether any chunk was stale.
    pub(super) fn refresh(&mut self, is_stale: impl Fn(&Answers, &Need) -> bool) -> bool {
        let mut lines: Vec<u32> =
            self.needs().filter(|(_, need)| is_stale(&self.derived.answers, need)).map(|(line, _)| line).collect();
        lines.dedup();
        let has_any = !lines.is_empty();
        self.read_again(lines);
        has_any
    }
}
