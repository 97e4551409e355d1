//! From pixels to cells.

use serde::Deserialize;

use crate::tree::Length;

/// Kitty's placeholders can name this many rows and columns, and it takes no picture with a longer side than this.
const MOST_CELLS: usize = 297;
const MOST_PIXELS: f64 = 10_000.0;

/// The cell height at which a CSS pixel is a screen pixel.
const USUAL_CELL_HEIGHT: f64 = 19.0;
/// A drawing with taller letters than this, in CSS pixels, is made smaller.
const TALLEST_LETTERS: f64 = 20.0;

#[derive(Clone, Copy, Debug, Deserialize, PartialEq)]
pub struct Size {
    pub width: f64,
    pub height: f64,
    pub cell_width: f64,
    pub cell_height: f64,
    /// The user's enlargement.
    pub scale: f64,
    /// Set for a diagram or formula, which grows with the terminal's font.
    pub letters: Option<Letters>,
    /// It may not be taller, even if the user has enlarged it.
    pub most_rows: Option<usize>,
}

/// Heights in pixels per em.
#[derive(Clone, Copy, Debug, Deserialize, PartialEq)]
pub struct Letters {
    /// In the picture, before it is scaled.
    pub height: f64,
    /// The least on screen that is easy to read.
    pub legible_height: f64,
}

impl Size {
    /// Badges that their address does not give away.
    pub fn is_badge(&self) -> bool {
        self.height <= 32.0 && self.width > 2.5 * self.height && self.letters.is_none()
    }

    /// Columns and rows, within `cols`. The shape is kept. It is shrunk to `rows` before the user's enlargement, but
    /// only as far as its letters stay legible.
    pub fn cells(&self, width: Option<Length>, height: Option<Length>, cols: usize, rows: usize) -> (usize, usize) {
        let cols = cols.clamp(1, MOST_CELLS);
        let room_width = cols as f64 * self.cell_width;
        let density = (self.cell_height / USUAL_CELL_HEIGHT).max(1.0);
        let asked = match (width, height, self.letters) {
            (Some(Length::Percent(percent)), ..) => room_width * f64::from(percent) / 100.0 / self.width,
            (Some(Length::Pixels(pixels)), ..) => f64::from(pixels) * density / self.width,
            (None, Some(Length::Pixels(pixels)), _) => f64::from(pixels) * density / self.height,
            (.., Some(letters)) => density * (TALLEST_LETTERS / letters.height).min(1.0),
            _ => 1.0,
        };
        let fitting = |rows: usize| (room_width / self.width).min(rows as f64 * self.cell_height / self.height);
        let tallest = MOST_CELLS.min((MOST_PIXELS / self.cell_height) as usize).max(1);
        let most_rows = self.most_rows.unwrap_or(tallest).clamp(1, tallest);
        let usual = asked.min(fitting(rows)).max(self.legible_scale()) * self.scale;
        let scale = usual.min(fitting(most_rows));
        let cells =
            |pixels: f64, cell: f64, most: usize| ((pixels * scale / cell - 0.01).ceil() as usize).clamp(1, most);
        (cells(self.width, self.cell_width, cols), cells(self.height, self.cell_height, most_rows))
    }

    fn legible_scale(&self) -> f64 {
        self.letters.map_or(0.0, |letters| letters.legible_height / letters.height)
    }

    /// Whether its letters are too small in these cells, and that is not the user's own choice.
    pub fn is_shrunk_in(&self, (cols, rows): (usize, usize)) -> bool {
        let scale = (cols as f64 * self.cell_width / self.width).min(rows as f64 * self.cell_height / self.height);
        scale < 0.99 * self.legible_scale() * self.scale.min(1.0)
    }
}
