//! An ascending list of places in the text, in which an edit does not have to move all the later ones.

use std::ops::Range;

pub trait Movable: Clone {
    fn byte(&self) -> u32;
    /// `by` wraps around, and so can be negative.
    fn shift(&mut self, by: u32);
}

impl Movable for u32 {
    fn byte(&self) -> u32 {
        *self
    }

    fn shift(&mut self, by: u32) {
        *self = self.wrapping_add(by);
    }
}

/// The items from `gap` on are stored `owed` bytes too early. An edit costs as much as it is far from the last.
#[derive(Debug)]
pub struct Offsets<T> {
    items: Vec<T>,
    gap: usize,
    owed: u32,
}

impl<T> From<Vec<T>> for Offsets<T> {
    fn from(items: Vec<T>) -> Self {
        Self { gap: items.len(), items, owed: 0 }
    }
}

impl<T> Default for Offsets<T> {
    fn default() -> Self {
        Vec::new().into()
    }
}

impl<T: Movable> Offsets<T> {
    pub fn len(&self) -> usize {
        self.items.len()
    }

    pub fn get(&self, index: usize) -> Option<T> {
        let mut item = self.items.get(index)?.clone();
        item.shift(if index < self.gap { 0 } else { self.owed });
        Some(item)
    }

    pub fn iter(&self, indices: Range<usize>) -> impl Iterator<Item = T> {
        indices.map_while(|index| self.get(index))
    }

    /// How many are before `byte`.
    pub fn count_before(&self, byte: usize) -> usize {
        let (settled, later) = self.items.split_at(self.gap);
        let is_before = |item: &T, owed: u32| (item.byte().wrapping_add(owed) as usize) < byte;
        match later.first() {
            Some(first) if is_before(first, self.owed) => {
                self.gap + later.partition_point(|item| is_before(item, self.owed))
            }
            _ => settled.partition_point(|item| is_before(item, 0)),
        }
    }

    /// Replaces some, after an edit that has put `added` bytes in place of `removed` before all that follow them.
    pub fn splice(&mut self, indices: Range<usize>, new: Vec<T>, added: usize, removed: usize) {
        let (crossed, by) = if self.gap < indices.end {
            (self.gap..indices.end, self.owed)
        } else {
            (indices.end..self.gap, self.owed.wrapping_neg())
        };
        if by != 0 {
            self.items[crossed].iter_mut().for_each(|item| item.shift(by));
        }
        self.gap = indices.start + new.len();
        self.owed = self.owed.wrapping_add(added as u32).wrapping_sub(removed as u32);
        self.items.splice(indices, new);
    }
}
