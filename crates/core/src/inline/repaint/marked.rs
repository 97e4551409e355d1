//! Paints a line that has marks, in a window where those alone would not show it truly.
//!
//! That is so where the cursor of another window has taken the marks away, where the window is scrolled sideways, and
//! where another plugin's text would land on what the marks draw.

use super::choice::captured;
use super::{Form, Line, Others, Pane, Repaint, Rows};
use crate::inline::marks::{Kind, Mark, Paint, segment_cells};
use crate::inline::{Drawing, Viewport};
use crate::limits;
use crate::text::Ruler;

#[derive(Debug, Default, Hash)]
pub(in crate::inline) struct Marked {
    /// It is part of a table or has a rule, and looks broken if it scrolls by the width of its source.
    must_align: bool,
    /// Its marks draw past the end of its source, which is where Neovim puts a remark.
    overhangs: bool,
    /// It ends in a rule, which can be cut anywhere.
    pub(super) is_rule: bool,
}

impl Repaint {
    /// `None` if `drawing` has no mark on the text of the line.
    pub fn of_marked_line(viewport: &Viewport, drawing: &Drawing, line: u32) -> Option<Self> {
        let text = viewport.document.source().line(line);
        if text.len() > limits::MARKED_LINE_BYTES {
            return None;
        }
        let mut marks = Vec::new();
        let mut marked = Marked::default();
        for element in &drawing.elements {
            for mark in element.marks.iter().filter(|mark| mark.line == line && mark.paint.is_on_text()) {
                marked.note(viewport, element.kind, mark);
                if viewport.options.has_captures {
                    marks.extend(captured(element.kind, mark, text.len()));
                }
                marks.push(mark.clone());
            }
        }
        // Such a row has the bars and indents of its line in it.
        if marks.iter().any(|mark| matches!(mark.paint, Paint::Row(_))) {
            marks.retain(|mark| matches!(mark.paint, Paint::Row(_) | Paint::Hide));
        }
        (!marks.is_empty()).then(|| Self { text: text.into(), marks, form: Form::Marked(marked) })
    }
}

impl Drawing {
    /// The lines of tables, rules and labels, some more than once. The marks of any other line keep to its text, so
    /// neither a sideways scroll nor a remark calls for a painting there.
    pub fn aligned_lines(&self, ruler: &Ruler) -> impl Iterator<Item = u32> {
        self.elements.iter().flat_map(move |element| {
            element.marks.iter().filter(move |mark| must_align(element.kind, mark, ruler)).map(|mark| mark.line)
        })
    }
}

fn must_align(kind: Kind, mark: &Mark, ruler: &Ruler) -> bool {
    kind == Kind::Table || covering_cells(mark, ruler) > 1
}

fn covering_cells(mark: &Mark, ruler: &Ruler) -> usize {
    let (Paint::Overlay(segments) | Paint::Row(segments)) = &mark.paint else { return 0 };
    segment_cells(segments, ruler)
}

impl Marked {
    fn note(&mut self, viewport: &Viewport, kind: Kind, mark: &Mark) {
        let cells = covering_cells(mark, viewport.ruler());
        let is_row = matches!(mark.paint, Paint::Row(_));
        let text = viewport.document.source().line(mark.line);
        let start = viewport.cells(&text[..mark.byte_cols.start]);
        self.must_align |= must_align(kind, mark, viewport.ruler());
        self.overhangs |= is_row || start + cells > viewport.cells(text);
        self.is_rule |= !is_row && kind != Kind::Table && cells > 1 && start + cells >= viewport.width();
    }

    /// Its one row, or `None` if Neovim is to draw the line by itself.
    pub(super) fn rows(&self, line: &Line, pane: &Pane, others: &Others) -> Option<Rows> {
        let cells = line.ruler.width(line.shown.text.trim_end());
        let is_needed = pane.lacks_marks
            || pane.left > 0 && self.must_align
            || self.overhangs && others.has_remark()
            || others.has_remark_before(cells, pane, line.ruler);
        let fits = pane.taken == 1 && (cells <= pane.width || self.is_rule || !pane.wraps);
        (is_needed && fits).then(|| {
            let row = line.shown.slice(0..line.shown.text.len());
            Rows { text: vec![row], filler: Vec::new(), frame: None, rule: None }
        })
    }
}
