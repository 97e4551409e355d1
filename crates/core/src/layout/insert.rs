//! Blocks whose text is somewhere else. All their rows stand for the line that asks for them.

use super::canvas::Canvas;
use super::sheet::RegionKind;
use crate::style::Style;
use crate::tree::{Block, Insert};

impl Canvas<'_> {
    pub fn insert(&mut self, block: &Block, insert: &Insert) {
        self.behind_origin(insert, |canvas| {
            if !insert.origin.text.is_empty() {
                canvas.paragraph(&insert.origin, None);
            }
            canvas.foreign_blocks(block, &insert.blocks);
        });
    }

    pub fn behind_origin(&mut self, insert: &Insert, draw: impl FnOnce(&mut Self)) {
        if insert.origin.text.is_empty() { draw(self) } else { self.behind(self.bar(Style::DETAILS_BAR), draw) }
    }

    /// Nothing in them can be switched or ticked, so all that folds is open.
    pub fn foreign_blocks(&mut self, host: &Block, blocks: &[Block]) {
        let (first_row, first_region, traces) = (self.next_row(), self.sheet.regions.len(), self.sheet.traces.len());
        let was_foreign = std::mem::replace(&mut self.setting.is_foreign, true);
        self.blocks(blocks);
        self.setting.is_foreign = was_foreign;
        self.sheet.rows[first_row..]
            .iter_mut()
            .for_each(|row| (row.first_line, row.last_line) = (host.line, host.last_line));
        self.sheet.traces.truncate(traces);
        let mut regions = self.sheet.regions.split_off(first_region);
        regions.retain(|region| matches!(region.kind, RegionKind::Picture(_) | RegionKind::Code(..)));
        self.sheet.regions.append(&mut regions);
    }
}
