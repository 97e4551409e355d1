//! Lowers each of Mermaid's kinds, as merman has read it, to a graph, a sequence or a listing.

mod builder;
mod charts;
mod classes;
mod flowchart;
mod outlines;
mod plans;
mod sequence;
mod states;
mod systems;

use merman_core::{ParsedDiagramRender, RenderSemanticModel as Model};

use crate::graph::Graph;
use crate::listing::Listing;
use crate::sequence::Sequence;

pub enum Diagram {
    Graph(Graph),
    Sequence(Sequence),
    Listing(Listing),
}

/// The diagram and the title that its own syntax gives it. `None` for a kind whose source reads as well as any list.
pub fn lower(parsed: &ParsedDiagramRender) -> Option<(Diagram, Option<&str>)> {
    use Diagram::{Graph, Listing, Sequence};
    let (diagram, title) = match parsed.model() {
        Model::Flowchart(model) => (Graph(flowchart::lower(model, parsed.flowchart_render_context()?)), &None),
        Model::State(model) => (Graph(states::lower(model)), &None),
        Model::Class(model) => (Graph(classes::of_classes(model)), &None),
        Model::Er(model) => (Graph(classes::of_entities(model)), &None),
        Model::C4(model) => (Graph(systems::of_c4(model)), &model.title),
        Model::Architecture(model) => (Graph(systems::of_architecture(model)), &model.title),
        Model::Requirement(model) => (Graph(systems::of_requirements(model)), &None),
        Model::Sequence(model) => (Sequence(sequence::lower(model)?), &model.title),
        Model::Pie(model) => (Listing(charts::of_pie(model)), &model.title),
        Model::XyChart(model) => (Listing(charts::of_xy_chart(model)), &model.title),
        Model::QuadrantChart(model) => (Listing(charts::of_quadrants(model)), &model.title),
        Model::Radar(model) => (Listing(charts::of_radar(model)), &model.title),
        Model::Sankey(model) => (Listing(charts::of_sankey(model)), &None),
        Model::Packet(model) => (Listing(charts::of_packet(model)), &model.title),
        Model::Gantt(model) => (Listing(plans::of_gantt(model)), &model.title),
        Model::Journey(model) => (Listing(plans::of_journey(model)), &model.title),
        Model::Timeline(model) => (Listing(plans::of_timeline(model)), &model.title),
        Model::GitGraph(model) => (Listing(plans::of_git_graph(model)), &model.title),
        Model::Mindmap(model) => (Listing(outlines::of_mindmap(model)), &None),
        Model::Kanban(model) => (Listing(outlines::of_kanban(model)), &None),
        Model::Treemap(model) => (Listing(outlines::of_treemap(model)), &model.title),
        _ => return None,
    };
    Some((diagram, title.as_deref()))
}

/// A number or string as it was written.
fn written(value: &serde_json::Value) -> String {
    value.as_str().map_or_else(|| value.to_string(), crate::label::plain)
}
