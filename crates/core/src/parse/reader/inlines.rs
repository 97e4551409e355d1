//! The events inside a paragraph, heading or cell.

use std::ops::Range;
use std::rc::Rc;

use pulldown_cmark::{Event, LinkType, Tag, TagEnd};

use super::{Reader, Window};
use crate::parse::assemble::{Container, Owner};
use crate::parse::position::Extent;
use crate::parse::prose::Spelling;
use crate::parse::rich_text::{Image, RunKind};
use crate::parse::text_builder::Effect;
use crate::parse::{FOOTNOTE_REFERENCE, notations};
use crate::style::Style;

/// How many times the first character of `text` repeats.
fn run_length(text: &str) -> usize {
    text.bytes().take_while(|&byte| byte == text.as_bytes()[0]).count()
}

impl Reader<'_> {
    pub(super) fn read_text(&mut self, text: &str, mut bytes: Range<usize>) {
        if self.prose.text.is_empty() {
            self.move_to(bytes.start);
        }
        let is_escaped = bytes.start != self.last_end && self.text[..bytes.start].ends_with('\\');
        if std::mem::take(&mut self.at_container_start) && !is_escaped {
            let marker_end = notations::ALL.iter().find_map(|notation| notation.at_container_start(bytes.start, self));
            self.marker_end = marker_end.unwrap_or(self.marker_end);
        }
        self.last_end = bytes.end;
        if self.window.locate(text).is_some() && text.len() == bytes.len() {
            let spelling =
                if is_escaped && bytes.start >= self.marker_end { Spelling::Escaped } else { Spelling::Plain };
            bytes.start = self.marker_end.clamp(bytes.start, bytes.end);
            if !bytes.is_empty() {
                self.prose.add(&self.text[bytes.clone()], bytes, spelling);
            }
        } else if bytes.start >= self.marker_end && !text.is_empty() {
            self.prose.add(text, bytes, Spelling::Entity);
        }
    }

    pub(super) fn flush_prose(&mut self) {
        if self.html.is_hiding() {
            self.prose.clear();
        } else if !self.prose.text.is_empty() {
            self.tree.text.push_prose(&mut self.prose, self.options);
        }
    }

    /// Gives back an event that CommonMark and GitHub's footnotes do not have.
    pub(super) fn read_inline<'e>(&mut self, event: Event<'e>, bytes: Range<usize>) -> Option<Event<'e>> {
        let (written, text) = (&self.text[bytes.clone()], &mut self.tree.text);
        match event {
            Event::Code(code) => {
                let ticks = Extent::enclosed(bytes.clone(), run_length(written));
                match self.window.locate(&code).or_else(|| text.find(&code, ticks.content())) {
                    Some(content) => text.with(
                        Effect::Style(Style::INLINE_CODE),
                        Some(Extent::new(bytes, content.clone())),
                        |text| text.push_verbatim(content),
                    ),
                    None => text.with(Effect::Style(Style::INLINE_CODE), Some(ticks), |text| {
                        text.push_extract(&code, ticks.content())
                    }),
                }
            }
            Event::InlineHtml(html) if written.starts_with('<') => {
                self.html.inline(&html, bytes, &mut self.tree, self.options)
            }
            // Lines that a notation has claimed, in a place where they cannot be a block.
            Event::InlineHtml(_) => text.push(bytes),
            Event::FootnoteReference(label) => match self.context.definitions.footnote(&label) {
                Some((label, number)) => {
                    text.push_footnote_reference(label, number, bytes);
                    self.tree.add_target(format!("{FOOTNOTE_REFERENCE}{label}"));
                }
                None => text.push(bytes),
            },
            Event::SoftBreak | Event::HardBreak if self.in_title_of_line => self.end_title_of_line(),
            Event::SoftBreak => text.soft_break(bytes.start),
            Event::HardBreak => {
                if written.starts_with('\\') {
                    text.add_run(Extent::opening(bytes.start..bytes.start + 1), RunKind::Escape);
                }
                text.hard_break();
            }
            other => return Some(other),
        }
        None
    }

    fn delimiter_length(&self, tag: TagEnd, bytes: &Range<usize>) -> usize {
        match tag {
            TagEnd::Strong | TagEnd::Image => 2,
            TagEnd::Strikethrough => run_length(&self.text[bytes.clone()]).min(2),
            _ => 1,
        }
    }

    pub(super) fn start_inline(&mut self, tag: Tag, bytes: Range<usize>) {
        self.move_to(bytes.start);
        let opener = bytes.start..bytes.start + self.delimiter_length(tag.to_end(), &bytes);
        self.last_end = opener.end;
        let name = name_of(tag.to_end());
        let effect = match tag {
            Tag::Emphasis => Effect::Style(Style::ITALIC),
            Tag::Strong => Effect::Style(Style::BOLD),
            Tag::Link { link_type: LinkType::Email, dest_url, .. } => Effect::link(&format!("mailto:{dest_url}")),
            Tag::Link { dest_url, .. } => {
                Effect::link(self.window.locate(&dest_url).map_or(&dest_url, |url| &self.text[url]))
            }
            Tag::Image { dest_url, .. } => {
                let url: Rc<str> = dest_url.as_ref().into();
                self.image_urls.push(url.clone());
                return self.tree.text.begin_image(Image { url, ..Image::default() }, opener);
            }
            _ => Effect::Style(Style::STRIKE),
        };
        self.tree.text.open(name, effect, Some(opener));
    }

    pub(super) fn end_inline(&mut self, tag: TagEnd, mut bytes: Range<usize>) {
        self.move_to(bytes.end.saturating_sub(1));
        // The parser's range of a collapsed reference stops before its `[]`.
        let is_link = matches!(tag, TagEnd::Link | TagEnd::Image);
        if is_link
            && self.text[..bytes.end].ends_with(']')
            && bytes.end == self.last_end + 1
            && self.text[bytes.end..].starts_with("[]")
        {
            bytes.end += 2;
        }
        let start = if is_link {
            self.last_end.clamp(bytes.start, bytes.end)
        } else {
            bytes.end - self.delimiter_length(tag, &bytes)
        };
        if tag == TagEnd::Image {
            self.tree.text.end_image(&self.image_urls.pop().unwrap_or_default(), start..bytes.end);
        } else {
            self.tree.text.close(name_of(tag), start..bytes.end);
        }
    }

    /// Makes the rest of this line the title of the container that is open.
    pub fn open_title_of_line(&mut self, marker: Range<usize>) {
        self.tree.open(Container::Title, Owner::Tag("title"), Extent::opening(marker));
        self.in_title_of_line = true;
    }

    pub(super) fn end_title_of_line(&mut self) {
        if std::mem::take(&mut self.in_title_of_line) {
            self.tree.close_tag(&["title"], &[], self.last_end..self.last_end);
        }
    }

    /// Reads the content of `extent`, on a line that a notation has claimed, as the title of the open container.
    pub fn read_title(&mut self, extent: Extent) {
        // After other text, nothing can start a block.
        const LEAD: &str = ". ";
        self.tree.open(Container::Title, Owner::Tag("title"), Extent::opening(extent.opener()));
        let (title, context) = (extent.content(), self.context);
        let input = [LEAD, &self.text[title.clone()]].concat();
        let outer = std::mem::replace(&mut self.window, Window::new(&input, LEAD.len(), title.start));
        self.depth += 1;
        for (event, offsets) in context.definitions.parser(&input).into_offset_iter() {
            let bytes = self.window.byte(offsets.start)..self.window.byte(offsets.end);
            match event {
                Event::Start(Tag::Paragraph) | Event::End(TagEnd::Paragraph) => {}
                Event::Text(_) if offsets.start < LEAD.len() => {
                    self.read(Event::Text(input[LEAD.len().min(offsets.end)..offsets.end].into()), bytes)
                }
                other => self.read(other, bytes),
            }
        }
        self.flush_prose();
        (self.window, self.depth) = (outer, self.depth - 1);
        self.tree.close_tag(&["title"], &[], extent.closer());
    }
}

fn name_of(tag: TagEnd) -> &'static str {
    match tag {
        TagEnd::Emphasis => "*",
        TagEnd::Strong => "**",
        TagEnd::Strikethrough => "~~",
        _ => "[]",
    }
}
