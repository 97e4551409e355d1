//! Tries ever narrower layouts until one fits.

use super::axis::Axis;
use super::level::Level;
use super::routes::{self, Route};
use super::{Graph, frame};
use crate::grid::Grid;
use crate::ruler::Ruler;

/// Nobody follows a line through a larger graph, and laying it out would take seconds.
const MOST_NODES: usize = 150;
const MOST_EDGES: usize = 300;
/// The same for the boxes, labels and lanes of one level.
const MOST_ITEMS: usize = 2000;
/// With more crossings for each edge than this, a list is easier to read.
const MOST_CROSSINGS_PER_EDGE: usize = 3;

#[derive(Clone, Copy)]
pub struct Attempt {
    pub axis: Axis,
    pub ruler: Ruler,
    /// The cells at which labels are wrapped.
    pub label_width: usize,
    /// The columns that the level cannot exceed.
    pub cols: usize,
    /// The cells across that the level should keep to.
    pub room: usize,
    /// Nodes that would stand side by side may go one below the other.
    pub may_stack: bool,
}

impl Attempt {
    pub fn inside_frame(self) -> Self {
        let margins = 2 * frame::MARGIN;
        Self { cols: self.cols.saturating_sub(margins), room: self.room.saturating_sub(margins), ..self }
    }

    /// `None` as soon as it is plain that the level cannot fit, which is long before its lines are routed.
    pub fn arranged(self, graph: &Graph, routes: &[Route], group: Option<usize>) -> Option<Level> {
        let mut level = Level::new(graph, routes, group, self)?;
        if level.items.len() > MOST_ITEMS || level.least_width() > self.cols {
            return None;
        }
        level.order();
        level.place(self.room);
        Some(level)
    }
}

impl Graph {
    /// The author's direction if that fits, or else downwards. Words are wrapped before nodes are stacked.
    pub fn drawing(&self, cols: usize, ruler: Ruler) -> Option<Grid> {
        let is_nested_soundly = (0..self.nodes.len()).all(|node| self.member_with(None, node).is_some());
        if self.nodes.len() > MOST_NODES || self.edges.len() > MOST_EDGES || !is_nested_soundly {
            return None;
        }
        if self.nodes.iter().any(|node| ruler.longest_word(&node.label) > cols) {
            return None;
        }
        let routes = routes::routes(self)?;
        let draw = |attempt: Attempt| {
            let (grid, _) = attempt.arranged(self, &routes, None)?.painted();
            let is_clear = grid.is_sound() && grid.crossing_count() <= MOST_CROSSINGS_PER_EDGE * self.edges.len();
            (is_clear && grid.width() <= cols).then_some(grid)
        };
        let usual = Attempt { axis: Axis::Downwards, ruler, label_width: 0, cols, room: cols, may_stack: false };
        let axes: &[Axis] = if self.is_sideways { &[Axis::Sideways, Axis::Downwards] } else { &[Axis::Downwards] };
        let mut unstacked =
            axes.iter().flat_map(|&axis| [36, 24, 16].map(|label_width| Attempt { axis, label_width, ..usual }));
        unstacked.find_map(draw).or_else(|| {
            // The lanes beside a group and the labels between layers take room that is not known beforehand.
            let rooms = [cols, cols * 7 / 8, cols * 3 / 4, cols / 2];
            let stacked =
                |room| [24, 16, 10].map(|label_width| Attempt { label_width, room, may_stack: true, ..usual });
            let drawings = rooms.into_iter().flat_map(stacked).filter_map(draw);
            drawings.min_by_key(|grid| grid.height() + grid.crossing_count())
        })
    }
}
