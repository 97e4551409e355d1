//! Images, shown below their line, and diagrams and block math, shown in place of their source.

use std::ops::Range;

use super::marks::{Kind, Paint, Segment};
use super::walk::Walker;
use crate::picture::{DIAGRAM_ROWS, IMAGE_ROWS, PictureInfo, PictureSpec, figures};
use crate::style::Style;
use crate::text::printable;
use crate::tree::{Image, RichText};
use crate::{limits, math};

/// Hangs from the last line of its element, and has no cells until the editor has measured it.
#[derive(Debug)]
pub struct PictureBelow {
    pub spec: PictureSpec,
    /// What starts each of its rows, and the cells that takes.
    pub margin: Vec<Segment>,
    pub indent: usize,
    pub cols: usize,
    pub rows: usize,
}

impl Walker<'_> {
    pub fn images(&mut self, text: &RichText) {
        let source = self.viewport.document.source();
        for image in figures(text) {
            let line = self.base_line + text.line_at(image.bytes.start);
            let end = source.start_of(line) + source.line(line).len();
            let start = source.content_start(line).max(self.nesting.content_start).min(end);
            if self.viewport.lines.contains(&line) && self.is_marked(&(start..end)) {
                self.below(
                    source.text().floor_char_boundary(start)..end,
                    PictureSpec::Image { url: image.url.clone() },
                    Some(image),
                );
            }
        }
    }

    pub fn below(&mut self, bytes: Range<usize>, spec: PictureSpec, image: Option<&Image>) {
        // Rows of virtual text would tear a table apart.
        if self.is_in_table {
            return;
        }
        let viewport = self.viewport;
        let kind = if matches!(spec, PictureSpec::Math { .. }) { Kind::Math } else { Kind::Picture };
        self.draw(kind, bytes.clone(), |builder| {
            let (margin, last_line) = (builder.margin(bytes.start), builder.element.end.0);
            let indent = builder.cells_before(bytes.start) + builder.nesting.indent;
            let mut picture = PictureBelow { spec, margin, indent, cols: 0, rows: 0 };
            let room = viewport.width().saturating_sub(indent);
            let (rows, style) = match (viewport.infos.get(&picture.spec.key()), &picture.spec) {
                (Some(PictureInfo::Size(size)), _) if !size.is_badge() => {
                    let (width, height) = image.map_or((None, None), |image| (image.width, image.height));
                    (picture.cols, picture.rows) =
                        size.cells(width, height, room, if image.is_some() { IMAGE_ROWS } else { DIAGRAM_ROWS });
                    (Vec::new(), Style::DIAGRAM)
                }
                (Some(PictureInfo::Lines(rows)), _) => (rows.clone(), Style::DIAGRAM),
                (Some(PictureInfo::Failure(cause) | PictureInfo::Delay(cause)), _) => {
                    (vec![cause.clone()], Style::MUTED)
                }
                // A formula on one line is shown in its place.
                (_, PictureSpec::Math { text }) if builder.element.start.0 < last_line => {
                    (math::stacked(text, viewport.ruler()).unwrap_or_default(), Style::MATH)
                }
                _ => (Vec::new(), Style::DIAGRAM),
            };
            let line = |row: &String| {
                let row = printable(row.trim_end());
                let length = viewport.ruler().fit_with_ellipsis(&row, room).0;
                let shown = [&row[..length], if length < row.len() { "…" } else { "" }].concat();
                [picture.margin.clone(), vec![(shown, vec![builder.or_style(style)])]].concat()
            };
            let shown: Vec<_> = rows.iter().map(line).collect();
            let is_whole = |row: &String| viewport.ruler().width(row.trim_end()) <= room;
            let is_text = !rows.is_empty() && rows.len() <= limits::VIRTUAL_ROWS && rows.iter().all(is_whole);
            let is_drawn = picture.rows > 0 || is_text && style != Style::MUTED;
            if !shown.is_empty() {
                builder.on_line(last_line, 0..0, Paint::Below(shown.clone()));
            }
            if image.is_none() && is_drawn && builder.can_be_replaced() {
                builder.replace_lines(shown);
            }
            builder.element.picture = Some(picture);
        });
    }
}
