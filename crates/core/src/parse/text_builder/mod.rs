//! Collects the text of one paragraph, heading or cell, with the styles that are open around it.
//!
//! Source bytes come in as those of the document, and are stored as those of the chunk.

mod close_up;
mod rewrite;
mod scripts;

use std::cmp::Reverse;
use std::ops::Range;
use std::rc::Rc;

use crate::limits;
use crate::link::is_attachment;
use crate::style::{Span, Style};
use crate::text::{Script, is_invisible, joins_without_space, printable_char, safe_url};
use crate::tree::{Extent, Icon, Image, Link, Origin, Piece, RichText, Run, RunKind};

/// A character of a text is looked for this far ahead in its source.
const SEARCH_BYTES: usize = 256;

/// What an open element does to the text inside it.
#[derive(Clone)]
pub enum Effect {
    Style(Style),
    Link(Rc<str>),
    Image(Image),
    Script(Script),
}

impl Effect {
    pub fn link(url: &str) -> Self {
        Self::Link(safe_url(url).into())
    }

    fn run_kind(&self) -> RunKind {
        match self {
            Self::Style(style) => RunKind::Styled(*style),
            Self::Link(url) => RunKind::Link(url.clone()),
            Self::Image(_) => RunKind::Picture,
            Self::Script(_) => RunKind::Tag,
        }
    }

    /// Whether its text is a thing of its own. Emphasis may well mark some digits of a number.
    fn stands_apart(&self) -> bool {
        !matches!(self, Self::Style(Style::BOLD | Style::ITALIC | Style::HIGHLIGHT) | Self::Script(_))
    }
}

struct Open {
    /// The HTML tag or Markdown construct whose end closes it.
    name: &'static str,
    effect: Effect,
    /// `None` for an effect that is no run of its own in the source.
    opener: Option<Range<usize>>,
    /// Where its text starts; unknown until it has some, so that spaces stay outside.
    start: Option<Position>,
}

/// A delimiter that is text until its partner comes.
struct Waiting {
    written: &'static str,
    byte: usize,
    start: Position,
}

/// How much had been collected at some moment.
#[derive(Clone, Copy)]
struct Position {
    offset: usize,
    span: usize,
    link: usize,
}

/// White space that shows only if more text follows.
#[derive(Clone, Copy)]
struct Gap {
    is_line_end: bool,
    byte: Option<usize>,
}

#[derive(Default)]
pub struct TextBuilder<'a> {
    pub source: &'a str,
    /// The first byte of the chunk, and the line of the text being pushed.
    pub base: usize,
    pub line: u32,
    /// As in `ParseOptions`.
    pub has_no_styles: bool,
    text: RichText,
    open: Vec<Open>,
    /// Elements opened past the depth limit, whose ends are still to come.
    ignored: usize,
    gap: Option<Gap>,
    waiting: Vec<Waiting>,
    /// The next text starts a piece of its own.
    is_sealed: bool,
    /// An element that stands apart has opened or closed since the last text.
    is_at_edge: bool,
    /// The end of the source that has been read.
    reached: usize,
}

impl<'a> TextBuilder<'a> {
    pub fn new(source: &'a str, has_no_styles: bool) -> Self {
        Self { source, has_no_styles, ..Self::default() }
    }

    pub fn collected(&self) -> &RichText {
        &self.text
    }

    /// The character before the next text, if the line has any.
    pub fn previous_char(&self) -> Option<char> {
        if self.gap.is_none() { self.text.text.chars().next_back() } else { Some(' ') }
    }

    pub fn follows_image(&self) -> bool {
        self.text.images.last().is_some_and(|image| image.bytes.end == self.text.text.len())
    }

    pub fn image_before(&mut self) -> Option<&mut Image> {
        self.text.images.last_mut().filter(|image| image.bytes.end == self.text.text.len())
    }

    /// Whether the last run has ended at `byte`.
    pub fn follows_run(&self, byte: usize) -> bool {
        self.text.runs.last().is_some_and(|run| self.base + run.extent.bytes().end == byte)
    }

