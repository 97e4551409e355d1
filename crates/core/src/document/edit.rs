//! Incremental parsing: only the chunks around an edit are read again.
//!
//! Reading just the edited chunk is not enough, since a line can join the block above it or open a fence that takes all
//! below. So parsing starts at a restart before the edit, and goes on until it reproduces an old chunk, the checkpoint.

use std::ops::Range;
use std::rc::Rc;

use super::restart::{last_restart, table_preamble};
use super::{BYTE_ORDER_MARK, Document, Kept, TooLarge, cost_of, footnote_blocks_in, footnote_chunks_in, strip_mark};
use crate::limits;
use crate::parse::{budget, reader};
use crate::tree::{Placed, Source};

/// A little more than at first, or every edit of a document that was cut would have it read whole.
const EDITED_BUDGET: usize = limits::DOCUMENT_NODES * budget::NODE / 16 * 17;

/// An edit that adds this much more than half of the text is read with all the rest.
const WHOLE_BYTES: usize = 1 << 10;

/// A change that has been made to a document.
#[derive(Debug)]
pub struct Edit {
    first: u32,
    removed: Source,
    added_lines: u32,
}

impl Edit {
    fn old_end(&self) -> u32 {
        self.first + self.removed.line_count()
    }

    pub fn replaces(&self, line: u32) -> bool {
        (self.first..self.old_end()).contains(&line)
    }

    fn shift(&self, line: u32) -> u32 {
        if line < self.old_end() { line } else { line - self.removed.line_count() + self.added_lines }
    }

    /// Where what was on `line` is now. A replaced line is looked for by its text, since formatters replace everything.
    pub fn follow(&self, line: u32, document: &Document) -> Option<u32> {
        if !self.replaces(line) {
            return Some(self.shift(line));
        }
        let text = self.removed.line(line - self.first);
        let earlier_twins = (0..line - self.first).filter(|&old| self.removed.line(old) == text).count();
        let added = self.first..self.first + self.added_lines;
        let twin = added.clone().filter(|&new| document.source.line(new) == text).nth(earlier_twins);
        twin.or(Some(line).filter(|line| added.contains(line)))
    }
}

impl Document {
    /// Replaces `lines` with those of `text`.
    pub fn edit(&mut self, lines: Range<u32>, text: &[u8]) -> Result<Edit, TooLarge> {
        let end = lines.end.min(self.source.line_count());
        let mut old = lines.start.min(end)..end;
        let kept_bytes = self.source.text().len() - self.source.bytes_of(old.clone()).len();
        TooLarge::check(text, kept_bytes, self.source.line_count() as usize - old.len())?;
        let mut text = text.to_vec();
        if old.start == 0 {
            old.end = self.move_mark(&mut text, old.end);
        }
        let replacement = Source::new(text);
        let mut new = 0..replacement.line_count();
        let is_same = |old, new| self.source.line(old) == replacement.line(new);
        while !old.is_empty() && !new.is_empty() && is_same(old.start, new.start) {
            old.start += 1;
            new.start += 1;
        }
        while !old.is_empty() && !new.is_empty() && is_same(old.end - 1, new.end - 1) {
            old.end -= 1;
            new.end -= 1;
        }
        let removed = self.source.splice(old.clone(), &replacement, new.clone());
        let edit = Edit { first: old.start, removed, added_lines: new.len() as u32 };
        if !(old.is_empty() && new.is_empty()) {
            let is_most = replacement.bytes_of(new).len() > self.source.text().len() / 2 + WHOLE_BYTES;
            let stale = (!is_most).then(|| self.follow_masks(&edit)).flatten();
            match stale.and_then(|stale| self.parse_around(&edit, stale)) {
                Some(dependents) => self.read_again(dependents),
                None => self.parse_again(),
            }
            self.derive();
        }
        debug_assert_eq!(self.chunks_cost, cost_of(&self.chunks));
        debug_assert!(self.chunks.is_sorted_by_key(|placed| placed.line));
        debug_assert!(self.links.is_sorted_by_key(|link| link.line));
        debug_assert!(
            footnote_chunks_in(&self.chunks)
                .map(|placed| placed.line)
                .eq(self.footnotes.iter().map(|placed| placed.line))
        );
        Ok(edit)
    }

