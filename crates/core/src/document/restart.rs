//! Where the parser can start in the middle of a text, and read on as it would have from the top.
//!
//! Not every chunk will do: a line can lazily continue the paragraph above it, and a row needs its table's header. A
//! chunk that owes nothing else to the text before it is a restart, and a preamble stands in for that header.

use crate::tree::{Align, Block, BlockKind, Part, Placed, Source, Syntax, TargetKind};

/// The last of `chunks` but the first from which parsing can start.
pub fn last_restart(chunks: &[Placed], source: &Source) -> Option<usize> {
    let starts_afresh = |pair: &[Placed]| {
        let Placed { line, chunk } = &pair[1];
        let is_footnote = chunk.blocks.is_empty()
            && matches!(chunk.targets.last(), Some(last) if last.line == 0 && matches!(last.kind, TargetKind::Footnote(_)));
        let is_part = matches!(chunk.part, Part::Item(_) | Part::Row);
        pair[0].last_line() < *line
            && (is_footnote || is_part || is_finished_above(&pair[0], *line) || source.line(line - 1).is_empty())
    };
    chunks.windows(2).rposition(starts_afresh).map(|before| before + 1)
}

/// Nothing can go on with a rule or a heading.
fn is_finished_above(placed: &Placed, line: u32) -> bool {
    let [Block { kind: BlockKind::Rule | BlockKind::Heading(..), syntax: Syntax::Markdown, line: 0, last_line, .. }] =
        placed.chunk.blocks[..]
    else {
        return false;
    };
    placed.line + last_line + 1 == line && placed.chunk.markup.is_empty()
}

/// A header that puts the parser inside the table, if `first` is one of its rows.
pub fn table_preamble(first: Option<&Placed>) -> String {
    let row = first.filter(|placed| placed.chunk.part == Part::Row);
    let Some(table) = row.and_then(|row| row.chunk.table()) else { return String::new() };
    let delimiter = |align: &Align| match align {
        Align::Left => "-|",
        Align::Center => ":-:|",
        Align::Right => "-:|",
    };
    format!("|{}\n|{}\n", ".|".repeat(table.aligns.len()), table.aligns.iter().map(delimiter).collect::<String>())
}
