//! Collects the text of one paragraph, heading or cell, with the styles that are open around it.

use std::rc::Rc;

use super::tree::{Image, Link, RichText};
use crate::limits;
use crate::picture::is_attachment;
use crate::style::{Span, Style};
use crate::text::{is_invisible, joins_without_space, printable_char, safe_url, subscript, superscript};

/// What an open element does to the text inside it.
#[derive(Clone)]
pub enum Effect {
    Style(Style),
    Link(Rc<str>),
    Image(Image),
    Raise,
    Lower,
}

impl Effect {
    pub fn link(url: &str) -> Self {
        Self::Link(safe_url(url).into())
    }
}

struct Open {
    /// The HTML tag or Markdown construct whose end closes it.
    name: &'static str,
    effect: Effect,
    /// Where its text starts; unknown until it has some, so that spaces stay outside.
    start: Option<Position>,
}

/// How much had been collected at some moment.
#[derive(Clone, Copy)]
pub struct Position {
    byte: usize,
    span: usize,
    link: usize,
}

#[derive(Clone, Copy, Default, PartialEq)]
enum Gap {
    #[default]
    None,
    LineEnd,
    Space,
}

#[derive(Default)]
pub struct TextBuilder {
    inline: RichText,
    open: Vec<Open>,
    /// Elements opened past the depth limit, whose ends are still to come.
    ignored: usize,
    gap: Gap,
    /// The source line of the text being pushed.
    pub line: u32,
    /// The `==` and `%%` that wait for their partner.
    pub open_highlight: Option<Position>,
    pub open_comment: Option<Position>,
}

impl TextBuilder {
    /// The character before the next text, if the line has any.
    pub fn previous_char(&self) -> Option<char> {
        if self.gap == Gap::None { self.inline.text.chars().next_back() } else { Some(' ') }
    }

    pub fn follows_image(&self) -> bool {
        self.inline.images.last().is_some_and(|image| image.bytes.end == self.inline.text.len())
    }

    pub fn is_inside(&self, test: impl Fn(&Effect) -> bool) -> bool {
        self.open.iter().any(|open| test(&open.effect))
    }

    pub fn space(&mut self) {
        self.gap = Gap::Space;
    }

    pub fn soft_break(&mut self) {
        if self.gap == Gap::None {
            self.gap = Gap::LineEnd;
        }
    }

    pub fn hard_break(&mut self) {
        self.gap = Gap::None;
        if !self.inline.text.is_empty() {
            self.inline.text.push('\n');
        }
    }

    /// Adds prose, in which a run of white space is one space.
    pub fn push(&mut self, text: &str) {
        if is_tidy(text.as_bytes()) {
            let inner = text.trim_ascii();
            if text.starts_with(' ') {
                self.space();
            }
            self.push_printable(inner);
            if text.ends_with(' ') {
                self.space();
            }
            return;
        }
        for (index, word) in text.split([' ', '\t', '\n']).enumerate() {
            if index > 0 {
                self.space();
            }
            self.push_verbatim(word);
        }
    }

    /// Adds text whose spaces all count.
    pub fn push_verbatim(&mut self, text: &str) {
        if is_tidy(text.as_bytes()) {
            self.push_printable(text);
        } else {
            self.push_printable(&text.chars().filter(|&c| !is_invisible(c)).map(printable_char).collect::<String>());
        }
    }

    /// Adds `text` as an element of its own.
    pub fn push_as(&mut self, text: &str, effect: Effect) {
        self.open("", effect);
        self.push_verbatim(text);
        self.close("");
    }

    fn push_printable(&mut self, text: &str) {
        let Some(first) = text.chars().next() else { return };
        self.begin_text(first);
        self.inline.text.push_str(text);
    }

