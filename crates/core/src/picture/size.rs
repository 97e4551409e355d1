//! From pixels to cells.

use serde::Deserialize;

use crate::tree::Length;

/// Kitty's placeholders can name this many rows and columns.
const MOST_CELLS: usize = 297;

/// The cell height at which a CSS pixel is a screen pixel.
const USUAL_CELL_HEIGHT: f64 = 19.0;

#[derive(Clone, Copy, Debug, Deserialize, PartialEq)]
pub struct Size {
    pub width: f64,
    pub height: f64,
    pub cell_width: f64,
    pub cell_height: f64,
    /// The user's enlargement.
    pub scale: f64,
    /// It holds text, so it grows with the terminal's font.
    #[serde(default)]
    pub follows_font: bool,
    /// Fill the width or this many rows, whatever its own size.
    pub fill_rows: Option<usize>,
    /// It may not be taller, even if the user has enlarged it.
    pub most_rows: Option<usize>,
}

impl Size {
    /// Badges that their address does not give away.
    pub fn is_badge(&self) -> bool {
        self.height <= 32.0 && self.width > 2.5 * self.height && !self.follows_font && self.fill_rows.is_none()
    }

    /// Columns and rows, within `cols` and, before scaling, `rows`. The shape is kept.
    pub fn cells(&self, width: Option<Length>, height: Option<Length>, cols: usize, rows: usize) -> (usize, usize) {
        let cols = cols.clamp(1, MOST_CELLS);
        let (room_width, density) = (cols as f64 * self.cell_width, (self.cell_height / USUAL_CELL_HEIGHT).max(1.0));
        let asked = match (width, height) {
            _ if self.fill_rows.is_some() => f64::INFINITY,
            (Some(Length::Percent(percent)), _) => room_width * f64::from(percent) / 100.0 / self.width,
            (Some(Length::Pixels(pixels)), _) => f64::from(pixels) * density / self.width,
            (None, Some(Length::Pixels(pixels))) => f64::from(pixels) * density / self.height,
            _ if self.follows_font => density,
            _ => 1.0,
        };
        let fitting = |rows: f64| (room_width / self.width).min(rows * self.cell_height / self.height);
        let most_rows = self.fill_rows.or(self.most_rows).unwrap_or(MOST_CELLS).clamp(1, MOST_CELLS);
        let usual = if self.fill_rows.is_some() { asked } else { asked.min(fitting(rows as f64)) * self.scale };
        let scale = usual.min(fitting(most_rows as f64));
        let cells =
            |pixels: f64, cell: f64, most: usize| ((pixels * scale / cell - 0.01).ceil() as usize).clamp(1, most);
        (cells(self.width, self.cell_width, cols), cells(self.height, self.cell_height, most_rows))
    }
}
