//! Lines as their marks draw them, for a window in which those marks are missing or out of place.

use super::marks::{Kind, Mark, Paint, Segment};
use super::shown_line::{ShownLine, cut_to_cells, segments_of};
use super::{Viewport, draw};
use crate::limits;

#[derive(Debug)]
pub struct DrawnLine {
    pub line: u32,
    /// Padded, so that they cover the line whether or not its marks are there.
    pub segments: Vec<Segment>,
    pub cells: usize,
    /// It is part of a table or has a rule, and looks broken if it scrolls by the width of its source.
    pub must_align: bool,
}

/// The lines that have marks and are not repainted, without their first `left` cells.
pub fn drawn_lines(viewport: &Viewport, left: usize) -> Vec<DrawnLine> {
    let drawing = draw(viewport);
    let mut marks: Vec<(Kind, Mark)> = Vec::new();
    for element in drawing.elements {
        marks.extend(element.marks.into_iter().map(|mark| (element.kind, mark)));
    }
    marks.retain(|(_, mark)| mark.paint.is_on_text() && !drawing.repaints.contains_key(&mark.line));
    marks.sort_by_key(|(_, mark)| mark.line);
    let by_line = marks.chunk_by(|one, other| one.1.line == other.1.line);
    by_line.filter_map(|marks| drawn_line(viewport, marks, left)).collect()
}

fn drawn_line(viewport: &Viewport, marks: &[(Kind, Mark)], left: usize) -> Option<DrawnLine> {
    let (line, ruler) = (marks[0].1.line, viewport.ruler());
    let text = viewport.document.source().line(line);
    if text.len() > limits::MARKED_LINE_BYTES {
        return None;
    }
    let must_align = marks.iter().any(|(kind, mark)| match &mark.paint {
        _ if *kind == Kind::Table => true,
        Paint::Overlay(segments) => segments.iter().map(|segment| ruler.width(&segment.0)).sum::<usize>() > 1,
        _ => false,
    });
    let mut marks: Vec<Mark> = marks.iter().map(|(_, mark)| mark.clone()).collect();
    // It has the bars and indents of its line in it.
    let is_row = marks.iter().any(|mark| matches!(mark.paint, Paint::Row(_)));
    if is_row {
        marks.retain(|mark| matches!(mark.paint, Paint::Row(_) | Paint::Fill(_)));
    }
    let shown = ShownLine::new(text, &marks, ruler, viewport.options.tab_stop());
    let inserted: usize = marks.iter().map(|mark| viewport.inserted_cells(&mark.paint)).sum();
    let shown_cells = ruler.width(&shown.text);
    // Neovim does not scroll such a row, so more of it is to be covered.
    let cells = shown_cells.max(viewport.cells(text) + inserted) + if is_row { left } else { 0 };
    let mut row = shown.slice(0..shown.text.len());
    row.push(shown.blank(cells - shown_cells, text.len()));
    Some(DrawnLine { line, segments: segments_of(&cut_to_cells(&row, left..cells, ruler)), cells, must_align })
}
