//! C4, `architecture` and `requirementDiagram`.

use merman_core::diagrams::architecture::ArchitectureDiagramRenderModel;
use merman_core::diagrams::c4::{C4DiagramRenderModel, C4Text};
use merman_core::diagrams::requirement::RequirementDiagramRenderModel;

use super::builder::Builder;
use crate::graph::{Graph, Shape};
use crate::label;
use crate::listing::joined;
use crate::marker::{Arrow, Marker, Stroke};

/// The boundary around a whole C4 diagram.
const C4_ROOT: &str = "global";

fn arrow_if(is_there: bool) -> Marker {
    if is_there { Marker::Arrow } else { Marker::None }
}

pub fn of_c4(model: &C4DiagramRenderModel) -> Graph {
    let shown = |text: &C4Text| label::of_graph(text.as_str(), false);
    let optional = |text: &Option<C4Text>| text.as_ref().map(shown).unwrap_or_default();
    let bracketed = |text: &Option<C4Text>| match optional(text) {
        text if text.is_empty() => text,
        text => format!("[{text}]"),
    };
    let mut builder = Builder::new("");
    let mut parents = Vec::new();
    for boundary in model.boundaries.iter().filter(|boundary| boundary.alias != C4_ROOT) {
        let title = joined(&[shown(&boundary.label), optional(&boundary.descr)], "\n");
        builder.node(&boundary.alias, title, Shape::Group);
        parents.push((&boundary.parent_boundary, &boundary.alias));
    }
    for shape in &model.shapes {
        let kind = format!("«{}»", shown(&shape.type_c4_shape));
        let node = builder.node(
            &shape.alias,
            joined(&[kind, shown(&shape.label), bracketed(&shape.techn)], "\n"),
            Shape::Square,
        );
        node.sections = vec![optional(&shape.descr).lines().map(String::from).collect()];
        parents.push((&shape.parent_boundary, &shape.alias));
    }
    parents.iter().filter(|(parent, _)| *parent != C4_ROOT).for_each(|(parent, id)| builder.put_in(parent, id));
    for link in &model.rels {
        let start = arrow_if(matches!(link.rel_type.as_str(), "birel" | "rel_b"));
        let arrow = Arrow { start, stroke: Stroke::Solid, end: arrow_if(link.rel_type != "rel_b") };
        builder.edge(
            &link.from_alias,
            &link.to_alias,
            joined(&[shown(&link.label), bracketed(&link.techn), optional(&link.descr)], "\n"),
            arrow,
        );
    }
    builder.finish()
}

pub fn of_architecture(model: &ArchitectureDiagramRenderModel) -> Graph {
    let mut builder = Builder::new("LR");
    let groups = model.groups.iter().map(|group| (&group.id, &group.title, &group.in_group, Shape::Group));
    let services = model.nodes.iter().map(|node| (&node.id, &node.title, &node.in_group, Shape::Square));
    for (id, title, parent, shape) in groups.chain(services) {
        builder.node(id, label::plain(title.as_ref().unwrap_or(id)), shape);
        parent.iter().for_each(|parent| builder.put_in(parent, id));
    }
    // With `{group}`, an edge ends at the group around the service that it names.
    let end = |id: &String, is_at_group: Option<bool>| {
        let service = model.nodes.iter().find(|node| node.id == *id).filter(|_| is_at_group == Some(true));
        service.and_then(|service| service.in_group.clone()).unwrap_or_else(|| id.clone())
    };
    for edge in &model.edges {
        let [start, end_marker] = [edge.lhs_into, edge.rhs_into].map(|points| arrow_if(points == Some(true)));
        let arrow = Arrow { start, stroke: Stroke::Solid, end: end_marker };
        let title = label::plain(edge.title.as_deref().unwrap_or_default());
        builder.edge(&end(&edge.lhs_id, edge.lhs_group), &end(&edge.rhs_id, edge.rhs_group), title, arrow);
    }
    builder.finish()
}

pub fn of_requirements(model: &RequirementDiagramRenderModel) -> Graph {
    let mut builder = Builder::new(&model.direction);
    let mut add = |kind: &str, name: &str, fields: &[(&str, &String)]| {
        let fields = fields.iter().filter(|(_, value)| !value.is_empty());
        let fields = fields.map(|(field, value)| label::of_graph(&format!("{field}: {value}"), true)).collect();
        builder.node(name, label::of_graph(&format!("«{kind}»\n{name}"), true), Shape::Square).sections = vec![fields];
    };
    for need in &model.requirements {
        let fields = [
            ("ID", &need.requirement_id),
            ("Text", &need.text),
            ("Risk", &need.risk),
            ("Verification", &need.verify_method),
        ];
        add(&need.node_type, &need.name, &fields);
    }
    for element in &model.elements {
        add("Element", &element.name, &[("Type", &element.element_type), ("Doc Ref", &element.doc_ref)]);
    }
    for link in &model.relationships {
        builder.edge(&link.src, &link.dst, label::literal(&link.rel_type), Arrow::ending_in(Marker::Arrow));
    }
    builder.finish()
}
