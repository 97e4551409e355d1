//! Draws a level whose items have their places.

use std::ops::Range;

use super::axis::{Axis, Side};
use super::channel::Channel;
use super::level::{Content, Item, Level, Pin};
use crate::grid::{Grid, Way};
use crate::marker::{Marker, Stroke};
use crate::ruler::Paragraph;

impl Level {
    /// Also gives the cells that it takes along, of which the last may be blank.
    pub fn painted(&self) -> (Grid, usize) {
        let mut grid = Grid::default();
        // By item, the cells that it takes along.
        let mut extents = vec![0..0; self.items.len()];
        let mut along = 0;
        for (index, layer) in self.layers.iter().enumerate() {
            let length = layer.iter().map(|&item| self.items[item].length).max().unwrap_or(0);
            for &item in layer {
                extents[item] = self.paint_item(&mut grid, &self.items[item], along..along + length);
            }
            along += length;
            if index + 1 < self.layers.len() {
                let channel = Channel::below(self, index);
                channel.paint(&mut grid, along);
                along += channel.length;
            }
        }
        for pin in &self.pins {
            self.paint_end(&mut grid, pin, &extents[pin.item]);
        }
        (grid, along)
    }

    /// Draws it with its lines as far as the edges of the layer.
    fn paint_item(&self, grid: &mut Grid, item: &Item, layer: Range<usize>) -> Range<usize> {
        let axis = self.axis;
        let is_centred = axis == Axis::Sideways && !matches!(item.content, Content::Turn(..));
        let first = layer.start + if is_centred { (layer.len() - item.length) / 2 } else { 0 };
        let extent = first..first + item.length;
        for pin in item.pins.iter().map(|&pin| &self.pins[pin]) {
            let wire = grid.new_wire(pin.stroke);
            let cells = if pin.side == Side::Upper { layer.start..extent.start } else { extent.end..layer.end };
            axis.run_along(grid, wire, item.start + pin.offset, cells);
        }
        let (x, y) = axis.turn(item.start, first);
        match &item.content {
            Content::Box(text) => grid.stamp(x, y, &text.painted(axis.turn(item.breadth, item.length))),
            Content::Group(frame) => grid.stamp(x, y, &frame.grid),
            Content::Lane(stroke, label) => grid.stamp(x, y, &self.lane(item, *stroke, label)),
            Content::Turn(stroke, label) => grid.stamp(x, y, &self.turn(item, *stroke, label)),
            Content::Gate { .. } => {}
        }
        extent
    }

    fn lane(&self, item: &Item, stroke: Stroke, label: &Paragraph) -> Grid {
        let mut grid = Grid::default();
        let wire = grid.new_wire(stroke);
        self.axis.run_along(&mut grid, wire, item.breadth / 2, 0..item.length);
        match self.axis {
            Axis::Downwards => grid.centred(item.breadth / 2, 0, label),
            Axis::Sideways => interrupt(&mut grid, item.length, label),
        }
        grid
    }

    fn turn(&self, item: &Item, stroke: Stroke, label: &Paragraph) -> Grid {
        let axis = self.axis;
        let mut grid = Grid::default();
        let wire = grid.new_wire(stroke);
        let along = if axis == Axis::Downwards { item.length - 1 } else { item.length / 2 };
        let ends = (0, item.breadth - 1);
        for across in [ends.0, ends.1] {
            axis.run_along(&mut grid, wire, across, 0..along);
            grid.arms(axis.turn(across, along), wire, &[axis.towards(Side::Upper)]);
        }
        axis.run_across(&mut grid, wire, ends, along);
        match axis {
            Axis::Downwards => interrupt(&mut grid, item.breadth, label),
            Axis::Sideways => grid.centred(along, 1, label),
        }
        grid
    }

    /// Puts the marker beside the box, or else joins the line to its border. A frame has made that joint itself.
    fn paint_end(&self, grid: &mut Grid, pin: &Pin, extent: &Range<usize>) {
        let Some(marker) = pin.ends_in else { return };
        let across = self.items[pin.item].start + pin.offset;
        let is_upper = pin.side == Side::Upper;
        if let Some(glyph) = marker.pointing(self.axis.towards(pin.side.opposite())) {
            let (x, y) = self.axis.turn(across, if is_upper { extent.start - 1 } else { extent.end });
            grid.glyph(x, y, glyph);
        }
        if marker == Marker::None && self.has_movable_pins(pin.item) {
            let (x, y) = self.axis.turn(across, if is_upper { extent.start } else { extent.end - 1 });
            grid.glyph(x, y, joint(self.axis.towards(pin.side)));
        }
    }
}

fn joint(outwards: Way) -> char {
    ['┴', '┬', '┤', '├'][outwards as usize]
}

/// Writes a label over a horizontal line that is `width` long.
fn interrupt(grid: &mut Grid, width: usize, label: &Paragraph) {
    for (y, line) in label.lines.iter().enumerate() {
        grid.padded_text((width - line.width) / 2, y, line);
    }
}
