//! Writes runs of plain text, and the things that stand in them, into an inline.

use super::inline::{Effect, TextBuilder};
use super::notation::{self, Notation, Run};
use super::options::ParseOptions;
use super::tree::Image;
use crate::picture::file_name;
use crate::style::Style;
use crate::text::superscript;

pub const FOOTNOTE_DEFINITION: &str = "footnote-def-";
pub const FOOTNOTE_REFERENCE: &str = "footnote-ref-";

impl TextBuilder {
    /// Adds `text`, resolving its notations. `after` is the source character that follows it.
    pub fn push_prose(&mut self, text: &str, escaped: &[usize], after: Option<char>, options: &ParseOptions) {
        if self.is_inside(|effect| matches!(effect, Effect::Style(Style::INLINE_CODE | Style::KEY))) {
            return self.push(text);
        }
        let in_link = self.is_inside(|effect| matches!(effect, Effect::Link(_) | Effect::Image(_)));
        let run = Run { text, escaped, before: self.previous_char(), after, in_link };
        let mut done = 0;
        for (bytes, notation) in notation::find(&run, options) {
            self.push(&text[done..bytes.start]);
            done = bytes.end;
            self.push_notation(&text[bytes], notation, options);
        }
        self.push(&text[done..]);
    }

    fn push_notation(&mut self, written: &str, notation: Notation, options: &ParseOptions) {
        match notation {
            Notation::Link(url) => self.push_as(written, Effect::link(&url)),
            Notation::Wikilink { label, url } => self.push_as(&label, Effect::link(&url)),
            Notation::Embed { label, image } => self.push_image(image, &label, options),
            Notation::Footnote { label, number } => self.push_footnote_reference(&label, number),
            Notation::Tag => self.push_as(written, Effect::Style(Style::TAG)),
            Notation::Emoji(emoji) => self.push_as(emoji, Effect::Style(Style::EMOJI)),
            Notation::Highlight { opens, closes } => match self.open_highlight.take_if(|_| closes) {
                Some(start) => self.style_from(start, Style::HIGHLIGHT),
                None => {
                    let start = self.begin_text('=');
                    self.open_highlight = opens.then_some(start).or(self.open_highlight);
                    self.push(written);
                }
            },
            Notation::Comment { opens } => match self.open_comment.take() {
                Some(start) => self.truncate(start),
                None => {
                    self.open_comment = Some(self.begin_text('%')).filter(|_| opens);
                    self.push(written);
                }
            },
        }
    }

    pub fn push_footnote_reference(&mut self, label: &str, number: usize) {
        // Two references in a row would read as one number.
        if self.previous_char().is_some_and(|c| "⁰¹²³⁴⁵⁶⁷⁸⁹".contains(c)) {
            self.space();
        }
        self.open("note", Effect::link(&format!("#{FOOTNOTE_DEFINITION}{label}")));
        self.push_as(&superscript(&number.to_string()).unwrap_or_default(), Effect::Style(Style::FOOTNOTE));
        self.close("note");
    }

    /// Starts an image's label. The alt text follows, then `end_image`.
    pub fn begin_image(&mut self, image: Image, options: &ParseOptions) {
        // Badges are often written with nothing between them.
        if self.previous_char().is_some_and(char::is_alphanumeric) || self.follows_image() {
            self.space();
        }
        if !self.is_inside(|effect| matches!(effect, Effect::Link(_))) && !image.url.starts_with("data:") {
            self.open("image link", Effect::link(&image.url));
        }
        self.open("image", Effect::Image(image));
        self.push(options.image_prefix());
    }

    pub fn end_image(&mut self, url: &str, options: &ParseOptions) {
        if self.innermost_is_within(options.image_prefix().trim_ascii_end().len()) {
            self.push(&file_name(url));
        }
        self.close("image");
        self.close("image link");
    }

    pub fn push_image(&mut self, image: Image, alt: &str, options: &ParseOptions) {
        let url = image.url.clone();
        self.begin_image(image, options);
        self.push(alt.trim());
        self.end_image(&url, options);
    }
}