    /// Settles the gap and the elements that were waiting for text to start with `first`.
    pub fn begin_text(&mut self, first: char) -> Position {
        let gap = std::mem::take(&mut self.gap);
        if let Some(last) = self.inline.text.chars().next_back().filter(|&last| last != '\n' && last != ' ')
            && (gap == Gap::Space || gap == Gap::LineEnd && !joins_without_space(last, first))
        {
            self.inline.text.push(' ');
        }
        let byte = self.inline.text.len();
        if self.inline.lines.last().is_none_or(|&(_, line)| line != self.line) {
            self.inline.lines.push((byte as u32, self.line));
        }
        let RichText { spans, links, .. } = &mut self.inline;
        for open in self.open.iter_mut().filter(|open| open.start.is_none()) {
            open.start = Some(Position { byte, span: spans.len(), link: links.len() });
            // The slots are taken now and ended later, which keeps the lists sorted with outer elements first.
            match &open.effect {
                Effect::Style(style) => spans.push(Span::new(byte..byte, *style)),
                Effect::Image(_) => spans.push(Span::new(byte..byte, Style::IMAGE)),
                Effect::Link(url) => {
                    spans.push(Span::new(byte..byte, Style::for_link(url)));
                    links.push(Link { bytes: byte..byte, url: url.clone() });
                }
                Effect::Raise | Effect::Lower => {}
            }
        }
        Position { byte, span: spans.len(), link: links.len() }
    }

    pub fn open(&mut self, name: &'static str, effect: Effect) {
        if self.open.len() < limits::INLINE_DEPTH {
            self.open.push(Open { name, effect, start: None });
        } else {
            self.ignored += 1;
        }
    }

    pub fn close(&mut self, name: &str) {
        if self.ignored > 0 {
            self.ignored -= 1;
        } else if let Some(index) = self.open.iter().rposition(|open| open.name == name) {
            let Open { effect, start, .. } = self.open.remove(index);
            if let Some(start) = start {
                self.end_element(&effect, start);
            }
        }
    }

    /// Whether the innermost open element has no text but its first `bytes`.
    pub fn innermost_is_within(&self, bytes: usize) -> bool {
        self.open.last().and_then(|open| open.start).is_none_or(|start| self.inline.text.len() - start.byte <= bytes)
    }

    fn end_element(&mut self, effect: &Effect, start: Position) {
        let end = self.inline.text.len();
        match effect {
            Effect::Raise => return self.shift_script(start, superscript),
            Effect::Lower => return self.shift_script(start, subscript),
            Effect::Link(_) => self.inline.links[start.link].bytes.end = end,
            Effect::Image(image) if self.inline.images.last().is_none_or(|last| last.bytes.end <= start.byte) => {
                self.inline.images.push(Image { bytes: start.byte..end, ..image.clone() });
            }
            Effect::Image(_) | Effect::Style(_) => {}
        }
        self.inline.spans[start.span].end = end as u32;
    }

    /// Rewrites a short `<sup>` or `<sub>` in raised or lowered characters, if Unicode has them all.
    fn shift_script(&mut self, start: Position, convert: fn(&str) -> Option<String>) {
        let old = &self.inline.text[start.byte..];
        // READMEs also use these tags for small print, which is easier to read as it is.
        let is_word = old.len() > 3 && old.bytes().all(|byte| byte.is_ascii_alphabetic());
        let Some(new) = (old.len() <= 8 && !is_word).then(|| convert(old)).flatten() else { return };
        let offsets = |text: &str| -> Vec<usize> { text.char_indices().map(|at| at.0).chain([text.len()]).collect() };
        let (from, to) = (offsets(old), offsets(&new));
        self.inline.text.replace_range(start.byte.., &new);
        self.open_highlight = self.open_highlight.filter(|open| open.byte < start.byte);
        self.move_offsets(start.byte, |byte| start.byte + to[from.partition_point(|&at| at < byte - start.byte)]);
    }

    /// Turns everything from the two-byte delimiter at `start` into a styled span, without the delimiter.
    pub fn style_from(&mut self, start: Position, style: Style) {
        self.inline.text.replace_range(start.byte..start.byte + 2, "");
        self.move_offsets(start.byte, |byte| byte.saturating_sub(2).max(start.byte));
        self.inline.spans.insert(start.span, Span::new(start.byte..self.inline.text.len(), style));
        let waiting = self.open.iter_mut().filter_map(|open| open.start.as_mut()).chain(&mut self.open_comment);
        waiting.filter(|later| later.span >= start.span).for_each(|later| later.span += 1);
    }

