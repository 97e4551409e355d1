//! Wraps a line of prose by the width of what is shown.

use std::ops::Range;

use super::{Line, Pane, Rows};
use crate::inline::shown_line::{Snippet, cells_of};
use crate::limits;
use crate::style::Style;
use crate::text::printable;

pub(super) fn rows(line: &Line, text_start: usize, pane: &Pane, keeps_heights: bool) -> Rows {
    let width = pane.width.clamp(1, limits::PAGE_CELLS);
    let leaves_room = |cells: usize| cells + limits::MIN_TEXT_CELLS.max(width / 3) <= width;
    let lead_cells = cells_of(&line.lead(text_start), line.ruler);
    let text_start = if leaves_room(lead_cells) { text_start } else { 0 };
    let showbreak = printable(&pane.showbreak);
    let showbreak = if leaves_room(lead_cells + line.ruler.width(&showbreak)) { &*showbreak } else { "" };
    let hanging = wrapped(line, text_start, showbreak, pane);
    if keeps_heights && hanging.text.len() > pane.taken { wrapped(line, 0, "", pane) } else { hanging }
}

fn wrapped(line: &Line, text_start: usize, showbreak: &str, pane: &Pane) -> Rows {
    let (shown, ruler) = (&line.shown, line.ruler);
    let (lead, margin) = (line.lead(text_start), line.margin(text_start));
    let room = if pane.wraps { pane.width.saturating_sub(cells_of(&lead, ruler)).max(1) } else { usize::MAX / 2 };
    let mut parts = split(line, shown.offset_of(text_start)..shown.text.len(), room, pane.linebreak);
    if !showbreak.is_empty() && parts.len() > 1 {
        let later = split(line, parts[1].start..shown.text.len(), room - ruler.width(showbreak), pane.linebreak);
        parts.splice(1.., later);
    }
    let row = |(index, bytes): (usize, Range<usize>)| {
        let text = shown.slice(bytes);
        if index == 0 {
            return [lead.clone(), text].concat();
        }
        let byte_col = text.first().map_or(text_start, |first| first.byte_col);
        let mut sign = Snippet { text: showbreak.into(), ..shown.blank(0, byte_col) };
        sign.styles.push(Style::SHOWBREAK);
        let lead_to_text = |snippet: &Snippet| Snippet { byte_col, is_copied: false, ..snippet.clone() };
        margin.iter().map(lead_to_text).chain([sign]).chain(text).collect()
    };
    let text = parts.into_iter().enumerate().map(row).collect();
    let end = line.source.len();
    let mut filler: Vec<Snippet> =
        margin.into_iter().map(|snippet| Snippet { byte_col: end, is_copied: false, ..snippet }).collect();
    filler.push(shown.blank(0, end));
    Rows { text, filler, frame: None, rule: None }
}

/// The bytes of each row. Without 'linebreak' they are filled to the last cell, as the lines around them are.
fn split(line: &Line, bytes: Range<usize>, room: usize, linebreak: bool) -> Vec<Range<usize>> {
    let text = line.shown.text[..bytes.end].trim_end_matches(' ');
    let mut start = bytes.start.min(text.len());
    if linebreak {
        return line.shown.wrap(start..text.len(), room);
    }
    let mut parts = Vec::new();
    while start < text.len() || parts.is_empty() {
        let full = start + line.ruler.fit_some(&text[start..], room).0;
        let end = line.shown.icon_parted_at(full).filter(|&icon| icon > start).unwrap_or(full);
        parts.push(start..end);
        start = text.len() - text[end..].trim_start_matches(' ').len();
    }
    parts
}
