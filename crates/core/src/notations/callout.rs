//! `> [!type] Title`, as GitHub and Obsidian write callouts. A `+` or `-` after the bracket makes it fold.

use super::{Notation, Reader};
use crate::parse::assemble::Container;
use crate::tree;

pub struct Callout;

impl Notation for Callout {
    fn at_container_start(&self, byte: usize, reader: &mut Reader) -> Option<usize> {
        let rest = reader.text[byte..].strip_prefix("[!")?;
        let container = reader.tree.containers().next().filter(|container| matches!(container, Container::Quote))?;
        let (kind, rest) = rest.split_at(rest.find(|c: char| !c.is_alphanumeric() && c != '-' && c != '_')?);
        // Obsidian allows metadata after a bar.
        let metadata = if rest.starts_with('|') { rest.find([']', '\n'])? } else { 0 };
        let rest =
            rest[metadata..].strip_prefix(']').filter(|rest| !kind.is_empty() && !rest.starts_with(['(', '[']))?;
        let collapsed = rest.starts_with(['+', '-']).then(|| rest.starts_with('-'));
        let end = reader.text.len() - rest[usize::from(collapsed.is_some())..].trim_start_matches(' ').len();
        *container =
            Container::Callout(Box::new(tree::Callout { kind: kind.to_lowercase(), collapsed, ..Default::default() }));
        reader.open_title_of_line(byte..end);
        Some(end)
    }
}
