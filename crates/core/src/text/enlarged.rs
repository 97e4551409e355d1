//! The sizes of large headings, which layout leaves room for and the terminal draws.

/// By level, the share of double size: 2, 1.75, 1.5, 1.4, 1.25 and 1.17 times.
const FRACTIONS: [(usize, usize); 6] = [(1, 1), (7, 8), (3, 4), (7, 10), (5, 8), (7, 12)];
/// Each change of style rounds up to a double cell.
const SPARE_CELLS: usize = 6;

pub fn fraction(level: u8) -> (usize, usize) {
    FRACTIONS[usize::from(level).clamp(1, FRACTIONS.len()) - 1]
}

/// The cells of plain text that fit in `cells` once they are enlarged.
pub fn room(level: u8, cells: usize) -> usize {
    let (share, whole) = fraction(level);
    cells.saturating_sub(SPARE_CELLS) * whole / share / 2
}
