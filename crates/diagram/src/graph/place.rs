//! Gives each item its cells across, so that lines are short and mostly straight.

use super::axis::{Axis, Side};
use super::level::{Content, Item, Level};

const SWEEPS: usize = 4;
/// A pin that many lines share moves no further than this to straighten one of them.
const NUDGE: usize = 3;

/// Neighbours in a layer that would overlap where they want to be, and so move together.
struct Pack {
    count: usize,
    /// How far each line would have it shifted from its tightest place, and how much that line counts.
    wishes: Vec<(isize, usize)>,
}

impl Pack {
    /// The weighted median, which makes the most lines straight. Between two, it is the middle.
    fn shift(&mut self) -> isize {
        self.wishes.sort_unstable();
        let total: usize = self.wishes.iter().map(|wish| wish.1).sum();
        let mut passed = 0;
        for (index, &(shift, weight)) in self.wishes.iter().enumerate() {
            passed += weight;
            if 2 * passed == total {
                return (shift + self.wishes[index + 1].0).div_euclid(2);
            } else if 2 * passed > total {
                return shift;
            }
        }
        0
    }
}

impl Level {
    /// No wider than `room`, unless some layer is.
    pub fn place(&mut self, room: usize) {
        let widest = (0..self.layers.len()).map(|layer| self.tightest(layer).1).max().unwrap_or(0);
        // Room to move makes lines straight, and too much of it makes the drawing wander.
        let room = room.min(widest + widest / 3 + 4 * self.axis.pitch()).max(widest);
        for layer in 0..self.layers.len() {
            let (starts, breadth) = self.tightest(layer);
            for (&item, start) in self.layers[layer].iter().zip(starts) {
                self.items[item].start = start + (room - breadth) / 2;
            }
        }
        for _ in 0..SWEEPS {
            (0..self.layers.len()).rev().for_each(|layer| self.align(layer, &[Side::Lower], room));
            (0..self.layers.len()).for_each(|layer| self.align(layer, &[Side::Upper], room));
        }
        // A label has been put below its source, but it is best above a target that no other line leads to.
        for layer in (0..self.layers.len()).rev() {
            if !self.layers[layer].iter().any(|&item| self.is_member(item)) {
                self.align(layer, &Side::BOTH, room);
            }
        }
        let margin = self.items.iter().map(|item| item.start).min().unwrap_or(0);
        self.items.iter_mut().for_each(|item| item.start -= margin);
        (0..self.pins.len()).for_each(|pin| self.straighten(pin));
    }

    /// The columns that it takes at least, in whatever order its items stand.
    pub fn least_width(&self) -> usize {
        let sizes = |layer: &Vec<usize>| layer.iter().map(|&item| &self.items[item]).collect::<Vec<_>>();
        let layers = self.layers.iter().map(sizes);
        match self.axis {
            Axis::Downwards => {
                let with_gaps = |items: Vec<&Item>| items.iter().map(|item| item.breadth + 1).sum::<usize>();
                layers.map(with_gaps).max().unwrap_or(0).saturating_sub(1)
            }
            Axis::Sideways => layers.map(|items| items.iter().map(|item| item.length).max().unwrap_or(0)).sum(),
        }
    }

    fn is_member(&self, item: usize) -> bool {
        matches!(self.items[item].content, Content::Box(_) | Content::Group(_))
    }

    fn gap_between(&self, one: usize, other: usize) -> usize {
        let is_bare_line = |item: usize| self.items[item].length == 0;
        let is_label = |item: usize| match &self.items[item].content {
            Content::Lane(_, label) | Content::Turn(_, label) => !label.is_empty(),
            _ => false,
        };
        let is_tight = (is_bare_line(one) || is_bare_line(other)) && !is_label(one) && !is_label(other);
        let usual = if self.axis == Axis::Downwards { 2 } else { 1 };
        usual - usize::from(is_tight)
    }

    /// Where the items of a layer start when it is as narrow as can be, and its breadth then.
    fn tightest(&self, layer: usize) -> (Vec<usize>, usize) {
        let items = &self.layers[layer];
        let mut starts = Vec::new();
        let mut end = 0;
        for (index, &item) in items.iter().enumerate() {
            let start = if index == 0 { 0 } else { end + self.gap_between(items[index - 1], item) };
            starts.push(start);
            end = start + self.items[item].breadth;
        }
        (starts, end)
    }

    /// Where the item would start to make each of its lines on that side straight.
    fn wishes(&self, item: usize, side: Side) -> Vec<(isize, usize)> {
        let wish = |(pin, other): (usize, usize)| {
            let is_unbranched = self.pins[pin].joined.len() == 1 && self.pins[other].joined.len() == 1;
            let start = self.place_of(other) as isize - self.pins[pin].offset as isize;
            // Of two lines that count as much, one is made straight, and not both bent.
            (start, if is_unbranched { 16 } else { 4 } + usize::from(side == Side::Lower))
        };
        self.lines_from(item, side).map(wish).collect()
    }

    /// Moves the items of a layer towards what they are joined to on these sides.
    fn align(&mut self, layer: usize, sides: &[Side], room: usize) {
        let (tightest, breadth) = self.tightest(layer);
        let mut packs: Vec<Pack> = Vec::new();
        for (&item, &tight_start) in self.layers[layer].iter().zip(&tightest) {
            let mut wishes: Vec<_> = sides.iter().flat_map(|&side| self.wishes(item, side)).collect();
            if wishes.is_empty() {
                wishes.push((self.items[item].start as isize, 1));
            }
            wishes.iter_mut().for_each(|wish| wish.0 -= tight_start as isize);
            let mut pack = Pack { count: 1, wishes };
            while let Some(before) = packs.pop_if(|before| before.shift() > pack.shift()) {
                pack.count += before.count;
                pack.wishes.extend(before.wishes);
            }
            packs.push(pack);
        }
        let most = (room - breadth) as isize;
        let shifts = packs.iter_mut().flat_map(|pack| vec![pack.shift().clamp(0, most) as usize; pack.count]);
        for ((&item, tight_start), shift) in self.layers[layer].iter().zip(tightest).zip(shifts) {
            self.items[item].start = tight_start + shift;
        }
    }

    /// Slides a pin along its box, if that saves its line a bend.
    fn straighten(&mut self, pin: usize) {
        let item = self.pins[pin].item;
        let place = self.place_of(pin);
        let goals = self.pins[pin].joined.iter().map(|&other| self.place_of(other));
        let Some(goal) = goals.min_by_key(|goal| goal.abs_diff(place)) else { return };
        let is_unbranched = self.pins[pin].joined.iter().chain([&pin]).all(|&end| self.pins[end].joined.len() == 1);
        let start = self.items[item].start;
        let is_on_box = goal > start && goal + 1 < start + self.items[item].breadth;
        let keeps_clear_of = |other: usize| {
            let taken = self.place_of(other);
            other == pin || (taken < place) == (taken < goal) && taken.abs_diff(goal) >= self.axis.pitch()
        };
        if self.has_movable_pins(item)
            && is_on_box
            && (is_unbranched || goal.abs_diff(place) <= NUDGE)
            && self.pins_on(item, self.pins[pin].side).all(keeps_clear_of)
        {
            self.pins[pin].offset = goal - start;
        }
    }
}
