//! Large headings, in kitty's text sizing protocol (OSC 66). Each takes two rows.
//!
//! A sequence fills whole blocks of two cells, and what its text leaves of them shows as a gap. No width of text is sure
//! to leave nothing, since the font is hinted anew at each size. So each word is a sequence, and its gap is part of the
//! space after it. A wide character has no such space, and is often narrower than its cells: each gets two blocks, so
//! that all are equally far apart.

use std::fmt::Write;

use super::Look;
use crate::text::Ruler;
use crate::text::enlarged::{fraction, is_wide};

/// One sequence fills at most this many blocks.
const MOST_BLOCKS: usize = 7;

/// The text of one sequence.
struct Piece<'a> {
    text: &'a str,
    look: Look,
    /// The spaces before it.
    spaces: usize,
}

/// kitty draws a sequence in the font of its first character, so symbols go alone.
fn stands_alone(character: char) -> bool {
    is_wide(character) || character >= '\u{2190}' && !character.is_alphanumeric()
}

fn pieces<'a>(runs: &[(&'a str, Look)], (share, whole): (usize, usize), ruler: &Ruler) -> Vec<Piece<'a>> {
    let (mut pieces, mut spaces, most) = (Vec::new(), 0, MOST_BLOCKS * whole / share);
    // The most cells whose scaled width is whole.
    let exact = (1..=most).rfind(|cells| cells * share % whole == 0).unwrap_or(most);
    for &(mut rest, look) in runs {
        while !rest.is_empty() {
            let word = &rest[..rest.find(|other| other == ' ' || stands_alone(other)).unwrap_or(rest.len())];
            let length = match word {
                "" => ruler.fit_some(rest, 1).0,
                _ if ruler.width(word) <= most => word.len(),
                _ => ruler.fit_some(word, exact).0,
            };
            let text;
            (text, rest) = rest.split_at(length);
            if text == " " {
                spaces += 1;
            } else {
                pieces.push(Piece { text, look, spaces: std::mem::take(&mut spaces) });
            }
        }
    }
    pieces
}

/// The sequences for printable text in several looks, and the cells that it takes.
pub fn draw(runs: &[(&str, Look)], level: u8, ruler: &Ruler) -> (String, usize) {
    let (share, whole) = fraction(level);
    let pieces = pieces(runs, (share, whole), ruler);
    let scale = if share < whole { format!(":n={share}:d={whole}:v=2") } else { String::new() };
    // In cells: the width of one enlarged cell, and the gap that the last piece has left.
    let (enlarged, mut gap) = (2.0 * share as f64 / whole as f64, 0.0);
    let (mut bytes, mut cells, mut look) = (String::new(), 0, None);
    for (index, piece) in pieces.iter().enumerate() {
        let (width, is_wide) = (ruler.width(piece.text), piece.text.starts_with(is_wide));
        // Rounded up, since kitty drops what does not fit.
        let blocks = if is_wide { width } else { (width * share).div_ceil(whole) }.clamp(1, MOST_BLOCKS);
        let own_gap = 2.0 * blocks as f64 - width as f64 * enlarged;
        let starts_longer_word = piece.spaces > 0 && pieces.get(index + 1).is_some_and(|next| next.spaces == 0);
        // Its alignment, and the share of its gap that then comes before it.
        let (alignment, before) = match (is_wide, starts_longer_word) {
            _ if share == whole => ("", 0.0),
            (true, _) => (":h=2", 0.5),
            (false, true) => (":h=1", 1.0),
            (false, false) => ("", 0.0),
        };
        let skipped = (piece.spaces as f64 * enlarged - gap - own_gap * before).round() as usize;
        if skipped > 0 {
            _ = write!(bytes, "\x1b[{skipped}C");
        }
        if look.replace(piece.look) != Some(piece.look) {
            bytes += &piece.look.sequence();
        }
        _ = write!(bytes, "\x1b]66;s=2{scale}{alignment}:w={blocks};{}\x1b\\", piece.text);
        gap = own_gap * (1.0 - before);
        cells += skipped + 2 * blocks;
    }
    (bytes, cells)
}

/// Blanks the two rows from the cursor on.
pub fn erase(cells: usize, look: Look) -> String {
    format!("{}\x1b[{cells}X\x1b[B\x1b[{cells}X", look.sequence())
}
