//! `classDiagram` and `erDiagram`. A count is written with the name of what it counts, as in "1 Customer".

use merman_core::diagrams::er::{ErAttributeRenderModel, ErDiagramRenderModel};
use merman_core::models::class_diagram::{ClassDiagram, ClassMember};

use super::builder::Builder;
use crate::graph::{Graph, Shape};
use crate::label;
use crate::listing::joined;
use crate::marker::{Arrow, Marker, Stroke};

fn counted(count: &str, name: &str) -> String {
    if count.is_empty() { String::new() } else { label::literal(&format!("{count} {name}")) }
}

pub fn of_classes(model: &ClassDiagram) -> Graph {
    let mut builder = Builder::new(&model.direction);
    for space in model.namespaces.values() {
        builder.node(&format!("namespace {}", space.id), label::literal(&space.label), Shape::Group);
        if let Some(parent) = &space.parent {
            builder.put_in(&format!("namespace {parent}"), &format!("namespace {}", space.id));
        }
    }
    for class in model.classes.values() {
        let mut lines: Vec<_> = class.annotations.iter().map(|annotation| format!("«{annotation}»")).collect();
        let parameter = if class.type_param.is_empty() { String::new() } else { format!("<{}>", class.type_param) };
        lines.push(format!("{}{parameter}", class.label));
        let fields = |members: &[ClassMember]| {
            let shown = |member: &ClassMember| {
                let kind = match member.classifier.as_str() {
                    "$" => "«static»",
                    "*" => "«abstract»",
                    other => other,
                };
                label::literal(&format!("{} {kind}", member.display_text))
            };
            members.iter().map(shown).collect()
        };
        let node = builder.node(&class.id, label::plain(&lines.join("\n")), Shape::Square);
        node.sections = vec![fields(&class.members), fields(&class.methods)];
        class.parent.iter().for_each(|space| builder.put_in(&format!("namespace {space}"), &class.id));
    }
    for interface in &model.interfaces {
        builder.node(&interface.id, label::literal(&interface.label), Shape::Round);
    }
    for note in &model.notes {
        builder.node(&note.id, label::of_graph(&note.text, true), Shape::Round);
        if let Some(class) = &note.class_id {
            builder.edge(&note.id, class, String::new(), Arrow { stroke: Stroke::Dotted, ..Arrow::default() });
        }
    }
    let kinds = &model.constants.relation_type;
    let markers = [
        (kinds.aggregation, Marker::HollowDiamond),
        (kinds.extension, Marker::HollowArrow),
        (kinds.composition, Marker::Diamond),
        (kinds.dependency, Marker::Arrow),
        (kinds.lollipop, Marker::Circle),
    ];
    let marker = |kind: i32| markers.iter().find(|entry| entry.0 == kind).map_or(Marker::None, |entry| entry.1);
    for link in &model.relations {
        let is_dotted = link.relation.line_type == model.constants.line_type.dotted_line;
        let stroke = if is_dotted { Stroke::Dotted } else { Stroke::Solid };
        let arrow = Arrow { start: marker(link.relation.type1), stroke, end: marker(link.relation.type2) };
        let count = |count: &Option<String>, id: &String| {
            counted(count.as_deref().unwrap_or_default(), model.classes.get(id).map_or(id, |class| &class.label))
        };
        let lines = [
            count(&link.relation_title_1, &link.id1),
            label::plain(&link.title),
            count(&link.relation_title_2, &link.id2),
        ];
        builder.edge(&link.id1, &link.id2, joined(&lines, "\n"), arrow);
    }
    builder.finish()
}

fn cardinality(name: &str) -> &str {
    match name {
        "ONLY_ONE" => "1",
        "ZERO_OR_ONE" => "0..1",
        "ZERO_OR_MORE" => "0..*",
        "ONE_OR_MORE" => "1..*",
        _ => "",
    }
}

fn attribute(attribute: &ErAttributeRenderModel) -> String {
    let comment = if attribute.comment.is_empty() { String::new() } else { format!("\"{}\"", attribute.comment) };
    label::literal(&joined(&[&attribute.ty, &attribute.name, &attribute.keys.join(","), &comment], " "))
}

pub fn of_entities(model: &ErDiagramRenderModel) -> Graph {
    let mut builder = Builder::new(&model.direction);
    let name_of = |id: &String| {
        let entity = model.entities.values().find(|entity| entity.id == *id);
        label::plain(entity.map_or(id, |entity| if entity.alias.is_empty() { &entity.label } else { &entity.alias }))
    };
    for entity in model.entities.values() {
        let node = builder.node(&entity.id, name_of(&entity.id), Shape::Square);
        node.sections = vec![entity.attributes.iter().map(attribute).collect()];
    }
    for group in &model.subgraphs {
        builder.node(&group.id, label::plain(&group.title), Shape::Group);
        for member in &group.nodes {
            builder.put_in(&group.id, model.entities.get(member).map_or(member, |entity| &entity.id));
        }
    }
    for link in &model.relationships {
        // Mermaid names each count after the entity at the other end.
        let lines = [
            counted(cardinality(&link.rel_spec.card_b), &name_of(&link.entity_a)),
            label::plain(&link.role_a),
            counted(cardinality(&link.rel_spec.card_a), &name_of(&link.entity_b)),
        ];
        let stroke = if link.rel_spec.rel_type == "NON_IDENTIFYING" { Stroke::Dotted } else { Stroke::Solid };
        builder.edge(&link.entity_a, &link.entity_b, joined(&lines, "\n"), Arrow { stroke, ..Arrow::default() });
    }
    builder.finish()
}
