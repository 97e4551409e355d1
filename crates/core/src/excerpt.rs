//! The Markdown behind a selection on a page.

use std::ops::Range;

use crate::document::Document;
use crate::page::Page;
use crate::tree::{Block, BlockKind, Extent, Syntax};

/// For the characters from one row and byte column to another, inclusive.
pub fn of_characters<'a>(page: &Page, document: &'a Document, first: (usize, usize), last: (usize, usize)) -> &'a str {
    let source = document.source();
    let bytes_at = |(row, byte_col)| {
        page.bytes_at(document, row, byte_col).unwrap_or_else(|| source.bytes_of(page.row(row).lines))
    };
    let (first, last) = (bytes_at(first), bytes_at(last));
    source.text()[balanced(document, first.start.min(last.start)..first.end.max(last.end), false)]
        .trim_end_matches('\n')
}

/// For whole rows. The result is whole lines.
pub fn of_rows<'a>(page: &Page, document: &'a Document, rows: Range<usize>) -> &'a str {
    let source = document.source();
    let lines =
        page.rows(rows).map(|row| row.lines).reduce(|all, more| all.start.min(more.start)..all.end.max(more.end));
    let bytes = balanced(document, source.bytes_of(lines.unwrap_or_default()), true);
    let (first, last) = (source.line_of(bytes.start), source.line_of(bytes.end.saturating_sub(1)));
    &source.text()[source.bytes_of(first..last.max(first) + 1)]
}

/// Widens `bytes` so that no delimiter in them lacks its partner, and content that is whole has its delimiters.
fn balanced(document: &Document, mut bytes: Range<usize>, takes_blocks: bool) -> Range<usize> {
    let source = document.source();
    let mut extents = Vec::new();
    for placed in document.chunks_on(&(source.line_of(bytes.start)..source.line_of(bytes.end) + 1)) {
        let mut found = Vec::new();
        gather(&placed.chunk.blocks, &mut found);
        extents.extend(found.into_iter().map(|(extent, is_block)| (extent.plus(document.base_of(placed)), is_block)));
    }
    // Inner ones first.
    extents.sort_by_key(|(extent, _)| extent.bytes().len());
    for (extent, is_block) in extents {
        let has = |part: Range<usize>| !part.is_empty() && part.start < bytes.end && bytes.start < part.end;
        let content = source.text()[extent.content()].trim_ascii();
        let content_start = extent.content().end - source.text()[extent.content()].trim_ascii_start().len();
        let is_whole =
            !content.is_empty() && bytes.start <= content_start && content_start + content.len() <= bytes.end;
        if has(extent.opener()) || has(extent.closer()) || is_whole && (takes_blocks || !is_block) {
            // A long block does not come along for the sake of its first or last line.
            if !is_block || is_whole {
                bytes = bytes.start.min(extent.bytes().start)..bytes.end.max(extent.bytes().end);
            }
        }
    }
    bytes
}

/// The extents that have delimiters, and whether each is that of a block.
fn gather(blocks: &[Block], found: &mut Vec<(Extent, bool)>) {
    for block in blocks {
        if block.syntax == Syntax::Tags
            || matches!(block.kind, BlockKind::Code(_) | BlockKind::Math(_) | BlockKind::Heading(..))
        {
            found.push((block.extent, true));
        }
        found.extend(block.kind.texts().into_iter().flat_map(|text| &text.runs).map(|run| (run.extent, false)));
        block.kind.bodies().into_iter().for_each(|body| gather(body, found));
    }
}
