//! What is on some lines of a document: its blocks, and the parser's events with their place in the source.

use std::ops::Range;

use pulldown_cmark::Event;

use super::{Block, Document, Placed, markdown, mask};
use crate::limits;

impl Document {
    fn chunks_on(&self, lines: &Range<u32>) -> Range<usize> {
        let first = self.chunks.partition_point(|placed| placed.line + placed.chunk.last_line < lines.start);
        first..self.chunks.partition_point(|placed| placed.line < lines.end).max(first)
    }

    /// The blocks that touch `lines`, outer ones first, each with the line that its own count from.
    pub(crate) fn blocks_on(&self, lines: Range<u32>) -> Vec<(u32, &Block)> {
        fn gather<'a>(blocks: &'a [Block], base: u32, lines: &Range<u32>, found: &mut Vec<(u32, &'a Block)>) {
            for block in
                blocks.iter().filter(|block| base + block.line < lines.end && base + block.last_line >= lines.start)
            {
                found.push((base, block));
                block.kind.bodies().into_iter().for_each(|body| gather(body, base, lines, found));
            }
        }
        let mut found = Vec::new();
        for Placed { line, chunk } in &self.chunks[self.chunks_on(&lines)] {
            gather(&chunk.blocks, *line, &lines, &mut found);
        }
        found
    }

    /// Bytes that can be parsed on their own and together cover `lines`, but for front matter and huge blocks.
    pub(crate) fn stretches(&self, lines: Range<u32>) -> Vec<Range<usize>> {
        let mut stretches: Vec<Range<usize>> = Vec::new();
        for Placed { line, chunk } in &self.chunks[self.chunks_on(&lines)] {
            let bytes = self.source.bytes_of(*line..line + chunk.last_line + 1);
            // After a lone carriage return the editor's lines are not Markdown's.
            if bytes.start < self.body_start || bytes.len() > limits::MARKED_BLOCK_BYTES || self.source.has_lone_cr() {
                continue;
            }
            match stretches.last_mut().filter(|last| bytes.start < last.end + limits::MARKED_LINE_BYTES) {
                Some(last) => last.end = last.end.max(bytes.end),
                None => stretches.push(bytes),
            }
        }
        stretches
    }

    /// Text in events may be masked: what was written is in the source, at their range.
    pub(crate) fn read_events(&self, bytes: Range<usize>, mut visit: impl FnMut(Event, Range<usize>)) {
        let may_have_prices = self.source.text()[bytes.clone()].contains('$');
        let prices = if may_have_prices { markdown::parse(&self.context(), bytes.clone()).prices } else { Vec::new() };
        let masked = mask::apply(self.source.text(), bytes.clone(), &[&self.masks[..], &prices].concat());
        for (event, range) in self.definitions.parser(&masked).into_offset_iter() {
            visit(event, bytes.start + range.start..bytes.start + range.end);
        }
    }
}
