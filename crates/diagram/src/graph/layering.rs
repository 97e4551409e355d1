//! Makes a level: a box or frame for each member, and the lanes, labels and gates that the routes need among them.

use std::collections::{BTreeMap, BTreeSet};

use super::axis::{Axis, Side};
use super::boxes::BoxText;
use super::fit::Attempt;
use super::frame::Frame;
use super::level::{Content, Item, Level, Pin};
use super::ranks::{self, Link};
use super::routes::{Key, Route};
use super::{Graph, Shape};
use crate::marker::{Marker, Stroke};
use crate::ruler::Paragraph;

/// The part of a route that is in this level. An end that is `None` is a gate.
struct Leg<'a> {
    route: &'a Route<'a>,
    upper: Option<usize>,
    lower: Option<usize>,
    lane: Key,
    label: Paragraph,
}

/// The first layer holds the upper gates. Then each rank has one for its members, and one for the labels below them.
fn layer_of_rank(rank: usize) -> usize {
    2 * rank + 1
}

impl Leg<'_> {
    fn member(&self, end: Side) -> Option<usize> {
        match end {
            Side::Upper => self.upper,
            Side::Lower => self.lower,
        }
    }

    fn label_layer(&self, items: &[Item]) -> Option<usize> {
        let end = self.route.label_end();
        let layer = items[self.member(end)?].layer;
        let has_item = self.route.is_loop() || !self.label.is_empty();
        has_item.then(|| if end == Side::Upper { layer + 1 } else { layer - 1 })
    }
}

struct Builder<'a> {
    level: Level,
    members: &'a [usize],
    gate_layer: usize,
    pins: BTreeMap<(usize, Side, Key), usize>,
    /// Lanes and gates, by their layer.
    shared_items: BTreeMap<(usize, Key), usize>,
}

impl Level {
    /// Items have no order and no cells yet. The first are the members of `group`. `None` if one cannot fit.
    pub fn new(graph: &Graph, routes: &[Route], group: Option<usize>, attempt: Attempt) -> Option<Self> {
        let members = graph.members(group);
        let legs = legs(graph, routes, group, &members, attempt);
        let content_of = |&node: &usize| match graph.nodes[node].shape {
            Shape::Group => Frame::new(graph, routes, node, attempt.inside_frame()).map(Content::Group),
            _ => Some(Content::Box(BoxText::new(&graph.nodes[node], attempt))),
        };
        let mut level = Self { axis: attempt.axis, items: Vec::new(), pins: Vec::new(), layers: Vec::new() };
        for member in &members {
            level.add(content_of(member)?, 0);
        }
        let ranks = level.ranks(&legs, attempt);
        level.items.iter_mut().zip(&ranks).for_each(|(item, &rank)| item.layer = layer_of_rank(rank));
        let gate_layer = layer_of_rank(ranks.iter().max().map_or(0, |last| last + 1));
        let member_layers = level.items.iter().map(|item| item.layer);
        let label_layers = legs.iter().filter_map(|leg| leg.label_layer(&level.items));
        let layers: BTreeSet<_> = member_layers.chain(label_layers).chain([0, gate_layer]).collect();

        let mut builder =
            Builder { level, members: &members, gate_layer, pins: BTreeMap::new(), shared_items: BTreeMap::new() };
        legs.iter().for_each(|leg| builder.add_leg(leg, &layers));
        for route in routes {
            for end in Side::BOTH.into_iter().filter(|&end| Some(route.end(end).node) == group) {
                builder.gate(route.side_of_node(end), route.end_key(end), route.stroke, Some(route.end(end).marker));
            }
        }
        let mut level = builder.level;
        level.collect_layers(&layers);
        level.widen_boxes_for_pins();
        Some(level)
    }

    fn add(&mut self, content: Content, layer: usize) -> usize {
        let (breadth, length) = size_of(&content, self.axis);
        self.items.push(Item { content, layer, breadth, length, start: 0, pins: Vec::new() });
        self.items.len() - 1
    }

    fn ranks(&self, legs: &[Leg], attempt: Attempt) -> Vec<usize> {
        // A member needs the room of the labels beside it, if they are wider than it is.
        let width_of = |(member, item): (usize, &Item)| {
            let labels_at = |end: Side| -> usize {
                let is_there = |leg: &&Leg| leg.route.label_end() == end && leg.member(end) == Some(member);
                legs.iter().filter(is_there).filter(|leg| !leg.label.is_empty()).map(|leg| leg.label.width + 2).sum()
            };
            item.breadth.max(labels_at(Side::Upper)).max(labels_at(Side::Lower))
        };
        let widths: Vec<_> = self.items.iter().enumerate().map(width_of).collect();
        let link = |leg: &Leg| Link { upper: leg.upper, lower: leg.lower, lane: leg.lane };
        let links: Vec<_> = legs.iter().filter(|leg| !leg.route.is_loop()).map(link).collect();
        ranks::ranks(&widths, &links, if attempt.may_stack { attempt.room } else { usize::MAX })
    }

    /// Numbers the layers anew, without those that nothing needs.
    fn collect_layers(&mut self, used: &BTreeSet<usize>) {
        self.layers = vec![Vec::new(); used.len()];
        for (index, item) in self.items.iter_mut().enumerate() {
            item.layer = used.range(..item.layer).count();
            self.layers[item.layer].push(index);
        }
    }