    pub fn is_inside(&self, test: impl Fn(&Effect) -> bool) -> bool {
        self.open.iter().any(|open| test(&open.effect))
    }

    /// Whether the innermost open element has no text yet.
    pub fn is_innermost_empty(&self) -> bool {
        self.open.last().is_none_or(|open| open.start.is_none())
    }

    /// For the white space at `byte`, or for none in the source.
    pub fn space(&mut self, byte: Option<usize>) {
        self.gap = Some(Gap { is_line_end: false, byte: self.gap.and_then(|gap| gap.byte).or(byte) });
    }

    pub fn soft_break(&mut self, byte: usize) {
        self.gap.get_or_insert(Gap { is_line_end: true, byte: Some(byte) });
    }

    pub fn hard_break(&mut self) {
        self.gap = None;
        if !self.text.text.is_empty() {
            self.text.push_str("\n");
        }
    }

    /// Adds the prose at `bytes`, in which a run of white space is one space.
    pub fn push(&mut self, bytes: Range<usize>) {
        let text = &self.source[bytes.clone()];
        if is_tidy(text.as_bytes()) {
            let (inner, starts_spaced) = (text.trim_ascii(), text.starts_with(' '));
            if starts_spaced {
                self.space(Some(bytes.start));
            }
            self.add(inner, bytes.start + usize::from(starts_spaced), Origin::Copied);
            if text.ends_with(' ') {
                self.space(Some(bytes.end - 1));
            }
            return;
        }
        let mut at = bytes.start;
        for word in text.split([' ', '\t', '\n']) {
            if at > bytes.start {
                self.space(Some(at - 1));
            }
            self.push_verbatim(at..at + word.len());
            at += word.len() + 1;
        }
    }

    /// Adds the text at `bytes`, whose spaces all count.
    pub fn push_verbatim(&mut self, bytes: Range<usize>) {
        let (text, mut done) = (&self.source[bytes.clone()], 0);
        if !is_tidy(text.as_bytes()) {
            for (at, odd) in text.match_indices(|c| is_invisible(c) || printable_char(c) != c) {
                self.add(&text[done..at], bytes.start + done, Origin::Copied);
                self.push_replacement(odd, bytes.start + at..bytes.start + at + odd.len());
                done = at + odd.len();
            }
        }
        self.add(&text[done..], bytes.start + done, Origin::Copied);
    }

    /// Adds `text` in place of the source at `bytes`.
    pub fn push_replacement(&mut self, text: &str, bytes: Range<usize>) {
        let text: String = text.chars().filter(|&c| !is_invisible(c)).map(printable_char).collect();
        self.add(&text, bytes.start, Origin::Replaces(bytes.len() as u32));
    }

    /// Adds text that was taken from `bytes` by leaving some of them out.
    pub fn push_extract(&mut self, text: &str, bytes: Range<usize>) {
        if let Some(found) = self.find(text, bytes.clone()) {
            return self.push_verbatim(found);
        }
        let mut at = bytes.start;
        for c in text.chars().filter(|&c| !is_invisible(c)) {
            let near = &self.source[at..self.source.floor_char_boundary(bytes.end.min(at + SEARCH_BYTES)).max(at)];
            let shown = printable_char(c);
            match if shown == ' ' { near.starts_with(' ').then_some(0) } else { near.find(shown) } {
                Some(skipped) => {
                    self.add(shown.encode_utf8(&mut [0; 4]), at + skipped, Origin::Copied);
                    at += skipped + shown.len_utf8();
                }
                None => self.add(shown.encode_utf8(&mut [0; 4]), at, Origin::Added),
            }
        }
    }

    /// Where `text` stands in the source at `bytes`.
    pub fn find(&self, text: &str, bytes: Range<usize>) -> Option<Range<usize>> {
        let written = &self.source[bytes.clone()];
        let start = bytes.start + if written == text { 0 } else { written.find(text)? };
        Some(start..start + text.len())
    }

    fn add(&mut self, text: &str, byte: usize, origin: Origin) {
        let Some(first) = text.chars().next() else { return };
        self.begin_text(first);
        self.add_piece(byte, self.line, origin);
        self.text.text.push_str(text);
        self.reached = match origin {
            Origin::Copied => byte + text.len(),
            Origin::Replaces(length) => byte + length as usize,
            Origin::Added => byte,
        };
    }

