//! Blocks whose source is hidden behind rows of their own, until the cursor enters them.

use super::builder::ElementBuilder;
use super::marks::Paint;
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

    /// Hides its lines, and returns the line below which its rows are to hang. The marks so far are kept for when the
    /// cursor is in it.
    ///
    /// Virtual lines need a visible line. The one before is sure to be so only if it is blank; otherwise the element's
    /// own first line stays, with no text.
    pub fn replace_lines(&mut self) -> u32 {
        let ((first, start), (last, _)) = (self.element.start, self.element.end);
        self.element.open_marks = std::mem::take(&mut self.element.marks);
        self.element.is_whole = true;
        let anchor = first.checked_sub(1).filter(|&before| self.is_blank(before)).unwrap_or(first);
        if anchor == first {
            self.on_line(first, start..self.source.line(first).len(), Paint::Hide);
        }
        (anchor + 1..=last).for_each(|line| self.on_line(line, 0..0, Paint::HideLine));
        anchor
    }
}
