//! `- [ ]` and `- [x]`, Obsidian's states such as `- [-]`, and the states that the user adds. In a vault any
//! character is a state.

use std::ops::Range;

use pulldown_cmark::Event;
use unicode_normalization::char::is_combining_mark;

use super::{Dialects, Notation, Reader};
use crate::parse::assemble::Container;
use crate::text::is_pictograph;
use crate::tree::{self, TASK_STATES};

pub struct Task;

/// Makes a task of the item that is open, unless it is one.
fn mark(state: char, bracket: usize, reader: &mut Reader) -> Option<()> {
    let (line, byte_col) = (reader.tree.line(), reader.source.position(bracket + 1).1 as u32);
    let Container::Item(task @ None) = reader.tree.containers().next()? else { return None };
    *task = Some(tree::Task { state, line, byte_col });
    Some(())
}

/// A state that has no icon is shown as itself.
fn is_visible(state: char) -> bool {
    state.is_ascii_graphic() || state.is_alphanumeric() && !is_combining_mark(state) || is_pictograph(state)
}

impl Notation for Task {
    fn at_container_start(&self, byte: usize, reader: &mut Reader) -> Option<usize> {
        let mut chars = reader.text[byte..].strip_prefix('[')?.chars();
        let built_in = if reader.options.has_obsidian_tasks { TASK_STATES } else { " xX-" };
        let is_in_vault = reader.options.has_obsidian_tasks && reader.context.notations.is_given(Dialects::OBSIDIAN);
        let is_state = |&state: &char| {
            built_in.contains(state) || reader.options.task_states.contains(state) || is_in_vault && is_visible(state)
        };
        let state = chars.next().filter(is_state)?;
        chars.as_str().strip_prefix(']').filter(|rest| rest.starts_with([' ', '\t', '\n']))?;
        mark(state, byte, reader)?;
        Some(byte + state.len_utf8() + 2)
    }

    fn on_event(&self, event: &Event, bytes: Range<usize>, reader: &mut Reader) -> bool {
        let Event::TaskListMarker(_) = event else { return false };
        let bracket = bytes.start + reader.text[bytes].find('[').unwrap_or(0);
        mark(reader.text[bracket + 1..].chars().next().unwrap_or(' '), bracket, reader).is_some()
    }
}
