//! Ways to lay a diagram out more narrowly: closer, with its words wrapped, or turned. None breaks a word.

use std::collections::HashSet;

use mdrender_diagram::Ruler;
use merman::RenderSemanticModel as Model;
use merman::diagrams::sequence::SequenceDiagramRenderModel;
use merman::entities::decode_mermaid_entities_to_unicode;
use serde_json::{Value, json};

const BREAKS: [&str; 3] = ["<br/>", "<br />", "<br>"];

/// Closer gaps and wrapped labels take no more than this share off the width of a graph.
const MOST_TIGHTENING: f64 = 0.35;

#[derive(Clone, Hash)]
pub struct Layout {
    pub source: String,
    pub is_flowchart: bool,
    is_tight: bool,
    /// The title of a subgraph stands in half of the gap between two ranks, and would be covered in a smaller one.
    has_groups: bool,
}

impl Layout {
    pub fn usual(source: &str, model: &Model) -> Self {
        let has_groups = matches!(model, Model::Flowchart(model) if !model.subgraphs.is_empty());
        Self { source: source.into(), is_flowchart: matches!(model, Model::Flowchart(_)), is_tight: false, has_groups }
    }

    fn tight(self) -> Self {
        Self { is_tight: true, ..self }
    }

    /// Even the usual gaps are less than Mermaid's, since a terminal has few rows. A diagram's own settings win.
    pub fn config(&self) -> Value {
        let rank_gap = if self.has_groups { 56 } else { 36 };
        match self.is_tight {
            false => json!({
                "flowchart": { "nodeSpacing": 40, "rankSpacing": rank_gap, "padding": 10, "wrappingWidth": 260 },
                "sequence": { "diagramMarginX": 8, "actorMargin": 32, "height": 44 },
            }),
            true => json!({
                "flowchart": { "nodeSpacing": 20, "rankSpacing": rank_gap, "padding": 6, "wrappingWidth": 120 },
                "sequence": { "diagramMarginX": 8, "actorMargin": 12, "height": 44, "width": 90 },
                "state": { "nodeSpacing": 24 },
                "class": { "nodeSpacing": 24 },
                "er": { "nodeSpacing": 40 },
            }),
        }
    }
}

/// From the one that changes least. `excess` is the usual layout's width as a multiple of the room.
pub fn layouts(source: &str, model: &Model, excess: f64) -> Vec<Layout> {
    let direction = match model {
        Model::Sequence(sequence) => {
            return [36, 22, 12].map(|most| Layout::usual(&wrapped(source, sequence, most), model).tight()).into();
        }
        Model::Flowchart(model) => model.direction.as_deref().unwrap_or_default(),
        Model::State(model) => &model.direction,
        Model::Class(model) => &model.direction,
        Model::Er(model) => &model.direction,
        _ => return Vec::new(),
    };
    let way = if matches!(direction, "LR" | "RL") { "TB" } else { "LR" };
    let turned = Layout::usual(&turned(source, way, matches!(model, Model::Flowchart(_))), model);
    let mut layouts = vec![Layout::usual(source, model).tight(), turned.clone(), turned.tight()];
    // Each takes seconds for a large graph, so one that cannot be enough is tried last.
    if excess * (1.0 - MOST_TIGHTENING) > 1.0 {
        layouts.rotate_left(1);
    }
    layouts
}

/// The same diagram, with all of it running this way. Only a flowchart has a direction in its first line.
fn turned(source: &str, way: &str, is_flowchart: bool) -> String {
    let mut expects_header = is_flowchart;
    let mut turned = String::new();
    for line in source.lines() {
        let statement = line.split(';').next().unwrap_or_default();
        let rest = &line[statement.len()..];
        match statement.split_whitespace().collect::<Vec<_>>()[..] {
            [keyword @ ("graph" | "flowchart")] | [keyword @ ("graph" | "flowchart"), _] if expects_header => {
                expects_header = false;
                turned += &format!("{keyword} {way}{rest}\n");
            }
            ["direction", "LR" | "RL" | "TB" | "TD" | "BT"] => turned += &format!("direction {way}{rest}\n"),
            _ => turned += &format!("{line}\n"),
        }
    }
    if is_flowchart { turned } else { format!("{turned}direction {way}\n") }
}

/// Puts line breaks into messages, notes and names. Mermaid's own `wrap` would hyphenate identifiers.
fn wrapped(source: &str, model: &SequenceDiagramRenderModel, most_cells: usize) -> String {
    let shown = |written: &str| decode_mermaid_entities_to_unicode(written.trim()).into_owned();
    let messages: HashSet<_> = model.messages.iter().map(|message| shown(message.message_text())).collect();
    let names: HashSet<_> = model.actors.values().map(|actor| shown(&actor.description)).collect();
    let wrap = |line: &str| {
        let message = line.split_once(':').filter(|(_, text)| messages.contains(&shown(text)));
        let name = line.split_once(" as ").filter(|(_, text)| names.contains(&shown(text)));
        // A formula must stay on one line.
        let Some((_, text)) = message.or(name).filter(|(_, text)| !text.contains("$$")) else { return line.to_owned() };
        let with_newlines = BREAKS.iter().fold(text.trim().to_owned(), |text, tag| text.replace(tag, "\n"));
        let lines = Ruler::default().lines(&with_newlines, most_cells);
        format!("{}{}", &line[..line.len() - text.len()], lines.join(BREAKS[0]))
    };
    source.lines().map(wrap).collect::<Vec<_>>().join("\n")
}
