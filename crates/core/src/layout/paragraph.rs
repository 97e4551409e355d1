//! Wrapped text with its styles and links.

use std::ops::Range;

use super::canvas::Canvas;
use crate::parse::{Inline, Link};
use crate::style::{Span, Style};
use crate::text::{Line, wrap};

/// Walks an inline's spans along with its rows, so that a huge paragraph stays linear.
struct Pen<'a> {
    text: &'a Inline,
    base: Option<Style>,
    next_span: usize,
    active: Vec<Span>,
}

impl Pen<'_> {
    fn write(&mut self, canvas: &mut Canvas, Line { bytes, cells }: Line) {
        let Inline { text, spans, links, .. } = self.text;
        let col = canvas.byte_col();
        let on_row = |part: Range<usize>| {
            let clamped = |byte: usize| col + byte.clamp(bytes.start, bytes.end) - bytes.start;
            clamped(part.start)..clamped(part.end)
        };
        canvas.put_measured(&text[bytes.clone()], cells);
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

fn source_lines(text: &Inline, bytes: &Range<usize>) -> (u32, u32) {
    (text.line_at(bytes.start), text.line_at(bytes.end.saturating_sub(1).max(bytes.start)))
}

impl Canvas<'_> {
    /// `base` goes beneath the text's own styles.
    pub fn paragraph(&mut self, text: &Inline, base: Option<Style>) {
        let mut pen = Pen { text, base, next_span: 0, active: Vec::new() };
        for line in wrap(&text.text, 0..text.text.len(), self.width(), self.ruler()) {
            self.row(source_lines(text, &line.bytes), |canvas| {
                canvas.pad_to_align(line.cells);
                pen.write(canvas, line);
            });
        }
    }

    /// Each forced line on one row, cut with `…`. Returns whether anything was cut.
    pub fn cut_paragraph(&mut self, text: &Inline, base: Option<Style>) -> bool {
        let mut pen = Pen { text, base, next_span: 0, active: Vec::new() };
        let (mut start, mut any_cut) = (0, false);
        for segment in text.text.split('\n') {
            let (length, cells) = self.fit_with_ellipsis(segment, self.width());
            let is_cut = length < segment.len();
            self.row(source_lines(text, &(start..start + segment.len())), |canvas| {
                canvas.pad_to_align(if is_cut { canvas.width() } else { cells });
                pen.write(canvas, Line { bytes: start..start + length, cells });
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
