//! How a line and its ends look.

use crate::grid::Way;

#[derive(Clone, Copy, Debug, Default, Hash, PartialEq, Eq, PartialOrd, Ord)]
pub enum Stroke {
    #[default]
    Solid,
    Dotted,
    Thick,
}

#[derive(Clone, Copy, Debug, Default, Hash, PartialEq, Eq, PartialOrd, Ord)]
pub enum Marker {
    #[default]
    None,
    Arrow,
    /// Inheritance, or a message that is not waited for.
    HollowArrow,
    Circle,
    Cross,
    Diamond,
    HollowDiamond,
}

impl Marker {
    pub fn is_shown(self) -> bool {
        self != Self::None
    }

    pub fn pointing(self, way: Way) -> Option<char> {
        match self {
            Self::None => None,
            Self::Arrow => Some(['▲', '▼', '◄', '►'][way as usize]),
            Self::HollowArrow => Some(['△', '▽', '◁', '▷'][way as usize]),
            Self::Circle => Some('○'),
            Self::Cross => Some('×'),
            Self::Diamond => Some('◆'),
            Self::HollowDiamond => Some('◇'),
        }
    }
}

/// A line with the markers at its start and its end.
#[derive(Clone, Copy, Debug, Default)]
pub struct Arrow {
    pub start: Marker,
    pub stroke: Stroke,
    pub end: Marker,
}

impl Arrow {
    pub fn ending_in(end: Marker) -> Self {
        Self { end, ..Self::default() }
    }

    /// For a list, where it stands between two names.
    pub fn written(self) -> String {
        let line = match self.stroke {
            Stroke::Solid => '─',
            Stroke::Dotted => '┄',
            Stroke::Thick => '━',
        };
        [self.start.pointing(Way::Left).unwrap_or(line), line, self.end.pointing(Way::Right).unwrap_or(line)]
            .iter()
            .collect()
    }
}
