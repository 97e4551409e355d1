//! Estimates the bytes that a text takes in the parser, in the tree and on its page, so that parsing can stop in time.
//!
//! The figures are fitted to the peaks that `make bench ONLY=growth` reports.

use crate::tree::{BlockKind, RichText, Source};

pub const CHUNK: usize = 170;
pub const CONTAINER: usize = 60;
pub const TARGET: usize = 130;
pub const MARKUP: usize = 60;
pub const CELL: usize = 60;
pub const MASK: usize = 130;
pub const DEFINITION: usize = 130;

/// A shorter stretch cannot fill the parser, whatever it holds.
const SHORT_BYTES: usize = 16 << 10;
/// The most that pulldown-cmark adds to one table.
const PADDED_CELLS: usize = 1 << 18;

/// Shown as it is written.
pub fn of_source(source: &Source) -> usize {
    6 * source.text().len() + 110 * source.line_count() as usize
}

pub fn of_text(text: &RichText) -> usize {
    let RichText { text: _, spans, links, images, icons, pieces, runs } = text;
    30 * spans.len() + 110 * links.len() + 200 * images.len() + 50 * icons.len() + 20 * pieces.0.len() + 50 * runs.len()
}

/// Without the blocks inside it. Every container around it is drawn on each of its rows, and leaves less room for text.
pub fn of_block(kind: &BlockKind, depth: usize) -> usize {
    let (own, rows) = match kind {
        BlockKind::Paragraph(text) | BlockKind::Heading(_, text) => {
            (200 + of_text(text), text.text.len() * depth / 150)
        }
        BlockKind::Code(code) => (250, if depth > 2 { code.text.lines().count() } else { 0 }),
        BlockKind::Math(tex) => (100 + 20 * tex.len(), 2),
        BlockKind::Callout(_) | BlockKind::Details(_) => (300, 1),
        BlockKind::Rule => (200, 0),
        _ => (80, 0),
    };
    own + (rows + 2) * 24 * depth.saturating_sub(2)
}

/// For each block of a chunk. The sheet of a huge one is held whole, and once more with the source of its rows.
pub fn of_place(bytes_into_chunk: usize) -> usize {
    if bytes_into_chunk < SHORT_BYTES { 0 } else { 900 }
}

/// Beside a tall cell, every other is padded. With many columns, a table is listed as records instead.
pub fn of_cell(bytes: usize, columns: usize) -> usize {
    bytes.saturating_sub(200) * 4 * columns.min(12)
}

/// The parser builds its whole tree before its first event: a node for each sign, one for the text after it, and one
/// for each cell that a row of a table lacks.
pub fn of_parser(text: &str) -> usize {
    if text.len() < SHORT_BYTES {
        return 0;
    }
    let is_sign = |byte: u8| {
        matches!(byte, b'*' | b'_' | b'~' | b'&' | b'\\' | b'[' | b']' | b'<' | b'>' | b'!' | b'`' | b'|' | b'$')
    };
    let (mut nodes, mut columns, mut cells) = (0, 0, 0);
    for line in text.split('\n').map(str::as_bytes) {
        let margin = line.iter().take_while(|byte| b" \t>-+*:|.)0123456789".contains(byte)).count();
        if margin == line.len() {
            let bars = memchr::memchr_iter(b'|', line).count();
            (columns, cells) = if line.trim_ascii().is_empty() { (0, 0) } else { (columns.max(bars), 0) };
        }
        let padding = columns.min(PADDED_CELLS - cells);
        cells += padding;
        // Each marker of an item opens a list too.
        let markers =
            line[..margin].windows(2).filter(|pair| matches!(pair, [b'-' | b'+' | b'.' | b')', b' ' | b'\t']));
        // A run of backticks is one node.
        let signs = line.windows(2).filter(|pair| is_sign(pair[0]) && *pair != b"``");
        let signs = signs.map(|pair| if is_sign(pair[1]) { 1 } else { 2 });
        nodes += 1 + padding + 2 * markers.count() + signs.sum::<usize>();
    }
    70 * nodes
}
