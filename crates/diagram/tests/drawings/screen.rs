//! A drawing as the cells that a terminal would show.

use mdrender_diagram::{Ruler, Text, as_text};
use unicode_segmentation::UnicodeSegmentation;
use unicode_width::UnicodeWidthStr;

pub type Spot = (isize, isize);

#[derive(Clone, Debug, PartialEq)]
pub enum Cell {
    Blank,
    Stroke(char),
    /// The second cell of a wide letter is empty.
    Letter(String),
}

pub struct Screen {
    pub rows: Vec<Vec<Cell>>,
    pub is_drawing: bool,
}

impl Screen {
    /// Fails if the diagram is rejected, has no text, or is wider than `cols`.
    pub fn of(source: &str, cols: usize) -> Self {
        let text = as_text(source, cols, Ruler::default()).unwrap_or_else(|cause| panic!("{cause}\n{source}"));
        let screen = Self::showing(text.expect("it has a form as text"));
        assert!(screen.rows.iter().all(|row| row.len() <= cols), "wider than {cols}:\n{source}\n{screen}");
        screen
    }

    pub fn showing(text: Text) -> Self {
        let mut rows = Vec::new();
        for pieces in text.rows {
            let mut row = Vec::new();
            for piece in pieces {
                assert!(row.len() <= piece.col, "{:?} is on top of other text", piece.text);
                row.resize(piece.col, Cell::Blank);
                for cluster in piece.text.graphemes(true) {
                    match cluster {
                        " " => row.push(Cell::Blank),
                        _ if piece.is_stroke => row.extend(cluster.chars().map(Cell::Stroke)),
                        _ => {
                            row.push(Cell::Letter(cluster.into()));
                            row.extend((1..cluster.width()).map(|_| Cell::Letter(String::new())));
                        }
                    }
                }
            }
            rows.push(row);
        }
        Self { rows, is_drawing: text.is_drawing }
    }

    pub fn cell(&self, (x, y): Spot) -> &Cell {
        let cell = || self.rows.get(usize::try_from(y).ok()?)?.get(usize::try_from(x).ok()?);
        cell().unwrap_or(&Cell::Blank)
    }

    /// A space where there is no stroke.
    pub fn stroke(&self, spot: Spot) -> char {
        if let Cell::Stroke(glyph) = self.cell(spot) { *glyph } else { ' ' }
    }

    pub fn is_letter(&self, spot: Spot) -> bool {
        matches!(self.cell(spot), Cell::Letter(_))
    }

    pub fn spots(&self) -> impl Iterator<Item = Spot> {
        self.rows.iter().enumerate().flat_map(|(y, row)| (0..row.len()).map(move |x| (x as isize, y as isize)))
    }

    /// The words in a rectangle, given by its corners.
    pub fn words_in(&self, (left, top): Spot, (right, bottom): Spot) -> String {
        let letters = (top..=bottom).flat_map(|y| (left..=right + 1).map(move |x| (x, y)));
        let shown = |spot: Spot| match self.cell(spot) {
            Cell::Letter(letter) if spot.0 <= right => letter.as_str(),
            _ => " ",
        };
        words(&letters.map(shown).collect::<String>())
    }
}

/// The letters and digits of a text, with one space between its words. Each ideograph is a word.
pub fn words(text: &str) -> String {
    let spaced = |letter: char| match letter {
        '\u{3041}'..='\u{9fff}' => format!(" {letter} "),
        _ if letter.is_alphanumeric() => letter.into(),
        _ => " ".into(),
    };
    text.chars().map(spaced).collect::<String>().split_whitespace().collect::<Vec<_>>().join(" ")
}

impl std::fmt::Display for Screen {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        for row in &self.rows {
            for cell in row {
                match cell {
                    Cell::Blank => write!(out, " ")?,
                    Cell::Stroke(glyph) => write!(out, "{glyph}")?,
                    Cell::Letter(letter) => write!(out, "{letter}")?,
                }
            }
            writeln!(out)?;
        }
        Ok(())
    }
}
