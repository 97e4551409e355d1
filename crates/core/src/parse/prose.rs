//! Plain text, in which CommonMark sees no markup, and the notations in it.

use std::ops::Range;

use super::notation::{Found, Meaning, is_word};
use super::reader::Context;
use super::text_builder::{Effect, TextBuilder};
use crate::limits;
use crate::link::file_name;
use crate::style::Style;
use crate::text::superscript;
use crate::tree::{Extent, FOOTNOTE_DEFINITION, Icon, Image, RunKind};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Spelling {
    Plain,
    /// Its first character follows a backslash.
    Escaped,
    Entity,
}

struct Fragment {
    offset: usize,
    bytes: Range<usize>,
    spelling: Spelling,
}

/// The parser splits text at every character that could have been markup. This joins it again.
#[derive(Default)]
pub struct Prose {
    pub text: String,
    fragments: Vec<Fragment>,
    before: Option<char>,
    after: Option<char>,
    /// Links do not nest.
    pub in_link: bool,
    /// It is from a block of HTML.
    pub is_html: bool,
}

impl Prose {
    pub fn add(&mut self, text: &str, bytes: Range<usize>, spelling: Spelling) {
        match self.fragments.last_mut() {
            Some(last)
                if spelling == Spelling::Plain
                    && last.spelling != Spelling::Entity
                    && last.bytes.end == bytes.start =>
            {
                last.bytes.end = bytes.end;
            }
            _ => self.fragments.push(Fragment { offset: self.text.len(), bytes, spelling }),
        }
        self.text.push_str(text);
    }

    pub fn clear(&mut self) {
        self.text.clear();
        self.fragments.clear();
    }

    pub fn char_before(&self, at: usize) -> Option<char> {
        self.text[..at].chars().next_back().or(self.before)
    }

    pub fn char_at(&self, at: usize) -> Option<char> {
        self.text[at..].chars().next().or(self.after)
    }

    pub fn follows_word(&self, at: usize) -> bool {
        self.char_before(at).is_some_and(is_word)
    }

    /// Whether a character at `offsets` was escaped or written as an entity.
    pub fn is_escaped(&self, offsets: Range<usize>) -> bool {
        let later = &self.fragments[self.fragments.partition_point(|fragment| fragment.offset < offsets.start)..];
        later
            .iter()
            .take_while(|fragment| fragment.offset < offsets.end)
            .any(|fragment| fragment.spelling != Spelling::Plain)
    }

    /// The fragments at `offsets`, each with its share of them and the source of that.
    fn parts(&self, offsets: Range<usize>) -> impl Iterator<Item = (&Fragment, Range<usize>, Range<usize>)> {
        let first = self.fragments.partition_point(|fragment| fragment.offset <= offsets.start).saturating_sub(1);
        let fragments = &self.fragments[first..];
        let ends = fragments.iter().skip(1).map(|next| next.offset).chain([self.text.len()]);
        fragments.iter().zip(ends).map_while(move |(fragment, end)| {
            let share = fragment.offset.max(offsets.start)..end.min(offsets.end);
            let byte = |offset: usize| fragment.bytes.start + offset - fragment.offset;
            let is_entity = fragment.spelling == Spelling::Entity;
            (!share.is_empty()).then(|| {
                (
                    fragment,
                    share.clone(),
                    if is_entity { fragment.bytes.clone() } else { byte(share.start)..byte(share.end) },
                )
            })
        })
    }

    fn source_of(&self, offsets: Range<usize>) -> Range<usize> {
        self.parts(offsets).map(|part| part.2).reduce(|first, last| first.start..last.end).unwrap_or_default()
    }
}

