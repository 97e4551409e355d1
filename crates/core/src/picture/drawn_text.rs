//! A diagram that the helper has drawn or listed in text.

use serde::Deserialize;

use crate::style::Style;
use crate::text::{Ruler, printable};

#[derive(Clone, Debug, Deserialize, PartialEq)]
struct Piece {
    col: usize,
    text: String,
    is_stroke: bool,
}

#[derive(Clone, Debug, Deserialize, PartialEq)]
pub struct DrawnText {
    rows: Vec<Vec<Piece>>,
    /// False for a list or table, which is not centred.
    pub is_drawing: bool,
}

/// Texts with their styles, and the cells that they take together.
#[derive(Default)]
pub struct DrawnRow {
    pub runs: Vec<(String, Style)>,
    pub cells: usize,
}

impl DrawnText {
    /// Each piece is put at its own column, so a letter that the helper has measured otherwise bends no line.
    pub fn rows(&self, ruler: &Ruler) -> Vec<DrawnRow> {
        let row_of = |pieces: &Vec<Piece>| {
            let mut row = DrawnRow::default();
            for piece in pieces {
                let text = " ".repeat(piece.col.saturating_sub(row.cells)) + &printable(&piece.text);
                row.cells += ruler.width(&text);
                row.runs.push((text, if piece.is_stroke { Style::DIAGRAM_LINE } else { Style::DIAGRAM }));
            }
            row
        };
        self.rows.iter().map(row_of).collect()
    }
}
