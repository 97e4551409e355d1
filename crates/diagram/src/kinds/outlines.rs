//! Kinds that are trees, as nested lists.

use std::collections::HashMap;

use merman_core::diagrams::kanban::KanbanDiagramRenderModel;
use merman_core::diagrams::mindmap::MindmapDiagramRenderModel;
use merman_core::diagrams::treemap::TreemapDiagramRenderModel;

use super::written;
use crate::label;
use crate::listing::{Listing, joined};

/// A parent comes before its children.
pub fn of_mindmap(model: &MindmapDiagramRenderModel) -> Listing {
    let parents: HashMap<_, _> = model.edges.iter().map(|edge| (&edge.end, &edge.start)).collect();
    let mut depths = HashMap::new();
    let mut listing = Listing::default();
    for node in &model.nodes {
        let text = label::of_graph(&node.label, true);
        let parent_depth: Option<usize> = parents.get(&node.id).and_then(|parent| depths.get(parent)).copied();
        depths.insert(&node.id, parent_depth.map_or(0, |depth| depth + 1));
        match parent_depth {
            Some(depth) => listing.item(depth, text),
            None => listing.heading(0, text),
        }
    }
    listing
}

pub fn of_kanban(model: &KanbanDiagramRenderModel) -> Listing {
    let mut listing = Listing::default();
    for node in &model.nodes {
        let text = label::of_graph(&node.label, true);
        let facts: Vec<_> = [&node.ticket, &node.assigned, &node.priority].into_iter().flatten().collect();
        match (node.is_group, facts.is_empty()) {
            (true, _) => listing.heading(0, text),
            (false, true) => listing.item(1, text),
            (false, false) => listing.item(1, format!("{text} ({})", label::plain(&joined(&facts, ", ")))),
        }
    }
    listing
}

pub fn of_treemap(model: &TreemapDiagramRenderModel) -> Listing {
    let mut listing = Listing::default();
    let mut waiting: Vec<_> = model.root.children.iter().flatten().rev().map(|&child| (child, 0)).collect();
    while let Some((index, depth)) = waiting.pop() {
        let node = &model.nodes[index];
        let value = node.value.as_ref().map(written).unwrap_or_default();
        listing.item(depth, joined(&[label::plain(&node.name), value], ": "));
        waiting.extend(node.children.iter().flatten().rev().map(|&child| (child, depth + 1)));
    }
    listing
}
