//! Blocks whose source gives way to rows of their own, until the cursor enters them.
//!
//! Neovim cannot scroll past virtual lines that touch a hidden line. So the block's last line stays, with the first row
//! drawn over it and the others below it. Its first line stays too, unless the line before is blank and so has nothing
//! hanging from it.

use super::builder::ElementBuilder;
use super::marks::{Paint, Segment, segment_cells};
use crate::limits;

impl ElementBuilder<'_> {
    /// Whether the element has its lines to itself, and few enough to hide.
    pub fn can_be_replaced(&self) -> bool {
        let ((first, start), (last, end)) = (self.element.start, self.element.end);
        let has_own_lines = self.source.content_start(first) == self.source.start_of(first) + start
            && self.ends_line(self.source.start_of(last) + end);
        let is_short = (last - first) as usize <= limits::VIRTUAL_LINES_HIDDEN;
        has_own_lines && is_short && self.conceals() && !self.viewport.options.keep_heights
    }

    /// Shows `rows` in place of its lines. The marks so far are kept for when the cursor is in it.
    pub fn replace_lines(&mut self, rows: Vec<Vec<Segment>>) {
        let ((first, start), (last, _)) = (self.element.start, self.element.end);
        self.element.open_marks = std::mem::take(&mut self.element.marks);
        self.element.is_whole = true;
        let follows_blank = first.checked_sub(1).is_some_and(|before| self.is_blank(before));
        let kept = if follows_blank || first == last { vec![last] } else { vec![first, last] };
        for line in (first..last).filter(|line| !kept.contains(line)) {
            self.on_line(line, 0..0, Paint::HideLine);
        }
        // A line that wraps would leave blank rows after the one drawn over it.
        let can_carry = kept.iter().all(|&line| !self.wraps(line));
        let blank = self.margin(self.source.start_of(first) + start);
        let mut rows = rows.into_iter();
        for line in kept {
            let text_start = self.source.content_start(line) - self.source.start_of(line);
            self.on_line(line, text_start..self.source.line(line).len(), Paint::Hide);
            let row = if can_carry { rows.next() } else { None };
            let row = self.to_right_edge(row.unwrap_or_else(|| blank.clone()));
            self.on_line(line, 0..0, Paint::Row(row));
        }
        if rows.len() > 0 {
            self.on_line(last, 0..0, Paint::Below(rows.collect()));
        }
    }

    fn wraps(&self, line: u32) -> bool {
        self.viewport.options.wraps && self.viewport.cells(self.source.line(line)) > self.width()
    }

    /// With spaces that cover the background of the line beneath.
    fn to_right_edge(&self, mut row: Vec<Segment>) -> Vec<Segment> {
        let spaces = self.viewport.rule_width().saturating_sub(segment_cells(&row, self.viewport.ruler()));
        row.push((" ".repeat(spaces), Vec::new()));
        row
    }
}