    fn add_piece(&mut self, byte: usize, line: u32, origin: Origin) {
        let piece =
            Piece { start: self.text.text.len() as u32, byte: byte.saturating_sub(self.base) as u32, line, origin };
        if std::mem::take(&mut self.is_sealed) { self.text.pieces.0.push(piece) } else { self.text.pieces.add(piece) }
    }

    /// Settles the gap and the elements that were waiting for text to start with `first`.
    fn begin_text(&mut self, first: char) -> Position {
        // `[1](a)[2](b)` is not twelve.
        if std::mem::take(&mut self.is_at_edge) && first.is_ascii_digit() && self.gap.is_none() {
            let follows_digit = self.text.text.ends_with(|c: char| c.is_ascii_digit());
            self.gap = follows_digit.then_some(Gap { is_line_end: false, byte: None });
        }
        if let Some(gap) = self.gap.take()
            && let Some(last) = self.text.text.chars().next_back().filter(|&last| last != '\n' && last != ' ')
            && !(gap.is_line_end && joins_without_space(last, first))
        {
            let line = self.text.pieces.0.last().map_or(self.line, |piece| piece.line);
            self.add_piece(gap.byte.unwrap_or(self.reached), line, gap.byte.map_or(Origin::Added, |_| Origin::Copied));
            self.text.text.push(' ');
        }
        let RichText { spans, links, text, .. } = &mut self.text;
        let offset = text.len();
        for open in self.open.iter_mut().filter(|open| open.start.is_none()) {
            open.start = Some(Position { offset, span: spans.len(), link: links.len() });
            // Their places are taken now and ended later, which keeps the lists sorted with outer elements first.
            match &open.effect {
                Effect::Style(style) => spans.push(Span::new(offset..offset, *style)),
                Effect::Image(_) => spans.push(Span::new(offset..offset, Style::IMAGE)),
                Effect::Link(url) => {
                    spans.push(Span::new(offset..offset, Style::for_link(url)));
                    links.push(Link { bytes: offset..offset, url: url.clone() });
                }
                Effect::Script(_) => {}
            }
        }
        Position { offset, span: spans.len(), link: links.len() }
    }

    /// Puts an icon before the next text.
    pub fn push_icon(&mut self, icon: Icon) {
        let offset = self.begin_text(' ').offset;
        self.text.icons.push((offset as u32, icon));
    }

    pub fn add_run(&mut self, extent: Extent, kind: RunKind) {
        self.reached = self.reached.max(extent.bytes().end);
        self.text.runs.push(Run { extent: extent.minus(self.base), kind });
    }

    pub fn open(&mut self, name: &'static str, effect: Effect, opener: Option<Range<usize>>) {
        self.is_at_edge |= effect.stands_apart();
        if self.open.len() < limits::INLINE_DEPTH {
            self.open.push(Open { name, effect, opener, start: None });
        } else {
            self.ignored += 1;
        }
    }

    /// Says whether it was open.
    pub fn close(&mut self, name: &str, closer: Range<usize>) -> bool {
        if self.ignored > 0 {
            self.ignored -= 1;
            return true;
        }
        let Some(index) = self.open.iter().rposition(|open| open.name == name) else { return false };
        let Open { effect, opener, start, .. } = self.open.remove(index);
        if let (Effect::Script(script), Some(start), Some(opener)) = (&effect, start, opener.clone()) {
            self.end_script(*script, start, Extent::opening(opener).closed_by(closer));
            return true;
        }
        self.is_at_edge |= effect.stands_apart();
        if let Some(opener) = opener {
            self.add_run(Extent::opening(opener).closed_by(closer), effect.run_kind());
        }
        start.into_iter().for_each(|start| self.end_element(&effect, start));
        true
    }

    /// Gives `effect` to what `push` adds. With an extent, that is a run in the source too.
    pub fn with(&mut self, effect: Effect, extent: Option<Extent>, push: impl FnOnce(&mut Self)) {
        self.open("", effect, extent.map(Extent::opener));
        push(self);
        self.close("", extent.unwrap_or_default().closer());
    }

