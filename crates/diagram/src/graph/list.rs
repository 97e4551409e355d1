//! A graph as a list of its groups and edges.

use super::{Graph, Shape};
use crate::label::on_one_line;
use crate::listing::{Listing, joined};

impl Graph {
    pub fn listing(&self) -> Listing {
        let names = self.names();
        let mut has_edge = vec![false; self.nodes.len()];
        let mut members = vec![Vec::new(); self.nodes.len()];
        for edge in &self.edges {
            has_edge[edge.from] = true;
            has_edge[edge.to] = true;
        }
        for (node, name) in self.nodes.iter().zip(&names) {
            node.parent.into_iter().for_each(|parent| members[parent].push(name));
        }
        let mut listing = Listing::default();
        for (index, node) in self.nodes.iter().enumerate() {
            let fields = node.sections.iter().flatten();
            let is_named_elsewhere = has_edge[index] || node.parent.is_some();
            if node.shape == Shape::Group || fields.clone().next().is_some() || !is_named_elsewhere {
                listing.heading(0, &names[index]);
                members[index].iter().copied().chain(fields).for_each(|inner| listing.item(1, inner));
            }
        }
        for edge in &self.edges {
            let ends = format!("{} {} {}", names[edge.from], edge.arrow.written(), names[edge.to]);
            listing.item(0, joined(&[&ends, &edge.label], ": "));
        }
        listing
    }

    /// Nodes with the same label are told apart by their ids.
    fn names(&self) -> Vec<String> {
        let mut labels: Vec<_> = self.nodes.iter().map(|node| &node.label).collect();
        labels.sort_unstable();
        let name = |node: &super::Node| {
            let first = labels.partition_point(|label| **label < node.label);
            let is_unique = labels.get(first + 1) != Some(&&node.label) && !node.label.is_empty();
            let label = on_one_line(&node.label);
            if is_unique { label } else { joined(&[label, format!("({})", node.id)], " ") }
        };
        self.nodes.iter().map(name).collect()
    }
}
