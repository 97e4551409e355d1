//! Counts what a text makes, so that parsing can stop before memory runs out, which would end the editor.
//!
//! The size of the text says little: a byte of dense markup can take 150 in the tree and on the page. So the parser
//! counts nodes, and `limits::DOCUMENT_NODES` bounds them. A node is a block or a cell of a table. A smaller thing, such
//! as a run or a link, is an eighth of one. All costs here are in eighths.

use crate::tree::{BlockKind, RichText, Source};

pub const NODE: usize = 8;
/// Each of these is held in two places.
pub const MASK: usize = 2;
pub const DEFINITION: usize = 2;

const BYTES_IN_EIGHTH: usize = 12;
/// A shorter stretch cannot fill the parser, and a shorter chunk no sheet.
const SHORT_BYTES: usize = 16 << 10;
/// The most that pulldown-cmark adds to one table.
const PADDED_CELLS: usize = 1 << 18;

pub fn of_source(source: &Source) -> usize {
    source.text().len() / BYTES_IN_EIGHTH
}

pub fn of_text(text: &RichText) -> usize {
    let RichText { text: _, spans, links, images, icons, pieces: _, runs } = text;
    spans.len() + links.len() + images.len() + icons.len() + runs.len()
}

/// Without the blocks inside it. `depth` is the number of containers around it, and `offset` its byte in the chunk.
pub fn of_block(kind: &BlockKind, depth: usize, offset: usize) -> usize {
    let (inside, most_rows) = match kind {
        BlockKind::Paragraph(text) | BlockKind::Heading(_, text) => {
            (of_text(text), text.text.len() / crate::limits::MIN_TEXT_CELLS)
        }
        BlockKind::Code(code) if depth > 2 => (0, code.text.lines().count()),
        BlockKind::Math(tex) => (tex.len() / 2, 0),
        // An item has its own blocks, and a table its cells.
        BlockKind::List(_) | BlockKind::Table(_) => return 1,
        _ => (0, 0),
    };
    // Each container takes a cell on every row. A list and its item are too common to matter.
    let gutter_cells = (most_rows + 1) * depth.saturating_sub(2);
    // The sheet of a huge chunk is held whole, and once more with its traces.
    let copies = if offset < SHORT_BYTES { 1 } else { 3 };
    copies * NODE + inside + gutter_cells
}

/// The blank cells beside a tall one. With many columns, a table is listed as records instead.
pub fn of_padding(cell_bytes: usize, columns: usize) -> usize {
    cell_bytes.saturating_sub(200) / BYTES_IN_EIGHTH * columns.min(12)
}

/// The parser builds its whole tree before its first event. It has a token for each sign, one for the text after that,
/// and one for each cell that a row of a table lacks.
pub fn of_parser(text: &str) -> usize {
    if text.len() < SHORT_BYTES {
        return 0;
    }
    let is_sign = |byte: u8| {
        matches!(byte, b'*' | b'_' | b'~' | b'&' | b'\\' | b'[' | b']' | b'<' | b'>' | b'!' | b'`' | b'|' | b'$')
    };
    let (mut tokens, mut columns, mut cells) = (0, 0, 0);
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
        // A run of backticks is one token.
        let signs = line.windows(2).filter(|pair| is_sign(pair[0]) && *pair != b"``");
        let signs = signs.map(|pair| if is_sign(pair[1]) { 1 } else { 2 });
        tokens += 1 + padding + 2 * markers.count() + signs.sum::<usize>();
    }
    tokens
}
