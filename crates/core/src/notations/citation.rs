//! Pandoc's `[@key]` and Quarto's `@fig-name`: a quiet reference, which is a link if its target is in the document.

use std::ops::Range;

use super::{Assembler, BlockKind, Claim, Dialects, Graded, Notation, Reader, Spot, is_word, prefix_length};
use crate::parse::text_builder::Effect;
use crate::style::Style;
use crate::tree::{Extent, Need};

/// What Quarto can refer to.
const KINDS: [&str; 17] = [
    "fig", "tbl", "sec", "eq", "lst", "thm", "lem", "cor", "prp", "cnj", "def", "exm", "exr", "nte", "tip", "wrn",
    "imp",
];

pub struct Citation;

fn key_at(text: &str) -> &str {
    text[..prefix_length(text, |c| is_word(c) || "-:.".contains(c))].trim_end_matches(['-', ':', '.'])
}

fn kind_of(key: &str) -> Option<&str> {
    key.split_once('-').map(|(kind, _)| kind).filter(|kind| KINDS.iter().any(|known| known.eq_ignore_ascii_case(kind)))
}

/// Whether `before` ends inside `[…`.
fn is_in_brackets(before: &str) -> bool {
    before.bytes().rev().take(200).find(|byte| b"[]".contains(byte)) == Some(b'[')
}

impl Notation for Citation {
    fn signs(&self) -> &'static [u8] {
        b"@"
    }

    fn claim<'a>(&self, spot: &Spot<'a, '_>) -> Option<Graded<'a>> {
        let key = key_at(&spot.line[1..]);
        let stands_apart = !spot.before().ends_with(|c: char| c.is_alphanumeric() || "/._".contains(c));
        let is_link = spot.line[1 + key.len()..].starts_with("](");
        if !stands_apart || key.is_empty() || is_link || kind_of(key).is_none() && !is_in_brackets(spot.before()) {
            return None;
        }
        Claim::Text(1 + key.len()).ambiguous(Dialects::PANDOC)
    }

    fn claimed_text(&self, bytes: Range<usize>, reader: &mut Reader) -> bool {
        // In the text of a link, it is somebody's name.
        if reader.tree.text.is_inside(|effect| matches!(effect, Effect::Link(_))) {
            return false;
        }
        let key = &reader.text[bytes.start + 1..bytes.end];
        let name = kind_of(key).map_or_else(|| format!("ref-{key}"), |kind| kind.to_lowercase() + &key[kind.len()..]);
        let (is_here, extent) =
            (reader.context.answers.anchors.contains(&name), Extent::new(bytes.clone(), bytes.start + 1..bytes.end));
        if is_here {
            reader.tree.text.open("citation", Effect::link(&format!("#{name}")), None);
        }
        reader.tree.text.with(Effect::Style(Style::CITATION), Some(extent), |text| text.push(extent.content()));
        if is_here {
            reader.tree.text.close("citation", 0..0);
        }
        reader.tree.add_need(Need::Anchor(name));
        true
    }

    /// A cell of code gives its figure a name with `#| label: fig-name`.
    fn after_fence(&self, _: &str, kind: &mut BlockKind, tree: &mut Assembler) {
        let BlockKind::Code(code) = kind else { return };
        let mut options =
            code.text.lines().map_while(|line| line.split_once("| ").filter(|(comment, _)| comment.len() <= 2));
        options
            .find_map(|(_, option)| option.strip_prefix("label:"))
            .into_iter()
            .for_each(|label| tree.add_target(label.trim().into()));
    }
}
