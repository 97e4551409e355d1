//! The text that the parser is given, and the way from its offsets back to the source.

use std::borrow::Cow;
use std::ops::Range;

use crate::parse::mask::{Mask, Purpose, TEXT_STAND_IN};

/// A mask, and where its text is in the parser's.
struct Shift {
    offsets: Range<usize>,
    bytes: Range<usize>,
    purpose: Purpose,
}

pub struct Window {
    address: usize,
    length: usize,
    pub preamble_length: usize,
    first_byte: usize,
    shifts: Vec<Shift>,
}

impl Window {
    /// For `preamble` and then `source[bytes]`. The masks ascend; one that overlaps another is left out.
    pub fn open<'a>(
        source: &'a str,
        preamble: &str,
        bytes: Range<usize>,
        masks: impl IntoIterator<Item = Mask>,
    ) -> (Cow<'a, str>, Self) {
        let (mut copy, mut shifts, mut done) = (String::from(preamble), Vec::new(), bytes.start);
        for mask in masks {
            if mask.bytes.start >= done {
                copy.reserve(if shifts.is_empty() { bytes.len() } else { 0 });
                copy.extend([&source[done..mask.bytes.start], &mask.with]);
                let offsets = copy.len() - mask.with.len()..copy.len();
                shifts.push(Shift { offsets, bytes: mask.bytes.clone(), purpose: mask.purpose });
                done = mask.bytes.end;
            }
        }
        let rest = &source[done..bytes.end];
        let input = if copy.is_empty() && shifts.is_empty() { Cow::from(rest) } else { Cow::from(copy + rest) };
        let (address, length) = (input.as_ptr().addr(), input.len());
        (input, Self { address, length, preamble_length: preamble.len(), first_byte: bytes.start, shifts })
    }

    pub fn has_masks(&self) -> bool {
        !self.shifts.is_empty()
    }

    /// A stand-in that is touched counts whole. Dropped text at either end does not count.
    #[inline]
    pub fn bytes(&self, offsets: Range<usize>) -> Range<usize> {
        let unmasked = |offset: usize| self.first_byte + offset.saturating_sub(self.preamble_length);
        if self.has_masks() { self.masked_bytes(offsets) } else { unmasked(offsets.start)..unmasked(offsets.end) }
    }

    fn masked_bytes(&self, offsets: Range<usize>) -> Range<usize> {
        let byte = |offset: usize, earlier: usize| match self.shifts[..earlier].last() {
            Some(shift) => shift.bytes.end + offset.saturating_sub(shift.offsets.end),
            None => self.first_byte + offset.saturating_sub(self.preamble_length),
        };
        let started = self.shifts.partition_point(|shift| shift.offsets.start <= offsets.start);
        let inside = self.shifts[..started].last().filter(|shift| offsets.start < shift.offsets.end);
        let start = inside.map_or_else(|| byte(offsets.start, started), |shift| shift.bytes.start);
        start..byte(offsets.end, self.shifts.partition_point(|shift| shift.offsets.start < offsets.end)).max(start)
    }

    /// The source behind text that the parser has borrowed. It differs from the text where it was masked.
    pub fn locate(&self, text: &str) -> Option<Range<usize>> {
        let offset = text.as_ptr().addr().checked_sub(self.address)?;
        (offset + text.len() <= self.length).then(|| self.bytes(offset..offset + text.len()))
    }

    /// What has been claimed in `bytes`, and what for.
    pub fn claims(&self, bytes: Range<usize>) -> impl Iterator<Item = (Range<usize>, Purpose)> {
        let later = &self.shifts[self.shifts.partition_point(|shift| shift.bytes.start < bytes.start)..];
        let inside = later.iter().take_while(move |shift| shift.bytes.start < bytes.end);
        inside.filter(|shift| shift.purpose != Purpose::Steering).map(|shift| (shift.bytes.clone(), shift.purpose))
    }

    pub fn claim_at(&self, byte: usize) -> Option<(Range<usize>, Purpose)> {
        self.claims(byte..byte + 1).find(|(_, purpose)| *purpose != Purpose::Punctuation)
    }

    /// `text`, which the parser has taken from the end of `bytes`, with the source in place of its stand-ins.
    pub fn restore<'t>(&self, text: &'t str, bytes: Range<usize>, source: &str) -> Cow<'t, str> {
        if !self.has_masks() || !text.contains(TEXT_STAND_IN) {
            return text.into();
        }
        let claims: Vec<_> = self.claims(bytes).map(|(bytes, _)| &source[bytes]).collect();
        let skipped = claims.len().saturating_sub(text.matches(TEXT_STAND_IN).count());
        let written = claims[skipped..].iter().copied().chain(std::iter::repeat(TEXT_STAND_IN));
        let pieces = text.split_inclusive(TEXT_STAND_IN).zip(written);
        pieces
            .flat_map(|(piece, written)| piece.strip_suffix(TEXT_STAND_IN).map_or([piece, ""], |kept| [kept, written]))
            .collect::<String>()
            .into()
    }
}
