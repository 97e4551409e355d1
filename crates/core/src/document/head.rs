//! Whether the start of a text can stand in for all of it, as far as some lines go.

use super::Document;
use crate::tree::Part;

/// Whether a link's own address follows its `]`, so that no definition can change its meaning.
fn starts_with_address(text: &str) -> bool {
    let is_end = |c: char| c.is_ascii_whitespace() || c.is_control() || "()<\\|`{".contains(c);
    text.strip_prefix('(').is_some_and(|address| address.trim_start_matches(|c| !is_end(c)).starts_with(')'))
}

impl Document {
    /// Whether more text at the end could change a chunk, list or table that has a line before `end`.
    pub fn depends_on_later_text(&self, end: u32) -> bool {
        let text = self.source.text();
        let may_be_front_matter = self.body_start == 0 && (text.starts_with("---") || text.starts_with("+++"));
        // No search for a closing delimiter has read past a restart.
        let Some(restart) = self.masks.restart_from(self.source.start_of(end)) else { return true };
        let later = &self.chunks[self.chunks.partition_point(|placed| self.base_of(placed) < restart)..];
        let Some(next) = later.iter().find(|placed| placed.chunk.part == Part::Whole) else { return true };
        let head = &text[self.body_start..self.base_of(next)];
        may_be_front_matter
            || self.masks.await_later_text()
            || self.derived.is_needed
            || self.source.has_lone_cr()
            || head.contains("[^")
            || head.match_indices(']').any(|(at, _)| !starts_with_address(&head[at + 1..]))
    }
}
