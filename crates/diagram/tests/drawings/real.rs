//! The diagrams in a folder of real documents, which `MD_RENDER_DIAGRAMS` names.

use std::collections::BTreeSet;
use std::path::Path;

use merman_core::RenderSemanticModel;
use merman_core::diagrams::flowchart::{
    FlowEdgeMarker, FlowEdgeStroke, FlowEdgeVisibility, FlowchartModel, FlowchartRenderContext,
};
use merman_core::diagrams::sequence::{
    SequenceControlKind, SequenceControlRole, SequenceDiagramRenderModel, SequenceMessageKind, SequenceMessageStroke,
};
use merman_core::entities::decode_mermaid_entities_to_unicode;

use crate::graph_reader::{self, Edge, Reading};
use crate::screen::{Screen, words};
use crate::sequence_reader::{self, Event};

const COLS: usize = 120;

fn collect(path: &Path, sources: &mut BTreeSet<String>) {
    if path.is_dir() {
        path.read_dir().expect("it can be read").flatten().for_each(|entry| collect(&entry.path(), sources));
    } else if path.extension().is_some_and(|extension| ["md", "mdc", "mdx"].iter().any(|known| extension == *known)) {
        let text = std::fs::read_to_string(path).unwrap_or_default();
        let fences = text.split("```mermaid\n").skip(1).filter_map(|rest| rest.split_once("```"));
        sources.extend(fences.map(|(source, _)| source.to_owned()));
    }
}

/// The words that a browser shows for a label.
fn shown(written: &str) -> String {
    let mut text = String::new();
    for (index, part) in written.split('<').enumerate() {
        let (tag, after) = part.split_once('>').unwrap_or_default();
        match tag.trim_matches(['/', ' ']).split(' ').next().unwrap_or_default() {
            "b" | "i" | "u" | "a" | "code" | "strong" | "em" | "small" | "span" | "font" if index > 0 => text += after,
            "br" | "hr" if index > 0 => text += &format!(" {after}"),
            _ => text += &format!(" {part}"),
        }
    }
    words(&decode_mermaid_entities_to_unicode(&text))
}

fn expected_graph(model: &FlowchartModel, written: &FlowchartRenderContext) -> Reading {
    let in_graph = |written: &str| shown(&written.replace("\\n", " "));
    let name = |id: &String| {
        let group = model.subgraphs.iter().enumerate().rfind(|(_, group)| group.id == *id);
        let title = group.map(|(index, group)| written.subgraph_title_for_render(index, group));
        let label = || written.node_label_for_render(model.nodes.iter().find(|node| node.id == *id)?);
        in_graph(title.or_else(label).unwrap_or(id))
    };
    let ids: BTreeSet<_> =
        model.nodes.iter().map(|node| &node.id).chain(model.subgraphs.iter().map(|group| &group.id)).collect();
    let group_of = |id: &String| model.subgraphs.iter().find(|group| group.id != *id && group.nodes.contains(id));
    let nodes = ids.into_iter().map(|id| (name(id), group_of(id).map(|group| name(&group.id)))).collect();
    let sign = |marker| match marker {
        FlowEdgeMarker::None => ' ',
        FlowEdgeMarker::Point => '>',
        FlowEdgeMarker::Circle => 'o',
        FlowEdgeMarker::Cross => 'x',
    };
    let mut edges = Vec::new();
    for edge in model.edges.iter().filter(|edge| edge.visibility == FlowEdgeVisibility::Visible) {
        let stroke = match edge.stroke_kind {
            FlowEdgeStroke::Normal => '-',
            FlowEdgeStroke::Dotted => '.',
            FlowEdgeStroke::Thick => '=',
        };
        let ends = [(name(&edge.from), sign(edge.start_marker)), (name(&edge.to), sign(edge.end_marker))];
        edges.push(Edge::new(ends, in_graph(written.edge_label_for_render(edge).unwrap_or_default()), stroke));
    }
    Reading { nodes, edges }.sorted()
}

/// `None` for a diagram with what the reader does not read: numbers, a participant's birth, a line with no direction.
fn expected_sequence(model: &SequenceDiagramRenderModel) -> Option<(Vec<String>, Vec<Event>)> {
    let name = |id: &Option<String>| Some(shown(&model.actors[id.as_ref()?].description));
    let mut events = Vec::new();
    for message in &model.messages {
        let text = shown(message.message_text());
        if let Some(signal) = message.signal_semantics() {
            if signal.source_marker != Default::default() || signal.target_marker == Default::default() {
                return None;
            }
            let is_dotted = signal.stroke == SequenceMessageStroke::Dotted;
            events.push(Event::Message(name(&message.from)?, name(&message.to)?, text, is_dotted));
        } else if let Some(block) = message.control_semantics().filter(|block| block.kind != SequenceControlKind::Rect)
        {
            events.push(match block.role {
                SequenceControlRole::Start => Event::Block(words(&format!("{} {text}", block.kind.keyword()))),
                SequenceControlRole::Separator => {
                    Event::Block(words(&format!("{} {text}", block.kind.separator_keyword()?)))
                }
                SequenceControlRole::End => Event::End,
            });
        } else if message.semantic_kind() == SequenceMessageKind::Note {
            events.push(Event::Note(text));
        } else if message.semantic_kind() == SequenceMessageKind::Autonumber {
            return None;
        }
    }
    let names = model.actor_order.iter().map(|id| shown(&model.actors[id].description)).collect();
    (model.created_actors.is_empty() && model.destroyed_actors.is_empty()).then_some((names, events))
}

#[derive(Debug, Default)]
struct Tally {
    valid: usize,
    drawn: usize,
    read_back: usize,
}

#[test]
#[ignore = "needs MD_RENDER_DIAGRAMS"]
fn real_diagrams_are_drawn_and_true() {
    let mut sources = BTreeSet::new();
    collect(Path::new(&std::env::var("MD_RENDER_DIAGRAMS").expect("it names a folder")), &mut sources);
    let mut flowcharts = Tally::default();
    let mut sequences = Tally::default();
    for source in &sources {
        let Ok((parsed, _)) = mdrender_diagram::read(source) else { continue };
        let tally = match parsed.model() {
            RenderSemanticModel::Flowchart(model) if !model.nodes.is_empty() => &mut flowcharts,
            RenderSemanticModel::Sequence(_) => &mut sequences,
            _ => continue,
        };
        let mut screen = Screen::of(source, COLS);
        tally.valid += 1;
        if !screen.is_drawing {
            continue;
        }
        tally.drawn += 1;
        if parsed.metadata().title.as_ref().is_some_and(|title| !title.is_empty()) {
            screen.rows.drain(..screen.rows.iter().position(Vec::is_empty).expect("a blank row follows a title"));
        }
        match parsed.model() {
            RenderSemanticModel::Flowchart(model) => {
                let expected = expected_graph(model, parsed.flowchart_render_context().expect("it is a flowchart"));
                assert_eq!(graph_reader::read(&screen), Ok(expected), "\n{source}\n{screen}");
            }
            RenderSemanticModel::Sequence(model) => match expected_sequence(model) {
                Some(expected) => assert_eq!(sequence_reader::read(&screen), Ok(expected), "\n{source}\n{screen}"),
                None => continue,
            },
            _ => continue,
        }
        tally.read_back += 1;
    }
    println!("flowcharts: {flowcharts:?}\nsequences: {sequences:?}");
    let valid = flowcharts.valid + sequences.valid;
    assert!(valid > 0, "there is no diagram");
    assert!(100 * (flowcharts.drawn + sequences.drawn) >= 85 * valid);
}
