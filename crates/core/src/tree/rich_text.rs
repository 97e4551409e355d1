//! The text of a paragraph, heading or cell, with its markup resolved.

use std::borrow::Cow;
use std::ops::Range;
use std::rc::Rc;

use thin_vec::ThinVec;

use super::{Extent, Origin, Piece, Pieces};
use crate::style::{Span, Style};

/// Printable text, in which a newline is a forced break. Every list ascends by start, and most are empty.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct RichText {
    pub text: String,
    pub spans: ThinVec<Span>,
    pub links: ThinVec<Link>,
    pub images: ThinVec<Image>,
    /// Where whoever draws the text puts an icon.
    pub icons: ThinVec<(u32, Icon)>,
    pub pieces: Pieces,
    /// Its markup in the source, outer runs first.
    pub runs: ThinVec<Run>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Icon {
    Picture,
    EmbeddedNote,
}

/// Markup in the source: what its delimiters are, and what they do to the content.
#[derive(Clone, Debug, PartialEq)]
pub struct Run {
    pub extent: Extent,
    pub kind: RunKind,
}

#[derive(Clone, Debug, PartialEq)]
pub enum RunKind {
    Styled(Style),
    Link(Rc<str>),
    /// A link to a note by its name.
    NoteLink,
    Picture,
    /// A backslash.
    Escape,
    /// A tag that gives no style.
    Tag,
    /// A tag that forces a line break.
    Break,
    /// Nothing of it is on a page.
    Hidden,
}

impl RichText {
    pub fn plain(text: &str, line: u32) -> Self {
        Self { text: crate::text::printable(text).into_owned(), pieces: Pieces::on_line(line), ..Self::default() }
    }

    pub fn line_at(&self, offset: usize) -> u32 {
        self.pieces.line_at(offset)
    }

    /// Its source, markup included.
    pub fn bytes(&self) -> Option<Range<usize>> {
        let text = self.pieces.source_of(0..self.text.len());
        let runs = self.runs.iter().map(|run| run.extent.bytes());
        text.into_iter().chain(runs).reduce(|all, more| all.start.min(more.start)..all.end.max(more.end))
    }

    /// Adds text that the source does not have.
    pub fn push_str(&mut self, text: &str) {
        let (start, line) = (self.text.len(), self.line_at(self.text.len()));
        let byte = self.pieces.source_of(0..start).map_or(0, |source| source.end);
        self.pieces.add(Piece { start: start as u32, byte: byte as u32, line, origin: Origin::Added });
        self.text.push_str(text);
    }

    pub(crate) fn style_whole(&mut self, style: Style, extent: Extent) {
        self.spans.insert(0, Span::new(0..self.text.len(), style));
        self.runs.insert(0, Run { extent, kind: RunKind::Styled(style) });
    }

    /// Adds `other` after a space.
    pub fn append(&mut self, other: Self) {
        if *self == Self::default() {
            return *self = other;
        } else if !self.text.is_empty() {
            self.push_str(" ");
        }
        let by = self.text.len();
        let moved = |bytes: Range<usize>| bytes.start + by..bytes.end + by;
        self.text.push_str(&other.text);
        self.spans.extend(other.spans.iter().map(|span| Span::new(moved(span.bytes()), span.style)));
        self.links.extend(other.links.into_iter().map(|link| Link { bytes: moved(link.bytes), ..link }));
        self.images.extend(other.images.into_iter().map(|image| Image { bytes: moved(image.bytes), ..image }));
        self.icons.extend(other.icons.iter().map(|&(at, icon)| (at + by as u32, icon)));
        self.pieces.0.extend(other.pieces.0.iter().map(|piece| Piece { start: piece.start + by as u32, ..*piece }));
        self.runs.extend(other.runs);
    }

