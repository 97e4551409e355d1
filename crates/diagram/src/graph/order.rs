//! Orders the items of each layer so that few lines cross.

use super::axis::Side;
use super::level::Level;

const SWEEPS: usize = 8;

struct Sorter<'a> {
    level: &'a Level,
    layers: Vec<Vec<usize>>,
    /// By item, its index in its layer.
    indices: Vec<usize>,
}

impl Level {
    /// The author's order is kept unless another has fewer crossings.
    pub fn order(&mut self) {
        let mut sorter = Sorter { level: self, layers: self.depth_first(), indices: vec![0; self.items.len()] };
        (0..sorter.layers.len()).for_each(|layer| sorter.renumber(layer));
        let mut fewest = sorter.crossings();
        let mut best = sorter.layers.clone();
        for sweep in 0..SWEEPS {
            if fewest == 0 {
                break;
            }
            sorter.sweep(Side::BOTH[sweep % 2]);
            let crossings = sorter.crossings();
            if crossings < fewest {
                fewest = crossings;
                best = sorter.layers.clone();
            }
        }
        self.layers = best;
        self.spread_pins();
    }

    fn depth_first(&self) -> Vec<Vec<usize>> {
        let mut layers = vec![Vec::new(); self.layers.len()];
        let mut is_seen = vec![false; self.items.len()];
        let mut waiting: Vec<_> = self.layers.iter().flatten().rev().copied().collect();
        while let Some(item) = waiting.pop() {
            if !std::mem::replace(&mut is_seen[item], true) {
                layers[self.items[item].layer].push(item);
                let mut lines: Vec<_> = self.lines_from(item, Side::Lower).collect();
                lines.sort_by_key(|&(pin, _)| self.pins[pin].offset);
                waiting.extend(lines.iter().rev().map(|&(_, other)| self.pins[other].item));
            }
        }
        layers
    }

    /// Gives the pins of each box the order of what they lead to.
    fn spread_pins(&mut self) {
        let mut indices = vec![0; self.items.len()];
        for layer in &self.layers {
            layer.iter().enumerate().for_each(|(index, &item)| indices[item] = index);
        }
        let boxes: Vec<_> = (0..self.items.len()).filter(|&item| self.has_movable_pins(item)).collect();
        for (item, side) in boxes.into_iter().flat_map(|item| Side::BOTH.map(|side| (item, side))) {
            let goal = |pin: usize| {
                let others = &self.pins[pin].joined;
                let place = |&other: &usize| indices[self.pins[other].item] as f64 + self.share_of(other);
                others.iter().map(place).sum::<f64>() / others.len() as f64
            };
            let mut pins: Vec<_> = self.pins_on(item, side).collect();
            pins.sort_by(|&one, &other| goal(one).total_cmp(&goal(other)));
            for (index, &pin) in pins.iter().enumerate() {
                self.pins[pin].offset = (index + 1) * self.items[item].breadth / (pins.len() + 1);
            }
        }
    }

    /// How far across its item a pin is, from 0 to 1.
    fn share_of(&self, pin: usize) -> f64 {
        self.pins[pin].offset as f64 / self.items[self.pins[pin].item].breadth as f64
    }
}

impl Sorter<'_> {
    fn renumber(&mut self, layer: usize) {
        self.layers[layer].iter().enumerate().for_each(|(index, &item)| self.indices[item] = index);
    }

    fn place_of(&self, pin: usize) -> f64 {
        let item = self.level.pins[pin].item;
        let share = if self.level.has_movable_pins(item) { 0.5 } else { self.level.share_of(pin) };
        self.indices[item] as f64 + share
    }

    /// The places that the item's lines on one side lead to.
    fn goals(&self, item: usize, side: Side) -> Vec<f64> {
        self.level.lines_from(item, side).map(|(_, other)| self.place_of(other)).collect()
    }

    /// Sorts each layer by the one on its `settled` side.
    fn sweep(&mut self, settled: Side) {
        let mut layers: Vec<_> = (0..self.layers.len()).collect();
        if settled == Side::Lower {
            layers.reverse();
        }
        for &layer in &layers {
            self.sort_by_goals(layer, settled);
        }
        for &layer in &layers {
            self.swap_neighbours(layer);
        }
    }

    /// An item with no line on that side keeps its index.
    fn sort_by_goals(&mut self, layer: usize, side: Side) {
        let mean_goal = |&item: &usize| {
            let goals = self.goals(item, side);
            (!goals.is_empty()).then(|| (goals.iter().sum::<f64>() / goals.len() as f64, item))
        };
        let mut moving: Vec<_> = self.layers[layer].iter().filter_map(mean_goal).collect();
        let free_indices: Vec<_> = moving.iter().map(|&(_, item)| self.indices[item]).collect();
        moving.sort_by(|one, other| one.0.total_cmp(&other.0));
        free_indices.into_iter().zip(moving).for_each(|(index, (_, item))| self.layers[layer][index] = item);
        self.renumber(layer);
    }

    fn swap_neighbours(&mut self, layer: usize) {
        for index in 1..self.layers[layer].len() {
            let first = self.layers[layer][index - 1];
            let second = self.layers[layer][index];
            if self.crossings_if_before(second, first) < self.crossings_if_before(first, second) {
                self.layers[layer].swap(index - 1, index);
            }
        }
        self.renumber(layer);
    }

    fn crossings_if_before(&self, first: usize, second: usize) -> usize {
        let on = |side: Side| -> usize {
            let later = self.goals(second, side);
            self.goals(first, side).iter().map(|goal| later.iter().filter(|other| *other < goal).count()).sum()
        };
        on(Side::Upper) + on(Side::Lower)
    }

    fn crossings(&self) -> usize {
        let below = |layer: &Vec<usize>| -> usize {
            let lines = layer.iter().flat_map(|&item| self.level.lines_from(item, Side::Lower));
            let lines: Vec<_> = lines.map(|(upper, lower)| (self.place_of(upper), self.place_of(lower))).collect();
            lines.iter().map(|one| lines.iter().filter(|other| one.0 < other.0 && one.1 > other.1).count()).sum()
        };
        self.layers.iter().map(below).sum()
    }
}