    fn end_element(&mut self, effect: &Effect, start: Position) {
        let end = self.text.text.len();
        match effect {
            Effect::Script(script) => {
                self.shift_script(start, *script);
                return;
            }
            Effect::Link(_) => self.text.links[start.link].bytes.end = end,
            Effect::Image(image) => {
                self.text.icons.push((start.offset as u32, Icon::Picture));
                if self.text.images.last().is_none_or(|last| last.bytes.end <= start.offset) {
                    self.text.images.push(Image { bytes: start.offset..end, ..image.clone() });
                }
            }
            Effect::Style(_) => {}
        }
        self.text.spans[start.span].end = end as u32;
    }

    /// Hands over what was collected. Open elements go on into the next text.
    pub fn take(&mut self) -> Option<RichText> {
        self.gap = None;
        self.waiting.clear();
        for index in (0..self.open.len()).rev() {
            let (effect, start) = (self.open[index].effect.clone(), self.open[index].start.take());
            start.into_iter().for_each(|start| self.end_element(&effect, start));
            if let Some(opener) = self.open[index].opener.clone().filter(|opener| start.is_some() || !opener.is_empty())
            {
                let end = self.reached.max(opener.end);
                self.add_run(
                    Extent::opening(opener).closed_by(end..end),
                    start.map_or(RunKind::Tag, |_| effect.run_kind()),
                );
                self.open[index].opener = Some(end..end);
            }
        }
        if self.text.text.is_empty() && self.text.runs.is_empty() {
            return None;
        }
        tidy_up(&mut self.text);
        close_up::close_up(&mut self.text);
        // A copy is allocated once at its exact size, and the buffers stay warm.
        let taken = self.text.clone();
        let RichText { text, spans, links, images, icons, pieces, runs } = &mut self.text;
        text.clear();
        spans.clear();
        links.clear();
        images.clear();
        icons.clear();
        pieces.0.clear();
        runs.clear();
        Some(taken)
    }

    /// Drops the elements that were never closed.
    pub fn close_all(&mut self) {
        self.open.clear();
        self.ignored = 0;
    }
}

/// Drops breaks at the end, and whatever is left without text.
fn tidy_up(rich: &mut RichText) {
    let RichText { text, spans, links, images, icons, pieces, runs } = rich;
    let length = text.trim_end_matches('\n').len();
    text.truncate(length);
    spans.retain_mut(|span| {
        span.end = span.end.min(length as u32);
        // An offset that `move_offsets` could not reach is dropped rather than trusted.
        span.start < span.end && text.is_char_boundary(span.end as usize)
    });
    let keep = |bytes: &mut Range<usize>| {
        bytes.end = bytes.end.min(length);
        bytes.start < bytes.end && text.is_char_boundary(bytes.end)
    };
    links.retain_mut(|link| keep(&mut link.bytes));
    images.retain_mut(|image| keep(&mut image.bytes));
    icons.retain(|icon| (icon.0 as usize) < length && text.is_char_boundary(icon.0 as usize));
    icons.sort_by_key(|icon| icon.0);
    while pieces.0.pop_if(|piece| piece.start as usize >= length).is_some() {}
    runs.sort_by_key(|run| (run.extent.bytes().start, Reverse(run.extent.bytes().end)));
    if let [Link { bytes, url }] = &links[..]
        && is_attachment(url)
        && **url == *text
    {
        images.push(Image { bytes: bytes.clone(), url: url.clone(), ..Image::default() });
    }
}

/// Whether there is no double space, control character or lead byte of an invisible one.
fn is_tidy(bytes: &[u8]) -> bool {
    let odd = |byte: u8| (byte < 0x20) | (byte == 0x7f) | (byte == 0xc2) | (byte == 0xe2) | (byte == 0xef);
    !bytes.iter().fold(false, |found, &byte| found | odd(byte))
        && !bytes
            .iter()
            .zip(bytes.get(1..).unwrap_or_default())
            .fold(false, |found, (&a, &b)| found | (a == b' ') & (b == b' '))
}
