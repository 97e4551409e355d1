//! What the items of a list have in common, also where each is a chunk of its own.

use super::{List, Placed};

/// The number of a list item.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Number {
    pub value: u64,
    /// Those of the list's last number.
    pub digits: u8,
    pub delimiter: char,
}

/// What the items of a list have in common.
#[derive(Clone, Copy, Debug)]
pub struct ListShape {
    numbering: Option<(u64, char)>,
    count: usize,
    pub is_loose: bool,
}

impl ListShape {
    pub fn of(list: &List) -> Self {
        Self { numbering: list.numbering, count: list.items.len(), is_loose: list.loose }
    }

    /// For a group of items, without a look at each. It takes the list for tight.
    pub fn of_numbers(group: &[Placed]) -> Self {
        let numbering = group.first().and_then(|first| first.chunk.list()?.numbering);
        Self { numbering, count: group.len(), is_loose: false }
    }

    pub fn number(&self, index: usize) -> Option<Number> {
        let (first, delimiter) = self.numbering?;
        let digits = (first + self.count as u64).saturating_sub(1).checked_ilog10().unwrap_or(0) as u8 + 1;
        Some(Number { value: first + index as u64, digits, delimiter })
    }
}
