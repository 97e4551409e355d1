//! The events inside a paragraph, heading or cell.

use std::borrow::Cow;
use std::ops::Range;
use std::rc::Rc;

use pulldown_cmark::{Event, LinkType, Tag, TagEnd};

use super::{OpenImage, Reader};
use crate::parse::assemble::{Container, Owner};
use crate::parse::mask::Purpose;
use crate::parse::options::LineBreaks;
use crate::parse::prose::Spelling;
use crate::parse::scan::run_length;
use crate::parse::text_builder::Effect;
use crate::parse::windows_path;
use crate::style::Style;
use crate::tree::{Extent, FOOTNOTE_REFERENCE, Image, RunKind};

const BULLETS: [char; 7] = ['•', '◦', '▪', '‣', '●', '○', '・'];

impl Reader<'_> {
    pub(super) fn read_text(&mut self, text: &str, mut bytes: Range<usize>) {
        if self.prose.text.is_empty() {
            self.move_to(bytes.start);
        }
        let is_escaped = bytes.start != self.last_end && self.text[..bytes.start].ends_with('\\');
        let is_in_path = is_escaped && self.is_in_path(bytes.start - 1);
        if is_in_path {
            self.add_prose(bytes.start - 1..bytes.start, Spelling::Plain);
        }
        if std::mem::take(&mut self.at_container_start) && !is_escaped {
            let marker_end =
                self.context.notations.iter().find_map(|notation| notation.at_container_start(bytes.start, self));
            self.marker_end = marker_end.unwrap_or(self.marker_end);
        }
        self.last_end = bytes.end;
        if let Some(image) = self.images.last().filter(|image| bytes.end > image.size.start && !image.size.is_empty()) {
            bytes.end = image.size.start.max(bytes.start);
            self.last_end = bytes.end.min(image.size.start);
        }
        if self.window.locate(text).is_some_and(|written| written.start == bytes.start && written.end >= bytes.end) {
            let hides_backslash = is_escaped && !is_in_path && bytes.start >= self.marker_end;
            let spelling = if hides_backslash { Spelling::Escaped } else { Spelling::Plain };
            bytes.start = self.marker_end.clamp(bytes.start, bytes.end);
            if self.window.has_masks() { self.read_masked(bytes, spelling) } else { self.add_prose(bytes, spelling) }
        } else if bytes.start >= self.marker_end && !text.is_empty() && !bytes.is_empty() {
            self.prose.add(text, bytes, Spelling::Entity);
        }
    }

    /// Whether the backslash at `byte` parts the folders of a path. A language server escapes with care.
    fn is_in_path(&self, byte: usize) -> bool {
        !self.options.is_github_only && windows_path::has_backslash_at(self.text, byte)
    }

    fn add_prose(&mut self, bytes: Range<usize>, spelling: Spelling) {
        if !bytes.is_empty() {
            self.prose.add(&self.text[bytes.clone()], bytes, spelling);
        }
    }

    /// Text in which notations may have claimed runs.
    fn read_masked(&mut self, mut bytes: Range<usize>, mut spelling: Spelling) {
        let (window, last_end) = (self.window.clone(), self.last_end);
        for (claimed, purpose) in window.claims(bytes.clone()) {
            let Purpose::Text(index) = purpose else { continue };
            if claimed.end > bytes.end || self.html.is_hiding() || self.tree.is_full() {
                break;
            }
            self.add_prose(bytes.start..claimed.start, std::mem::replace(&mut spelling, Spelling::Plain));
            self.flush_prose();
            let is_code = self.tree.text.is_inside(|effect| matches!(effect, Effect::Style(Style::INLINE_CODE)));
            if is_code || !self.context.notations.by_index(index).claimed_text(claimed.clone(), self) {
                self.tree.text.push(claimed.clone());
            }
            bytes.start = claimed.end;
            self.move_to(claimed.end);
        }
        self.add_prose(bytes, spelling);
        self.last_end = last_end;
    }

    /// What the parser has read at the end of `bytes`, as it is written.
    pub fn unmasked<'t>(&self, text: &'t str, bytes: Range<usize>) -> Cow<'t, str> {
        self.window.restore(text, bytes, self.text)
    }

    /// The parser knows only the definitions in its own stretch, and the first in the document counts.
    fn destination(&self, url: &str, label: &str, bytes: Range<usize>) -> Rc<str> {
        self.context.definitions.own_link(label).unwrap_or_else(|| self.address(url, bytes))
    }

    /// Where the link at `bytes` leads.
    pub(super) fn address(&self, url: &str, bytes: Range<usize>) -> Rc<str> {
        let located = self.window.locate(url).map(|url| &self.text[url]);
        let written = located.or_else(|| windows_path::as_written(url, &self.text[bytes.clone()]));
        let written = written.map_or_else(|| self.unmasked(url, bytes), Cow::from);
        let mut notations = self.context.notations.iter().filter(|_| written.contains('{'));
        notations.find_map(|notation| notation.address(&written)).map_or_else(|| (*written).into(), Into::into)
    }

    pub(super) fn flush_prose(&mut self) {
        if self.html.is_hiding() {
            self.prose.clear();
        } else if !self.prose.text.is_empty() {
            self.tree.text.push_prose(&mut self.prose, self.context);
        }
    }

    /// Gives back an event that CommonMark and GitHub's footnotes do not have.
    pub(super) fn read_inline<'e>(&mut self, event: Event<'e>, bytes: Range<usize>) -> Option<Event<'e>> {
        let ends_path = matches!(event, Event::HardBreak)
            && self.text[bytes.clone()].starts_with('\\')
            && self.is_in_path(bytes.start);
        let (written, text, window) = (&self.text[bytes.clone()], &mut self.tree.text, &self.window);
        match event {
            Event::Code(code) => {
                let ticks = Extent::enclosed(bytes.clone(), run_length(written));
                let (located, code) = (window.locate(&code), window.restore(&code, bytes.clone(), self.text));
                match located.or_else(|| text.find(&code, ticks.content())) {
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
            Event::InlineHtml(html) if written.starts_with('<') && window.claim_at(bytes.start).is_none() => {
                self.html.inline(&window.restore(&html, bytes.clone(), self.text), bytes, &mut self.tree, self.context)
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
            Event::SoftBreak => self.line_end(bytes.start),
            Event::HardBreak if ends_path => {
                text.push(bytes.start..bytes.start + 1);
                self.line_end(bytes.start + 1);
            }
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

    /// Whether the line after the one that ends at `byte` starts with a bullet as word processors and chats write it.
    fn is_before_bullet(&self, byte: usize) -> bool {
        let next = self.text[byte..].trim_start_matches([' ', '\t']).get(1..).unwrap_or_default();
        let item = next.trim_start_matches([' ', '\t', '>']).strip_prefix(BULLETS);
        // Alone on a line, it parts two links.
        item.is_some_and(|item| !item.trim_start_matches([' ', '\t']).starts_with('\n'))
    }

    fn line_end(&mut self, byte: usize) {
        match self.options.line_breaks {
            LineBreaks::All => self.tree.text.hard_break(),
            LineBreaks::Hard if self.is_before_bullet(byte) => self.tree.text.hard_break(),
            LineBreaks::AtIndents => {
                let line = self.source.line_of(byte);
                let next = self.indent_in_paragraph(line + 1);
                let is_spaced = |line| self.text[self.source.content_start(line)..].starts_with("&nbsp;");
                if next.is_empty()
                    && self.indent_in_paragraph(line).is_empty()
                    && !is_spaced(line)
                    && !is_spaced(line + 1)
                    && !self.is_before_bullet(byte)
                {
                    return self.tree.text.soft_break(byte);
                }
                self.tree.text.hard_break();
                self.tree.text.push_verbatim(next);
            }
            LineBreaks::Hard => self.tree.text.soft_break(byte),
        }
    }

    /// The bytes by which `line` is further right than the text of its paragraph's first line.
    fn indent_in_paragraph(&self, line: u32) -> Range<usize> {
        let end = self.source.content_start(line);
        let margin = (self.source.start_of(line) + self.paragraph_byte_col).min(end);
        if self.text[margin..end].contains('>') { end..end } else { margin..end }
    }

    pub(super) fn delimiter_length(&self, tag: TagEnd, bytes: &Range<usize>) -> usize {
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
        if self.keeps_delimiters(tag.to_end(), &bytes) {
            return self.add_prose(opener, Spelling::Plain);
        }
        let name = name_of(tag.to_end());
        let effect = match tag {
            Tag::Emphasis => Effect::Style(Style::ITALIC),
            Tag::Strong => Effect::Style(Style::BOLD),
            Tag::Link { link_type: LinkType::Email, dest_url, .. } => Effect::link(&format!("mailto:{dest_url}")),
            Tag::Link { dest_url, id, .. } => Effect::link(&self.destination(&dest_url, &id, bytes)),
            Tag::Image { dest_url, id, .. } => {
                let mut image = Image { url: self.destination(&dest_url, &id, bytes.clone()), ..Image::default() };
                let label = &self.text[opener.end..bytes.end];
                let size = self.context.notations.iter().find_map(|notation| notation.size_in(label, &mut image));
                let size = size.map_or(0..0, |size| opener.end + size.start..opener.end + size.end);
                self.images.push(OpenImage { url: image.url.clone(), size });
                return self.tree.text.begin_image(image, opener);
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
        if self.keeps_delimiters(tag, &bytes) {
            self.add_prose(start..bytes.end, Spelling::Plain);
        } else if tag == TagEnd::Image {
            self.tree.text.end_image(&self.images.pop().map(|image| image.url).unwrap_or_default(), start..bytes.end);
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
}

fn name_of(tag: TagEnd) -> &'static str {
    match tag {
        TagEnd::Emphasis => "*",
        TagEnd::Strong => "**",
        TagEnd::Strikethrough => "~~",
        _ => "[]",
    }
}
