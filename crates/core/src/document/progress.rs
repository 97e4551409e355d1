//! How much of a text that is still arriving is finished, so that it can be printed and never taken back.
//!
//! A block is finished when no later line can change its text. Most are once the next has started. But the end of a
//! comment, a footnote or the evidence of a dialect may still come, and all from the block that waits for it is held
//! back. Only link definitions are not waited for, since any words in brackets could have one.

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::Document;
use crate::limits;
use crate::parse::ParseOptions;
use crate::parse::definitions::{Label, footnote_mentions};
use crate::parse::scan::Scanner;
use crate::style::Style;
use crate::tree::{Block, BlockKind, Need, Placed, RichText, Source, TargetKind};

/// Between them, these lines go on with every block that any line can go on with, except a list.
const CONTINUATIONS: [&str; 3] = ["x\n", "        x\n", "> x\n"];

/// What is to be printed next.
#[derive(Debug, PartialEq)]
pub enum Printable {
    /// The rows of these lines.
    Lines(Range<u32>),
    /// A definition that came after a link to it had been printed as text.
    Link { label: String, url: String },
}

#[derive(Default)]
pub struct Progress {
    /// The lines before this one have been printed.
    line: u32,
    /// What has been printed in brackets, and had no definition then.
    undefined: FxHashSet<Label>,
}

impl Progress {
    pub fn line(&self) -> u32 {
        self.line
    }

    /// `document` has whole lines only, unless the text `has_ended`. Then the last range has no end, as the footnotes
    /// come after all lines.
    pub fn advance(&mut self, document: &Document, has_ended: bool) -> Vec<Printable> {
        let (start, end) =
            (self.line, if has_ended { document.source.line_count() } else { document.finished_from(self.line) });
        let mut printables = Vec::new();
        let later_links = &document.links[document.links.partition_point(|link| link.line < start)..];
        for link in later_links.iter().take_while(|link| link.line < end) {
            if self.undefined.remove(&link.label) {
                printables.push(Printable::Lines(self.line..link.line));
                printables.push(Printable::Link { label: link.label.to_string(), url: link.url.to_string() });
                self.line = link.line;
            }
        }
        printables.push(Printable::Lines(self.line..if has_ended { u32::MAX } else { end }));
        if !has_ended {
            let labels = bracketed(&document.source.text()[document.source.bytes_of(start..end)]);
            self.undefined.extend(labels.filter(|label| document.definitions.own_link(label).is_none()));
        }
        self.line = end;
        printables
    }
}

fn bracketed(text: &str) -> impl Iterator<Item = Label> {
    let labels = text.split('[').skip(1).filter_map(|rest| Some(rest.split_once(']')?.0));
    labels.map(|label| Label::new(label.split_ascii_whitespace().collect::<Vec<_>>().join(" ").into()))
}

/// One that has its definition is a number by now.
fn mentions_footnote(text: &RichText) -> bool {
    let code: Vec<_> =
        text.spans.iter().filter(|span| span.style == Style::INLINE_CODE).map(|span| span.bytes()).collect();
    let is_code =
        |at| code[..code.partition_point(|bytes| bytes.start <= at)].last().is_some_and(|bytes| bytes.contains(&at));
    footnote_mentions(&text.text, |_| Some(())).any(|(at, ())| !is_code(at))
}

impl Document {
    /// The line before which all is finished, given that all before `from` is.
    fn finished_from(&self, from: u32) -> u32 {
        if self.source.has_lone_cr() || self.may_get_front_matter() {
            return from;
        }
        let start = self.scan_start(from);
        let undecided = Scanner::new(self.source.text(), &self.notations, self.masks.evidence()).first_undecided(start);
        let undecided = undecided.map_or(self.source.line_count(), |byte| self.source.line_of(byte));
        // A definition there may turn out to be inside a comment.
        let last_definition = self.footnotes.last().map(Placed::last_line).max(self.links.last().map(|link| link.line));
        if last_definition.is_some_and(|line| line >= undecided) {
            return from;
        }
        let first = self.chunks.partition_point(|placed| placed.last_line() < from);
        let mut groups = self.groups_in(first..self.chunks.len()).peekable();
        let mut finished = from;
        while let Some(group) = groups.next() {
            let (end, next) = (group[group.len() - 1].last_line() + 1, groups.peek());
            // What is undecided may yet join the block before it.
            let is_followed = next.is_some_and(|next| next[0].line < undecided || end < next[0].line);
            if end > undecided
                || group.iter().any(|placed| self.awaits_other_text(placed))
                || !is_followed && (next.is_some() || !self.has_ended(group))
            {
                return finished;
            }
            if next.is_none_or(|next| next[0].line >= end) {
                finished = end.max(from);
            }
        }
        undecided.max(finished)
    }

    /// A byte before `line` from which notations claim what they would from the top.
    fn scan_start(&self, line: u32) -> usize {
        self.masks.restart_before(self.source.start_of(line)).unwrap_or(self.body_start)
    }

    fn may_get_front_matter(&self) -> bool {
        let could_open = matches!(self.source.line(0).trim_ascii_end(), "---" | "+++");
        could_open && self.body_start == 0 && self.source.text().len() <= limits::FRONT_MATTER_BYTES
    }

    /// For a footnote, or for the headings or anchors of the whole text.
    fn awaits_other_text(&self, placed: &Placed) -> bool {
        fn has_mention(blocks: &[Block]) -> bool {
            blocks.iter().any(|block| {
                block.kind.texts().into_iter().any(mentions_footnote)
                    || block.kind.bodies().into_iter().any(has_mention)
            })
        }
        let is_need = |kind: &TargetKind| matches!(kind, TargetKind::Need(Need::Contents | Need::Anchor(_)));
        has_mention(&placed.chunk.blocks) || placed.chunk.targets.iter().any(|target| is_need(&target.kind))
    }

    /// Whether the last group stays as it is, whatever line comes next.
    fn has_ended(&self, group: &[Placed]) -> bool {
        let (first, last) = (&group[0], &group[group.len() - 1]);
        let is_last_line = last.last_line() + 1 == self.source.line_count();
        let goes_on = |block: &Block| match block.kind {
            BlockKind::List(_) => true,
            BlockKind::Paragraph(_) => is_last_line,
            _ => false,
        };
        if last.chunk.blocks.last().is_some_and(goes_on) {
            return false;
        }
        let written = &self.source.text()[self.scan_start(first.line)..];
        let (lines, options) =
            (Source::new(written).line_count(), ParseOptions { no_front_matter: true, ..self.options.clone() });
        CONTINUATIONS.iter().all(|next| {
            let Ok(longer) = Self::parse([written, next].concat(), options.clone()) else { return false };
            let mut groups = longer.groups().map(|group| group[0].line..group[group.len() - 1].last_line() + 1);
            groups.all(|group| group.start >= lines || group.end <= lines)
        })
    }
}
