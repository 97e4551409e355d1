//! Images, diagrams and block math, shown below their last line.

use std::ops::RangeInclusive;

use super::Surface;
use super::marks::{Element, Kind, Paint};
use crate::parse::{BlockKind, Cell, Image, quote_prefix_bytes};
use crate::picture::{DIAGRAM_ROWS, Finding, IMAGE_ROWS, Subject, figures};
use crate::style::Style;
use crate::text::printable;
use crate::{limits, math};

/// Has no cells until the editor has measured it.
#[derive(Debug)]
pub struct PictureBelow {
    pub subject: Subject,
    pub indent: usize,
    pub cols: usize,
    pub rows: usize,
}

pub fn add(surface: &Surface, out: &mut Vec<Element>) {
    let mut table_end = None;
    for (base, block) in surface.document.blocks_on(surface.lines.clone()) {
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
                    if surface.lines.contains(&line)
                        && surface.document.source().line(line).len() <= limits::MARKED_LINE_BYTES
                    {
                        below(surface, line..=line, Subject::Image { url: image.url.clone() }, Some(image), out);
                    }
                }
            }
            BlockKind::Math(tex) => below(surface, lines, Subject::Math { source: tex.as_str().into() }, None, out),
            BlockKind::Code(code) => {
                let subject = Subject::of_fence(code, &surface.options.layout.diagram_languages, surface.width());
                subject.into_iter().for_each(|subject| below(surface, lines.clone(), subject, None, out));
            }
            _ => {}
        }
    }
}

fn below(
    surface: &Surface,
    lines: RangeInclusive<u32>,
    subject: Subject,
    image: Option<&Image>,
    out: &mut Vec<Element>,
) {
    let source = surface.document.source();
    let (first, last) = (source.line(*lines.start()), *lines.end());
    let start = source.start_of(*lines.start()) + quote_prefix_bytes(first);
    let kind = if matches!(subject, Subject::Math { .. }) { Kind::Math } else { Kind::Picture };
    surface.draw(out, kind, start..source.start_of(last + 1), |pen| {
        let (margin, indent) = (pen.margin(start), pen.cells_before(start));
        let mut picture = PictureBelow { subject, indent, cols: 0, rows: 0 };
        let (rows, style) = match (surface.findings.get(&picture.subject.key()), &picture.subject) {
            (Some(Finding::Size(size)), _) if !size.is_badge() => {
                let (width, height) = image.map_or((None, None), |image| (image.width, image.height));
                let most_rows = if image.is_some() { IMAGE_ROWS } else { DIAGRAM_ROWS };
                (picture.cols, picture.rows) =
                    size.cells(width, height, surface.width().saturating_sub(indent), most_rows);
                (Vec::new(), Style::DIAGRAM)
            }
            (Some(Finding::Lines(rows)), _) => {
                let room = surface.width().saturating_sub(indent);
                let cut = |row: &String| {
                    let row = printable(row.trim_end());
                    let length = surface.ruler().fit_with_ellipsis(&row, room).0;
                    if length < row.len() { format!("{}…", &row[..length]) } else { row.into() }
                };
                (rows.iter().map(cut).collect(), Style::DIAGRAM)
            }
            (Some(Finding::Failure(cause)), _) => (vec![cause.clone()], Style::MUTED),
            // A formula on one line is shown in its place.
            (_, Subject::Math { source }) if *lines.start() < last => {
                (math::stacked(source, surface.ruler()).unwrap_or_default(), Style::MATH)
            }
            _ => (Vec::new(), Style::DIAGRAM),
        };
        if !rows.is_empty() {
            let rows = rows.iter().map(|row| vec![margin.clone(), (printable(row).into(), vec![pen.or_style(style)])]);
            pen.on_line(last, 0..0, Paint::Below(rows.collect()));
        }
        pen.element.picture = Some(picture);
    });
}
