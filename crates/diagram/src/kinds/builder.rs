//! Builds a graph from nodes that are known by their ids.

use std::collections::HashMap;

use crate::graph::{Edge, Graph, Node, Shape};
use crate::label;
use crate::marker::Arrow;

pub struct Builder {
    graph: Graph,
    indices: HashMap<String, usize>,
}

impl Builder {
    /// `direction` is Mermaid's, such as `LR`.
    pub fn new(direction: &str) -> Self {
        let is_sideways = matches!(direction, "LR" | "RL");
        let is_reversed = matches!(direction, "BT" | "RL");
        Self { graph: Graph { is_sideways, is_reversed, ..Graph::default() }, indices: HashMap::new() }
    }

    /// A node that is new has its id for a label.
    fn index(&mut self, id: &str) -> usize {
        let nodes = &mut self.graph.nodes;
        *self.indices.entry(id.into()).or_insert_with(|| {
            nodes.push(Node { id: label::literal(id), label: label::literal(id), ..Node::default() });
            nodes.len() - 1
        })
    }

    pub fn node(&mut self, id: &str, label: String, shape: Shape) -> &mut Node {
        let index = self.index(id);
        let node = &mut self.graph.nodes[index];
        node.label = label;
        node.shape = shape;
        node
    }

    /// A node stays in the first group that claims it.
    pub fn put_in(&mut self, group: &str, id: &str) {
        let group = self.index(group);
        let member = self.index(id);
        if group != member {
            self.graph.nodes[group].shape = Shape::Group;
            self.graph.nodes[member].parent.get_or_insert(group);
        }
    }

    pub fn edge(&mut self, from: &str, to: &str, label: String, arrow: Arrow) {
        let edge = Edge { from: self.index(from), to: self.index(to), label, arrow };
        self.graph.edges.push(edge);
    }

    pub fn finish(self) -> Graph {
        self.graph
    }
}
