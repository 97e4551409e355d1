//! Drops the spaces that writers of Chinese and Japanese put around markup, as in `これは **強調** です`, so that
//! stricter parsers see it.

use crate::style::{Span, Style};
use crate::text::joins_without_space;
use crate::tree::{Pieces, RichText};

/// The styles whose delimiters are hidden, and which have no other sign of their own.
#[rustfmt::skip]
const MARKED: [Style; 8] = [
    Style::BOLD, Style::ITALIC, Style::STRIKE, Style::HIGHLIGHT, Style::INLINE_CODE, Style::LINK, Style::LINK_ANCHOR, Style::LINK_OBSIDIAN,
];

/// The offsets of those spaces, ascending. One between two spans is all that keeps them apart, and stays.
fn spaces_around_markup(rich: &RichText) -> Vec<usize> {
    let is_needless = |&space: &usize| {
        let (Some(before), Some(after)) = (rich.text.get(..space), rich.text.get(space..)) else { return false };
        let neighbours = before.chars().next_back().zip(after.strip_prefix(' ').and_then(|rest| rest.chars().next()));
        neighbours.is_some_and(|(before, after)| joins_without_space(before, after))
    };
    let marked = || rich.spans.iter().filter(|span| MARKED.contains(&span.style)).map(Span::bytes);
    let mut before: Vec<_> = marked().filter_map(|bytes| bytes.start.checked_sub(1)).filter(is_needless).collect();
    let mut after: Vec<_> = marked().map(|bytes| bytes.end).filter(is_needless).collect();
    before.sort_unstable();
    after.sort_unstable();
    let has_icon = |space: usize| rich.icons.binary_search_by_key(&(space + 1), |icon| icon.0 as usize).is_ok();
    let only_before = before.iter().filter(|&&space| after.binary_search(&space).is_err() && !has_icon(space));
    let only_after = after.iter().filter(|space| before.binary_search(space).is_err());
    let mut spaces: Vec<_> = only_before.chain(only_after).copied().collect();
    spaces.sort_unstable();
    spaces.dedup();
    spaces
}

pub fn close_up(rich: &mut RichText) {
    if rich.spans.is_empty() || rich.text.is_ascii() {
        return;
    }
    let spaces = spaces_around_markup(rich);
    if spaces.is_empty() {
        return;
    }
    let mut text = String::new();
    let mut pieces = Pieces::default();
    let mut done = 0;
    for end in spaces.iter().copied().chain([rich.text.len()]) {
        pieces.add_copy(&rich.pieces, done..end, text.len());
        text.push_str(&rich.text[done..end]);
        done = end + 1;
    }
    rich.text = text;
    rich.pieces = pieces;
    let moved = |offset: usize| offset - spaces.partition_point(|&space| space < offset);
    for span in &mut rich.spans {
        *span = Span::new(moved(span.bytes().start)..moved(span.bytes().end), span.style);
    }
    let links = rich.links.iter_mut().map(|link| &mut link.bytes);
    for bytes in links.chain(rich.images.iter_mut().map(|image| &mut image.bytes)) {
        *bytes = moved(bytes.start)..moved(bytes.end);
    }
    for (offset, _) in &mut rich.icons {
        *offset = moved(*offset as usize) as u32;
    }
}
