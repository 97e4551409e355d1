//! The callout types and task states that can follow an opening bracket.

use serde::Serialize;

use crate::document::Document;
use crate::parse::ParseOptions;
use crate::theme::Theme;
use crate::tree::{Block, BlockKind, CALLOUT_KINDS, TASK_STATES};

const TASK_NAMES: [&str; TASK_STATES.len()] =
    ["open", "done", "done", "cancelled", "in progress", "forwarded", "scheduled", "important", "question", "starred"];

#[derive(Debug, Serialize)]
pub struct Completion {
    /// From its opening bracket to its closing one.
    pub text: String,
    /// How it is shown.
    pub detail: String,
}

/// `before` is the document up to the bracket, and `typed` what follows that as far as the cursor.
pub fn completions(before: &str, typed: &str, options: &ParseOptions, theme: &Theme) -> Vec<Completion> {
    // Whether one fits here is found by reading the document with one in it.
    let is_read = |sample: &str, is_wanted: &dyn Fn(&Block) -> bool| {
        let document = Document::parse([before, sample].concat(), options.clone());
        document.is_ok_and(|document| {
            let line = document.source().line_count() - 1;
            document
                .chunks_on(&(line..line + 1))
                .any(|placed| starts_on(&placed.chunk.blocks, line - placed.line, is_wanted))
        })
    };
    if is_read("[!note]", &|block| matches!(block.kind, BlockKind::Callout(_))) {
        callouts(typed, theme)
    } else if is_read("[x] text", &is_task) {
        tasks(theme)
    } else {
        Vec::new()
    }
}

/// For a list, as if each of its items were one.
fn starts_on(blocks: &[Block], line: u32, is_wanted: &dyn Fn(&Block) -> bool) -> bool {
    blocks.last().is_some_and(|block| {
        let starts_here = match &block.kind {
            BlockKind::List(list) => list.items.last().and_then(|item| item.task).is_some_and(|task| task.line == line),
            _ => block.line == line,
        };
        starts_here && is_wanted(block)
            || block.kind.bodies().last().is_some_and(|body| starts_on(body, line, is_wanted))
    })
}

fn is_task(block: &Block) -> bool {
    matches!(block.kind, BlockKind::List(_))
}

/// In capitals, as GitHub writes them, unless the user has started in lower case.
fn callouts(typed: &str, theme: &Theme) -> Vec<Completion> {
    let mut kinds = CALLOUT_KINDS.concat();
    kinds.extend(theme.callouts.keys().map(String::as_str).filter(|own| !CALLOUT_KINDS.concat().contains(own)));
    let completion = |kind: &str| {
        let look = theme.callout(kind);
        let written = if typed.contains(char::is_lowercase) { kind.into() } else { kind.to_uppercase() };
        Completion { text: format!("[!{written}]"), detail: format!("{} {}", look.icon, look.label) }
    };
    kinds.into_iter().map(completion).collect()
}

fn tasks(theme: &Theme) -> Vec<Completion> {
    let built_in = TASK_STATES.chars().zip(TASK_NAMES).filter(|(state, _)| *state != 'X');
    let own = theme.tasks.keys().filter(|state| !TASK_STATES.contains(**state)).map(|&state| (state, ""));
    let completion = |(state, name): (char, &str)| Completion {
        text: format!("[{state}]"),
        detail: format!("{} {name}", theme.task(state).0).trim_end().into(),
    };
    built_in.chain(own).map(completion).collect()
}
