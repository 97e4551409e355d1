//! The tags that chat models put around parts of an answer: `<think>`, and any other bare tag such as `<answer>`.

use super::shared::lower::Shape;
use super::{Claim, Claimed, Dialects, Ending, Graded, Notation, Reader, Spot, split_name};
use crate::parse::assemble::Container;
use crate::parse::html::is_tag;

/// With the title of their fold.
const THOUGHTS: [(&str, &str); 3] = [("think", "Thinking"), ("thinking", "Thinking"), ("reasoning", "Reasoning")];

/// HTML reads no markup inside these.
const RAW_TEXT: [&str; 2] = ["textarea", "head"];

pub struct Chat;

/// The name in a tag that has nothing else, after its `<` or `</`.
fn bare_name(text: &str) -> Option<&str> {
    let (name, rest) = split_name(text);
    let is_bare = name.starts_with(|c: char| c.is_ascii_lowercase()) && rest.starts_with('>');
    (is_bare && !is_tag(name) && !RAW_TEXT.contains(&name)).then_some(name)
}

fn closed_name(text: &str) -> Option<&str> {
    bare_name(text.strip_prefix("</")?)
}

fn title_of(name: &str) -> Option<&'static str> {
    THOUGHTS.iter().find(|thought| thought.0 == name).map(|thought| thought.1)
}

impl Notation for Chat {
    fn line_starts(&self) -> &'static [u8] {
        b"<"
    }

    fn signs(&self) -> &'static [u8] {
        b"<"
    }

    fn claim<'a>(&self, spot: &Spot<'a, '_>) -> Option<Graded<'a>> {
        let (name, is_end) = match closed_name(spot.line) {
            Some(name) => (name, true),
            None => (bare_name(&spot.line[1..])?, false),
        };
        let length = name.len() + 2 + usize::from(is_end);
        if is_end && spot.is_open(name) {
            return Claim::Closes(length, name).in_place();
        } else if !spot.starts_line || spot.in_html {
            return None;
        }
        let (is_alone, is_thought) = (spot.line.len() == length, title_of(name).is_some());
        // The sign is not `</`, whose end tags are known by other names to the components.
        let has_end = || spot.end_tag("<", name, closed_name).is_some();
        let opens = if is_thought {
            // A sentence can start with a tag that it speaks of.
            !is_end && (is_alone || !spot.line[length..].starts_with(' ') && has_end())
        } else {
            !is_end && is_alone && has_end()
        };
        if opens {
            let ending = if is_thought { Ending::PlainTag(name) } else { Ending::Tag(name) };
            Claim::Opens(length, ending).unmistakable(Dialects::NONE)
        } else if is_alone && !spot.in_paragraph {
            // It stays as it is written, and the lines after it are still Markdown.
            Claim::EndsHtml(length).in_place()
        } else {
            None
        }
    }

    fn claimed(&self, Claimed { bytes, .. }: Claimed, reader: &mut Reader) {
        let name = &reader.text[bytes.start + 1..bytes.end - 1];
        let Some(title) = title_of(name) else { return reader.open_body(Shape::Labelled(name), bytes, None) };
        reader.open_body(Shape::Fold { open: false }, bytes, Some(title));
        reader.tree.on_close(Box::new(|container, _, _, extent| {
            if let Container::Details(fold) = container {
                fold.open = extent.closer().is_empty();
            }
        }));
    }
}
