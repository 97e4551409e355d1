//! What some chunks show of other text: the headings, whether an anchor exists, and embedded notes.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::notations::contents_of;
use super::{Block, Document, Need, TargetKind};
use crate::limits;

/// The blocks of a note, or why there are none.
pub type Embedded = Result<Rc<[Block]>, String>;

/// The answers that the chunks were last read with.
#[derive(Debug, Default)]
pub struct Derived {
    /// Whether any chunk has asked.
    pub is_needed: bool,
    pub contents: Rc<[Block]>,
    pub anchors: FxHashSet<String>,
    pub notes: FxHashMap<String, Embedded>,
    /// The names that `notes` were read for, each with the number of its uses.
    pub note_uses: Vec<(String, usize)>,
    /// One of them is a part of this very document.
    pub embeds_itself: bool,
}

impl Document {
    /// With the line of the chunk that has it.
    pub(super) fn needs(&self) -> impl Iterator<Item = (u32, &Need)> {
        self.chunks[..if self.derived.is_needed { self.chunks.len() } else { 0 }].iter().flat_map(|placed| {
            placed.chunk.targets.iter().filter_map(|target| match &target.kind {
                TargetKind::Need(need) => Some((placed.line, need)),
                _ => None,
            })
        })
    }

    /// Brings the chunks up to date that depend on the document's own headings and anchors.
    pub(super) fn derive(&mut self) {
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
        let old_anchors = std::mem::replace(&mut self.derived.anchors, anchors);
        let has_new_contents =
            contents.filter(|new| *new != self.derived.contents).map(|new| self.derived.contents = new).is_some();
        self.refresh(|derived, need| match need {
            Need::Contents => has_new_contents,
            Need::Anchor(name) => old_anchors.contains(name) != derived.anchors.contains(name),
            Need::Note(_) => false,
        });
    }

    /// Says whether any chunk was stale.
    pub(super) fn refresh(&mut self, is_stale: impl Fn(&Derived, &Need) -> bool) -> bool {
        let mut lines: Vec<u32> =
            self.needs().filter(|(_, need)| is_stale(&self.derived, need)).map(|(line, _)| line).collect();
        lines.dedup();
        let has_any = !lines.is_empty();
        self.read_again(lines);
        has_any
    }
}
