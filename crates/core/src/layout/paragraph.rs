//! Wrapped text with its styles and links.

use std::ops::Range;

use super::canvas::Canvas;
use crate::picture::{PictureSpec, figures};
use crate::style::{Span, Style};
use crate::text::{Line, wrap, wrap_between_words};
use crate::tree::{Image, Link, RichText, Trace};

/// Walks a text's spans along with its rows, so that a huge paragraph stays linear.
struct SpanCursor<'a> {
    text: &'a RichText,
    base: Option<Style>,
    next_span: usize,
    active: Vec<Span>,
}

impl<'a> SpanCursor<'a> {
    fn new(text: &'a RichText, base: Option<Style>) -> Self {
        Self { text, base, next_span: 0, active: Vec::new() }
    }

    fn write(&mut self, canvas: &mut Canvas, Line { bytes, cells }: Line) {
        let RichText { text, spans, links, .. } = self.text;
        let col = canvas.byte_col();
        let on_row = |part: Range<usize>| {
            let clamped = |byte: usize| col + byte.clamp(bytes.start, bytes.end) - bytes.start;
            clamped(part.start)..clamped(part.end)
        };
        canvas.put_measured(&text[bytes.clone()], cells);
        for trace in canvas.setting.is_tracing.then(|| self.text.pieces.trace(bytes.clone())).into_iter().flatten() {
            canvas.trace(Trace { text: on_row(trace.text), ..trace });
        }
        self.base.into_iter().for_each(|style| canvas.style(on_row(bytes.clone()), style));
        let starting = spans[self.next_span..].iter().take_while(|span| (span.start as usize) < bytes.end);
        self.next_span += starting.inspect(|span| self.active.push(**span)).count();
        self.active.retain(|span| {
            canvas.style(on_row(span.bytes()), span.style);
            span.end as usize > bytes.end
        });
        let first_link = links.partition_point(|link| link.bytes.end <= bytes.start);
        let shown = links[first_link..].iter().take_while(|link| link.bytes.start < bytes.end);
        let shown = shown.map(|link| Link { bytes: on_row(link.bytes.clone()), url: link.url.clone() });
        canvas.sheet.links.extend(shown.filter(|link| !link.bytes.is_empty()));
    }
}

fn source_lines(text: &RichText, bytes: &Range<usize>) -> (u32, u32) {
    (text.line_at(bytes.start), text.line_at(bytes.end.saturating_sub(1).max(bytes.start)))
}

impl Canvas<'_> {
    /// `base` goes beneath the text's own styles.
    pub fn paragraph(&mut self, text: &RichText, base: Option<Style>) {
        let (first_row, text) = (self.next_row(), &*self.setting.dressed(text));
        self.wrapped(&mut SpanCursor::new(text, base), 0..text.text.len(), &[]);
        self.keep_together(first_row);
    }

    /// A paragraph whose figures get rows of their own as the editor measures them.
    pub fn illustrated_paragraph(&mut self, text: &RichText, base: Option<Style>) {
        let text = &*self.setting.dressed(text);
        let (apart, inline): (Vec<_>, Vec<_>) = figures(text).into_iter().partition(|image| self.stands_apart(image));
        let (mut cursor, mut done) = (SpanCursor::new(text, base), 0);
        for image in apart {
            let before = text.text[done..image.bytes.start].trim_ascii_end().len();
            if before > 0 {
                self.wrapped(&mut cursor, done..done + before, &inline);
            }
            self.figure(text, image, |canvas| canvas.wrapped(&mut cursor, image.bytes.clone(), &[]));
            done = text.text.len() - text.text[image.bytes.end..].trim_ascii_start().len();
        }
        if done == 0 || done < text.text.len() {
            self.wrapped(&mut cursor, done..text.text.len(), &inline);
        }
    }

    fn wrapped(&mut self, cursor: &mut SpanCursor, bytes: Range<usize>, figures: &[&Image]) {
        let wrap = if self.setting.options.whole_words { wrap_between_words } else { wrap };
        for line in wrap(&cursor.text.text, bytes, self.prose_width(), self.ruler()) {
            let starting_before = |byte| figures.partition_point(|image| image.bytes.start < byte);
            let on_row = &figures[starting_before(line.bytes.start)..starting_before(line.bytes.end)];
            self.row(source_lines(cursor.text, &line.bytes), |canvas| {
                canvas.pad_to_align(line.cells);
                cursor.write(canvas, line);
            });
            on_row.iter().for_each(|image| {
                self.picture_region(self.next_row() - 1, PictureSpec::Image { url: image.url.clone() })
            });
        }
    }

    /// Each forced line on one row, cut with `…`. Returns whether anything was cut.
    pub fn cut_paragraph(&mut self, text: &RichText, base: Option<Style>) -> bool {
        let text = &*self.setting.dressed(text);
        let mut cursor = SpanCursor::new(text, base);
        let (mut start, mut any_cut) = (0, false);
        for segment in text.text.split('\n') {
            let (length, cells) = self.ruler().fit_with_ellipsis(segment, self.width());
            let is_cut = length < segment.len();
            self.row(source_lines(text, &(start..start + segment.len())), |canvas| {
                canvas.pad_to_align(if is_cut { canvas.width() } else { cells });
                cursor.write(canvas, Line { bytes: start..start + length, cells });
                if is_cut {
                    canvas.put("…", Style::MORE);
                }
            });
            start += segment.len() + 1;
            any_cut |= is_cut;
        }
        any_cut
    }
}
