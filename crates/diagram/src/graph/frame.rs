//! A group: its level in a double frame, with the title where no line passes.

use std::collections::BTreeMap;

use super::Graph;
use super::axis::{Axis, Side};
use super::fit::Attempt;
use super::level::{Content, Level};
use super::routes::{Key, Route};
use crate::grid::{Border, Grid};
use crate::marker::Marker;
use crate::ruler::Paragraph;

/// The frame's side and a blank cell.
pub const MARGIN: usize = 2;
/// A title has a space on each side, and a cell of the frame beyond that.
const TITLE_PADDING: usize = 2;
/// A title gets one more row if that saves more columns than this.
const COLUMNS_PER_ROW: usize = 12;

pub struct Frame {
    pub grid: Grid,
    /// How far across each line meets it.
    pub gates: BTreeMap<(Side, Key), usize>,
}

/// Where things go in a frame, in columns and rows.
struct FrameLayout {
    width: usize,
    body_left: usize,
    title: Paragraph,
    title_left: usize,
}

impl Frame {
    pub fn new(graph: &Graph, routes: &[Route], group: usize, attempt: Attempt) -> Option<Self> {
        let axis = attempt.axis;
        let level = attempt.arranged(graph, routes, Some(group))?;
        let (body, length) = level.painted();
        if body.width() > attempt.cols {
            return None;
        }
        let painted_breadth = axis.turn(body.width(), body.height()).0;
        let breadth = level.items.iter().map(|item| item.start + item.breadth).fold(painted_breadth, usize::max);
        let (body_width, body_height) = axis.turn(breadth, length);
        let layout = FrameLayout::around(&level, body_width, &graph.nodes[group].label, attempt);
        let body_top = layout.title.height().max(1);
        let size = (layout.width, body_top + body_height + 1);

        let mut grid = Grid::default();
        grid.rectangle((0, 0), size, Border::DOUBLE);
        grid.stamp(layout.body_left, body_top, &body);
        let (body_across, body_along) = axis.turn(layout.body_left, body_top);
        let last_along = axis.turn(size.0, size.1).1 - 1;
        let mut gates = BTreeMap::new();
        for item in &level.items {
            let Content::Gate { side, key, stroke, ends_in } = item.content else { continue };
            let across = body_across + item.start;
            let (along, inside) = match side {
                Side::Upper => (0, 1..body_along),
                Side::Lower => (last_along, body_along + length..last_along),
            };
            let glyph = match ends_in {
                None => axis.turn('╪', '╫').0,
                Some(Marker::None) => ['╧', '╤', '╢', '╟'][axis.towards(side) as usize],
                Some(_) => axis.turn(Border::DOUBLE.horizontal, Border::DOUBLE.vertical).0,
            };
            let (x, y) = axis.turn(across, along);
            grid.glyph(x, y, glyph);
            if ends_in.is_none() {
                let wire = grid.new_wire(stroke);
                axis.run_along(&mut grid, wire, across, inside);
            }
            gates.insert((side, key), across);
        }
        for (y, line) in layout.title.lines.iter().enumerate() {
            grid.padded_text(layout.title_left, y, line);
        }
        Some(Self { grid, gates })
    }
}

impl FrameLayout {
    /// The title is wrapped only where that saves the frame from growing much.
    fn around(level: &Level, body_width: usize, title: &str, attempt: Attempt) -> Self {
        let is_gate_on_top = |item: &&usize| level.axis == Axis::Downwards && level.items[**item].layer == 0;
        let gates = level.layers[0].iter().filter(is_gate_on_top);
        let gates: Vec<_> = gates.map(|&item| MARGIN + level.items[item].start).collect();
        let wrapped = |width| attempt.ruler.wrap_evenly(title, width);
        let layouts = [body_width.max(attempt.label_width), attempt.label_width, attempt.label_width / 2]
            .map(|width| Self::with_title(wrapped(width), body_width + 2 * MARGIN, &gates));
        let cost = |layout: &Self| {
            let overflow = layout.width.saturating_sub(attempt.room + 2 * MARGIN);
            (overflow, layout.width + COLUMNS_PER_ROW * layout.title.height())
        };
        layouts.into_iter().min_by_key(cost).expect("there are three")
    }

    /// `gates` are the columns at which lines meet the top, in their order.
    fn with_title(title: Paragraph, width: usize, gates: &[usize]) -> Self {
        let needed = if title.is_empty() { 0 } else { title.width + 2 * TITLE_PADDING };
        let stops: Vec<_> = [0].into_iter().chain(gates.iter().copied()).chain([width - 1]).collect();
        let lack = |pair: &[usize]| needed.saturating_sub(pair[1] - pair[0] - 1);
        let title_after = |stop: usize| stop + 1 + TITLE_PADDING;
        let lack_left = lack(&stops[..2]);
        let lack_right = lack(&stops[stops.len() - 2..]);
        let unchanged = Self { width, body_left: MARGIN, title, title_left: title_after(0) };
        if let Some(pair) = stops.windows(2).find(|pair| lack(pair) == 0) {
            Self { title_left: title_after(pair[0]), ..unchanged }
        } else if gates.is_empty() {
            Self { width: width + lack_left, body_left: MARGIN + lack_left / 2, ..unchanged }
        } else if lack_left <= lack_right {
            Self { width: width + lack_left, body_left: MARGIN + lack_left, ..unchanged }
        } else {
            Self { width: width + lack_right, title_left: title_after(stops[stops.len() - 2]), ..unchanged }
        }
    }
}
