//! Obsidian's `![[Note]]`, `![[Note#Heading]]` and `![[Note#^id]]`, alone on a line.

use super::{Claim, Claimed, Dialects, Graded, Notation, Reader, Spot, bracketed};
use crate::link::{has_extension, is_media_file};
use crate::parse::assemble::Container;
use crate::parse::text_builder::Effect;
use crate::style::Style;
use crate::tree::{Extent, Need};

/// What Obsidian embeds besides notes, pictures and videos.
const OTHER_FILES: [&str; 11] = ["pdf", "canvas", "base", "mp3", "wav", "m4a", "ogg", "flac", "3gp", "ogv", "avif"];

pub struct Embed;

/// Without its alias.
fn name(line: &str) -> Option<&str> {
    let inner = bracketed(line.strip_prefix("![[")?, "]]").filter(|inner| inner.len() + 5 == line.len())?;
    let name = inner.split('|').next()?.trim_end();
    let file = name.split('#').next()?;
    (!name.is_empty() && !name.starts_with(' ') && !is_media_file(file) && !has_extension(file, &OTHER_FILES))
        .then_some(name)
}

impl Notation for Embed {
    fn line_starts(&self) -> &'static [u8] {
        b"!"
    }

    fn claim<'a>(&self, spot: &Spot<'a, '_>) -> Option<Graded<'a>> {
        name(spot.line)?;
        Claim::Block(spot.line.len()).unmistakable(Dialects::OBSIDIAN)
    }

    fn claimed(&self, Claimed { bytes, .. }: Claimed, reader: &mut Reader) {
        let name = name(&reader.text[bytes.clone()]).unwrap_or_default();
        reader.tree.add_need(Need::Note(name.into()));
        let cause = match reader.context.answers.notes.get(name) {
            Some(Ok(blocks)) => return reader.read_into(Container::Insert(blocks.clone()), Extent::bare(bytes)),
            found => found.and_then(|failure| failure.as_ref().err()),
        };
        reader.read_runs(bytes.clone());
        if let Some(cause) = cause {
            let cause = format!(" ({cause})");
            reader
                .tree
                .text
                .with(Effect::Style(Style::MUTED), None, |text| text.push_replacement(&cause, bytes.end..bytes.end));
        }
    }
}
