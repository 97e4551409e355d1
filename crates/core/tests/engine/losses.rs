//! Finds the words of a source that its unfolded page lacks, and names the reason for each.

use std::ops::Range;

use mdrender_core::document::Document;
use mdrender_core::page::Page;
use mdrender_core::style::Style;
use mdrender_core::theme::Host;
use mdrender_core::tree::{Block, BlockKind, Extent, RichText, Run, RunKind, TargetKind};

use crate::support::options;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Reason {
    /// Where a link or picture leads, with its label or tooltip.
    Address,
    /// Also a script, a style sheet or a statement for a compiler.
    Comment,
    /// The name and settings of a tag or block, or the number of an item.
    Marker,
    /// A formula, entity, emoji or footnote, which is shown by its symbols.
    Symbol,
    /// Nothing explains it.
    Lost,
}

#[derive(Debug)]
pub struct Loss<'a> {
    pub word: &'a str,
    pub line: u32,
    pub reason: Reason,
}

#[derive(Default)]
struct Excuses {
    base: usize,
    all: Vec<(Range<usize>, Reason)>,
}

impl Excuses {
    fn add(&mut self, bytes: Range<usize>, reason: Reason) {
        self.all.push((self.base + bytes.start..self.base + bytes.end, reason));
    }

    fn add_delimiters(&mut self, extent: Extent, reason: Reason) {
        self.add(extent.opener(), reason);
        self.add(extent.closer(), reason);
    }

    fn add_runs(&mut self, runs: &[Run]) {
        for Run { extent, kind } in runs {
            match kind {
                RunKind::Hidden => self.add(extent.bytes(), Reason::Comment),
                RunKind::Picture => self.add(extent.bytes(), Reason::Address),
                RunKind::Link(_) | RunKind::NoteLink => self.add_delimiters(*extent, Reason::Address),
                _ => self.add_delimiters(*extent, Reason::Marker),
            }
        }
    }

    fn add_text(&mut self, text: &RichText) {
        self.add_runs(&text.runs);
        for span in &text.spans {
            let reason = match span.style {
                Style::MATH | Style::EMOJI | Style::FOOTNOTE => Reason::Symbol,
                // A quiet label stands for a whole tag.
                Style::MUTED | Style::KEY => Reason::Marker,
                _ => continue,
            };
            text.pieces.trace(span.bytes()).for_each(|trace| self.add(trace.source, reason));
        }
        // Entities and raised text are not letters.
        for trace in text.pieces.trace(0..text.text.len()) {
            if !text.text[trace.text].contains(|c: char| c.is_ascii_alphanumeric()) {
                self.add(trace.source, Reason::Symbol);
            }
        }
    }

    fn add_blocks(&mut self, blocks: &[Block]) {
        for block in blocks {
            self.add_delimiters(block.extent, Reason::Marker);
            match &block.kind {
                BlockKind::Math(_) => self.add(block.extent.bytes(), Reason::Symbol),
                BlockKind::Callout(callout) => self.add(callout.title.marker.clone(), Reason::Marker),
                BlockKind::Details(details) => self.add(details.summary.marker.clone(), Reason::Marker),
                BlockKind::List(list) => list.items.iter().for_each(|item| {
                    // A task's box follows the bullet.
                    let opener = item.extent.opener();
                    self.add(opener.start..opener.end + if item.task.is_some() { 7 } else { 0 }, Reason::Marker);
                    self.add(item.extent.closer(), Reason::Marker);
                }),
                BlockKind::Table(table) => table.rows.iter().for_each(|row| {
                    self.add_delimiters(row.extent, Reason::Marker);
                    row.cells.iter().for_each(|cell| self.add_delimiters(cell.extent, Reason::Marker));
                }),
                _ => {}
            }
            block.kind.texts().into_iter().for_each(|text| self.add_text(text));
            block.kind.bodies().into_iter().for_each(|body| self.add_blocks(body));
        }
    }

    fn of(document: &Document) -> Self {
        let mut excuses = Self::default();
        for placed in document.shown() {
            excuses.base = document.source().start_of(placed.line);
            excuses.add_runs(&placed.chunk.markup);
            excuses.add_blocks(&placed.chunk.blocks);
            for target in &placed.chunk.targets {
                if let TargetKind::Footnote(footnote) = &target.kind {
                    excuses.add_runs(&footnote.markup);
                }
            }
        }
        excuses
    }
}

/// The runs of letters and digits in a line, by their offset.
fn words(line: &str) -> impl Iterator<Item = (usize, &str)> {
    let parts = line.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
    parts.map(move |word| (word.as_ptr().addr() - line.as_ptr().addr(), word))
}

/// The tree has no place for these. The address may stand on the next line.
fn is_link_definition(document: &Document, line: u32) -> bool {
    let defines = |line: u32| {
        let text = document.source().line(line).trim_start_matches([' ', '\t', '>', '-', '*']);
        text.starts_with('[') && text.contains("]:")
    };
    defines(line) || line > 0 && defines(line - 1) && document.source().line(line - 1).trim_end().ends_with(':')
}

pub fn losses(document: &Document) -> Vec<Loss<'_>> {
    let mut page = Page::new(document, options(2000), Host::default());
    page.open_all(document);
    let (excuses, source, mut losses) = (Excuses::of(document), document.source(), Vec::new());
    for line in 0..source.line_count() {
        for (offset, word) in words(source.line(line)) {
            let bytes = source.start_of(line) + offset..source.start_of(line) + offset + word.len();
            let cells = page.cells_of(document, line, offset..offset + word.len());
            let shown: String = cells.into_iter().map(|(row, byte_cols)| &page.row(row).text[byte_cols]).collect();
            if shown.contains(word) {
                continue;
            }
            // Made-up text, such as a property's key, leads only to its line.
            let rows = page.rows_of(line);
            let excuse = excuses.all.iter().find(|(excused, _)| excused.start < bytes.end && bytes.start < excused.end);
            // What the later lines of a tag say is shown at its first.
            let first_row = rows.start.saturating_sub(if excuse.is_some() { 2 } else { 0 });
            let is_near = || page.texts(first_row..rows.end + 2).any(|text| words(text).any(|found| found.1 == word));
            let reason = match excuse {
                _ if is_near() => continue,
                Some(&(_, reason)) => reason,
                None if source.text()[..bytes.start].trim_end_matches('#').ends_with('&') => Reason::Symbol,
                None if is_link_definition(document, line) => Reason::Address,
                None => Reason::Lost,
            };
            losses.push(Loss { word, line, reason });
        }
    }
    losses
}
