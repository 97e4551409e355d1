//! Boxes and the edges between them, drawn in layers.
//!
//! Layers follow each other *along* the drawing, which is downwards unless it lies sideways. The things of one layer
//! stand side by side *across* it. "Upper" and "lower" are meant along the drawing. A group is laid out first, and is
//! then one large box in the level around it.
//!
//! | Step | Decides |
//! |---|---|
//! | `routes` | Which end of each edge is the upper one, and which edges share a trunk |
//! | `ranks` | The layer of each box, so that no layer is too wide |
//! | `layering` | What each layer holds: boxes, labels and the lanes of edges that pass |
//! | `order`, `place` | Their order in the layer, and their cells |
//! | `channel` | The lines between two layers |
//! | `paint`, `boxes`, `frame` | The glyphs |

mod axis;
mod boxes;
mod channel;
mod fit;
mod frame;
mod layering;
mod level;
mod list;
mod order;
mod paint;
mod place;
mod ranks;
mod routes;

use crate::marker::Arrow;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Shape {
    #[default]
    Square,
    Round,
    Decision,
    /// It holds the nodes that name it as their parent.
    Group,
}

#[derive(Debug, Default)]
pub struct Node {
    pub id: String,
    pub label: String,
    /// Below the label, each under a rule: the fields of a class, say.
    pub sections: Vec<Vec<String>>,
    pub shape: Shape,
    pub parent: Option<usize>,
}

#[derive(Debug)]
pub struct Edge {
    pub from: usize,
    pub to: usize,
    pub label: String,
    pub arrow: Arrow,
}

#[derive(Debug, Default)]
pub struct Graph {
    pub nodes: Vec<Node>,
    pub edges: Vec<Edge>,
    /// The author wants it to run from side to side.
    pub is_sideways: bool,
    /// The author wants it to run upwards or to the left.
    pub is_reversed: bool,
}

impl Graph {
    /// The node, and then each group around it. It ends even if the source has made two groups hold each other.
    fn ancestry(&self, node: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(node), |&node| self.nodes[node].parent).take(self.nodes.len() + 1)
    }

    /// The nodes directly in a group, or in none.
    fn members(&self, group: Option<usize>) -> Vec<usize> {
        (0..self.nodes.len()).filter(|&node| self.nodes[node].parent == group).collect()
    }

    /// The member of `group` that is `node` or holds it.
    fn member_with(&self, group: Option<usize>, node: usize) -> Option<usize> {
        self.ancestry(node).find(|&holder| self.nodes[holder].parent == group)
    }
}
