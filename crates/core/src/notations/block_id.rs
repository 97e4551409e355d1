//! Obsidian's `^id` at the end of a block, to which `[[Note#^id]]` leads.

use std::ops::Range;

use super::{Claim, Dialects, Graded, Notation, Reader, Spot};

pub struct BlockId;

impl Notation for BlockId {
    fn signs(&self) -> &'static [u8] {
        b"^"
    }

    fn claim<'a>(&self, spot: &Spot<'a, '_>) -> Option<Graded<'a>> {
        let (id, before) = (&spot.line[1..], spot.before());
        if before.ends_with('#')
            && id.trim_start_matches(|c: char| c.is_ascii_alphanumeric() || c == '-').starts_with("]]")
        {
            return Claim::Nothing.unmistakable(Dialects::OBSIDIAN);
        }
        let is_id =
            id.starts_with(|c: char| c != '-') && id.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'-');
        // `^C` is a key, and `^18` a version or a power.
        let is_long_enough = || id.len() >= 6 || id.len() >= 2 && id.bytes().any(|byte| byte.is_ascii_lowercase());
        let stands_apart = before.is_empty() || before.ends_with([' ', '\t']) || before.ends_with("]]");
        if !(is_id && stands_apart && is_long_enough()) {
            return None;
        }
        Claim::Text(spot.line.len()).ambiguous(Dialects::OBSIDIAN)
    }

    fn claimed_text(&self, bytes: Range<usize>, reader: &mut Reader) -> bool {
        reader.tree.add_target(reader.text[bytes.clone()].into());
        reader.push_markup(bytes);
        true
    }
}
