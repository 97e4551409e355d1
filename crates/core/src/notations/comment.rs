//! Obsidian's `%%comment%%`, in a line or over many.

use std::ops::Range;

use super::{Claim, Claimed, Dialects, Graded, Notation, Reader, Spot, is_word};
use crate::tree::{Extent, RunKind};

const MARKER: &str = "%%";

pub struct Comment;

fn end_of_marker(text: &str) -> Option<usize> {
    text.find(MARKER).map(|at| at + MARKER.len())
}

/// As in `%%time` and `%%~nf`, where it closes no comment.
fn starts_word(after_marker: &str) -> bool {
    after_marker.starts_with(|c| is_word(c) || c == '~')
}

fn end_of_closer(line: &str) -> Option<usize> {
    line.match_indices(MARKER).map(|(at, _)| at + MARKER.len()).find(|&end| !starts_word(&line[end..]))
}

impl Notation for Comment {
    fn line_starts(&self) -> &'static [u8] {
        b"%"
    }

    fn signs(&self) -> &'static [u8] {
        b"%"
    }

    fn claim<'a>(&self, spot: &Spot<'a, '_>) -> Option<Graded<'a>> {
        let rest = spot.line.strip_prefix(MARKER)?;
        // `100%%` is a format string, and `"%%"` is spoken of.
        if spot.before().ends_with(|c: char| c.is_ascii_digit()) || rest.starts_with(['"', '\'', ')', ',', '.', ';']) {
            return None;
        }
        let on_line = end_of_marker(rest).map(|end| MARKER.len() + end);
        let length = match on_line {
            Some(length) => length,
            None if spot.starts_line && rest.is_empty() => spot.through("%% alone", true, end_of_closer)?,
            None if spot.starts_line => spot.through(MARKER, true, end_of_marker)?,
            None if spot.takes_blocks => spot.through("%% in its paragraph", false, end_of_marker)?,
            None => return None,
        };
        let content = &spot.text(length)[MARKER.len()..length - MARKER.len()];
        if content.is_empty() || starts_word(spot.rest_of_line(length)) && !content.chars().all(is_word) {
            return None;
        }
        let is_block = spot.starts_line && on_line.is_none();
        let leaves_cell = !spot.takes_blocks && content.contains('|');
        if !is_block && (leaves_cell || content.matches('`').count() % 2 == 1) {
            return None;
        }
        let claim = if is_block { Claim::Block(length) } else { Claim::Text(length) };
        if is_block && rest.is_empty() && spot.ends_line(length) {
            return claim.unmistakable(Dialects::OBSIDIAN);
        }
        // In `x %% 2 or y %% 3` it is an operator, and Erlang starts each line of a comment with it.
        let hugs_text = content == content.trim_ascii();
        let has_own_end = spot.is_first_on_line() && !content.ends_with('\n') || spot.ends_line(length);
        let ends_in_number = content.rsplit_once(' ').is_some_and(|(_, last)| last.parse::<u32>().is_ok());
        if (hugs_text || has_own_end) && !ends_in_number && !content.contains("\n\n") {
            claim.in_place()
        } else {
            claim.ambiguous(Dialects::OBSIDIAN)
        }
    }

    fn claimed(&self, block: Claimed, reader: &mut Reader) {
        reader.tree.add_markup(Extent::enclosed(block.bytes, MARKER.len()), RunKind::Hidden);
    }

    fn claimed_text(&self, bytes: Range<usize>, reader: &mut Reader) -> bool {
        reader.tree.text.add_run(Extent::enclosed(bytes, MARKER.len()), RunKind::Hidden);
        true
    }
}
