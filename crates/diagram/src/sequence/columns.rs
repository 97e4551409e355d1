//! The columns of the lifelines: as close as the names allow, and then apart where the words need room.

use std::ops::Range;

use super::{NotePlace, Sequence, Step};
use crate::ruler::{Paragraph, Ruler};

/// A block's side and a blank cell.
pub const BLOCK_MARGIN: usize = 2;
/// What the loop of a message to oneself takes, with its lifeline and the blank cell after it.
pub const LOOP_CELLS: usize = 4;
/// A border and a blank cell, on both sides.
pub const BOX_CELLS: usize = 4;
/// A longer line is hard to read, however wide the window is.
const LONGEST_LINE: usize = 72;

pub struct Head {
    pub name: Paragraph,
    pub width: usize,
    /// It stands in an upper row, so that its neighbours can be closer.
    pub is_raised: bool,
}

impl Head {
    pub fn height(&self) -> usize {
        self.name.height().max(1) + 2
    }

    /// The cells before its lifeline.
    pub fn left(&self) -> usize {
        self.width / 2
    }

    /// The cells from its lifeline on.
    fn right(&self) -> usize {
        self.width - self.left()
    }
}

pub struct Columns {
    pub heads: Vec<Head>,
    pub lifelines: Vec<usize>,
    pub width: usize,
}

/// Text that wants room in some of the gaps. Gap `n` ends at lifeline `n`, and the last one at the drawing's edge.
struct Demand {
    gaps: Range<usize>,
    /// What the gaps must hold besides the text.
    overhead: usize,
    longest_line: usize,
    longest_word: usize,
}

impl Demand {
    /// About the rows that it takes, and more if a word would reach over a lifeline.
    fn cost(&self, room: usize) -> f64 {
        let room = room.saturating_sub(self.overhead).max(1);
        let rows = (self.longest_line as f64 / room as f64).max(1.0);
        rows + self.longest_word.saturating_sub(room) as f64 / 4.0
    }
}

/// A way of setting the names.
#[derive(Clone, Copy)]
struct Look {
    name_width: usize,
    /// The cells of a box besides its name.
    padding: usize,
    is_staggered: bool,
}

const ROOMY: Look = Look { name_width: 28, padding: BOX_CELLS, is_staggered: false };
const WRAPPED: Look = Look { name_width: 14, ..ROOMY };
const TIGHT: Look = Look { name_width: 8, padding: 2, ..ROOMY };

impl Columns {
    /// The ways that fit with all names in one row, or else those with the names in two.
    pub fn choices(sequence: &Sequence, cols: usize, ruler: Ruler) -> Vec<Self> {
        let demands = demands(sequence, ruler);
        let fitting = |looks: &[Look]| -> Vec<Self> {
            looks.iter().filter_map(|&look| Self::with_look(look, sequence, &demands, cols, ruler)).collect()
        };
        let in_one_row = fitting(&[ROOMY, WRAPPED, TIGHT]);
        if !in_one_row.is_empty() {
            return in_one_row;
        }
        fitting(&[WRAPPED, TIGHT].map(|look| Look { is_staggered: true, ..look }))
    }

    fn with_look(look: Look, sequence: &Sequence, demands: &[Demand], cols: usize, ruler: Ruler) -> Option<Self> {
        let head = |(index, name): (usize, &String)| {
            let name = ruler.wrap_evenly(name, look.name_width);
            Head { width: name.width.max(1) + look.padding, name, is_raised: look.is_staggered && index % 2 == 1 }
        };
        let heads: Vec<_> = sequence.participants.iter().enumerate().map(head).collect();
        let mut gaps = least_gaps(&heads, BLOCK_MARGIN * sequence.depth());
        let spare = cols.checked_sub(gaps.iter().sum())?;
        widen(&mut gaps, spare, demands);
        let lifelines = (1..=heads.len()).map(|count| gaps[..count].iter().sum()).collect();
        Some(Self { heads, lifelines, width: gaps.iter().sum() })
    }
}

fn least_gaps(heads: &[Head], margin: usize) -> Vec<usize> {
    let mut lifelines: Vec<usize> = Vec::new();
    for head in heads {
        let clear_of = |(other, lifeline): (&Head, &usize)| {
            let distance = match (other.is_raised, head.is_raised) {
                (true, false) => head.left() + 2,
                (false, true) => other.right() + 1,
                _ => other.right() + 1 + head.left(),
            };
            lifeline + distance.max(LOOP_CELLS + 1)
        };
        let first_possible = head.left().max(margin + 1);
        lifelines.push(heads.iter().zip(&lifelines).map(clear_of).fold(first_possible, usize::max));
    }
    let ends =
        heads.iter().zip(&lifelines).map(|(head, lifeline)| lifeline + head.right().max(margin + LOOP_CELLS - 1));
    let width = ends.max().unwrap_or(0);
    let stops: Vec<_> = [0].into_iter().chain(lifelines).chain([width]).collect();
    stops.windows(2).map(|pair| pair[1] - pair[0]).collect()
}

fn demands(sequence: &Sequence, ruler: Ruler) -> Vec<Demand> {
    let last_gap = sequence.participants.len();
    let margin = BLOCK_MARGIN * sequence.depth();
    let demand = |gaps: Range<usize>, overhead: usize, text: &str| Demand {
        overhead: overhead + margin * (usize::from(gaps.start == 0) + usize::from(gaps.end > last_gap)),
        gaps,
        longest_line: ruler.wrap(text, LONGEST_LINE).width,
        longest_word: ruler.longest_word(text),
    };
    let of_step = |step: &Step| match step {
        Step::Message { from, to, text, .. } if from == to => Some(demand(from + 1..from + 2, LOOP_CELLS + 1, text)),
        Step::Message { from, to, text, .. } => Some(demand(from.min(to) + 1..from.max(to) + 1, 3, text)),
        Step::Note(NotePlace::LeftOf(at), text) => Some(demand(*at..at + 1, BOX_CELLS + 3, text)),
        Step::Note(NotePlace::RightOf(at), text) => Some(demand(at + 1..at + 2, BOX_CELLS + 3, text)),
        Step::Note(NotePlace::Over(first, last), text) => Some(demand(*first..last + 2, BOX_CELLS + 3, text)),
        Step::Open(title) | Step::Divide(title) => Some(demand(0..last_gap + 1, 2, title)),
        Step::Close | Step::Activate(_) | Step::Deactivate(_) => None,
    };
    sequence.steps.iter().filter_map(of_step).collect()
}

/// Hands out the spare cells one by one, each to the gap where it saves the most rows.
fn widen(gaps: &mut [usize], spare: usize, demands: &[Demand]) {
    for _ in 0..spare {
        let mut gains = vec![0.0; gaps.len()];
        for demand in demands {
            // Until the overhead is met, one more cell would seem to gain nothing.
            let room = gaps[demand.gaps.clone()].iter().sum::<usize>().max(demand.overhead + 1);
            let gain = demand.cost(room) - demand.cost(room + 1);
            gains[demand.gaps.clone()].iter_mut().for_each(|sum| *sum += gain);
        }
        let is_margin = |gap: usize| gap == 0 || gap + 1 == gaps.len();
        let preference = |gap: usize| (!is_margin(gap), std::cmp::Reverse(gaps[gap]));
        let by_gain = |&one: &usize, &other: &usize| {
            f64::total_cmp(&gains[one], &gains[other]).then(preference(one).cmp(&preference(other)))
        };
        match (0..gaps.len()).max_by(by_gain) {
            Some(best) if gains[best] > 0.0 => gaps[best] += 1,
            _ => return,
        }
    }
}
