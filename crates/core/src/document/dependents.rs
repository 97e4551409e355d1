//! Follows a change of link or footnote definitions to the lines that use them.
//!
//! Those lines are its dependents. No index of them can be kept, as any `[text]` becomes one once it is defined, so the
//! source is searched for the label.

use std::ops::Range;

use super::Document;
use crate::parse::definitions::{Label, LinkDefinition, footnote_mentions, mentions};

impl Document {
    /// Puts `new` in place of the link definitions at `indices`. Returns the lines that may now link elsewhere.
    pub(super) fn replace_links(&mut self, indices: Range<usize>, new: Vec<LinkDefinition>) -> Option<Vec<u32>> {
        // Each label that changes takes a search through the text.
        const FEW: usize = 4;
        let old = &self.links[indices.clone()];
        let is_same =
            |(old, new): &(&LinkDefinition, &LinkDefinition)| (&old.label, &old.url) == (&new.label, &new.url);
        let front = old.iter().zip(&new).take_while(is_same).count();
        let back = old[front..].iter().rev().zip(new[front..].iter().rev()).take_while(is_same).count();
        let differing = old[front..old.len() - back].iter().chain(&new[front..new.len() - back]);
        let labels =
            Some(differing.map(|link| link.label.clone()).collect::<Vec<_>>()).filter(|labels| labels.len() <= FEW)?;
        self.links.splice(indices, new);
        let (text, mut dependents) = (&self.source.text()[self.body_start..], Vec::new());
        for label in labels {
            // A definition that an earlier one has hidden from the parser is among the mentions.
            let first = self.links.iter().find(|link| link.label == label);
            self.definitions.set_link(&label, first.map(|link| &link.url));
            dependents.extend(mentions(text, &label).map(|at| self.source.line_of(self.body_start + at)));
        }
        Some(dependents)
    }

    /// Numbers the footnotes anew. Returns the lines that define or refer to one that came, went or got another number.
    pub(super) fn renumber_footnotes(&mut self) -> Vec<u32> {
        let footnotes =
            self.footnotes.iter().filter_map(|placed| Some((placed.line, placed.chunk.footnote()?.label.as_str())));
        let changed = self.definitions.renumber_footnotes(footnotes.clone().map(|(_, label)| label));
        if changed.is_empty() {
            return Vec::new();
        }
        let find = |label: &str| changed.get(&Label::new(label.into()));
        let references = footnote_mentions(self.source.text(), find).map(|(at, _)| self.source.line_of(at));
        let definitions = footnotes.filter(|(_, label)| find(label).is_some()).map(|(line, _)| line);
        references.chain(definitions).filter(|&line| line >= self.front_matter_lines()).collect()
    }
}