    /// Only the first line loses a byte-order mark. So a line that an edit takes to the top or away from there is edited
    /// too: it is added to `text`, which replaces the lines before `end`. Returns the new end.
    fn move_mark(&mut self, text: &mut Vec<u8>, mut end: u32) -> u32 {
        let lost_mark = if self.has_mark && end == 0 { BYTE_ORDER_MARK } else { "" };
        let next = format!("{lost_mark}{}", self.source.line(end));
        if next.starts_with(BYTE_ORDER_MARK) && end < self.source.line_count() {
            if !text.is_empty() && !text.ends_with(b"\n") {
                text.push(b'\n');
            }
            // The last return keeps a lone one before it from being taken for half of a line's end.
            text.extend(next.replace('\n', "\r").bytes().chain(*b"\r\n"));
            end += 1;
        }
        self.has_mark = strip_mark(text);
        end
    }

    fn parse_again(&mut self) {
        let mut chunks = std::mem::take(&mut self.chunks);
        // Those that no page holds are not worth their memory.
        if chunks.iter().all(|placed| Rc::strong_count(&placed.chunk) == 1) {
            chunks = Vec::new();
            self.footnotes = Vec::new();
        }
        self.parse_all();
        reuse(&mut self.chunks, &chunks);
        self.footnotes = footnote_chunks_in(&self.chunks).collect();
    }

    /// Reads the chunks on `lines` again, though their text is the same.
    pub(super) fn read_again(&mut self, mut lines: Vec<u32>) {
        // With more, one pass over everything is quicker.
        let mut allowed = 8 + self.chunks.len() / 16;
        while let Some(line) = lines.pop() {
            let nothing = Edit { first: line, removed: Source::default(), added_lines: 0 };
            match (lines.len() < allowed).then(|| self.parse_around(&nothing, line..line + 1)).flatten() {
                Some(dependents) => lines.extend(dependents),
                None => return self.parse_again(),
            }
            allowed -= 1;
        }
    }

    /// Returns the lines from before the edit whose text or masks have changed. Gives up if the front matter has,
    /// or the evidence of dialects.
    fn follow_masks(&mut self, edit: &Edit) -> Option<Range<u32>> {
        let body_start = self.front_matter().map_or(0, |(_, end)| end);
        let added = self.source.bytes_of(edit.first..edit.first + edit.added_lines);
        let has_lone_cr = self.source.has_lone_cr() || edit.removed.has_lone_cr();
        if body_start != self.body_start || added.start < body_start || has_lone_cr {
            return None;
        }
        let (text, removed) = (self.source.text(), edit.removed.text().len());
        let changed = self.masks.update(text, body_start, added.clone(), removed, &self.notations)?;
        let first = if changed.start < added.start { self.source.line_of(changed.start) } else { edit.first };
        let later = if changed.end > added.end {
            self.source.line_of(changed.end) + 1 - edit.first - edit.added_lines
        } else {
            0
        };
        Some(first..edit.old_end() + later)
    }

