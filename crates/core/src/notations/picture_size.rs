//! Obsidian's sizes in the label of a picture: `![cat|120](c.png)` and `![120x80](c.png)`.

use std::ops::Range;

use super::{Image, Notation, bracketed};
use crate::tree::Length;

pub struct PictureSize;

/// Reads `120` or `120x80`.
pub fn read_size(text: &str, image: &mut Image) -> Option<()> {
    let pixels = |digits: &str| digits.bytes().all(|byte| byte.is_ascii_digit()).then(|| Length::parse(digits))?;
    (image.width, image.height) = match text.trim().split_once('x') {
        Some((width, height)) => (Some(pixels(width)?), Some(pixels(height)?)),
        None => (Some(pixels(text.trim())?), None),
    };
    Some(())
}

impl Notation for PictureSize {
    fn size_in(&self, rest: &str, image: &mut Image) -> Option<Range<usize>> {
        let label = bracketed(rest, "](")?;
        // A number alone may well be a year.
        let (kept, size) = label.rsplit_once('|').or(Some(("", label)).filter(|_| label.contains('x')))?;
        read_size(size, image).map(|()| kept.trim_end_matches('\\').len()..label.len())
    }
}
