//! Turns "across" and "along" into columns and rows.

use std::ops::Range;

use crate::grid::{Grid, Way, Wire};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Axis {
    Downwards,
    Sideways,
}

#[derive(Clone, Copy, Debug, Hash, PartialEq, Eq, PartialOrd, Ord)]
pub enum Side {
    Upper,
    Lower,
}

impl Side {
    pub const BOTH: [Self; 2] = [Self::Upper, Self::Lower];

    pub fn opposite(self) -> Self {
        match self {
            Self::Upper => Self::Lower,
            Self::Lower => Self::Upper,
        }
    }
}

impl Axis {
    /// From across and along to column and row. It is its own inverse.
    pub fn turn<T>(self, across: T, along: T) -> (T, T) {
        match self {
            Self::Downwards => (across, along),
            Self::Sideways => (along, across),
        }
    }

    /// The distance between two lines that run along. A cell is twice as tall as it is wide.
    pub fn pitch(self) -> usize {
        self.turn(2, 1).0
    }

    /// The distance between two lines that run across.
    pub fn track_pitch(self) -> usize {
        self.turn(2, 1).1
    }

    pub fn towards(self, side: Side) -> Way {
        match side {
            Side::Upper => self.turn(Way::Left, Way::Up).1,
            Side::Lower => self.turn(Way::Right, Way::Down).1,
        }
    }

    pub fn run_along(self, grid: &mut Grid, wire: Wire, across: usize, along: Range<usize>) {
        let ways = Side::BOTH.map(|side| self.towards(side));
        along.for_each(|along| grid.arms(self.turn(across, along), wire, &ways));
    }

    /// Joins the middles of the cells `first` and `last`.
    pub fn run_across(self, grid: &mut Grid, wire: Wire, (first, last): (usize, usize), along: usize) {
        let forth = self.turn(Way::Right, Way::Down).0;
        let back = self.turn(Way::Left, Way::Up).0;
        for across in first..last {
            grid.arms(self.turn(across, along), wire, &[forth]);
            grid.arms(self.turn(across + 1, along), wire, &[back]);
        }
    }
}
