//! Ways to lay a diagram out more narrowly: closer, with its words wrapped, or turned. None breaks a word.

use std::collections::HashSet;

use merman::RenderSemanticModel as Model;
use merman::diagrams::sequence::SequenceDiagramRenderModel;
use serde_json::{Value, json};

const BREAKS: [&str; 3] = ["<br/>", "<br />", "<br>"];

#[derive(Hash)]
pub struct Layout {
    pub source: String,
    is_tight: bool,
}

impl Layout {
    pub fn usual(source: &str) -> Self {
        Self { source: source.into(), is_tight: false }
    }

    fn tight(source: String) -> Self {
        Self { source, is_tight: true }
    }

    /// Even the usual gaps are less than Mermaid's, since a terminal has few rows. A diagram's own settings win.
    pub fn config(&self) -> Value {
        match self.is_tight {
            false => json!({
                "flowchart": { "nodeSpacing": 32, "rankSpacing": 32, "padding": 10, "wrappingWidth": 260 },
                "sequence": { "diagramMarginX": 8, "actorMargin": 32, "height": 44 },
            }),
            true => json!({
                "flowchart": { "nodeSpacing": 14, "rankSpacing": 28, "padding": 6, "wrappingWidth": 120 },
                "sequence": { "diagramMarginX": 8, "actorMargin": 12, "height": 44, "width": 90 },
                "state": { "nodeSpacing": 16, "rankSpacing": 32 },
                "class": { "nodeSpacing": 16, "rankSpacing": 32 },
                "er": { "nodeSpacing": 40, "rankSpacing": 60 },
            }),
        }
    }
}

/// From the one that changes least.
pub fn layouts(source: &str, model: &Model) -> Vec<Layout> {
    let direction = match model {
        Model::Sequence(model) => return [36, 22, 12].map(|most| Layout::tight(wrapped(source, model, most))).into(),
        Model::Flowchart(model) => model.direction.as_deref().unwrap_or_default(),
        Model::State(model) => &model.direction,
        Model::Class(model) => &model.direction,
        Model::Er(model) => &model.direction,
        _ => return Vec::new(),
    };
    let way = if matches!(direction, "LR" | "RL") { "TB" } else { "LR" };
    let turned = turned(source, way, matches!(model, Model::Flowchart(_)));
    vec![Layout::tight(source.into()), Layout::usual(&turned), Layout::tight(turned)]
}

/// The same diagram, with all of it running this way. Only a flowchart has a direction in its first line.
fn turned(source: &str, way: &str, is_flowchart: bool) -> String {
    let turn = |line: &str| {
        let mut words = line.split([' ', '\t', ';']).filter(|word| !word.is_empty());
        match (words.next(), words.next()) {
            (Some("graph" | "flowchart" | "direction"), Some(old @ ("LR" | "RL" | "TB" | "TD" | "BT"))) => {
                line.replacen(old, way, 1)
            }
            (Some("graph" | "flowchart"), None) if !line.contains(';') => format!("{line} {way}"),
            _ => line.to_owned(),
        }
    };
    let turned = source.lines().map(turn).collect::<Vec<_>>().join("\n");
    if is_flowchart { turned } else { format!("{turned}\ndirection {way}\n") }
}

/// Puts line breaks into messages, notes and names. Mermaid's own `wrap` would hyphenate identifiers.
fn wrapped(source: &str, model: &SequenceDiagramRenderModel, most_letters: usize) -> String {
    let messages: HashSet<_> = model.messages.iter().map(|message| message.message_text()).collect();
    let names: HashSet<_> = model.actors.values().map(|actor| actor.description.as_str()).collect();
    let wrap = |line: &str| {
        let message = line.split_once(':').filter(|(_, text)| messages.contains(text.trim()));
        let name = line.split_once(" as ").filter(|(_, text)| names.contains(text.trim()));
        match message.or(name) {
            Some((_, text)) => format!("{}{}", &line[..line.len() - text.len()], with_breaks(text, most_letters)),
            None => line.to_owned(),
        }
    };
    source.lines().map(wrap).collect::<Vec<_>>().join("\n")
}

fn with_breaks(text: &str, most_letters: usize) -> String {
    let text = BREAKS.iter().fold(text.to_owned(), |text, tag| text.replace(tag, "\n"));
    let mut lines: Vec<String> = Vec::new();
    for written in text.split('\n') {
        let mut line = String::new();
        for word in written.split_whitespace() {
            if line.is_empty() {
                line = word.into();
            } else if line.chars().count() + 1 + word.chars().count() > most_letters {
                lines.push(std::mem::replace(&mut line, word.into()));
            } else {
                line = format!("{line} {word}");
            }
        }
        lines.push(line);
    }
    lines.join(BREAKS[0])
}
