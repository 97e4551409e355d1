//! The delimiters of emphasis that stay on the page, although the parser has paired them.

use std::ops::Range;

use pulldown_cmark::TagEnd;

use super::Reader;
use crate::text::{is_hangul, is_unspaced};

/// Whether single tildes at both ends of `bytes` strike words. Most stand for "about", a home folder or a commit.
fn are_tildes_around_words(text: &str, bytes: &Range<usize>) -> bool {
    let content = &text[bytes.start + 1..bytes.end - 1];
    let after = &text[bytes.end..];
    let goes_on =
        after.strip_prefix('.').unwrap_or(after).starts_with(|c: char| c.is_ascii_digit() || "$/".contains(c));
    let first = content.trim_start_matches(['*', '_', '`', '[', '(', '"']);
    first.starts_with(char::is_alphabetic) && !content.ends_with(['(', '[', '/', '=']) && !goes_on
}

/// Whether these characters, read away from a delimiter, go on with its word: `2*3*4`, `__init__.py` or `a[0]*b*`.
/// `links` may come before its next letter. East Asian text has no spaces to tell by.
fn is_rest_of_word(beside: impl Iterator<Item = char>, links: &str) -> bool {
    // The delimiters of other emphasis around it go or stay with its own.
    let first = beside.take(8).skip_while(|c| matches!(c, '*' | '_')).find(|&c| !links.contains(c));
    first.is_some_and(|c| c.is_alphanumeric() && !is_unspaced(c) && !is_hangul(c))
}

impl Reader<'_> {
    /// Whether the style of the run at `bytes` would not make up for the loss of its delimiters.
    fn needs_marks(&self, tag: TagEnd, bytes: &Range<usize>) -> bool {
        let before = &self.text[..bytes.start];
        let after = &self.text[bytes.end..];
        let is_inside_word = || is_rest_of_word(before.chars().rev(), "./)]") || is_rest_of_word(after.chars(), "./([");
        self.options.has_no_styles && (tag == TagEnd::Strikethrough || is_inside_word())
    }

    /// Whether the delimiters of this emphasis or struck text are shown as they are written.
    pub(super) fn keeps_delimiters(&mut self, tag: TagEnd, bytes: &Range<usize>) -> bool {
        let has_single_tildes = tag == TagEnd::Strikethrough && self.delimiter_length(tag, bytes) == 1;
        if has_single_tildes && !are_tildes_around_words(self.text, bytes) {
            // Their pair has kept other markup from pairing, and may have cut an address in two.
            self.read_again_without([bytes.start, bytes.end - 1]);
            return true;
        }
        !matches!(tag, TagEnd::Link | TagEnd::Image) && self.needs_marks(tag, bytes)
    }
}