    /// Returns the lines that have to be read again because a definition has changed. Gives up if those are hard
    /// to find.
    fn parse_around(&mut self, edit: &Edit, stale: Range<u32>) -> Option<Vec<u32>> {
        if self.source.has_lone_cr() {
            return None;
        }
        let (first, start_line) = self.restart_before(stale.start);
        // Parsing goes on until it reproduces a chunk from after the edit: from there on nothing can differ.
        let mut checkpoint = self.chunks.partition_point(|placed| placed.line < stale.end).max(first);
        let mut stride = 1;
        let allowance = EDITED_BUDGET.checked_sub(self.cost())?;
        let (mut fresh, old_end) = loop {
            let old_end = self.chunks.get(checkpoint + 1).map_or(u32::MAX, |next| next.line);
            let end_line = if old_end == u32::MAX { old_end } else { edit.shift(old_end) };
            let bytes = self.source.bytes_of(start_line..end_line);
            let preamble = self.definitions.preamble_for(&self.source.text()[bytes.clone()])
                + &table_preamble(self.chunks.get(first));
            let mut parsed = reader::parse(&self.context(allowance), &preamble, bytes);
            if parsed.is_cut {
                return None;
            }
            let Some(old) = self.chunks.get(checkpoint).filter(|_| old_end != u32::MAX) else {
                checkpoint = self.chunks.len();
                break (parsed, old_end);
            };
            let is_old = |last: &mut Placed| last.line == edit.shift(old.line) && last.chunk == old.chunk;
            if !parsed.is_open && parsed.chunks.pop_if(is_old).is_some() {
                break (parsed, old_end);
            }
            checkpoint += stride;
            stride *= 4;
        };
        let old = &self.chunks[first..checkpoint];
        let labels = |chunks| footnote_blocks_in(chunks).map(|footnote| &footnote.label);
        let has_other_footnotes = labels(&fresh.chunks).ne(labels(old));
        self.derived.record_change(old, &fresh.chunks);
        reuse(&mut fresh.chunks, old);
        let first_footnote = self.footnotes.partition_point(|footnote| footnote.line < start_line);
        let old_footnotes = first_footnote..first_footnote + footnote_chunks_in(old).count();
        let old_links = self.links.partition_point(|link| link.line < start_line)
            ..self.links.partition_point(|link| link.line < old_end);
        if edit.added_lines != edit.removed.line_count() {
            let later = self.chunks[checkpoint..]
                .iter_mut()
                .chain(&mut self.footnotes[old_footnotes.end..])
                .map(|placed| &mut placed.line);
            later
                .chain(self.links[old_links.end..].iter_mut().map(|link| &mut link.line))
                .for_each(|line| *line = edit.shift(*line));
        }
        let kept_footnotes = Kept { head: old_footnotes.start, tail: self.footnotes.len() - old_footnotes.end };
        self.changes.record(Kept { head: first, tail: self.chunks.len() - checkpoint }, kept_footnotes);
        self.derived.is_needed |= fresh.has_needs;
        self.chunks_cost = self.chunks_cost - cost_of(&self.chunks[first..checkpoint]) + cost_of(&fresh.chunks);
        self.footnotes.splice(old_footnotes, footnote_chunks_in(&fresh.chunks).collect::<Vec<_>>());
        self.chunks.splice(first..checkpoint, fresh.chunks);
        let mut dependents = self.replace_links(old_links, fresh.links)?;
        dependents.extend(has_other_footnotes.then(|| self.renumber_footnotes()).into_iter().flatten());
        dependents.sort_unstable();
        dependents.dedup();
        Some(dependents)
    }

    /// A chunk and its line from which parsing gives the same result as from the top. The chunk before the edited one
    /// is included, because a new line can join it.
    fn restart_before(&self, line: u32) -> (usize, u32) {
        let body = usize::from(self.body_start > 0);
        let edited = self.chunks.partition_point(|placed| placed.line <= line).saturating_sub(1);
        let restart = last_restart(&self.chunks[body.min(edited)..edited], &self.source).map(|index| body + index);
        restart.map_or((body, self.front_matter_lines()), |index| (index, self.chunks[index].line))
    }
}

/// Swaps chunks for their equals in `old`, by which pages know that their layout still holds.
fn reuse(new: &mut [Placed], old: &[Placed]) {
    let adopt = |(new, old): (&mut Placed, &Placed)| {
        let is_same = new.chunk == old.chunk;
        if is_same {
            new.chunk = old.chunk.clone();
        }
        is_same
    };
    let front = new.iter_mut().zip(old).map(adopt).take_while(|&same| same).count();
    let (new, old) = (&mut new[front..], &old[front..]);
    let back = new.iter_mut().rev().zip(old.iter().rev()).map(adopt).take_while(|&same| same).count();
    if new.len() == old.len() {
        new.iter_mut().zip(old).take(old.len() - back).for_each(|pair| _ = adopt(pair));
    }
}
