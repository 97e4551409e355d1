//! `*[TUI]: text`, as MkDocs and kramdown define an abbreviation. Its text shows when the cursor is on a use of it.

use super::{Claim, Claimed, Dialects, Graded, Notation, Reader, Spot, bracketed};
use crate::parse::text_builder::Effect;
use crate::style::Style;

pub struct Abbreviation;

/// The short and the long form.
fn definition(line: &str) -> Option<(&str, &str)> {
    let rest = line.strip_prefix("*[")?;
    let short = bracketed(rest, "]:")?;
    Some((short, rest[short.len() + 2..].trim_ascii())).filter(|(_, long)| !long.is_empty() && !long.ends_with('*'))
}

impl Notation for Abbreviation {
    fn line_starts(&self) -> &'static [u8] {
        b"*"
    }

    fn claim<'a>(&self, spot: &Spot<'a, '_>) -> Option<Graded<'a>> {
        definition(spot.line)?;
        Claim::Block(spot.line.len()).unmistakable(Dialects::NONE)
    }

    /// The definition stays on the page, since a printed one has no cursor.
    fn claimed(&self, Claimed { bytes, .. }: Claimed, reader: &mut Reader) {
        let Some((short, long)) = definition(&reader.text[bytes.clone()]) else { return };
        reader.tree.add_abbreviation(short, long);
        let bracket = bytes.start + 2 + short.len();
        reader.push_markup(bytes.start..bytes.start + 2);
        reader.push_markup(bracket..bracket + 1);
        reader.tree.text.with(Effect::Style(Style::MUTED), None, |text| {
            text.push(bytes.start + 2..bracket);
            text.push(bracket + 1..bytes.end);
        });
    }
}
