//! `stateDiagram`.

use merman_core::diagrams::state::{StateDiagramRenderModel, StateDiagramRenderNode};
use serde_json::Value;

use super::builder::Builder;
use crate::graph::{Graph, Shape};
use crate::label;
use crate::listing::joined;
use crate::marker::{Arrow, Marker, Stroke};

/// The group in which Mermaid keeps a note, and which it does not show.
const NOTE_GROUP: &str = "noteGroup";

fn label_of(state: &StateDiagramRenderNode) -> String {
    let lines = match &state.label {
        Some(Value::Array(lines)) => lines.iter().filter_map(Value::as_str).collect(),
        Some(Value::String(text)) => vec![text.as_str()],
        _ => Vec::new(),
    };
    label::of_graph(&joined(&lines, "\n"), true)
}

pub fn lower(model: &StateDiagramRenderModel) -> Graph {
    let mut builder = Builder::new(&model.direction);
    let parent_of = |state: &StateDiagramRenderNode| {
        let parent = model.nodes.iter().find(|other| Some(&other.id) == state.parent_id.as_ref())?;
        if parent.shape == NOTE_GROUP { parent.parent_id.clone() } else { Some(parent.id.clone()) }
    };
    for state in model.nodes.iter().filter(|state| state.shape != NOTE_GROUP) {
        let (label, shape) = match state.shape.as_str() {
            "stateStart" => ("●".into(), Shape::Round),
            "stateEnd" => ("◉".into(), Shape::Round),
            "divider" => (String::new(), Shape::Group),
            "choice" => ("«choice»".into(), Shape::Decision),
            kind @ ("fork" | "join") => (format!("«{kind}»"), Shape::Square),
            "note" => (label_of(state), Shape::Square),
            _ if state.is_group => (label_of(state), Shape::Group),
            _ => (label_of(state), Shape::Round),
        };
        let description = state.description.iter().flatten().map(|line| label::of_graph(line, true)).collect();
        builder.node(&state.id, label, shape).sections = vec![description];
        parent_of(state).into_iter().for_each(|parent| builder.put_in(&parent, &state.id));
    }
    for edge in &model.edges {
        let arrow = match edge.classes.contains("note-edge") {
            true => Arrow { stroke: Stroke::Dotted, ..Arrow::default() },
            false => Arrow::ending_in(Marker::Arrow),
        };
        builder.edge(&edge.start, &edge.end, label::of_graph(&edge.label, true), arrow);
    }
    builder.finish()
}
