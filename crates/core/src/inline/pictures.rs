//! Images, diagrams and block math, shown below their last line.

use std::ops::RangeInclusive;

use super::Viewport;
use super::marks::{Element, Kind, Paint};
use crate::parse::{BlockKind, Cell, Image, quote_prefix_bytes};
use crate::picture::{DIAGRAM_ROWS, IMAGE_ROWS, PictureInfo, PictureSpec, figures};
use crate::style::Style;
use crate::text::printable;
use crate::{limits, math};

/// Has no cells until the editor has measured it.
#[derive(Debug)]
pub struct PictureBelow {
    pub spec: PictureSpec,
    pub indent: usize,
    pub cols: usize,
    pub rows: usize,
}

pub fn add(viewport: &Viewport, out: &mut Vec<Element>) {
    let mut table_end = None;
    for (base, block) in viewport.document.blocks_on(viewport.lines.clone()) {
        let lines = base + block.line..=base + block.last_line;
        match &block.kind {
            // Rows of virtual text would tear a table apart.
            BlockKind::Table(table)
                if table.rows.iter().flat_map(|row| &row.cells).any(|cell| matches!(cell, Cell::Blocks(_))) =>
            {
                table_end = table_end.max(Some(*lines.end()));
            }
            _ if table_end >= Some(*lines.start()) => {}
            BlockKind::Paragraph(text) => {
                for image in figures(text) {
                    let line = base + text.line_at(image.bytes.start);
                    if viewport.lines.contains(&line)
                        && viewport.document.source().line(line).len() <= limits::MARKED_LINE_BYTES
                    {
                        below(viewport, line..=line, PictureSpec::Image { url: image.url.clone() }, Some(image), out);
                    }
                }
            }
            BlockKind::Math(tex) => below(viewport, lines, PictureSpec::Math { text: tex.as_str().into() }, None, out),
            BlockKind::Code(code) => {
                let spec = PictureSpec::of_fence(code, &viewport.options.layout.diagram_languages, viewport.width());
                spec.into_iter().for_each(|spec| below(viewport, lines.clone(), spec, None, out));
            }
            _ => {}
        }
    }
}

fn below(
    viewport: &Viewport,
    lines: RangeInclusive<u32>,
    spec: PictureSpec,
    image: Option<&Image>,
    out: &mut Vec<Element>,
) {
    let source = viewport.document.source();
    let (first, last) = (source.line(*lines.start()), *lines.end());
    let start = source.start_of(*lines.start()) + quote_prefix_bytes(first);
    let kind = if matches!(spec, PictureSpec::Math { .. }) { Kind::Math } else { Kind::Picture };
    viewport.draw(out, kind, start..source.start_of(last + 1), |builder| {
        let (margin, indent) = (builder.margin(start), builder.cells_before(start));
        let mut picture = PictureBelow { spec, indent, cols: 0, rows: 0 };
        let (rows, style) = match (viewport.infos.get(&picture.spec.key()), &picture.spec) {
            (Some(PictureInfo::Size(size)), _) if !size.is_badge() => {
                let (width, height) = image.map_or((None, None), |image| (image.width, image.height));
                let most_rows = if image.is_some() { IMAGE_ROWS } else { DIAGRAM_ROWS };
                (picture.cols, picture.rows) =
                    size.cells(width, height, viewport.width().saturating_sub(indent), most_rows);
                (Vec::new(), Style::DIAGRAM)
            }
            (Some(PictureInfo::Lines(rows)), _) => {
                let room = viewport.width().saturating_sub(indent);
                let cut = |row: &String| {
                    let row = printable(row.trim_end());
                    let length = viewport.ruler().fit_with_ellipsis(&row, room).0;
                    if length < row.len() { format!("{}…", &row[..length]) } else { row.into() }
                };
                (rows.iter().map(cut).collect(), Style::DIAGRAM)
            }
            (Some(PictureInfo::Failure(cause)), _) => (vec![cause.clone()], Style::MUTED),
            // A formula on one line is shown in its place.
            (_, PictureSpec::Math { text }) if *lines.start() < last => {
                (math::stacked(text, viewport.ruler()).unwrap_or_default(), Style::MATH)
            }
            _ => (Vec::new(), Style::DIAGRAM),
        };
        if !rows.is_empty() {
            let rows =
                rows.iter().map(|row| vec![margin.clone(), (printable(row).into(), vec![builder.or_style(style)])]);
            builder.on_line(last, 0..0, Paint::Below(rows.collect()));
        }
        builder.element.picture = Some(picture);
    });
}
