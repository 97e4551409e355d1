//! The `<aside>` that Notion exports a callout as. Its content is Markdown, and starts with the callout's icon.

use super::shared::lower::Shape;
use super::{Claim, Claimed, Dialects, Ending, Graded, Notation, Reader, Spot};
use crate::text::is_pictograph;

const NAME: &str = "aside";
const OPENER: &str = "<aside>";
const CLOSER: &str = "</aside>";

pub struct Notion;

fn is_icon(line: &str) -> bool {
    line.starts_with(is_pictograph) && !line.contains(|c: char| c.is_ascii() || c.is_alphanumeric())
}

impl Notation for Notion {
    fn line_starts(&self) -> &'static [u8] {
        b"<"
    }

    fn signs(&self) -> &'static [u8] {
        b"<"
    }

    fn claim<'a>(&self, spot: &Spot<'a, '_>) -> Option<Graded<'a>> {
        if spot.line.starts_with(CLOSER) && spot.is_open(NAME) {
            return Claim::Closes(CLOSER.len(), NAME).in_place();
        } else if spot.line != OPENER || !spot.starts_line || spot.in_html {
            return None;
        }
        spot.end_tag(CLOSER, NAME, |_| Some(NAME))?;
        let icon = spot.later_lines().next().filter(|line| is_icon(line.text));
        Claim::Opens(icon.map_or(OPENER.len(), |line| line.end()), Ending::Tag(NAME)).unmistakable(Dialects::NONE)
    }

    fn claimed(&self, Claimed { bytes, .. }: Claimed, reader: &mut Reader) {
        let icon = reader.text[bytes.start + OPENER.len()..bytes.end].trim_start_matches(|c: char| c.is_ascii());
        // As a made-up title it needs no place on the line of the tag.
        let title = format!("Note {icon}");
        reader.open_body(Shape::callout("note"), bytes, Some(title.as_str()).filter(|_| !icon.is_empty()));
    }
}