    fn widen_boxes_for_pins(&mut self) {
        for item in 0..self.items.len() {
            if self.has_movable_pins(item) {
                let most = Side::BOTH.map(|side| self.pins_on(item, side).count()).into_iter().max().unwrap_or(0);
                self.items[item].breadth = self.items[item].breadth.max(most * self.axis.pitch() + 2);
            }
        }
    }
}

/// Across and along.
fn size_of(content: &Content, axis: Axis) -> (usize, usize) {
    // On a horizontal line, a label has a space and a cell of the line on each side.
    const PADDING: usize = 4;
    match (content, axis) {
        (Content::Box(text), _) => axis.turn(text.width(), text.height()),
        (Content::Group(frame), _) => axis.turn(frame.grid.width(), frame.grid.height()),
        (Content::Gate { .. }, _) => (1, 0),
        (Content::Lane(_, label), _) if label.is_empty() => (1, 0),
        (Content::Lane(_, label), Axis::Downwards) => (label.width, label.height()),
        (Content::Lane(_, label), Axis::Sideways) => (label.height(), label.width + PADDING),
        (Content::Turn(_, label), _) if label.is_empty() => (axis.pitch() + 1, 1),
        (Content::Turn(_, label), Axis::Downwards) => (label.width + PADDING + 1, label.height()),
        (Content::Turn(_, label), Axis::Sideways) => (label.height() + 2, label.width),
    }
}

fn legs<'a>(
    graph: &Graph,
    routes: &'a [Route],
    group: Option<usize>,
    members: &[usize],
    attempt: Attempt,
) -> Vec<Leg<'a>> {
    let leg_of = |route: &'a Route| {
        let [upper, lower] = Side::BOTH.map(|end| {
            let member = graph.member_with(group, route.end(end).node)?;
            members.binary_search(&member).ok()
        });
        let (lane, label) = match (upper, lower) {
            _ if route.level == group => (route.trunk_key(), route.label),
            (Some(_), None) => (route.inner_key(Side::Upper), ""),
            (None, Some(_)) => (route.inner_key(Side::Lower), ""),
            _ => return None,
        };
        Some(Leg { route, upper, lower, lane, label: attempt.ruler.wrap_evenly(label, attempt.label_width) })
    };
    routes.iter().filter_map(leg_of).collect()
}

impl Builder<'_> {
    fn add_leg(&mut self, leg: &Leg, layers: &BTreeSet<usize>) {
        let stroke = leg.route.stroke;
        let [first, last] = Side::BOTH.map(|end| self.end_pin(leg, end));
        let [first_layer, last_layer] = [first, last].map(|pin| self.level.items[self.level.pins[pin].item].layer);
        if leg.route.is_loop() {
            let turn = self.level.add(Content::Turn(stroke, leg.label.clone()), first_layer + 1);
            let far_offset = self.level.items[turn].breadth - 1;
            for (end, pin, offset) in [(Side::Upper, first, 0), (Side::Lower, last, far_offset)] {
                let turning = self.pin(turn, Side::Upper, leg.route.end_key(end), offset, stroke);
                self.join(pin, turning);
            }
            return;
        }
        let label_layer = leg.label_layer(&self.level.items);
        let mut above = first;
        for &layer in layers.range(first_layer + 1..last_layer) {
            let lane = match label_layer == Some(layer) {
                true => self.level.add(Content::Lane(stroke, leg.label.clone()), layer),
                false => self.shared_item(layer, leg.lane, Content::Lane(stroke, Paragraph::default())),
            };
            let middle = self.level.items[lane].breadth / 2;
            let entry = self.pin(lane, Side::Upper, leg.lane, middle, stroke);
            self.join(above, entry);
            above = self.pin(lane, Side::Lower, leg.lane, middle, stroke);
        }
        self.join(above, last);
    }

    fn end_pin(&mut self, leg: &Leg, end: Side) -> usize {
        let route = leg.route;
        let side = route.side_of_node(end);
        let Some(member) = leg.member(end) else {
            let gate = self.gate(end, leg.lane, route.stroke, None);
            return self.pin(gate, side, leg.lane, 0, route.stroke);
        };
        let ends_here = self.members[member] == route.end(end).node;
        let key = if ends_here { route.end_key(end) } else { route.inner_key(end) };
        let offset = match &self.level.items[member].content {
            Content::Group(frame) => frame.gates[&(side, key)],
            _ => 0,
        };
        let pin = self.pin(member, side, key, offset, route.stroke);
        self.level.pins[pin].ends_in = ends_here.then_some(route.end(end).marker);
        pin
    }

    fn gate(&mut self, side: Side, key: Key, stroke: Stroke, ends_in: Option<Marker>) -> usize {
        let layer = if side == Side::Upper { 0 } else { self.gate_layer };
        self.shared_item(layer, key, Content::Gate { side, key, stroke, ends_in })
    }

    fn shared_item(&mut self, layer: usize, key: Key, content: Content) -> usize {
        *self.shared_items.entry((layer, key)).or_insert_with(|| self.level.add(content, layer))
    }

    fn pin(&mut self, item: usize, side: Side, key: Key, offset: usize, stroke: Stroke) -> usize {
        let Level { items, pins, .. } = &mut self.level;
        *self.pins.entry((item, side, key)).or_insert_with(|| {
            items[item].pins.push(pins.len());
            pins.push(Pin { item, side, offset, stroke, ends_in: None, joined: Vec::new() });
            pins.len() - 1
        })
    }

    fn join(&mut self, upper: usize, lower: usize) {
        if !self.level.pins[upper].joined.contains(&lower) {
            self.level.pins[upper].joined.push(lower);
            self.level.pins[lower].joined.push(upper);
        }
    }
}
