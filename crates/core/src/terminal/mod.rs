//! Bytes that go to a terminal, or come from one, without passing the editor's grid. The helper encodes Sixel and iTerm2
//! pictures.

pub mod kitty;
mod look;
pub mod piped;
pub mod print;
pub mod replies;
pub mod text_size;

pub use look::Look;

/// Draws at a cell of the screen, counted from 1, and leaves the cursor and its colours as they were.
pub fn at(row: u32, col: u32, sequence: &str) -> String {
    format!("\x1b7\x1b[{row};{col}H{sequence}\x1b8")
}

/// Has tmux pass `sequence` on to the terminal.
pub fn through_tmux(sequence: &str) -> String {
    format!("\x1bPtmux;{}\x1b\\", sequence.replace('\x1b', "\x1b\x1b"))
}

/// Draws `rows` above the cursor, from the cell `col` on, which counts from 0. The cursor stays where it is.
pub fn above(rows: u32, col: u32, sequence: &str) -> String {
    format!("\x1b7\x1b[{rows}A\x1b[{}G{sequence}\x1b8", col + 1)
}
