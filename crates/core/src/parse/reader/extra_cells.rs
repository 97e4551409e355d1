//! A row of a table with more cells than its header. The parser drops the others, so some of its pipes must be text.

use std::ops::Range;

use super::Reader;
use crate::limits;
use crate::parse::scan::run_length;

/// The length of the code span, formula or wikilink that `text` starts with.
fn enclosure_length(text: &str) -> Option<usize> {
    let text = &text[..text.floor_char_boundary(limits::SPAN_BYTES)];
    let ended_by = |closer: &str| text.find(closer).map(|end| end + closer.len());
    match text.as_bytes() {
        [b'`', ..] => {
            let ticks = run_length(text);
            let mut runs = text[ticks..].match_indices(&text[..ticks]).map(|(at, _)| ticks + at);
            let closer = runs.find(|&at| !text[..at].ends_with('`') && run_length(&text[at..]) == ticks);
            closer.map(|at| at + ticks)
        }
        [b'$', b'$', ..] => text[2..].find("$$").map(|end| end + 4),
        [b'$', ..] => {
            let (tex, after) = text[1..].split_once('$')?;
            // Two cells with prices have a space or a digit beside one of their signs.
            let is_formula = tex == tex.trim_ascii() && !after.starts_with(|c: char| c.is_ascii_digit());
            is_formula.then_some(tex.len() + 2)
        }
        [b'[', b'[', ..] => ended_by("]]"),
        _ if text.starts_with("<code>") => ended_by("</code>"),
        _ if text.starts_with("<kbd>") => ended_by("</kbd>"),
        _ => None,
    }
}

/// Those of `pipes`, which ascend, that are inside a code span, formula or wikilink of the row at `bytes`.
fn enclosed_pipes(text: &str, bytes: Range<usize>, pipes: &[usize]) -> Vec<usize> {
    let mut enclosed = Vec::new();
    let mut at = bytes.start;
    while let Some(offset) = text[at..bytes.end].find(['`', '$', '[', '<', '\\']) {
        let start = at + offset;
        let rest = &text[start..bytes.end];
        at = match enclosure_length(rest) {
            Some(length) => {
                let before = |byte: usize| pipes.partition_point(|&pipe| pipe < byte);
                enclosed.extend(&pipes[before(start)..before(start + length)]);
                start + length
            }
            None if rest.starts_with('\\') => start + rest.ceil_char_boundary(2),
            None if rest.starts_with('`') => start + run_length(rest),
            None => start + 1,
        };
    }
    enclosed
}

/// A comment after the last cell is often one for a linter.
fn is_blank_cell(cell: &str) -> bool {
    let comment = cell.trim_ascii().strip_prefix("<!--").and_then(|rest| rest.split_once("-->"));
    comment.map_or(cell.trim_ascii(), |(_, after)| after).is_empty()
}

impl Reader<'_> {
    /// The pipes that the parser has seen between the cells of the row at `bytes`, which has no white space at its ends.
    fn inner_pipes(&self, bytes: Range<usize>) -> Vec<usize> {
        let mut claims = self.window.claims(bytes.clone()).map(|(claimed, _)| claimed).peekable();
        let mut is_claimed = |pipe: usize| {
            while claims.next_if(|claimed| claimed.end <= pipe).is_some() {}
            claims.peek().is_some_and(|claimed| claimed.contains(&pipe))
        };
        let all = self.text[bytes.clone()].match_indices('|').map(|(offset, _)| bytes.start + offset);
        let inner = all.filter(|&pipe| pipe != bytes.start && pipe + 1 != bytes.end);
        inner.filter(|&pipe| !self.text[..pipe].ends_with('\\') && !is_claimed(pipe)).collect()
    }

    /// For the row at `bytes`, whose last cell has just been read.
    pub(super) fn keep_extra_cells(&mut self, bytes: Range<usize>) {
        let dropped = self.text[self.last_end.min(bytes.end)..bytes.end].trim_ascii();
        if dropped.len() <= 1 {
            return;
        }
        let pipes = self.inner_pipes(bytes.clone());
        let extra = &pipes[pipes.partition_point(|&pipe| pipe < self.last_end)..];
        let enclosed = enclosed_pipes(self.text, bytes, &pipes);
        if enclosed.len() == extra.len() {
            self.read_again_without(enclosed);
        } else if !dropped.split('|').all(is_blank_cell) {
            self.read_again_without(extra.iter().copied());
        }
    }
}
