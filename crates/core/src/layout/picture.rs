//! Room for pictures. A page only reserves the cells; the editor draws on them.

use super::Switch;
use super::canvas::Canvas;
use super::sheet::{MarkKind, PictureMark};
use crate::parse::{Align, Block, Code, Image, Inline};
use crate::picture::{CELL_IMAGE_ROWS, DIAGRAM_ROWS, Finding, IMAGE_ROWS, Size, Subject};
use crate::style::Style;
use crate::text::printable;

impl<'a> Canvas<'a> {
    fn finding(&self, subject: &Subject) -> Option<&'a Finding> {
        self.setting.findings.get(&subject.key())
    }

    /// Whether the image leaves the line of text, for its picture or the reason why there is none.
    pub fn stands_apart(&self, image: &Image) -> bool {
        match self.finding(&Subject::Image { url: image.url.clone() }) {
            Some(Finding::Size(size)) => !size.is_badge(),
            found => found.is_some(),
        }
    }

    /// Says that the rows from `first_row` on stand for `subject`, so that the editor looks into it.
    pub fn mark_subject(&mut self, first_row: usize, subject: Subject) {
        self.mark(first_row, MarkKind::Picture(Box::new(PictureMark::new(subject))));
    }

    /// The image's label, and then its picture or the cause of its absence.
    pub fn figure(&mut self, text: &Inline, image: &Image, write_label: impl FnOnce(&mut Self)) {
        let subject = Subject::Image { url: image.url.clone() };
        let (first_row, line) = (self.next_row(), text.line_at(image.bytes.start));
        match self.finding(&subject) {
            Some(Finding::Size(size)) => {
                let outer = self.align;
                self.align = if outer == Align::Left && !self.is_cell { Align::Center } else { outer };
                write_label(self);
                let rows = if self.is_cell { CELL_IMAGE_ROWS } else { IMAGE_ROWS };
                self.reserve(
                    first_row,
                    (line, line),
                    subject,
                    size.cells(image.width, image.height, self.width(), rows),
                );
                self.align = outer;
            }
            found => {
                let cause = if let Some(Finding::Failure(cause)) = found { printable(cause) } else { "".into() };
                let (label, cause) = (&text.text[image.bytes.clone()], format!(" ({cause})"));
                let room = self.width().saturating_sub(self.ruler().width(&cause)).max(self.width() / 3);
                let (length, cells) = self.ruler().fit(label.split('\n').next().unwrap_or(label), room);
                self.row((line, line), |canvas| {
                    canvas.pad_to_align(cells + canvas.ruler().width(&cause));
                    canvas.put(&label[..length], Style::IMAGE);
                    canvas.put_cut(&cause, Style::MUTED);
                });
                self.mark_subject(first_row, subject);
            }
        }
    }

    /// Draws a fence as a diagram if it is one and that can be done; else `as_code`.
    pub fn diagram(&mut self, block: &Block, code: &Code, as_code: impl FnOnce(&mut Self)) {
        let Some(subject) = Subject::of_fence(code, &self.setting.options.diagram_languages, self.width()) else {
            return as_code(self);
        };
        let (first_row, lines) = (self.next_row(), (block.line, block.last_line));
        self.align = Align::Center;
        match self.finding(&subject) {
            Some(Finding::Size(size)) => return self.drawing(lines, subject, size),
            Some(Finding::Lines(rows)) => self.text_diagram(lines, rows),
            found => {
                self.align = Align::Left;
                as_code(self);
                if let Some(Finding::Failure(cause)) = found {
                    self.paragraph(&Inline::plain(cause, block.last_line), Some(Style::ERROR));
                }
            }
        }
        self.mark_subject(first_row, subject);
    }

    /// Wrapping would scramble a drawing, so one that is too wide is cut, and keeps its rows whole once expanded.
    fn text_diagram(&mut self, lines: (u32, u32), rows: &[String]) {
        let rows: Vec<_> = rows.iter().map(|row| printable(row.trim_end())).collect();
        let cells = rows.iter().map(|row| self.ruler().width(row)).max().unwrap_or(0);
        let (first_row, cut) = (self.next_row(), self.toggle(Switch::Cut, lines.0, false));
        for row in &rows {
            self.row(lines, |canvas| {
                canvas.pad_to_align(cells);
                if cut.open { canvas.put(row, Style::DIAGRAM) } else { _ = canvas.put_cut(row, Style::DIAGRAM) }
            });
        }
        if cells > self.width() {
            self.sheet.has_long_rows |= cut.open;
            self.mark(first_row, MarkKind::Toggle(cut));
        }
    }

    /// Draws block math typeset if it has been; else `as_text`.
    pub fn formula(&mut self, block: &Block, tex: &str, as_text: impl FnOnce(&mut Self)) {
        let (subject, first_row) = (Subject::Math { source: tex.into() }, self.next_row());
        if let Some(Finding::Size(size)) = self.finding(&subject) {
            return self.drawing((block.line, block.last_line), subject, size);
        }
        as_text(self);
        self.mark_subject(first_row, subject);
    }

    fn drawing(&mut self, lines: (u32, u32), subject: Subject, size: &Size) {
        self.reserve(self.next_row(), lines, subject, size.cells(None, None, self.width(), DIAGRAM_ROWS));
    }

    fn reserve(&mut self, first_row: usize, lines: (u32, u32), subject: Subject, (cols, rows): (usize, usize)) {
        let mut picture = PictureMark { cols, ..PictureMark::new(subject) };
        for _ in 0..rows {
            self.row(lines, |canvas| {
                canvas.pad_to_align(cols);
                picture.byte_cols.push(canvas.byte_col() as u32);
                canvas.pad(cols);
            });
        }
        self.keep_together(first_row);
        self.mark(first_row, MarkKind::Picture(Box::new(picture)));
    }
}
