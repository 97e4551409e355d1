//! `text^[an aside]`: a footnote that is written where it is referred to.

use std::ops::Range;

use super::shared::pairs::value_length;
use super::{Claim, Graded, Notation, Reader, Spot};
use crate::fingerprint::fingerprint;
use crate::limits;
use crate::parse::assemble::Container;
use crate::parse::text_builder::TextBuilder;
use crate::tree::{Extent, FOOTNOTE_REFERENCE};

pub struct Aside;

/// Tells words from the character class in a regular expression such as `^[a-z ]+$`.
fn is_prose(content: &str, after: &str) -> bool {
    let has_range = ["a-z", "A-Z", "0-9", "a-f", "A-F"].iter().any(|range| content.contains(range))
        && content.split(' ').count() < 4;
    let has_words = content.trim().contains(' ') || content.chars().filter(|c| c.is_alphabetic()).count() >= 4;
    has_words
        && !has_range
        && !content.starts_with('^')
        && !content.contains("\n\n")
        && !after.starts_with(['+', '?', '{', '(', '[', '$'])
}

impl Notation for Aside {
    fn signs(&self) -> &'static [u8] {
        b"^"
    }

    fn claim<'a>(&self, spot: &Spot<'a, '_>) -> Option<Graded<'a>> {
        if !spot.line.starts_with("^[") || spot.before().trim_ascii().is_empty() {
            return None;
        }
        let length = spot.search("^[", |text| {
            let text = &text[..text.floor_char_boundary(limits::SPAN_BYTES)];
            value_length(&text[1..]).map(|length| length + 1).ok_or(text.len())
        })?;
        if !is_prose(&spot.text(length)[2..length - 1], spot.line.get(length..).unwrap_or_default()) {
            return None;
        }
        Claim::Text(length).in_place()
    }

    fn claimed_text(&self, bytes: Range<usize>, reader: &mut Reader) -> bool {
        let label = format!("aside-{:x}", fingerprint(&reader.text[bytes.clone()]));
        // Without a number, the document is read once more.
        let number = reader.context.definitions.footnote(&label).map_or(0, |(_, number)| number);
        reader.tree.text.push_footnote_reference(&label, number, bytes.start..bytes.start + 1);
        reader.tree.add_target(format!("{FOOTNOTE_REFERENCE}{label}"));
        // The text that it stands in goes on afterwards.
        let mut aside_text = TextBuilder::new(reader.text, reader.options.has_no_styles);
        aside_text.base = reader.tree.text.base;
        aside_text.line = reader.tree.text.line;
        let text = std::mem::replace(&mut reader.tree.text, aside_text);
        reader.read_into(Container::Footnote { label, number }, Extent::bare(bytes.start + 2..bytes.end - 1));
        reader.tree.text = text;
        true
    }
}
