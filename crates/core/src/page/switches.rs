//! What the reader has folded or expanded, by source line.

use std::collections::BTreeMap;

use super::Page;
use crate::document::{Document, Edit};
use crate::layout::{Switch, Toggle};
use crate::tree::{Block, BlockKind};

/// Holds only the reader's choices; anything else is as the document says.
#[derive(Default)]
pub struct Switches(BTreeMap<(u32, Switch), bool>);

impl Switches {
    pub fn set(&mut self, toggle: Toggle) {
        self.0.insert((toggle.line, toggle.switch), toggle.open);
    }

    pub fn is_closed(&self, switch: Switch, line: u32) -> bool {
        self.0.get(&(line, switch)) == Some(&false)
    }

    pub fn folds_a_section(&self) -> bool {
        self.0.iter().any(|(&(_, switch), &open)| switch == Switch::Section && !open)
    }

    pub fn is_open(&self, switch: Switch, line: u32) -> bool {
        self.0.get(&(line, switch)) == Some(&true)
    }

    /// The choices in a chunk, with lines counted from its `first`.
    pub fn within(&self, first: u32, last: u32) -> Vec<Toggle> {
        let chosen = self.0.range((first, Switch::Fold)..=(last, Switch::Cut));
        chosen.map(|(&(line, switch), &open)| Toggle { switch, line: line - first, open }).collect()
    }

    /// Says whether a choice was on a line that has been replaced.
    pub fn follow(&mut self, edit: &Edit, document: &Document) -> bool {
        let is_touched = self.0.keys().any(|(line, _)| edit.replaces(*line));
        let moved = |((line, switch), open)| Some(((edit.follow(line, document)?, switch), open));
        self.0 = std::mem::take(&mut self.0).into_iter().filter_map(moved).collect();
        is_touched
    }

    /// The lines of the headings whose folded sections hide `line`.
    pub fn closed_sections(&self, line: u32, document: &Document) -> Vec<u32> {
        let (mut level, mut closed) = (u8::MAX, Vec::new());
        let before = &document.chunks()[..document.chunks().partition_point(|placed| placed.line <= line)];
        for placed in before.iter().rev() {
            if let Some(outer) = placed.chunk.section_level().filter(|&outer| outer < level) {
                level = outer;
                if placed.line < line && self.is_closed(Switch::Section, placed.line) {
                    closed.push(placed.line);
                }
            }
        }
        closed
    }

    /// Opens every section and fold that hides `line`.
    pub fn reveal(&mut self, line: u32, document: &Document) {
        for heading in self.closed_sections(line, document) {
            self.0.remove(&(heading, Switch::Section));
        }
        for placed in document.chunks_on(&(line..line + 1)) {
            self.open_around(line - placed.line, placed.line, &placed.chunk.blocks);
        }
    }

    fn open_around(&mut self, line: u32, base: u32, blocks: &[Block]) {
        for block in blocks.iter().filter(|block| (block.line..=block.last_line).contains(&line)) {
            let bodies = block.kind.bodies();
            let folds = matches!(block.kind, BlockKind::Callout(_) | BlockKind::Details(_));
            if folds && bodies[0].first().is_some_and(|first| first.line <= line) {
                self.set(Toggle { switch: Switch::Fold, line: base + block.line, open: true });
            }
            bodies.into_iter().for_each(|body| self.open_around(line, base, body));
        }
    }
}

impl Page {
    /// Opens every fold and expands all that is cut, also what only then comes into view.
    pub fn open_all(&mut self, document: &Document) {
        loop {
            let places = self.regions(0..self.row_count()).map(|(rows, ..)| self.place(rows.start, 0));
            let toggles = places.flat_map(|place| [place.fold, place.cut]).flatten();
            let closed: Vec<_> =
                toggles.filter(|toggle| !toggle.open && !self.switches.is_open(toggle.switch, toggle.line)).collect();
            if closed.is_empty() {
                return;
            }
            closed.into_iter().for_each(|toggle| self.set(Toggle { open: true, ..toggle }));
            self.update(document);
        }
    }
}
