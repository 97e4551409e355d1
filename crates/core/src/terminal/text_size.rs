//! Large headings, in kitty's text sizing protocol (OSC 66). Each takes two rows.

use std::fmt::Write;

use super::Look;
use crate::text::Ruler;
use crate::text::enlarged::fraction;

/// One sequence fills at most this many double cells.
const MOST_BLOCKS: usize = 7;

/// Text for one sequence, the blocks that it fills, and what follows it.
type Piece<'a> = (&'a str, usize, &'a str);

/// kitty draws a sequence in the font of its first character, so symbols go alone.
fn is_symbol(character: char) -> bool {
    character >= '\u{2190}' && !character.is_alphanumeric() && !('\u{3000}'..'\u{3100}').contains(&character)
}

/// What a piece leaves of its blocks shows as a gap, so it ends between words where it can.
fn next_piece<'a>(text: &'a str, (share, whole): (usize, usize), ruler: &Ruler) -> Piece<'a> {
    // Rounded up, since kitty drops what does not fit.
    let cut = |(length, cells): (usize, usize)| (&text[..length], (cells * share).div_ceil(whole), &text[length..]);
    let blanks = text.len() - text.trim_start_matches(' ').len();
    if blanks > 0 {
        return cut(ruler.fit_some(&text[..blanks], MOST_BLOCKS * whole / share));
    } else if text.starts_with(is_symbol) {
        return cut(ruler.fit_some(text, 1));
    }
    let is_wide = |character: char| character >= '\u{2e80}';
    let end = text.find(|other| is_symbol(other) || is_wide(other) != text.starts_with(is_wide));
    let plain = &text[..end.unwrap_or(text.len())];
    let longest = ruler.fit_some(plain, MOST_BLOCKS * whole / share);
    let words = plain.match_indices(' ').take_while(|space| space.0 <= longest.0).filter_map(|(length, _)| {
        let used = ruler.width(&text[..length]) * share;
        // The gap stands in for the space.
        let blocks = (used + share.div_ceil(2)).div_ceil(whole);
        let piece = (&text[..length], blocks, &text[length + 1..]);
        (blocks <= MOST_BLOCKS).then_some(((blocks * whole - used).abs_diff(share), piece))
    });
    match words.min_by_key(|(unevenness, piece)| (*unevenness, piece.2.len())) {
        Some((_, piece)) if longest.0 < plain.len() => piece,
        _ => cut(longest),
    }
}

/// The sequences for printable text in several looks, and the cells that it takes.
pub fn draw(runs: &[(&str, Look)], level: u8, ruler: &Ruler) -> (String, usize) {
    let ((share, whole), mut bytes, mut all_blocks) = (fraction(level), String::new(), 0);
    let scale = if share < whole { format!(":n={share}:d={whole}:v=2") } else { String::new() };
    for &(mut text, look) in runs {
        bytes += &look.sequence();
        while !text.is_empty() {
            let (piece, blocks, rest) = next_piece(text, (share, whole), ruler);
            let blocks = blocks.clamp(1, MOST_BLOCKS);
            _ = write!(bytes, "\x1b]66;s=2{scale}:w={blocks};{piece}\x1b\\");
            text = rest;
            all_blocks += blocks;
        }
    }
    (bytes, 2 * all_blocks)
}

/// Blanks the two rows from the cursor on.
pub fn erase(cells: usize, look: Look) -> String {
    format!("{}\x1b[{cells}X\x1b[B\x1b[{cells}X", look.sequence())
}
