//! `flowchart` and `graph`.

use merman_core::diagrams::flowchart::{
    FlowEdgeMarker, FlowEdgeStroke, FlowEdgeVisibility, FlowchartModel, FlowchartRenderContext,
};

use super::builder::Builder;
use crate::graph::{Graph, Shape};
use crate::label;
use crate::marker::{Arrow, Marker, Stroke};

fn shape(name: &str) -> Shape {
    match name {
        "diamond" | "diam" | "decision" | "question" | "hexagon" | "hex" => Shape::Decision,
        "round" | "rounded" | "roundedRect" | "stadium" | "circle" | "doublecircle" | "ellipse" | "cylinder"
        | "cyl" => Shape::Round,
        _ => Shape::Square,
    }
}

fn marker(marker: FlowEdgeMarker) -> Marker {
    match marker {
        FlowEdgeMarker::None => Marker::None,
        FlowEdgeMarker::Point => Marker::Arrow,
        FlowEdgeMarker::Circle => Marker::Circle,
        FlowEdgeMarker::Cross => Marker::Cross,
    }
}

/// `written` has the labels as the author wrote them. In the model, `&lt;T&gt;` has been taken for a tag and dropped.
pub fn lower(model: &FlowchartModel, written: &FlowchartRenderContext) -> Graph {
    let shown = |text: &str, kind: &Option<String>| label::of_graph(text, kind.as_deref() == Some("markdown"));
    let mut builder = Builder::new(model.direction.as_deref().unwrap_or_default());
    for node in &model.nodes {
        let label = shown(written.node_label_for_render(node).unwrap_or(&node.id), &node.label_type);
        builder.node(&node.id, label, shape(node.layout_shape.as_deref().unwrap_or_default()));
    }
    for (index, group) in model.subgraphs.iter().enumerate() {
        builder.node(
            &group.id,
            shown(written.subgraph_title_for_render(index, group), &group.label_type),
            Shape::Group,
        );
        group.nodes.iter().for_each(|member| builder.put_in(&group.id, member));
    }
    // An invisible link only moves boxes about.
    for edge in model.edges.iter().filter(|edge| edge.visibility == FlowEdgeVisibility::Visible) {
        let stroke = match edge.stroke_kind {
            FlowEdgeStroke::Normal => Stroke::Solid,
            FlowEdgeStroke::Dotted => Stroke::Dotted,
            FlowEdgeStroke::Thick => Stroke::Thick,
        };
        let arrow = Arrow { start: marker(edge.start_marker), stroke, end: marker(edge.end_marker) };
        builder.edge(
            &edge.from,
            &edge.to,
            shown(written.edge_label_for_render(edge).unwrap_or_default(), &edge.label_type),
            arrow,
        );
    }
    builder.finish()
}
