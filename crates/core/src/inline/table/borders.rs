//! The lines above, inside and below a table.

use crate::inline::builder::ElementBuilder;
use crate::inline::marks::Paint;
use crate::style::Style;

/// A line across the columns, from its left end, junction and right end.
pub fn across(builder: &ElementBuilder, widths: &[usize], [left, junction, right]: [&str; 3]) -> String {
    let lines: Vec<String> = widths.iter().map(|width| builder.viewport.strokes().rule.repeat(width + 2)).collect();
    [left, &lines.join(junction), right].concat()
}

/// For a table that starts at the byte `start`, and is lined up `indent` cells from the left.
pub fn add_outer(builder: &mut ElementBuilder, start: usize, widths: &[usize], indent: usize) {
    let (strokes, style) = (builder.viewport.strokes(), builder.or_style(Style::BORDER));
    let (margin, gap) = (builder.margin(start), " ".repeat(indent.saturating_sub(builder.cells_before(start))));
    let row = |ends| vec![[margin.clone(), vec![(gap.clone() + &across(builder, widths, ends), vec![style])]].concat()];
    let (top, bottom) = (row(strokes.top), row(strokes.bottom));
    builder.on_line(builder.element.start.0, 0..0, Paint::Above(top));
    builder.on_line(builder.element.end.0, 0..0, Paint::Below(bottom));
}

/// Covers the line of dashes.
pub fn add_inner(builder: &mut ElementBuilder, widths: &[usize], indent: usize) {
    let (viewport, line) = (builder.viewport, builder.element.start.0 + 1);
    let dashes = builder.source.content_start(line);
    let before = builder.cells_before(dashes);
    let mut rule = " ".repeat(indent.saturating_sub(before)) + &across(builder, widths, viewport.strokes().inner);
    rule += &" ".repeat(viewport.cells(builder.source.line(line)).saturating_sub(before + viewport.cells(&rule)));
    builder.at(dashes, Paint::Overlay(vec![(rule, vec![builder.or_style(Style::BORDER)])]));
}
