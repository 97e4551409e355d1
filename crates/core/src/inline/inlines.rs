//! Marks for emphasis, code spans, links and the notations in plain text.

use std::ops::Range;

use pulldown_cmark::{Event, LinkType, Tag, TagEnd};

use super::Viewport;
use super::marks::{Element, Kind};
use crate::parse::notation::{self, Notation, Run};
use crate::style::Style;
use crate::{limits, math};

#[derive(Default)]
pub struct Inlines {
    /// Plain text that has not been looked at yet. The parser splits it at every character that could be markup.
    run: Range<usize>,
    /// Where the last event ended, and so where a link's text does.
    last_end: usize,
    link_depth: usize,
    /// The source before this byte belongs to a block's marker.
    marker_end: usize,
    open_highlight: Option<usize>,
    open_comment: Option<usize>,
}

/// The content of `bytes` without `length` bytes at each end.
pub fn inside(bytes: &Range<usize>, length: usize) -> Range<usize> {
    bytes.start + length..bytes.end - length
}

/// How many times the first character of `text` repeats.
pub fn run_length(text: &str) -> usize {
    text.bytes().take_while(|&byte| byte == text.as_bytes()[0]).count()
}

impl Inlines {
    pub fn skip_to(&mut self, byte: usize) {
        self.marker_end = byte;
    }

    pub fn read(
        &mut self,
        viewport: &Viewport,
        event: &Event,
        range: Range<usize>,
        is_shown: bool,
        out: &mut Vec<Element>,
    ) {
        let source = viewport.document.source();
        let is_shown = is_shown && source.line(source.line_of(range.start)).len() <= limits::MARKED_LINE_BYTES;
        let written = &source.text()[range.clone()];
        let is_entity = matches!(event, Event::Text(text) if written.starts_with('&') && written.ends_with(';') && text.len() != written.len());
        let is_plain = matches!(event, Event::Text(_)) && is_shown && !is_entity;
        if !is_plain || range.start != self.run.end {
            self.flush(viewport, out);
        }
        match event {
            Event::Start(Tag::Link { .. } | Tag::Image { .. }) => self.link_depth += 1,
            Event::End(TagEnd::Link | TagEnd::Image) => self.link_depth -= 1,
            Event::End(TagEnd::Paragraph | TagEnd::Heading(_) | TagEnd::TableCell | TagEnd::Item) => {
                (self.open_highlight, self.open_comment) = (None, None);
            }
            _ => {}
        }
        if is_plain {
            self.plain(viewport, range.clone(), out);
        } else if is_shown {
            self.markup(viewport, event, range.clone(), out);
        }
        self.last_end = match event {
            Event::Start(Tag::Link { .. }) => range.start + 1,
            Event::Start(Tag::Image { .. }) => range.start + 2,
            Event::Start(_) => range.start,
            _ => range.end,
        };
    }

    fn plain(&mut self, viewport: &Viewport, range: Range<usize>, out: &mut Vec<Element>) {
        let text = viewport.document.source().text();
        let is_escape = range.start > self.last_end && text[..range.start].ends_with('\\');
        if is_escape {
            viewport.draw(out, Kind::Text, range.start - 1..range.start + 1, |builder| {
                _ = builder.hide(range.start - 1..range.start)
            });
        }
        let start = if self.run.is_empty() { range.start + usize::from(is_escape) } else { self.run.start };
        self.run = start.max(self.marker_end).min(range.end)..range.end;
    }

    fn markup(&self, viewport: &Viewport, event: &Event, range: Range<usize>, out: &mut Vec<Element>) {
        let text = viewport.document.source().text();
        let (kind, length, style) = match event {
            Event::Start(Tag::Emphasis) => (Kind::Emphasis, 1, Style::ITALIC),
            Event::Start(Tag::Strong) => (Kind::Emphasis, 2, Style::BOLD),
            Event::Start(Tag::Strikethrough) => {
                (Kind::Emphasis, run_length(&text[range.clone()]).min(2), Style::STRIKE)
            }
            Event::Code(_) => (Kind::CodeSpan, run_length(&text[range.clone()]), Style::INLINE_CODE),
            Event::Text(decoded) => {
                return viewport.draw(out, Kind::Text, range.clone(), |builder| builder.replace(range, decoded, &[]));
            }
            Event::InlineMath(_) if !math::is_formula(text, range.clone()) => return,
            Event::InlineMath(tex) | Event::DisplayMath(tex) => {
                return viewport.draw(out, Kind::Math, range.clone(), |builder| {
                    builder.replace(range, &math::one_line(tex.trim_matches('`')), &[builder.or_style(Style::MATH)]);
                });
            }
            Event::Start(Tag::Link { link_type, dest_url, .. }) => {
                let is_mail = *link_type == LinkType::Email || dest_url.starts_with("mailto:");
                return open_link(
                    viewport,
                    range,
                    1,
                    viewport.theme().link_icon(if is_mail { "mailto:" } else { dest_url }),
                    Style::for_link(dest_url),
                    out,
                );
            }
            Event::Start(Tag::Image { .. }) => {
                return open_link(viewport, range, 2, viewport.theme().image_icon(), Style::IMAGE, out);
            }
            Event::End(TagEnd::Link | TagEnd::Image) => return self.close_link(viewport, range, out),
            _ => return,
        };
        viewport
            .draw(out, kind, range.clone(), |builder| builder.enclose(range.clone(), inside(&range, length), style));
    }

