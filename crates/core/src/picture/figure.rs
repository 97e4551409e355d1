//! Tells the images that deserve room of their own from those that belong in a line of text.

use super::address::is_badge;
use crate::tree::{Image, Length, RichText};

const ICON_PIXELS: u32 = 32;
/// Rows of avatars and logos would become a tall column.
const AVATAR_PIXELS: u32 = 120;

/// The images that have no text beside them on their source line, but for badges and icons.
pub fn figures(text: &RichText) -> Vec<&Image> {
    let small = if text.images.len() > 2 { AVATAR_PIXELS } else { ICON_PIXELS };
    let is_small = |image: &Image| {
        [image.width, image.height].iter().any(|side| matches!(side, Some(Length::Pixels(pixels)) if *pixels <= small))
    };
    let line_starts = |byte: usize| {
        text.text[..byte].ends_with('\n') || text.text[byte..].starts_with('\n') || text.pieces.starts_line(byte)
    };
    let touches =
        |left: &Image, right: &Image| right.bytes.start <= left.bytes.end + 1 && !line_starts(right.bytes.start);
    let is_alone = |run: &&[Image]| {
        let (start, end) = (run[0].bytes.start, run[run.len() - 1].bytes.end);
        let next = end + usize::from(text.text[end..].starts_with(' '));
        (start == 0 || line_starts(start)) && (end == text.text.len() || line_starts(next))
    };
    text.images
        .chunk_by(touches)
        .filter(is_alone)
        .flatten()
        .filter(|image| !is_small(image) && !is_badge(&image.url))
        .collect()
}