    /// With each remark put in at its offset, which must ascend. Only the label of a picture that ends there
    /// takes it in. The pieces then tell only of lines.
    pub fn with_remarks(&self, remarks: &[(usize, String)], style: Style) -> Self {
        let (mut text, mut shifts, mut done) = (String::new(), vec![0], 0);
        let mut remark_spans = Vec::new();
        for (offset, remark) in remarks {
            text.extend([&self.text[done..*offset], remark]);
            remark_spans.push(Span::new(text.len() - remark.len()..text.len(), style));
            shifts.push(text.len() - offset);
            done = *offset;
        }
        text.push_str(&self.text[done..]);
        let start = |offset: usize| offset + shifts[remarks.partition_point(|remark| remark.0 <= offset)];
        let end = |offset: usize| offset + shifts[remarks.partition_point(|remark| remark.0 < offset)];
        let moved = |bytes: &Range<usize>| start(bytes.start)..end(bytes.end);
        let spans = self.spans.iter().map(|span| Span::new(moved(&span.bytes()), span.style));
        let mut spans: ThinVec<_> = spans.chain(remark_spans).collect();
        spans.sort_by_key(|span| span.start);
        let piece =
            |piece: &Piece| Piece { start: start(piece.start as usize) as u32, origin: Origin::Added, ..*piece };
        let image = |image: &Image| Image { bytes: start(image.bytes.start)..start(image.bytes.end), ..image.clone() };
        Self {
            text,
            spans,
            links: self.links.iter().map(|link| Link { bytes: moved(&link.bytes), url: link.url.clone() }).collect(),
            images: self.images.iter().map(image).collect(),
            pieces: Pieces(self.pieces.0.iter().map(piece).collect()),
            ..Self::default()
        }
    }

    /// With its icons written out. What starts at an icon takes it in.
    pub fn with_icons(&self, glyphs: impl Fn(Icon) -> &'static str) -> Cow<'_, Self> {
        if self.icons.is_empty() {
            return Cow::Borrowed(self);
        }
        let (mut text, mut pieces, mut shifts, mut done) = (String::new(), Pieces::default(), vec![0], 0);
        let icons = self.icons.iter().map(|&(at, icon)| (at as usize, glyphs(icon)));
        for (at, glyph) in icons.chain([(self.text.len(), "")]) {
            pieces.add_copy(&self.pieces, done..at, text.len());
            text.push_str(&self.text[done..at]);
            if let Some(source) = self.pieces.source_of(at..at + 1).filter(|_| !glyph.is_empty()) {
                let (start, byte) = (text.len() as u32, source.start as u32);
                pieces.add(Piece { start, byte, line: self.line_at(at), origin: Origin::Added });
            }
            text.push_str(glyph);
            shifts.push(text.len() - at);
            done = at;
        }
        let shifted = |offset: usize| offset + shifts[self.icons.partition_point(|icon| (icon.0 as usize) < offset)];
        let moved = |bytes: &Range<usize>| shifted(bytes.start)..shifted(bytes.end);
        Cow::Owned(Self {
            spans: self.spans.iter().map(|span| Span::new(moved(&span.bytes()), span.style)).collect(),
            links: self.links.iter().map(|link| Link { bytes: moved(&link.bytes), url: link.url.clone() }).collect(),
            images: self.images.iter().map(|image| Image { bytes: moved(&image.bytes), ..image.clone() }).collect(),
            text,
            pieces,
            ..Self::default()
        })
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Link {
    pub bytes: Range<usize>,
    pub url: Rc<str>,
}

/// An image or video. Its label is part of the text, at `bytes`.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Image {
    pub bytes: Range<usize>,
    pub url: Rc<str>,
    pub width: Option<Length>,
    pub height: Option<Length>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Length {
    Pixels(u32),
    Percent(u32),
}

impl Length {
    pub fn parse(text: &str) -> Option<Self> {
        let number = |digits: &str| digits.parse().ok().filter(|&value| value > 0);
        match text.trim().strip_suffix('%') {
            Some(digits) => number(digits).map(Self::Percent),
            None => number(text.trim().trim_end_matches("px")).map(Self::Pixels),
        }
    }
}
