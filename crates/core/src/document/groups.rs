//! Lists and tables that are kept as a chunk per item or row, seen whole.

use std::ops::Range;

use super::Document;
use crate::tree::{Block, ListShape, Part, Placed, on_lines};

impl Document {
    fn is_blank(&self, line: u32) -> bool {
        self.source.line(line).trim_ascii().is_empty()
    }

    /// Whether `next` goes on with the list or table of `before`.
    pub fn continues(&self, before: &Placed, next: &Placed) -> bool {
        match next.chunk.part {
            Part::Whole | Part::Header => false,
            Part::Row => true,
            // Only a link definition can stand between two chunks.
            item => before.chunk.part == item && (before.last_line() + 1..next.line).all(|line| self.is_blank(line)),
        }
    }

    pub fn groups(&self) -> impl Iterator<Item = &[Placed]> {
        self.groups_in(0..self.chunks.len())
    }

    /// Some chunks, with those of one list or table together.
    pub fn groups_in(&self, indices: Range<usize>) -> impl Iterator<Item = &[Placed]> {
        self.chunks[indices].chunk_by(|before, next| self.continues(before, next))
    }

    /// Widens `indices` to whole lists and tables.
    pub fn whole_groups(&self, Range { mut start, mut end }: Range<usize>) -> Range<usize> {
        let is_inside = |index: usize| {
            (1..self.chunks.len()).contains(&index) && self.continues(&self.chunks[index - 1], &self.chunks[index])
        };
        while is_inside(start) {
            start -= 1;
        }
        while is_inside(end) {
            end += 1;
        }
        start..end
    }

    /// The whole groups that touch `lines`. A list with bullets is cut to them, as no item owes its marker to another.
    pub fn groups_on(&self, lines: &Range<u32>) -> impl Iterator<Item = &[Placed]> {
        let touching = on_lines(&self.chunks, lines);
        let mut start = touching.start;
        self.groups_in(touching).map(move |shown| {
            let indices = start..start + shown.len();
            start = indices.end;
            let has_bullets = matches!(shown[0].chunk.part, Part::Item(b'-' | b'*' | b'+'));
            if has_bullets { shown } else { &self.chunks[self.whole_groups(indices)] }
        })
    }

    /// The chunks, and then the footnotes, that touch `lines`.
    pub fn chunks_on(&self, lines: &Range<u32>) -> impl Iterator<Item = &Placed> {
        self.chunks[on_lines(&self.chunks, lines)].iter().chain(self.footnotes_on(lines))
    }

    pub fn footnotes_on(&self, lines: &Range<u32>) -> &[Placed] {
        &self.footnotes[on_lines(&self.footnotes, lines)]
    }

    /// The byte that the chunk's own bytes count from.
    pub fn base_of(&self, placed: &Placed) -> usize {
        self.source.start_of(placed.line)
    }

    /// Whether a blank line parts two blocks of the item in this chunk.
    pub fn has_gap_inside(&self, placed: &Placed) -> bool {
        let body = placed.chunk.list().and_then(|list| list.items.first()).map_or(&[][..], |item| &item.body);
        body.iter().skip(1).any(|block: &Block| block.line > 0 && self.is_blank(placed.line + block.line - 1))
    }

    /// For a group of items. A list is loose if a blank line parts two of its items, or two blocks of one item.
    pub fn list_shape(&self, group: &[Placed]) -> ListShape {
        let is_parted = |pair: &[Placed]| pair[0].last_line() + 1 < pair[1].line;
        let is_loose = group.windows(2).any(is_parted) || group.iter().any(|placed| self.has_gap_inside(placed));
        let mut shape = ListShape::of_numbers(group);
        shape.is_loose = is_loose;
        shape
    }
}
