//! Facts about a document, given as its source text.

use serde::Serialize;

use crate::parse::{Block, BlockKind, Document, quote_prefix_bytes};

#[derive(Debug, Serialize)]
pub struct Footnote {
    label: String,
    text: String,
}

/// In order of definition. Of two with one label, the first counts.
pub fn footnotes(document: &Document) -> Vec<Footnote> {
    let mut found = Vec::new();
    for placed in document.shown().skip(document.chunks().len()) {
        if let [Block { line, last_line, kind: BlockKind::Footnote(note) }] = &placed.chunk.blocks[..]
            && note.number > found.len()
        {
            let lines = (*line..=*last_line).map(|line| document.source().line(placed.line + line).trim());
            let written = lines.filter(|line| !line.is_empty()).collect::<Vec<_>>().join(" ");
            let text = written.split_once("]:").map_or("", |(_, text)| text.trim());
            found.push(Footnote { label: note.label.clone(), text: text.into() });
        }
    }
    found
}

/// The source's lines, with the items of each `N.` list counting up from its first.
pub fn renumbered(document: &Document) -> Vec<String> {
    fn walk(blocks: &[Block], lines: &mut [String]) {
        for block in blocks {
            if let BlockKind::List(list) = &block.kind
                && let Some((first, '.')) = list.numbering
            {
                for (number, item) in (first..).zip(&list.items).skip(1) {
                    let line = &mut lines[item.line as usize];
                    let start = quote_prefix_bytes(line);
                    let end = line.len() - line[start..].trim_start_matches(|c: char| c.is_ascii_digit()).len();
                    if start < end {
                        line.replace_range(start..end, &number.to_string());
                    }
                }
            }
            block.kind.bodies().into_iter().for_each(|body| walk(body, lines));
        }
    }
    let source = document.source();
    let mut lines: Vec<String> = (0..source.line_count()).map(|line| source.line(line).into()).collect();
    document.shown().for_each(|placed| walk(&placed.chunk.blocks, &mut lines[placed.line as usize..]));
    lines
}
