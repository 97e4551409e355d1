//! A table that cannot be lined up by padding: its lines are handed over to be painted.

use std::rc::Rc;

use super::totals::Totals;
use super::{Rows, ShownRow, borders, embolden_header};
use crate::inline::builder::ElementBuilder;
use crate::inline::repaint::{Form, Grid, GridRow};
use crate::layout::columns;
use crate::limits;
use crate::style::Style;
use crate::text::printable;
use crate::tree::{Content, TableRow};

/// The form of each line that is shown. The outer borders are marks, as for any table.
pub fn forms(builder: &mut ElementBuilder, table: &Rows, totals: &Totals, shown: &[ShownRow]) -> Vec<(u32, Form)> {
    let (options, strokes, source) = (builder.viewport.options, builder.table_strokes(), builder.source);
    let (demands, room) = (&totals.measure.demands, builder.width().saturating_sub(totals.indent));
    let natural: usize = demands.iter().map(|demand| demand.natural).sum();
    let fitting = room.saturating_sub(columns::border_cells(demands.len()));
    // A window that does not wrap is scrolled sideways instead.
    let text_room = if options.wraps { fitting } else { natural.min(limits::PAGE_CELLS).max(fitting) };
    // Where cells take several rows, only a line can show where one ends.
    let is_ruled = totals.measure.is_tall || natural > text_room;
    if !options.conceals || options.keep_heights && is_ruled {
        return Vec::new();
    }
    let widths = columns::divide(demands, text_room, false, false).unwrap_or_default();
    let [header_rule, rule]: [Rc<str>; 2] = if widths.is_empty() {
        [strokes.rule.repeat(room).into(), strokes.rule.repeat(room).into()]
    } else {
        borders::add_outer(builder, table.start(), &widths, totals.indent);
        [
            borders::under_header(builder, &widths, &table.table.aligns).into(),
            borders::between_rows(builder, &widths).into(),
        ]
    };
    let grid = Rc::new(Grid {
        labels: table.get(0).filter(|_| widths.is_empty()).map_or_else(Vec::new, |(_, header)| labels(header)),
        widths,
        aligns: table.table.aligns.clone(),
        indent: builder.nesting.indent + totals.indent,
        room,
        bar: strokes.bar,
        style: builder.or_style(Style::BORDER),
    });
    let dashes = builder.element.start.0 + 1;
    let start = source.position(source.content_start(dashes)).1;
    let mut rows = vec![(dashes, GridRow { start, cells: Vec::new(), is_header: false, rule: Some(header_rule) })];
    for (index, measured) in shown {
        let Some((base, row)) = table.get(*index) else { continue };
        let (line, start) = source.position(base + row.extent.bytes().start);
        let in_line = |byte: usize| base + byte - source.start_of(line);
        let contents = row.cells.iter().map(|cell| cell.extent.content());
        let cells: Vec<_> = contents.map(|bytes| in_line(bytes.start)..in_line(bytes.end)).collect();
        // Text that is in no cell would be covered, so its line stays as it is written.
        let rest =
            source.line(line).get(cells.iter().map(|cell| cell.end).fold(start, usize::max)..).unwrap_or_default();
        if rest.trim_matches([' ', '\t', '|']).is_empty() {
            let is_inner = *index > 0 && index + 1 < table.count();
            let rule = (is_ruled && is_inner).then(|| rule.clone());
            rows.push((line, GridRow { start, cells, is_header: *index == 0, rule }));
        }
        if *index == 0 {
            embolden_header(builder, base, measured);
        }
    }
    rows.retain(|(line, _)| source.line(*line).len() <= limits::MARKED_LINE_BYTES);
    rows.into_iter().map(|(line, row)| (line, Form::Table(grid.clone(), row))).collect()
}

fn labels(header: &TableRow) -> Vec<String> {
    let label = |content: &Content| match content {
        Content::Text(text) => printable(&text.text).into(),
        _ => String::new(),
    };
    header.cells.iter().map(|cell| label(&cell.content)).collect()
}
