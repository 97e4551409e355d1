//! Lines as their marks draw them, for a window that has to be painted over.

use super::marks::{Kind, Mark, Paint, Segment};
use super::{Viewport, elements};
use crate::limits;
use crate::style::Style;
use crate::text::printable;

#[derive(Debug)]
pub struct DrawnLine {
    pub line: u32,
    /// Padded, so that they cover the line whether or not its marks are there.
    pub segments: Vec<Segment>,
    pub cells: usize,
    /// It is part of a table or has a rule, and looks broken if it scrolls by the width of its source.
    pub must_align: bool,
}

/// One cell of the screen. The second half of a wide character has no text.
type Cell = (String, Vec<Style>);

/// The lines that have marks, without their first `left` cells.
pub fn drawn_lines(viewport: &Viewport, left: usize) -> Vec<DrawnLine> {
    let elements = elements(viewport);
    let mut marks: Vec<(Kind, &Mark)> =
        elements.iter().flat_map(|element| element.marks.iter().map(|mark| (element.kind, mark))).collect();
    marks.retain(|(_, mark)| !matches!(mark.paint, Paint::Above(_) | Paint::Below(_) | Paint::HideLine));
    marks.sort_by_key(|(_, mark)| mark.line);
    let draw = |marks: &[(Kind, &Mark)]| {
        let line = marks[0].1.line;
        let text =
            Some(viewport.document.source().line(line)).filter(|text| text.len() <= limits::MARKED_LINE_BYTES)?;
        let cells = cells_of(viewport, text, &marks.iter().map(|found| found.1).collect::<Vec<_>>());
        let must_align = marks.iter().any(|(kind, mark)| match &mark.paint {
            _ if *kind == Kind::Table => true,
            Paint::Overlay(segments) => {
                segments.iter().map(|segment| viewport.ruler().width(&segment.0)).sum::<usize>() > 1
            }
            _ => false,
        });
        Some(DrawnLine {
            line,
            segments: joined(cells.get(left..).unwrap_or_default()),
            cells: cells.len(),
            must_align,
        })
    };
    marks.chunk_by(|one, other| one.1.line == other.1.line).filter_map(draw).collect()
}

fn cells_of(viewport: &Viewport, text: &str, marks: &[&Mark]) -> Vec<Cell> {
    let styles_at = |byte: usize| -> Vec<Style> {
        let fills = marks.iter().filter_map(|mark| match mark.paint {
            Paint::Fill(style) if mark.byte_cols.start <= byte => Some(style),
            _ => None,
        });
        let styles = marks.iter().filter_map(|mark| match mark.paint {
            Paint::Style(style) | Paint::Ground(style) if mark.byte_cols.contains(&byte) => Some(style),
            _ => None,
        });
        fills.chain(styles).collect()
    };
    let split = |segments: &[Segment], byte: usize| {
        let mut cells = Vec::new();
        segments
            .iter()
            .for_each(|(text, own)| push(viewport, &mut cells, text, [styles_at(byte), own.clone()].concat()));
        cells
    };
    let (mut cells, mut overlays, mut byte, mut hidden) = (Vec::new(), Vec::new(), 0, 0);
    loop {
        let starting = || marks.iter().filter(|mark| mark.byte_cols.start == byte).map(|mark| &mark.paint);
        for paint in starting() {
            if let Paint::Insert(segments) = paint {
                cells.extend(split(segments, byte));
            }
        }
        for paint in starting() {
            if let Paint::Overlay(segments) = paint {
                overlays.push((cells.len(), split(segments, byte)));
            } else if let Paint::Bar(segment) = paint {
                overlays.push((cells.len(), split(std::slice::from_ref(segment), byte)));
            }
        }
        let piece = &text[byte..byte + viewport.ruler().fit_some(&text[byte..], 1).0];
        if piece.is_empty() {
            break;
        } else if marks.iter().any(|mark| mark.paint == Paint::Hide && mark.byte_cols.contains(&byte)) {
            hidden += viewport.cells(piece);
        } else {
            let tab = || " ".repeat(viewport.cells(&text[..=byte]) - viewport.cells(&text[..byte]));
            let shown = if piece == "\t" { tab() } else { printable(piece).into() };
            push(viewport, &mut cells, &shown, styles_at(byte));
        }
        byte += piece.len();
    }
    let blank = (" ".to_owned(), styles_at(text.len()));
    cells.resize(cells.len() + hidden, blank.clone());
    for (start, overlay) in overlays {
        let end = start + overlay.len();
        cells.resize(cells.len().max(end), blank.clone());
        cells.splice(start..end, overlay);
    }
    cells
}

fn push(viewport: &Viewport, cells: &mut Vec<Cell>, mut text: &str, styles: Vec<Style>) {
    while !text.is_empty() {
        let (length, width) = viewport.ruler().fit_some(text, 1);
        cells.push((text[..length].into(), styles.clone()));
        cells.extend((1..width).map(|_| (String::new(), styles.clone())));
        text = &text[length..];
    }
}

fn joined(cells: &[Cell]) -> Vec<Segment> {
    let mut segments: Vec<Segment> = cells
        .chunk_by(|one, other| one.1 == other.1)
        .map(|run| (run.iter().map(|cell| cell.0.as_str()).collect(), run[0].1.clone()))
        .collect();
    // Half of a wide character is left.
    if cells.first().is_some_and(|cell| cell.0.is_empty()) {
        segments[0].0.insert(0, ' ');
    }
    segments
}
