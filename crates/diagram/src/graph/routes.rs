//! Gives each edge an upper and a lower end, and bundles edges that can share a line.
//!
//! A bundle has one end in common, and each of its edges has its marker at the same end. No edge is in two bundles.
//! So whoever follows joined lines from a plain end to a marker has found an edge of the source, and no other.

use std::collections::BTreeMap;

use super::Graph;
use super::axis::Side;
use crate::marker::{Marker, Stroke};

/// Names a line. Edges with the same key share it.
#[derive(Clone, Copy, Debug, Hash, PartialEq, Eq, PartialOrd, Ord)]
pub enum Key {
    Edge(usize),
    /// By its first edge.
    Bundle(usize),
    /// The way back of an edge from a node to itself.
    Return(usize),
}

#[derive(Clone, Copy)]
pub struct End {
    pub node: usize,
    pub marker: Marker,
}

pub struct Route<'a> {
    edge: usize,
    upper: End,
    lower: End,
    pub label: &'a str,
    pub stroke: Stroke,
    /// The innermost group that holds both ends.
    pub level: Option<usize>,
    /// The end that it shares with others, and their bundle.
    bundle: Option<(Side, Key)>,
}

impl Route<'_> {
    pub fn end(&self, side: Side) -> End {
        match side {
            Side::Upper => self.upper,
            Side::Lower => self.lower,
        }
    }

    pub fn is_loop(&self) -> bool {
        self.upper.node == self.lower.node
    }

    /// The side of its node at which an end is attached.
    pub fn side_of_node(&self, end: Side) -> Side {
        if self.is_loop() { Side::Lower } else { end.opposite() }
    }

    pub fn trunk_key(&self) -> Key {
        self.bundle.map_or(Key::Edge(self.edge), |(_, key)| key)
    }

    /// The key of the line where it meets a node.
    pub fn end_key(&self, end: Side) -> Key {
        match self.bundle {
            Some((shared, key)) if shared == end => key,
            _ if self.is_loop() && end == Side::Lower => Key::Return(self.edge),
            _ => Key::Edge(self.edge),
        }
    }

    /// The key of the line inside the groups around an end. Beyond its label, an edge has the line to itself.
    pub fn inner_key(&self, end: Side) -> Key {
        if self.label.is_empty() { self.trunk_key() } else { self.end_key(end) }
    }

    /// The end beside which the label stands, which is one that no other edge shares.
    pub fn label_end(&self) -> Side {
        self.bundle.map_or(Side::Upper, |(shared, _)| shared.opposite())
    }
}

/// `None` if an edge joins a group to something inside it, which has no drawing.
pub fn routes(graph: &Graph) -> Option<Vec<Route<'_>>> {
    let mut routes = Vec::new();
    let mut between_members = Vec::new();
    for (index, edge) in graph.edges.iter().enumerate() {
        let holds_target = |group: &usize| graph.ancestry(edge.to).skip(1).any(|other| other == *group);
        let level = graph.ancestry(edge.from).skip(1).find(holds_target);
        let members = (graph.member_with(level, edge.from)?, graph.member_with(level, edge.to)?);
        if members.0 == members.1 && edge.from != edge.to {
            return None;
        }
        between_members.push(members);
        routes.push(Route {
            edge: index,
            upper: End { node: edge.from, marker: edge.arrow.start },
            lower: End { node: edge.to, marker: edge.arrow.end },
            label: &edge.label,
            stroke: edge.arrow.stroke,
            level,
            bundle: None,
        });
    }
    for (route, goes_back) in routes.iter_mut().zip(back_edges(graph.nodes.len(), &between_members)) {
        if goes_back != graph.is_reversed {
            std::mem::swap(&mut route.upper, &mut route.lower);
        }
    }
    bundle(&mut routes);
    Some(routes)
}

/// For each edge, whether it must be turned round so that no cycle is left. What the author wrote first goes forward.
fn back_edges(node_count: usize, edges: &[(usize, usize)]) -> Vec<bool> {
    let mut targets = vec![Vec::new(); node_count];
    let mut goes_back = Vec::new();
    for &(from, to) in edges {
        let closes_cycle = from != to && leads(&targets, to, from);
        let (upper, lower) = if closes_cycle { (to, from) } else { (from, to) };
        targets[upper].push(lower);
        goes_back.push(closes_cycle);
    }
    goes_back
}

fn leads(targets: &[Vec<usize>], from: usize, to: usize) -> bool {
    let mut is_seen = vec![false; targets.len()];
    let mut waiting = vec![from];
    while let Some(node) = waiting.pop() {
        if !std::mem::replace(&mut is_seen[node], true) {
            waiting.extend(&targets[node]);
        }
    }
    is_seen[to]
}

/// Makes the largest possible bundle, again and again. Of two as large, one that fans out is taken.
fn bundle(routes: &mut [Route]) {
    loop {
        let mut candidates: BTreeMap<_, Vec<usize>> = BTreeMap::new();
        for (index, route) in routes.iter().enumerate() {
            let has_one_marker = route.upper.marker.is_shown() != route.lower.marker.is_shown();
            if route.bundle.is_some() || route.is_loop() || !has_one_marker {
                continue;
            }
            for side in Side::BOTH {
                let look = (route.stroke, route.upper.marker, route.lower.marker);
                candidates.entry((side, route.end(side).node, look)).or_default().push(index);
            }
        }
        let largest = candidates.into_iter().rev().max_by_key(|(_, edges)| edges.len());
        let Some(((side, ..), edges)) = largest.filter(|(_, edges)| edges.len() > 1) else { return };
        for &index in &edges {
            routes[index].bundle = Some((side, Key::Bundle(edges[0])));
        }
    }
}
