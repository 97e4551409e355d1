//! Bounds on what a document may ask for. Each names the blow-up it prevents.

use std::time::Duration;

/// Offsets are 32 bits wide, and a page can be many times larger than its source.
pub const DOCUMENT_BYTES: usize = 16 << 20;

/// A block costs up to a kilobyte however short it is, and running out of memory would end the editor.
pub const DOCUMENT_LINES: usize = 1_000_000;

pub fn allow(bytes: usize, lines: usize) -> bool {
    bytes <= DOCUMENT_BYTES && lines <= DOCUMENT_LINES
}

/// A node takes about 500 bytes; `parse/budget.rs` says what counts as one. What does not fit is shown as it is written.
pub const DOCUMENT_NODES: usize = 900_000;

/// All masks are found before any text is counted. Later notations are read as plain Markdown.
pub const MASKS: usize = 1_000_000;

/// The notations in a line without other markup are all listed before the first is counted.
pub const PROSE_BYTES: usize = 512 << 10;

/// A table that is listed as records repeats its headers for every row.
pub const LABEL_BYTES: usize = 120;

/// Layout recurses once per container, and a stack overflow would end the editor.
pub const BLOCK_DEPTH: usize = 64;

/// Every open inline style is repeated on every row it covers.
pub const INLINE_DEPTH: usize = 16;

/// Short rows are padded in a grid, so a ragged table costs rows × columns however little text it has.
pub const TABLE_CELLS: usize = 1_000_000;

/// `colspan` and `rowspan` make cells out of a number.
pub const CELL_SPAN: usize = 32;

/// The TeX parser recurses, and its layout copies a grid per node.
pub const MATH_BYTES: usize = 2000;

/// Front matter is parsed again on every edit inside it.
pub const FRONT_MATTER_BYTES: usize = 256 << 10;

/// A URL is handed to the terminal once per row of its link.
pub const URL_BYTES: usize = 4096;

/// Each piece of a code block is coloured from a parse of the whole block.
pub const HIGHLIGHT_BYTES: usize = 512 << 10;

/// tree-sitter-md's inline parser is quadratic on unclosed brackets.
pub const HIGHLIGHT_TIME: Duration = Duration::from_millis(100);

/// Narrower text cannot hold a wide character and an ellipsis, so containers stop indenting here.
pub const MIN_TEXT_CELLS: usize = 8;

/// Backgrounds and rules are padded to the width, which callers may give as infinity.
pub const PAGE_CELLS: usize = 2000;

/// The inline view measures a table on screen again on every key, and leaves a larger one unaligned.
pub const MARKED_TABLE_CELLS: usize = 30_000;

/// Neovim's drawing of a line slows with the square of its marks.
pub const MARKED_LINE_BYTES: usize = 4000;

/// The cursor cannot rest on virtual lines, so more of them could not be scrolled through.
pub const VIRTUAL_ROWS: usize = 100;

/// The same for a diagram or formula, which cannot be read from its source.
pub const DRAWN_ROWS: usize = 500;
/// An HTML table or a diagram can have few rows and many lines, each of which takes a mark to hide.
pub const VIRTUAL_LINES_HIDDEN: usize = 500;
/// The inline view measures a block of code on every key to give it a background of its own width.
pub const MEASURED_CODE_LINES: usize = 1000;

/// A tag or statement that never ends would be searched for to the end of the document.
pub const TAG_BYTES: usize = 32 << 10;

/// Every table of contents repeats every heading. They share this many entries.
pub const CONTENTS_ENTRIES: usize = 5000;

/// Each line of code is looked for among the marked ones.
pub const MARKED_RANGES: usize = 100;

/// Notes that embed each other several times multiply. The bytes count each time that a note is shown.
pub const EMBED_DEPTH: usize = 3;
pub const EMBEDDED_BYTES: usize = 2 << 20;
/// Each embedded note is read and parsed while the editor waits.
pub const EMBEDDED_NOTES: usize = 200;
pub const NOTE_BYTES: usize = 256 << 10;

/// Each tab that is made of a heading searches the headings of its chunk.
pub const TABS: usize = 100;

/// The `[` of a span is searched for backwards from its attributes, and the end of an aside or role forwards.
pub const SPAN_BYTES: usize = 2000;

/// The sheet that shows a byte is searched for on every move of the cursor.
pub const SHEETS_ON_LINE: usize = 1000;

/// Each tab and style in the chunk under the cursor has a trace. Past these, a row leads only to its line.
pub const TRACES: usize = 500_000;

/// A page can take many times the memory of its source. Rows past this are laid out again when they are looked at.
pub const KEPT_SHEET_BYTES: usize = 12 << 20;
