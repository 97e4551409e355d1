//! The size of a picture: Obsidian's in its label, `![cat|120](c.png)` and `![120x80](c.png)`, and Azure's after its
//! address, `![cat](c.png =120x)`.

use std::ops::Range;

use super::{Claim, Graded, Image, Notation, Spot, bracketed, prefix_length};
use crate::limits;
use crate::text::{last_bytes, open_bracket};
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

/// Reads `120x80`, `120x` or `x80`.
fn sides(size: &str) -> Option<(Option<Length>, Option<Length>)> {
    let (width, height) = size.split_once('x')?;
    let side = |written: &str| if written.is_empty() { Some(None) } else { Length::parse(written).map(Some) };
    Some((side(width)?, side(height)?)).filter(|sides| *sides != (None, None))
}

/// Whether `before` ends in the label and address of a picture, with a title or without.
fn follows_address(before: &str) -> bool {
    let near = last_bytes(before, limits::SPAN_BYTES);
    let Some((label, address)) = near.rsplit_once("](") else { return false };
    let opener = open_bracket(label);
    let is_picture = opener.is_some_and(|opener| label[..opener].ends_with('!') && !label[..opener].ends_with("\\!"));
    let (_, title) = address.split_once(if address.starts_with('<') { '>' } else { ' ' }).unwrap_or_default();
    let title = title.trim_ascii();
    is_picture && (title.is_empty() || title.starts_with('"') && title.ends_with('"'))
}

impl Notation for PictureSize {
    fn signs(&self) -> &'static [u8] {
        b"="
    }

    fn claim<'a>(&self, spot: &Spot<'a, '_>) -> Option<Graded<'a>> {
        let rest = Some(&spot.line[1..]).filter(|_| spot.before().ends_with(' '))?;
        let (size, after) = rest.split_at(prefix_length(rest, |c| c.is_ascii_digit() || c == 'x' || c == '%'));
        let is_size = after.starts_with(')') && sides(size).is_some() && follows_address(spot.before());
        Claim::Unread(1 + size.len()).in_place().filter(|_| is_size)
    }

    fn size_in(&self, rest: &str, image: &mut Image) -> Option<Range<usize>> {
        let last_word = rest.strip_suffix(')').and_then(|inner| inner.rsplit(' ').next());
        if let Some(sides) = last_word.and_then(|word| word.strip_prefix('=')).and_then(sides) {
            (image.width, image.height) = sides;
            return Some(0..0);
        }
        let label = bracketed(rest, "](")?;
        // A number alone may well be a year.
        let (kept, size) = label.rsplit_once('|').or(Some(("", label)).filter(|_| label.contains('x')))?;
        read_size(size, image).map(|()| kept.trim_end_matches('\\').len()..label.len())
    }
}
