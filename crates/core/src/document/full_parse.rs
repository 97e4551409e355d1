//! Parses a whole document, one stretch of a few kilobytes at a time.
//!
//! Given all the text at once, pulldown-cmark would build a tree of its own for all of it, and a `$` that turns out to be
//! no math would have everything read again. A stretch ends at a restart: a line that owes nothing to the text before.
//! Definitions are guessed first, since text refers to those further down. A wrong guess costs a second reading.

use std::ops::Range;
use std::rc::Rc;

use super::restart::{last_restart, table_preamble};
use super::{Document, Kept, cost_of, footnote_blocks_in, footnote_chunks_in};
use crate::limits;
use crate::parse::budget;
use crate::parse::definitions::Definitions;
use crate::parse::reader::{self, Parsed};
use crate::parse::scan::{Masks, is_plain};
use crate::tree::{Block, BlockKind, Code, Extent, Pieces, Placed, Syntax};

const STRETCH_BYTES: usize = 6 << 10;

const TOO_DENSE: &str = "Too much markup: the rest is shown as it is written";

impl Document {
    pub(super) fn parse_all(&mut self) {
        let (front_matter, body_start) = self.front_matter().unzip();
        self.body_start = body_start.unwrap_or(0);
        let (text, body) = (self.source.text(), self.body_start..self.source.text().len());
        let guesses;
        (self.masks, guesses) = Masks::find(text, body.start, &self.notations);
        self.chunks_cost = 0;
        self.links = Vec::new();
        self.definitions = Definitions::with_outside_links(&self.options.ref_links);
        self.definitions.guess_links(&guesses.links);
        self.definitions.set_footnotes(guesses.footnote_labels.into_iter().map(|bytes| &text[bytes]));
        let mut parsed = self.read_stretches(body.clone());
        let are_links_wrong = self.definitions.set_links(&parsed.links);
        if are_links_wrong || !self.definitions.has_footnotes(footnote_blocks_in(&parsed.chunks)) {
            self.definitions.set_footnotes(footnote_blocks_in(&parsed.chunks).map(|footnote| footnote.label.as_str()));
            drop(parsed);
            parsed = self.read_stretches(body);
        }
        self.chunks = parsed.chunks;
        self.links = parsed.links;
        self.derived.is_needed = parsed.has_needs;
        self.derived.is_current = false;
        self.chunks_cost = cost_of(&self.chunks);
        self.chunks.splice(..0, front_matter.map(Placed::alone));
        self.footnotes = footnote_chunks_in(&self.chunks).collect();
        self.changes.record(Kept::default(), Kept::default());
    }

    fn read_stretches(&self, body: Range<usize>) -> Parsed {
        let (mut all, mut start, mut length) = (Parsed::default(), body.start, STRETCH_BYTES);
        let (text, mut table) = (self.source.text(), String::new());
        let guessed_links = budget::DEFINITION * self.definitions.links().count();
        let mut allowance = (limits::DOCUMENT_NODES * budget::NODE).saturating_sub(self.cost() + guessed_links);
        while start < body.end {
            let bytes = start..self.masks.restart_from(start + length).unwrap_or(body.end);
            let footnotes =
                if bytes == body { String::new() } else { self.definitions.preamble_for(&text[bytes.clone()]) };
            let context = self.context(allowance);
            let preamble = footnotes + &table;
            let mut parsed = reader::parse(&context, &preamble, bytes.clone());
            if parsed.is_cut {
                if parsed.chunks.is_empty() {
                    // The dense block need not be the first of its stretch.
                    let first_blocks = &text[start..text.floor_char_boundary(start + STRETCH_BYTES)];
                    let end = start + first_blocks.rfind("\n\n").map_or(0, |blank| blank + 1);
                    parsed = reader::parse(&context, &preamble, start..end);
                }
                self.show_rest_as_written(&mut parsed, start);
                start = body.end;
            } else if bytes.end == body.end || is_plain(text.as_bytes()[bytes.end]) && !parsed.is_open {
                start = bytes.end;
                table = String::new();
            } else if let Some(first) = self.drop_unfinished(&mut parsed) {
                start = self.source.start_of(first.line);
                table = table_preamble(Some(&first));
            } else {
                length = bytes.len() * 4;
                continue;
            }
            allowance = allowance.saturating_sub(cost_of(&parsed.chunks));
            all.chunks.append(&mut parsed.chunks);
            all.links.append(&mut parsed.links);
            all.has_needs |= parsed.has_needs;
            length = STRETCH_BYTES;
        }
        all
    }

    /// Ends a stretch that began at `start` with a block of code, which has all the text after its chunks.
    fn show_rest_as_written(&self, parsed: &mut Parsed, start: usize) {
        let first = parsed.chunks.last().map_or(self.source.line_of(start), |last| last.last_line() + 1);
        let Some(line) = (first..self.source.line_count()).find(|&line| !self.source.line(line).is_empty()) else {
            return;
        };
        let text = self.source.text()[self.source.start_of(line)..].to_owned();
        let (extent, last_line) = (Extent::bare(0..text.len() - 1), self.source.line_count() - 1 - line);
        let code = Code { title: TOO_DENSE.into(), text, pieces: Pieces::copied(), ..Code::default() };
        let block =
            Block { line: 0, last_line, extent, syntax: Syntax::Markdown, kind: BlockKind::Code(Rc::new(code)) };
        parsed.links.retain(|link| link.line < line);
        parsed.chunks.push(Placed { line, ..Placed::alone(block) });
    }

    /// Drops the last chunks of a stretch that may end in the middle of a block, and returns the first of them.
    fn drop_unfinished(&self, parsed: &mut Parsed) -> Option<Placed> {
        let index = last_restart(parsed.chunks.split_last()?.1, &self.source)?;
        let first = parsed.chunks.drain(index..).next()?;
        parsed.links.retain(|link| link.line < first.line);
        Some(first)
    }
}
