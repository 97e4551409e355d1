//! Participants side by side, and what passes between them from the top down.
//!
//! Each step has rows of its own, so its words may reach over a lifeline and still belong to it alone.

mod columns;
mod list;
mod paint;

use std::ops::RangeInclusive;

use self::columns::Columns;
use crate::grid::Grid;
use crate::marker::Arrow;
use crate::ruler::Ruler;

/// With more, no terminal is wide enough for their names.
const MOST_PARTICIPANTS: usize = 60;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NotePlace {
    LeftOf(usize),
    RightOf(usize),
    /// The first and the last participant that it lies over.
    Over(usize, usize),
}

#[derive(Debug)]
pub enum Step {
    Message {
        from: usize,
        to: usize,
        text: String,
        arrow: Arrow,
    },
    Note(NotePlace, String),
    /// The start of a block such as `loop`, with its keyword and condition.
    Open(String),
    /// The start of a block's next part, such as `else`.
    Divide(String),
    Close,
    Activate(usize),
    Deactivate(usize),
}

#[derive(Debug, Default)]
pub struct Sequence {
    pub participants: Vec<String>,
    /// Participants that belong together, and their name.
    pub teams: Vec<(RangeInclusive<usize>, String)>,
    pub steps: Vec<Step>,
}

impl Sequence {
    pub fn drawing(&self, cols: usize, ruler: Ruler) -> Option<Grid> {
        if !(1..=MOST_PARTICIPANTS).contains(&self.participants.len()) {
            return None;
        }
        let choices = Columns::choices(self, cols, ruler);
        let drawings = choices.iter().filter_map(|columns| paint::paint(self, columns, ruler));
        drawings.filter(|grid| grid.is_sound() && grid.width() <= cols).min_by_key(Grid::height)
    }

    /// The most blocks that are open at once.
    fn depth(&self) -> usize {
        let mut open = 0_usize;
        let depth_after = |step: &Step| {
            match step {
                Step::Open(_) => open += 1,
                Step::Close => open = open.saturating_sub(1),
                _ => {}
            }
            open
        };
        self.steps.iter().map(depth_after).max().unwrap_or(0)
    }
}
