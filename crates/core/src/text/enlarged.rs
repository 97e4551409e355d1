//! The sizes of large headings, which layout leaves room for and the terminal draws.

/// By level, the share of double size: 2, 1.75, 1.5, 1.4, 1.25 and 1.17 times.
const FRACTIONS: [(usize, usize); 6] = [(1, 1), (7, 8), (3, 4), (7, 10), (5, 8), (7, 12)];
/// Each change of style rounds up to a double cell.
const SPARE_CELLS: usize = 6;
const LAST_WIDE_LEVEL: u8 = 3;

pub fn fraction(level: u8) -> (usize, usize) {
    FRACTIONS[usize::from(level).clamp(1, FRACTIONS.len()) - 1]
}

/// Chinese, Japanese and Korean.
pub fn is_wide(character: char) -> bool {
    character >= '\u{2e80}' && (character.is_alphanumeric() || character < '\u{10000}' && !is_private(character))
}

/// Icons are there.
fn is_private(character: char) -> bool {
    ('\u{e000}'..='\u{f8ff}').contains(&character)
}

/// The cells of `text` that fit in `cells` once it is enlarged. None do if it is better left plain.
pub fn room(level: u8, text: &str, cells: usize) -> usize {
    let (share, whole) = match level {
        _ if !text.contains(is_wide) => fraction(level),
        // A wide character takes the room of double size, in which a smaller one would be lost.
        ..=LAST_WIDE_LEVEL => fraction(1),
        _ => return 0,
    };
    cells.saturating_sub(SPARE_CELLS) * whole / share / 2
}
