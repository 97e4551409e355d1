//! Finds room in a painting for remarks: the texts that other plugins put beside a line, such as diagnostics.

use super::others::{Place, Text};
use super::{Form, Line, Others, Pane, Row, Rows};
use crate::inline::shown_line::{cells_of, cut_to_cells};
use crate::text::Ruler;

/// So much of a rule stays beside a remark.
const LEAST_RULE_CELLS: usize = 3;
/// A remark that is cut shorter than this says nothing.
const LEAST_REMARK_CELLS: usize = 12;

impl Others {
    fn remarks(&self, ruler: &Ruler) -> impl Iterator<Item = &Text> {
        self.texts.iter().filter(|text| text.is_remark(ruler))
    }

    pub(super) fn has_remark(&self) -> bool {
        self.texts.iter().any(|text| matches!(text.place, Place::After | Place::Right))
    }

    /// Whether Neovim would start a remark within the first `cells` of the row.
    pub(super) fn has_remark_before(&self, cells: usize, pane: &Pane, ruler: &Ruler) -> bool {
        self.remarks(ruler).filter_map(|text| wanted_cell(text, text.cells(ruler), pane)).any(|cell| cell < cells)
    }

    /// Puts the remarks after the text if they fit there, and else on a row of their own.
    pub(super) fn add_remarks(&self, rows: &mut Rows, line: &Line, pane: &Pane, form: &Form) {
        let Some(first) = self.remarks(line.ruler).next() else { return };
        let space = line.shown.blank(1, line.source.len());
        let each: Vec<Row> = self.remarks(line.ruler).map(|text| text.snippets(line)).collect();
        let remarks = each.join(&space);
        let cells = cells_of(&remarks, line.ruler);
        let right_edge = pane.left + pane.width;
        let is_rule = matches!(form, Form::Marked(marked) if marked.is_rule);
        // Beside a line that has marks it is cut off, as Neovim cuts it off on the lines around.
        let needed = if matches!(form, Form::Marked(_)) { cells.min(LEAST_REMARK_CELLS) } else { cells };
        if let Some(last) = rows.text.last_mut() {
            if is_rule {
                *last = cut_to_cells(last, 0..right_edge.saturating_sub(cells + 1).max(LEAST_RULE_CELLS), line.ruler);
            }
            let text: String = last.iter().map(|snippet| &*snippet.text).collect();
            let text_end = line.ruler.width(text.trim_end_matches(' '));
            // A window that does not wrap can be scrolled to the rest.
            if is_rule || !pane.wraps || text_end + needed < right_edge {
                let start = wanted_cell(first, cells, pane).unwrap_or(0).min(right_edge.saturating_sub(cells));
                *last = cut_to_cells(last, 0..text_end, line.ruler);
                last.push(line.shown.blank(start.saturating_sub(text_end).max(1), line.source.len()));
                last.extend(remarks);
                return;
            }
        }
        let own_row = match &rows.frame {
            Some(frame) => frame.around(remarks, line, right_edge),
            None => [rows.filler.clone(), remarks].concat(),
        };
        rows.text.push(own_row);
    }
}

/// Where a remark of so many cells asks to start. `None` is right after the text.
fn wanted_cell(text: &Text, cells: usize, pane: &Pane) -> Option<usize> {
    match text.place {
        Place::Right => Some(pane.left + pane.width.saturating_sub(cells)),
        Place::Column(cell) => Some(pane.left + cell),
        _ => None,
    }
}

/// The outer borders of a table, for a row that spans all its columns.
pub(super) struct Frame {
    pub left: Row,
    pub right: Row,
    /// From the window's edge to the end of the right border.
    pub cells: usize,
}

impl Frame {
    /// The right border gives way to a text only if that lets all of it be seen.
    fn around(&self, text: Row, line: &Line, right_edge: usize) -> Row {
        let row = [self.left.clone(), text].concat();
        let room = self.cells - cells_of(&self.right, line.ruler);
        if (room + 1..=right_edge).contains(&cells_of(&row, line.ruler)) {
            return row;
        }
        let mut row = cut_to_cells(&row, 0..room, line.ruler);
        row.push(line.shown.blank(room - cells_of(&row, line.ruler), line.source.len()));
        row.extend(self.right.clone());
        row
    }
}
