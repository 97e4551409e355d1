//! Where things are in the source. In the tree, bytes count from the start of their chunk's first line.

use std::ops::Range;

/// The source of a block or run: an opening delimiter, the content and a closing delimiter. Any may be empty.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Extent {
    start: u32,
    content_start: u32,
    content_end: u32,
    end: u32,
}

impl Extent {
    pub fn new(bytes: Range<usize>, content: Range<usize>) -> Self {
        let end = bytes.end.max(bytes.start);
        let content_start = content.start.clamp(bytes.start, end);
        let content_end = content.end.clamp(content_start, end);
        Self {
            start: bytes.start as u32,
            content_start: content_start as u32,
            content_end: content_end as u32,
            end: end as u32,
        }
    }

    /// Without delimiters.
    pub fn bare(bytes: Range<usize>) -> Self {
        Self::new(bytes.clone(), bytes)
    }

    /// Only an opening delimiter.
    pub fn opening(bytes: Range<usize>) -> Self {
        Self::new(bytes.clone(), bytes.end..bytes.end)
    }

    /// With `length` bytes of delimiter at each end.
    pub fn enclosed(bytes: Range<usize>, length: usize) -> Self {
        Self::new(bytes.clone(), bytes.start + length..bytes.end.saturating_sub(length))
    }

    /// With the same opening delimiter, and content up to `closer`.
    pub fn closed_by(self, closer: Range<usize>) -> Self {
        let opener = self.opener();
        Self::new(opener.start..closer.end.max(opener.end), opener.end..closer.start)
    }

    pub fn bytes(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    pub fn content(self) -> Range<usize> {
        self.content_start as usize..self.content_end as usize
    }

    pub fn opener(self) -> Range<usize> {
        self.start as usize..self.content_start as usize
    }

    pub fn closer(self) -> Range<usize> {
        self.content_end as usize..self.end as usize
    }

    /// In bytes of the document, for a chunk that starts at `base`.
    pub fn plus(self, base: usize) -> Self {
        self.map(|byte| byte + base as u32)
    }

    pub(crate) fn minus(self, base: usize) -> Self {
        self.map(|byte| byte.saturating_sub(base as u32))
    }

    fn map(self, to: impl Fn(u32) -> u32) -> Self {
        Self {
            start: to(self.start),
            content_start: to(self.content_start),
            content_end: to(self.content_end),
            end: to(self.end),
        }
    }
}

/// How a piece of text came from the source.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    /// Byte for byte.
    Copied,
    /// It stands for this many bytes, as `&` does for `&amp;`.
    Replaces(u32),
    /// The source has nothing for it.
    Added,
}

/// Some text, which ends where the next piece starts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Piece {
    pub start: u32,
    pub byte: u32,
    pub line: u32,
    pub origin: Origin,
}

/// Some text and the source behind it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Trace {
    pub text: Range<usize>,
    pub source: Range<usize>,
    pub origin: Origin,
}

impl Trace {
    /// The part of its text that stands for some of `bytes`.
    pub fn text_for(&self, bytes: &Range<usize>) -> Option<Range<usize>> {
        let shared = self.source.start.max(bytes.start)..self.source.end.min(bytes.end);
        let offset = |byte: usize| self.text.start + byte - self.source.start;
        match self.origin {
            _ if shared.is_empty() => None,
            Origin::Copied => Some(offset(shared.start)..offset(shared.end)),
            _ => Some(self.text.clone()),
        }
    }
}

/// Leads from the bytes of a text to those of the source.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Pieces(pub(crate) Vec<Piece>);

impl Pieces {
    /// For a text that is the source from the start of its chunk on.
    pub(crate) fn copied() -> Self {
        Self(vec![Piece { start: 0, byte: 0, line: 0, origin: Origin::Copied }])
    }

    /// For a text with no source.
    pub fn on_line(line: u32) -> Self {
        Self(vec![Piece { start: 0, byte: 0, line, origin: Origin::Added }])
    }

    /// Says where the text from `piece.start` on comes from.
    pub(crate) fn add(&mut self, piece: Piece) {
        let continues = |last: &Piece| {
            (last.origin, piece.origin, last.line) == (Origin::Copied, Origin::Copied, piece.line)
                && last.byte + (piece.start - last.start) == piece.byte
        };
        if !self.0.last().is_some_and(continues) {
            self.0.push(piece);
        }
    }

    /// Adds the pieces of `other` at `offsets`, for a copy of that text which begins at `start`.
    pub(crate) fn add_copy(&mut self, other: &Self, offsets: Range<usize>, start: usize) {
        for trace in other.trace(offsets.clone()).filter(|trace| !trace.text.is_empty()) {
            let start = (start + trace.text.start - offsets.start) as u32;
            let line = other.line_at(trace.text.start);
            self.add(Piece { start, byte: trace.source.start as u32, line, origin: trace.origin });
        }
    }

    fn index_at(&self, offset: usize) -> usize {
        self.0.partition_point(|piece| piece.start as usize <= offset).saturating_sub(1)
    }

    pub fn line_at(&self, offset: usize) -> u32 {
        self.0.get(self.index_at(offset)).map_or(0, |piece| piece.line)
    }

    /// Whether the text at `offset` is the first of its source line.
    pub fn starts_line(&self, offset: usize) -> bool {
        offset == 0 || self.line_at(offset) != self.line_at(offset - 1)
    }

    /// The source of the text at `offsets`, piece by piece.
    pub fn trace(&self, offsets: Range<usize>) -> impl Iterator<Item = Trace> {
        let pieces = &self.0[self.index_at(offsets.start)..];
        let ends = pieces.iter().skip(1).map(|next| next.start as usize).chain([usize::MAX]);
        pieces.iter().zip(ends).map_while(move |(piece, end)| {
            let (start, byte) = (piece.start as usize, piece.byte as usize);
            let text = start.max(offsets.start)..end.min(offsets.end);
            let source = match piece.origin {
                Origin::Copied => byte + text.start - start..(byte + text.end).saturating_sub(start),
                Origin::Replaces(length) => byte..byte + length as usize,
                Origin::Added => byte..byte,
            };
            (start < offsets.end).then_some(Trace { text, source, origin: piece.origin })
        })
    }

    /// From the first to the last source byte of the text at `offsets`.
    pub fn source_of(&self, offsets: Range<usize>) -> Option<Range<usize>> {
        let first = self.trace(offsets.start..offsets.start + 1).next().filter(|_| !offsets.is_empty())?;
        let last = self.trace(offsets.end - 1..offsets.end).next()?;
        Some(first.source.start..last.source.end.max(first.source.start))
    }
}