    /// Forgets everything from `start` on.
    pub fn truncate(&mut self, start: Position) {
        self.inline.text.truncate(start.byte);
        self.inline.spans.truncate(start.span);
        self.inline.links.truncate(start.link);
        while self.inline.images.pop_if(|image| image.bytes.start >= start.byte).is_some() {}
        self.open_highlight = self.open_highlight.filter(|open| open.byte < start.byte);
        for open in &mut self.open {
            open.start = open.start.filter(|open| open.byte < start.byte || open.span < start.span);
        }
        self.move_offsets(start.byte, |_| start.byte);
    }

    /// Applies `to` to every stored offset past `from`.
    fn move_offsets(&mut self, from: usize, to: impl Fn(usize) -> usize) {
        let moved = |byte: usize| if byte > from { to(byte) } else { byte };
        let RichText { spans, links, images, lines, .. } = &mut self.inline;
        // Of the spans that start earlier, only those that were open at `from` can reach past it.
        let first = spans.partition_point(|span| (span.start as usize) < from).saturating_sub(4 * limits::INLINE_DEPTH);
        for span in &mut spans[first..] {
            *span = Span::new(moved(span.start as usize)..moved(span.end as usize), span.style);
        }
        let links = links.iter_mut().rev().map(|link| &mut link.bytes);
        let images = images.iter_mut().rev().map(|image| &mut image.bytes);
        for bytes in links.take_while(|bytes| bytes.end >= from).chain(images.take_while(|bytes| bytes.end >= from)) {
            *bytes = moved(bytes.start)..moved(bytes.end);
        }
        for (start, _) in lines.iter_mut().rev().take_while(|line| line.0 as usize > from) {
            *start = to(*start as usize) as u32;
        }
        let open = self.open.iter_mut().filter_map(|open| open.start.as_mut());
        for position in open.chain(&mut self.open_highlight).chain(&mut self.open_comment) {
            position.byte = moved(position.byte);
        }
    }

    /// Hands over what was collected, if anything. Open elements go on into the next text.
    pub fn take(&mut self) -> Option<RichText> {
        (self.gap, self.open_highlight, self.open_comment) = (Gap::None, None, None);
        for index in (0..self.open.len()).rev() {
            if let Some(start) = self.open[index].start.take() {
                self.end_element(&self.open[index].effect.clone(), start);
            }
        }
        let inline = &mut self.inline;
        let length = inline.text.trim_end_matches('\n').len();
        inline.text.truncate(length);
        inline.spans.retain_mut(|span| {
            span.end = span.end.min(length as u32);
            // An offset that `move_offsets` could not reach is dropped rather than trusted.
            span.start < span.end && inline.text.is_char_boundary(span.end as usize)
        });
        let keep = |bytes: &mut std::ops::Range<usize>| {
            bytes.end = bytes.end.min(length);
            bytes.start < bytes.end && inline.text.is_char_boundary(bytes.end)
        };
        inline.links.retain_mut(|link| keep(&mut link.bytes));
        inline.images.retain_mut(|image| keep(&mut image.bytes));
        if let [Link { bytes, url }] = &inline.links[..]
            && is_attachment(url)
            && **url == inline.text
        {
            inline.images.push(Image { bytes: bytes.clone(), url: url.clone(), ..Image::default() });
        }
        // A copy is allocated once at its exact size, and the buffers stay warm.
        let taken = (length > 0).then(|| inline.clone());
        inline.text.clear();
        inline.spans.clear();
        inline.links.clear();
        inline.images.clear();
        inline.lines.clear();
        taken
    }

    /// Drops the elements that were never closed.
    pub fn close_all(&mut self) {
        self.open.clear();
        self.ignored = 0;
    }
}

/// Whether there is no double space, control character or lead byte of an invisible one.
fn is_tidy(bytes: &[u8]) -> bool {
    let odd = |byte: u8| (byte < 0x20) | (byte == 0x7f) | (byte == 0xc2) | (byte == 0xe2) | (byte == 0xef);
    !bytes.iter().fold(false, |found, &byte| found | odd(byte))
        && !bytes.iter().zip(bytes.iter().skip(1)).fold(false, |found, (&a, &b)| found | (a == b' ') & (b == b' '))
}
