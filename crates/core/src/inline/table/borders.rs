//! The lines above, inside and below a table.

use crate::inline::builder::ElementBuilder;
use crate::inline::marks::Paint;
use crate::style::Style;
use crate::theme::{Border, Strokes};
use crate::tree::{Align, Block, BlockKind};

impl ElementBuilder<'_> {
    pub fn table_strokes(&self) -> &'static Strokes {
        Strokes::of(self.look.border, self.viewport.ruler())
    }
}

/// A line across the columns, from its left end, junction and right end. The columns in `aligns` get their marks.
fn across(strokes: &Strokes, widths: &[usize], aligns: &[Align], [left, junction, right]: [&str; 3]) -> String {
    let line = |(column, &width): (usize, &usize)| {
        let (rule, mark) = (strokes.rule, strokes.alignment);
        let ends = match aligns.get(column) {
            Some(Align::Center) => [mark, mark],
            Some(Align::Right) => [rule, mark],
            Some(Align::Left) | None => [rule, rule],
        };
        ends.join(&rule.repeat(width))
    };
    [left, &widths.iter().enumerate().map(line).collect::<Vec<_>>().join(junction), right].concat()
}

pub fn between_rows(builder: &ElementBuilder, widths: &[usize]) -> String {
    across(builder.table_strokes(), widths, &[], builder.table_strokes().inner)
}

pub fn under_header(builder: &ElementBuilder, widths: &[usize], aligns: &[Align]) -> String {
    let marked = if builder.look.alignment_marks { aligns } else { &[] };
    across(builder.table_strokes(), widths, marked, builder.table_strokes().inner)
}

/// For a table that starts at the byte `start`, and is lined up `indent` cells from the left. A border takes the blank
/// line beside the table if there is one, and else adds a line.
pub fn add_outer(builder: &mut ElementBuilder, start: usize, widths: &[usize], indent: usize) {
    if builder.look.border == Border::None {
        return;
    }
    let (strokes, style) = (builder.table_strokes(), builder.or_style(Style::BORDER));
    let (margin, gap) = (builder.margin(start), " ".repeat(indent.saturating_sub(builder.cells_before(start))));
    let row = |ends| [margin.clone(), vec![(gap.clone() + &across(strokes, widths, &[], ends), vec![style])]].concat();
    let (first, last) = (builder.element.start.0, builder.element.end.0);
    let before = first.checked_sub(1).filter(|&line| builder.is_blank(line) && !follows_table(builder, line));
    match before {
        Some(line) => builder.on_line(line, 0..0, Paint::Row(row(strokes.top))),
        None => builder.on_line(first, 0..0, Paint::Above(vec![row(strokes.top)])),
    }
    if builder.is_blank(last + 1) {
        builder.on_line(last + 1, 0..0, Paint::Row(row(strokes.bottom)));
    } else {
        builder.on_line(last, 0..0, Paint::Below(vec![row(strokes.bottom)]));
    }
}

/// Such a line belongs to the table above it.
fn follows_table(builder: &ElementBuilder, line: u32) -> bool {
    fn has_table_on(blocks: &[Block], line: u32) -> bool {
        blocks.iter().filter(|block| (block.line..=block.last_line).contains(&line)).any(|block| {
            matches!(block.kind, BlockKind::Table(_)) || block.kind.bodies().iter().any(|body| has_table_on(body, line))
        })
    }
    let Some(above) = line.checked_sub(1) else { return false };
    let lines = above..line;
    builder.viewport.document.chunks_on(&lines).any(|placed| has_table_on(&placed.chunk.blocks, above - placed.line))
}

/// Covers the line of dashes.
pub fn add_inner(builder: &mut ElementBuilder, widths: &[usize], aligns: &[Align], indent: usize) {
    let (viewport, line) = (builder.viewport, builder.element.start.0 + 1);
    let dashes = builder.source.content_start(line);
    let before = builder.cells_before(dashes);
    let mut rule = " ".repeat(indent.saturating_sub(before)) + &under_header(builder, widths, aligns);
    rule += &" ".repeat(viewport.cells(builder.source.line(line)).saturating_sub(before + viewport.cells(&rule)));
    builder.at(dashes, Paint::Overlay(vec![(rule, vec![builder.or_style(Style::BORDER)])]));
}
