//! Images, shown below their line, and diagrams and block math, shown in place of their source.

use std::ops::Range;

use super::marks::{Kind, Paint, Segment};
use super::walk::Walker;
use crate::picture::{DIAGRAM_ROWS, DrawnRow, IMAGE_ROWS, PictureInfo, PictureSpec, figures};
use crate::style::Style;
use crate::text::{Ruler, printable};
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

/// The runs of a row as far as they fit, with `…` if that is not all.
fn cut_to(row: &DrawnRow, mut room: usize, ruler: &Ruler) -> Vec<(String, Style)> {
    let mut runs = Vec::new();
    for (text, style) in &row.runs {
        let (length, cells) = ruler.fit_with_ellipsis(text, room);
        if length < text.len() {
            runs.push((format!("{}…", &text[..length]), *style));
            break;
        }
        runs.push((text.clone(), *style));
        room -= cells;
    }
    runs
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
            let plain = |text: &str, style| DrawnRow {
                runs: vec![(printable(text.trim_end()).into_owned(), style)],
                cells: viewport.ruler().width(text.trim_end()),
            };
            let info = viewport.infos.get(&picture.spec.key());
            let rows = match (info, &picture.spec) {
                (Some(PictureInfo::Size(size)), _) if !size.is_badge() => {
                    let (width, height) = image.map_or((None, None), |image| (image.width, image.height));
                    (picture.cols, picture.rows) =
                        size.cells(width, height, room, if image.is_some() { IMAGE_ROWS } else { DIAGRAM_ROWS });
                    Vec::new()
                }
                (Some(PictureInfo::Text(text)), _) => text.rows(viewport.ruler()),
                (Some(PictureInfo::Failure(cause) | PictureInfo::Delay(cause)), _) => vec![plain(cause, Style::MUTED)],
                // A formula on one line is shown in its place.
                (_, PictureSpec::Math { text }) if builder.element.start.0 < last_line => {
                    let rows = math::stacked(text, viewport.ruler()).unwrap_or_default();
                    rows.iter().map(|row| plain(row, Style::MATH)).collect()
                }
                _ => Vec::new(),
            };
            let line = |row: &DrawnRow| {
                let runs = cut_to(row, room, viewport.ruler()).into_iter();
                picture
                    .margin
                    .iter()
                    .cloned()
                    .chain(runs.map(|(text, style)| (text, vec![builder.or_style(style)])))
                    .collect()
            };
            let shown: Vec<Vec<Segment>> = rows.iter().take(limits::DRAWN_ROWS).map(line).collect();
            let is_whole = rows.len() <= limits::DRAWN_ROWS && rows.iter().all(|row| row.cells <= room);
            let is_text = !rows.is_empty() && is_whole && info.and_then(PictureInfo::cause).is_none();
            let is_drawn = picture.rows > 0 || is_text;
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
