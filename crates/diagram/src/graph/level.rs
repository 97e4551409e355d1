//! The layers of one group, or of the whole graph: what stands in each, and which points of them are joined.

use super::axis::{Axis, Side};
use super::boxes::BoxText;
use super::frame::Frame;
use super::routes::Key;
use crate::marker::{Marker, Stroke};
use crate::ruler::Paragraph;

pub enum Content {
    Box(BoxText),
    Group(Frame),
    /// An edge that passes the layer. Its label, if it has one here, interrupts the line.
    Lane(Stroke, Paragraph),
    /// Where an edge from a node to itself turns back.
    Turn(Stroke, Paragraph),
    /// A place on the frame of this level. A line passes through it, or else comes from outside and ends there.
    Gate {
        side: Side,
        key: Key,
        stroke: Stroke,
        ends_in: Option<Marker>,
    },
}

pub struct Item {
    pub content: Content,
    pub layer: usize,
    /// Its size across and along.
    pub breadth: usize,
    pub length: usize,
    /// Its first cell across.
    pub start: usize,
    pub pins: Vec<usize>,
}

/// A point of an item's border to which lines are attached.
pub struct Pin {
    pub item: usize,
    pub side: Side,
    pub offset: usize,
    pub stroke: Stroke,
    /// Set where an edge ends.
    pub ends_in: Option<Marker>,
    /// The pins of the next layer on that side to which it is joined.
    pub joined: Vec<usize>,
}

pub struct Level {
    pub axis: Axis,
    pub items: Vec<Item>,
    pub pins: Vec<Pin>,
    /// The items of each layer, in their order.
    pub layers: Vec<Vec<usize>>,
}

impl Level {
    pub fn has_movable_pins(&self, item: usize) -> bool {
        matches!(self.items[item].content, Content::Box(_))
    }

    pub fn pins_on(&self, item: usize, side: Side) -> impl Iterator<Item = usize> {
        self.items[item].pins.iter().copied().filter(move |&pin| self.pins[pin].side == side)
    }

    /// Each line that leaves the item on that side, as its own pin and the other.
    pub fn lines_from(&self, item: usize, side: Side) -> impl Iterator<Item = (usize, usize)> {
        self.pins_on(item, side).flat_map(|pin| self.pins[pin].joined.iter().map(move |&other| (pin, other)))
    }

    /// The cell of a pin, across.
    pub fn place_of(&self, pin: usize) -> usize {
        self.items[self.pins[pin].item].start + self.pins[pin].offset
    }
}
