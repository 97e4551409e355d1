//! Obsidian's `^id` at the end of a block, to which `[[Note#^id]]` leads.

use std::ops::Range;

use super::{Claim, Notation, Reader, Spot};

pub struct BlockId;

impl Notation for BlockId {
    fn signs(&self) -> &'static [u8] {
        b"^"
    }

    fn claim<'a>(&self, spot: &Spot<'a, '_>) -> Option<Claim<'a>> {
        let (id, before) = (&spot.line[1..], spot.before());
        let is_id =
            id.starts_with(|c: char| c != '-') && id.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'-');
        // `^C` is a key, and `^18` a version or a power.
        let is_unmistakable = || id.len() >= 6 || id.len() >= 2 && id.bytes().any(|byte| byte.is_ascii_lowercase());
        let stands_apart = before.is_empty() || before.ends_with([' ', '\t']) || before.ends_with("]]");
        (is_id && stands_apart && is_unmistakable()).then_some(Claim::Text(spot.line.len()))
    }

    fn claimed_text(&self, bytes: Range<usize>, reader: &mut Reader) -> bool {
        reader.tree.add_target(reader.text[bytes.clone()].into());
        reader.push_markup(bytes);
        true
    }
}
