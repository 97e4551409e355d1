//! Room for pictures. A page only reserves the cells; the editor draws on them.

use super::canvas::Canvas;
use super::sheet::{PictureRegion, RegionKind};
use crate::picture::{CELL_IMAGE_ROWS, DIAGRAM_ROWS, DrawnText, IMAGE_ROWS, PictureInfo, PictureSpec, Size};
use crate::style::Style;
use crate::text::printable;
use crate::tree::{Align, Block, Code, Image, RichText};

impl<'a> Canvas<'a> {
    fn info(&self, spec: &PictureSpec) -> Option<&'a PictureInfo> {
        self.setting.infos.get(&spec.key())
    }

    /// Whether the image leaves the line of text, for its picture or the reason why there is none.
    pub fn stands_apart(&self, image: &Image) -> bool {
        match self.info(&PictureSpec::Image { url: image.url.clone() }) {
            Some(PictureInfo::Size(size)) => !size.is_badge(),
            found => found.is_some(),
        }
    }

    /// Says that the rows from `first_row` on stand for `spec`, so that the editor looks into it.
    pub fn picture_region(&mut self, first_row: usize, spec: PictureSpec) {
        self.region(first_row, RegionKind::Picture(Box::new(PictureRegion::new(spec))));
    }

    /// The image's label, and then its picture or the cause of its absence.
    pub fn figure(&mut self, text: &RichText, image: &Image, write_label: impl FnOnce(&mut Self)) {
        let spec = PictureSpec::Image { url: image.url.clone() };
        let (first_row, line) = (self.next_row(), text.line_at(image.bytes.start));
        match self.info(&spec) {
            Some(PictureInfo::Size(size)) => {
                let outer = self.align;
                self.align = if outer == Align::Left && !self.is_cell { Align::Center } else { outer };
                let cells = size.cells(
                    image.width,
                    image.height,
                    self.prose_width(),
                    if self.is_cell { CELL_IMAGE_ROWS } else { IMAGE_ROWS },
                );
                write_label(self);
                self.reserve(first_row, (line, line), spec, cells);
                self.align = outer;
            }
            found => {
                let cause = printable(found.and_then(PictureInfo::cause).unwrap_or_default());
                let (label, cause) = (&text.text[image.bytes.clone()], format!(" ({cause})"));
                let room = self.width().saturating_sub(self.ruler().width(&cause)).max(self.width() / 3);
                let (length, cells) = self.ruler().fit(label.split('\n').next().unwrap_or(label), room);
                self.row((line, line), |canvas| {
                    canvas.pad_to_align(cells + canvas.ruler().width(&cause));
                    canvas.put(&label[..length], Style::IMAGE);
                    canvas.put_cut(&cause, Style::MUTED);
                });
                self.picture_region(first_row, spec);
            }
        }
    }

    /// Draws a fence as a diagram if it is one and that can be done; else `as_code`.
    pub fn diagram(&mut self, block: &Block, code: &Code, as_code: impl FnOnce(&mut Self)) {
        let Some(spec) = PictureSpec::of_fence(code, &self.setting.options.diagram_languages, self.most_width()) else {
            return as_code(self);
        };
        let (first_row, lines) = (self.next_row(), (block.line, block.last_line));
        self.align = Align::Center;
        match self.info(&spec) {
            Some(PictureInfo::Size(size)) => return self.drawing(lines, spec, size),
            Some(PictureInfo::Text(text)) => self.text_diagram(lines, text),
            found => {
                self.align = Align::Left;
                as_code(self);
                if let Some(cause) = found.and_then(PictureInfo::cause) {
                    let style = if matches!(found, Some(PictureInfo::Delay(_))) { Style::MUTED } else { Style::ERROR };
                    self.paragraph(&RichText::plain(cause, block.last_line), Some(style));
                }
            }
        }
        self.picture_region(first_row, spec);
    }

    fn text_diagram(&mut self, lines: (u32, u32), text: &DrawnText) {
        let rows = text.rows(self.ruler());
        let cells = rows.iter().map(|row| row.cells).max().unwrap_or(0);
        self.ask_for(cells);
        self.align = if text.is_drawing { Align::Center } else { Align::Left };
        for row in &rows {
            self.row(lines, |canvas| {
                canvas.pad_to_align(cells);
                for (run, style) in &row.runs {
                    if canvas.put_cut(run, *style) < run.len() {
                        break;
                    }
                }
            });
        }
    }

    /// Draws block math typeset if it has been; else `as_text`.
    pub fn formula(&mut self, block: &Block, tex: &str, as_text: impl FnOnce(&mut Self)) {
        let (spec, first_row) = (PictureSpec::Math { text: tex.into() }, self.next_row());
        if let Some(PictureInfo::Size(size)) = self.info(&spec) {
            return self.drawing((block.line, block.last_line), spec, size);
        }
        as_text(self);
        self.picture_region(first_row, spec);
    }

    fn drawing(&mut self, lines: (u32, u32), spec: PictureSpec, size: &Size) {
        let cells = size.cells(None, None, self.most_width(), DIAGRAM_ROWS);
        self.ask_for(cells.0);
        let first_row = self.next_row();
        if let Some(key) = self.setting.options.enlarge_key.as_ref().filter(|_| size.is_shrunk_in(cells)) {
            let label = format!("Shrunk to fit. {} enlarges it.", printable(key));
            self.paragraph(&RichText::plain(&label, lines.0), Some(Style::MUTED));
        }
        self.reserve(first_row, lines, spec, cells);
    }

    fn reserve(&mut self, first_row: usize, lines: (u32, u32), spec: PictureSpec, (cols, rows): (usize, usize)) {
        let mut picture = PictureRegion { cols, ..PictureRegion::new(spec) };
        for _ in 0..rows {
            self.row(lines, |canvas| {
                canvas.pad_to_align(cols);
                picture.byte_cols.push(canvas.byte_col() as u32);
                canvas.pad(cols);
            });
        }
        self.keep_together(first_row);
        self.region(first_row, RegionKind::Picture(Box::new(picture)));
    }
}