    /// A link's text ends where its last child does, which is only known now.
    fn close_link(&self, viewport: &Viewport, range: Range<usize>, out: &mut [Element]) {
        let start = viewport.document.source().position(range.start);
        let mut recent = out.iter_mut().rev().take_while(|element| element.start >= start);
        if let Some(link) = recent.find(|element| element.kind == Kind::Link && element.start == start)
            && let Some(mut builder) = super::marks::ElementBuilder::new(viewport, Kind::Link, range.clone())
        {
            builder.hide(self.last_end.clamp(range.start, range.end)..range.end);
            link.marks.append(&mut builder.element.marks);
        }
    }

    fn flush(&mut self, viewport: &Viewport, out: &mut Vec<Element>) {
        let (text, bytes) = (viewport.document.source().text(), std::mem::take(&mut self.run));
        let (before, after) = (text[..bytes.start].chars().next_back(), text[bytes.end..].chars().next());
        let run = Run { text: &text[bytes.clone()], escaped: &[], before, after, in_link: self.link_depth > 0 };
        for (found, notation) in
            if bytes.is_empty() { Vec::new() } else { notation::find(&run, viewport.document.options()) }
        {
            self.notation(viewport, bytes.start + found.start..bytes.start + found.end, notation, out);
        }
    }

    fn notation(&mut self, viewport: &Viewport, bytes: Range<usize>, notation: Notation, out: &mut Vec<Element>) {
        let mut draw = |kind, bytes: Range<usize>, draw: &dyn Fn(&mut super::marks::ElementBuilder, Range<usize>)| {
            viewport.draw(out, kind, bytes.clone(), |builder| draw(builder, bytes));
        };
        match notation {
            Notation::Link(url) => {
                draw(Kind::Link, bytes, &|builder, bytes| builder.style(bytes, builder.or_style(Style::for_link(&url))))
            }
            Notation::Wikilink { .. } | Notation::Embed { .. } => draw(Kind::Wikilink, bytes, &|builder, bytes| {
                let written = &builder.source.text()[bytes.clone()];
                let opener = written.find('[').unwrap_or(0) + 2;
                let label = if opener == 2 { written.find('|').map_or(opener, |bar| bar + 1) } else { opener };
                let style = builder.or_style(Style::LINK_OBSIDIAN);
                builder.style(bytes.start + label..bytes.end - 2, style);
                builder.replace(
                    bytes.start..bytes.start + label,
                    &builder.spaced(&builder.or_icon(0, viewport.theme().wikilink_icon())),
                    &[style],
                );
                builder.hide(bytes.end - 2..bytes.end);
            }),
            Notation::Tag => draw(Kind::Text, bytes, &|builder, bytes| builder.style(bytes, Style::TAG)),
            Notation::Emoji(emoji) => draw(Kind::Text, bytes, &|builder, bytes| builder.replace(bytes, emoji, &[])),
            Notation::Highlight { opens, closes } => match self.open_highlight.take_if(|_| closes) {
                Some(start) => draw(Kind::Highlight, start..bytes.end, &|builder, bytes| {
                    builder.enclose(bytes.clone(), inside(&bytes, 2), Style::HIGHLIGHT)
                }),
                None => self.open_highlight = opens.then_some(bytes.start).or(self.open_highlight),
            },
            Notation::Comment { opens } => match self.open_comment.take() {
                Some(start) => draw(Kind::Text, start..bytes.end, &|builder, bytes| builder.style(bytes, Style::MUTED)),
                None => self.open_comment = opens.then_some(bytes.start),
            },
            Notation::Footnote { .. } => {}
        }
    }
}

fn open_link(
    viewport: &Viewport,
    bytes: Range<usize>,
    opener: usize,
    icon: &str,
    style: Style,
    out: &mut Vec<Element>,
) {
    viewport.draw(out, Kind::Link, bytes.clone(), |builder| {
        let style = builder.or_style(style);
        builder.style(bytes.clone(), style);
        builder.replace(
            bytes.start..bytes.start + opener,
            &builder.spaced(&builder.or_icon(0, icon)),
            &[Style::LINK_ICON],
        );
    });
}