impl TextBuilder<'_> {
    /// Adds `prose`, resolving its notations, and empties it.
    pub fn push_prose(&mut self, prose: &mut Prose, context: &Context) {
        let mut done = 0;
        let is_code = self.is_inside(|effect| matches!(effect, Effect::Style(Style::INLINE_CODE | Style::KEY)));
        if !is_code && prose.text.len() <= limits::PROSE_BYTES {
            prose.in_link = self.is_inside(|effect| matches!(effect, Effect::Link(_) | Effect::Image(_)));
            prose.before = self.previous_char();
            prose.after = prose.fragments.last().and_then(|last| self.source[last.bytes.end..].chars().next());
            for found in context.notations.in_prose(prose, context.options) {
                self.push_plain(prose, done..found.offsets.start);
                done = found.offsets.end;
                self.push_found(prose, found);
            }
        }
        self.push_plain(prose, done..prose.text.len());
        prose.clear();
    }

    fn push_plain(&mut self, prose: &Prose, offsets: Range<usize>) {
        for (fragment, share, bytes) in prose.parts(offsets) {
            let text = &prose.text[share.clone()];
            match fragment.spelling {
                Spelling::Entity if text.trim_ascii().is_empty() => self.space(None),
                Spelling::Entity => self.push_replacement(text, bytes),
                Spelling::Escaped if share.start == fragment.offset => {
                    self.add_run(
                        Extent::new(bytes.start - 1..bytes.start + 1, bytes.start..bytes.start + 1),
                        RunKind::Escape,
                    );
                    self.push(bytes);
                }
                _ => self.push(bytes),
            }
        }
    }

    fn push_found(&mut self, prose: &Prose, Found { offsets, content, label, meaning }: Found) {
        let bytes = prose.source_of(offsets);
        let extent = Extent::new(bytes.clone(), prose.source_of(content.clone()));
        let push_content = |this: &mut Self| match &label {
            Some(label) => this.push_replacement(label, extent.content()),
            None => this.push_plain(prose, content.clone()),
        };
        match meaning {
            Meaning::Styled(style) => self.with(Effect::Style(style), label.is_none().then_some(extent), push_content),
            Meaning::Link(url) => self.with(Effect::link(&url), Some(extent), push_content),
            Meaning::Note { url, is_embedded } => {
                self.with(Effect::link(&url), None, |this| {
                    if is_embedded {
                        this.push_icon(Icon::EmbeddedNote);
                    }
                    push_content(this);
                });
                self.add_run(extent, RunKind::NoteLink);
            }
            Meaning::Picture(image) => self.push_image(image, extent, push_content),
            Meaning::Footnote { label, number } => self.push_footnote_reference(&label, number, bytes),
            Meaning::Delimiter { written, opens, closes, style } => {
                self.push_delimiter(written, bytes.start, (opens, closes), style)
            }
        }
    }

    /// Shows a quiet word in place of something that only its site can show.
    pub fn push_label(&mut self, label: &str, url: Option<&str>, bytes: Range<usize>) {
        let label = label.split_ascii_whitespace().collect::<Vec<_>>().join(" ");
        let push =
            |this: &mut Self| this.with(Effect::Style(Style::MUTED), None, |this| this.push_replacement(&label, bytes));
        match url.filter(|_| !self.is_inside(|effect| matches!(effect, Effect::Link(_)))) {
            Some(url) => self.with(Effect::link(url), None, push),
            None => push(self),
        }
    }

    pub fn push_footnote_reference(&mut self, label: &str, number: usize, bytes: Range<usize>) {
        // Two references in a row would read as one number, and one after a number as its exponent.
        if self.previous_char().is_some_and(|c| c.is_ascii_digit() || "⁰¹²³⁴⁵⁶⁷⁸⁹".contains(c)) {
            self.space(None);
        }
        self.with(Effect::link(&format!("#{FOOTNOTE_DEFINITION}{label}")), None, |this| {
            let number = superscript(&number.to_string()).unwrap_or_default();
            this.with(Effect::Style(Style::FOOTNOTE), None, |this| this.push_replacement(&number, bytes));
        });
    }

    /// Starts an image's label. The alt text follows, then `end_image`.
    pub fn begin_image(&mut self, image: Image, opener: Range<usize>) {
        // Badges are often written with nothing between them.
        if self.previous_char().is_some_and(|c| c == ' ' || c.is_alphanumeric()) || self.follows_image() {
            self.space(None);
        }
        if !self.is_inside(|effect| matches!(effect, Effect::Link(_))) && !image.url.starts_with("data:") {
            self.open("image link", Effect::link(&image.url), None);
        }
        self.open("image", Effect::Image(image), Some(opener));
    }

    /// Without alt text, the file's name stands in for `closer`.
    pub fn end_image(&mut self, url: &str, mut closer: Range<usize>) {
        if self.is_innermost_empty() {
            self.push_replacement(&file_name(url), closer.clone());
            closer.start = closer.end;
        }
        self.close("image", closer);
        self.close("image link", 0..0);
    }

    pub fn push_image(&mut self, image: Image, extent: Extent, push_label: impl FnOnce(&mut Self)) {
        let url = image.url.clone();
        self.begin_image(image, extent.opener());
        push_label(self);
        let is_unnamed = self.is_innermost_empty();
        self.end_image(&url, if is_unnamed { extent.content().start..extent.bytes().end } else { extent.closer() });
    }
}
