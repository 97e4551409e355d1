//! `<div markdown>`, whose content MkDocs and kramdown read as Markdown even with no blank line after the tag.

use super::shared::pairs::pairs;
use super::{Claim, Dialects, Graded, Notation, Spot, split_name};
use crate::limits;

const TAGS: [&str; 8] = ["div", "figure", "details", "section", "article", "aside", "blockquote", "center"];

pub struct MarkdownInHtml;

impl Notation for MarkdownInHtml {
    fn line_starts(&self) -> &'static [u8] {
        b"<"
    }

    fn claim<'a>(&self, spot: &Spot<'a, '_>) -> Option<Graded<'a>> {
        let (name, rest) = split_name(&spot.line[1..]);
        if !TAGS.contains(&name) {
            return None;
        }
        let (attributes, _) = rest[..rest.floor_char_boundary(limits::SPAN_BYTES)].split_once('>')?;
        pairs(attributes)
            .find(|pair| matches!((pair.key, pair.value), ("", "markdown") | ("markdown", "1" | "block" | "span")))?;
        Claim::EndsHtml(name.len() + attributes.len() + 2).unmistakable(Dialects::NONE)
    }
}
