//! Puts the text that another plugin lays over a line, such as a label, on the painted character that it marks.

use std::cmp::Reverse;

use super::others::{Place, Text};
use super::{Line, Row};
use crate::inline::shown_line::{Snippet, cells_of, cut_to_cells};

/// A cell of a painting.
#[derive(Clone, Copy)]
struct Spot {
    row: usize,
    cell: usize,
    /// It shows the very character that was looked for.
    is_exact: bool,
}

/// `rows` are laid out already, so no word moves. Their cells from `right_edge` on are out of sight.
pub(super) fn lay_over(rows: &mut [Row], texts: &[Text], line: &Line, right_edge: usize) {
    let mut placed: Vec<(Spot, &Text)> = Vec::new();
    for text in texts {
        match text.place {
            Place::Over => placed.push((spot_of(rows, text.byte_col, line), text)),
            Place::Column(cell) if !text.is_remark(line.ruler) => {
                placed.push((Spot { row: 0, cell, is_exact: false }, text));
            }
            _ => {}
        }
    }
    // The labels in one stretch of hidden text share a cell. The first marks the end of what is shown, so it goes on top.
    placed.sort_by_key(|(spot, text)| (spot.is_exact, Reverse(text.byte_col)));
    for (spot, text) in placed {
        let Some(row) = rows.get_mut(spot.row) else { continue };
        let snippets = text.snippets(line);
        let cells = cells_of(&snippets, line.ruler);
        // A label for the space at the end of a full row has only that row's last cell.
        let start = if text.place == Place::Over && spot.cell == right_edge { spot.cell - 1 } else { spot.cell };
        let beneath = cut_to_cells(row, start..start + cells, line.ruler);
        if beneath.iter().all(|snippet| text.may_cover(snippet)) {
            let mut covered = cut_to_cells(row, 0..start, line.ruler);
            covered.push(line.shown.blank(start - cells_of(&covered, line.ruler), text.byte_col));
            covered.extend(snippets);
            covered.extend(cut_to_cells(row, start + cells..usize::MAX, line.ruler));
            *row = covered;
        }
    }
}

/// For a character that is not shown, this is what stands for it, or else the cell after the text before it.
fn spot_of(rows: &[Row], byte_col: usize, line: &Line) -> Spot {
    let byte_col = line.source.floor_char_boundary(byte_col);
    let mut stand_in = None;
    let mut after_text: Option<(usize, Spot)> = None;
    for (row, snippets) in rows.iter().enumerate() {
        let mut cell = 0;
        for snippet in snippets {
            let end = snippet.byte_col + snippet.text.len();
            let cells = line.ruler.width(&snippet.text);
            if snippet.is_copied && (snippet.byte_col..end).contains(&byte_col) {
                let before = line.ruler.width(&snippet.text[..byte_col - snippet.byte_col]);
                return Spot { row, cell: cell + before, is_exact: true };
            } else if snippet.is_copied && end <= byte_col && after_text.is_none_or(|(known, _)| known < end) {
                after_text = Some((end, Spot { row, cell: cell + cells, is_exact: false }));
            } else if stand_in.is_none() && stands_for(snippet, byte_col) {
                stand_in = Some(Spot { row, cell, is_exact: false });
            }
            cell += cells;
        }
    }
    match (after_text, stand_in) {
        (Some((end, spot)), _) if end == byte_col => spot,
        (_, Some(spot)) | (Some((_, spot)), None) => spot,
        (None, None) => Spot { row: 0, cell: 0, is_exact: false },
    }
}

fn stands_for(snippet: &Snippet, byte_col: usize) -> bool {
    !snippet.is_copied && snippet.byte_col == byte_col && !snippet.is_blank()
}
