//! Finds text that the rows of a page hide or part.
//!
//! The editor searches a buffer row by row. It cannot see into a closed fold or past a `…`, nor match two words that a
//! wrap has parted. So the search runs over passages: the texts and lines of code in the tree, each in one piece. A
//! match leads through its source bytes to the cells that show it, or to the switches that hide it.

use std::ops::Range;

use super::Page;
use super::slot::Slot;
use crate::document::Document;
use crate::layout::{Switch, Toggle};
use crate::tree::{Block, BlockKind, Pieces, RichText, Trace};

/// So much text is tested at once, since most has no match and each test has a cost of its own.
const BATCH_BYTES: usize = 16 << 10;

/// A row and a byte column.
type Cell = (usize, usize);

/// The editor's search pattern.
pub trait Pattern {
    /// False only if none of `lines` has a match.
    fn may_match(&mut self, lines: &str) -> bool;
    fn matches(&mut self, line: &str) -> Vec<Range<usize>>;
}

#[derive(Debug, PartialEq)]
pub struct Match {
    /// Where it starts. For one that is hidden, the end of the row that stands for it.
    pub start: Cell,
    /// The rows that show it, each with its byte columns.
    pub cells: Vec<(usize, Range<usize>)>,
    /// Set these to show it.
    pub openers: Vec<Toggle>,
}

struct Passage<'a> {
    text: &'a str,
    pieces: &'a Pieces,
    /// For code, the line of its first text. Other text has its lines in its pieces.
    code_line: Option<u32>,
}

/// What is around a passage. Lines count from the start of the chunk.
#[derive(Default)]
struct Surroundings {
    /// The line of each fold, and whether the document has it open.
    folds: Vec<(u32, bool)>,
    /// The line that embeds it, if it is from another text.
    host_line: Option<u32>,
}

fn visit(blocks: &[Block], around: &mut Surroundings, each: &mut impl FnMut(Passage, &Surroundings)) {
    fn of(text: &RichText) -> Passage<'_> {
        Passage { text: &text.text, pieces: &text.pieces, code_line: None }
    }
    for block in blocks {
        let is_open = match &block.kind {
            BlockKind::Callout(callout) => callout.collapsed.map(|collapsed| !collapsed),
            BlockKind::Details(details) => Some(details.open),
            _ => None,
        };
        block.kind.texts().into_iter().for_each(|text| each(of(text), around));
        match &block.kind {
            BlockKind::Code(code) => {
                let code_line = Some(block.line + code.opener_lines);
                each(Passage { text: &code.text, pieces: &code.pieces, code_line }, around);
            }
            BlockKind::Properties(properties) => {
                properties.iter().for_each(|property| each(of(&property.value), around))
            }
            BlockKind::Insert(insert) => {
                let outer = around.host_line;
                around.host_line = outer.or(Some(block.line));
                visit(&insert.blocks, around, each);
                around.host_line = outer;
            }
            _ => {}
        }
        // In an embedded text every fold is open.
        let depth = around.folds.len();
        around.folds.extend(is_open.filter(|_| around.host_line.is_none()).map(|is_open| (block.line, is_open)));
        block.kind.bodies().into_iter().for_each(|body| visit(body, around, each));
        around.folds.truncate(depth);
    }
}

/// A match in a passage, before it is looked for on the page.
struct Found<'a> {
    text: &'a str,
    line: u32,
    /// In the document. Text that is made up or embedded has none.
    bytes: Option<Range<usize>>,
}

impl Page {
    /// The first match after `from`, or the last before it. The search stops at the end of the page unless it `wraps`.
    pub fn search(
        &self,
        document: &Document,
        pattern: &mut impl Pattern,
        from: Cell,
        forward: bool,
        wraps: bool,
    ) -> Option<Match> {
        let count = self.slots.len();
        let own = self.slots.partition_point(|slot| slot.end() <= from.0 + 1).min(count.checked_sub(1)?);
        let mut nearest = |indices: &mut dyn Iterator<Item = usize>, is_wanted: &dyn Fn(Cell) -> bool| {
            let (mut batch, mut text) = (Vec::new(), String::new());
            loop {
                let index = indices.next();
                if let Some(slot) = index.map(|index| &self.slots[index]) {
                    batch.push(slot);
                    visit(&slot.chunk.blocks, &mut Surroundings::default(), &mut |passage, _| {
                        text.extend([passage.text, "\n"])
                    });
                }
                if index.is_some() && text.len() < BATCH_BYTES {
                    continue;
                }
                for slot in if pattern.may_match(&text) { &batch[..] } else { &[] } {
                    let matches =
                        self.matches_in(document, slot, pattern).into_iter().filter(|found| is_wanted(found.start));
                    let best = if forward {
                        matches.min_by_key(|found| found.start)
                    } else {
                        matches.max_by_key(|found| found.start)
                    };
                    if best.is_some() {
                        return best;
                    }
                }
                index?;
                batch.clear();
                text.clear();
            }
        };
        if forward {
            // What a folded section hides stands at the end of the row above it, where the cursor may be too.
            nearest(&mut (own..count), &|start| start > from)
                .or_else(|| nearest(&mut (0..count).filter(|_| wraps).take(own + 1), &|_| true))
        } else {
            nearest(&mut (0..=own).rev(), &|start| start < from)
                .or_else(|| nearest(&mut (own..count).rev().filter(|_| wraps), &|_| true))
        }
    }

    fn matches_in(&self, document: &Document, slot: &Slot, pattern: &mut impl Pattern) -> Vec<Match> {
        let (base, mut matches, mut traces) = (document.source().start_of(slot.line), Vec::new(), None);
        visit(&slot.chunk.blocks, &mut Surroundings::default(), &mut |passage, around| {
            let mut offset = 0;
            for (index, line) in (0..).zip(passage.text.split_terminator('\n')) {
                for bytes in pattern
                    .matches(line)
                    .into_iter()
                    .filter(|bytes| line.get(bytes.clone()).is_some_and(|text| !text.is_empty()))
                {
                    let offsets = offset + bytes.start..offset + bytes.end;
                    let own_line =
                        passage.code_line.map_or_else(|| passage.pieces.line_at(offsets.start), |first| first + index);
                    let source = passage
                        .pieces
                        .source_of(offsets)
                        .filter(|source| !source.is_empty() && around.host_line.is_none());
                    let found = Found {
                        text: &line[bytes],
                        line: slot.line + around.host_line.unwrap_or(own_line),
                        bytes: source.map(|source| base + source.start..base + source.end),
                    };
                    let openers = self.closed_around(document, slot, around);
                    if !openers.is_empty() {
                        matches.push(self.hidden_match(found.line, openers));
                        // The others here come into view with it.
                        return;
                    }
                    let traces = traces.get_or_insert_with(|| self.traces_by_source(document, slot));
                    matches.extend(self.locate_match(&found, traces));
                }
                offset += line.len() + 1;
            }
        });
        matches
    }

    /// The switches that open the sections and folds around a passage.
    fn closed_around(&self, document: &Document, slot: &Slot, around: &Surroundings) -> Vec<Toggle> {
        let is_closed = |&&(line, is_open): &&(u32, bool)| {
            let line = slot.line + line;
            self.switches.is_closed(Switch::Fold, line) || !is_open && !self.switches.is_open(Switch::Fold, line)
        };
        let folds = around.folds.iter().filter(is_closed).map(|&(line, _)| (Switch::Fold, slot.line + line));
        let sections = slot.toggles.is_none().then(|| self.switches.closed_sections(slot.line, document));
        let sections = sections.into_iter().flatten().map(|line| (Switch::Section, line));
        folds.chain(sections).map(|(switch, line)| Toggle { switch, line, open: true }).collect()
    }

    fn hidden_match(&self, line: u32, openers: Vec<Toggle>) -> Match {
        let row = self.rows_of(line).start;
        Match { start: (row, self.row(row).text.len()), cells: Vec::new(), openers }
    }

    fn traces_by_source(&self, document: &Document, slot: &Slot) -> Vec<(usize, Trace)> {
        let mut traces = self.traces(document, slot).to_vec();
        traces.sort_by_key(|(_, trace)| trace.source.start);
        traces
    }

    /// `None` for text that no row would ever show, such as the source of a diagram.
    fn locate_match(&self, found: &Found, traces: &[(usize, Trace)]) -> Option<Match> {
        let letters = |text: &str| text.chars().filter(|c| !c.is_whitespace()).collect::<String>();
        let traced = found.bytes.iter().flat_map(|bytes| {
            let later = &traces[traces.partition_point(|(_, trace)| trace.source.end <= bytes.start)..];
            let touched = later.iter().take_while(|(_, trace)| trace.source.start < bytes.end);
            touched.filter_map(|(row, trace)| Some((*row, trace.text_for(bytes)?)))
        });
        let mut cells: Vec<(usize, Range<usize>)> = Vec::new();
        for (row, byte_cols) in traced {
            match cells.last_mut().filter(|last| last.0 == row && last.1.start <= byte_cols.start) {
                Some(last) => last.1.end = byte_cols.end,
                None => cells.push((row, byte_cols)),
            }
        }
        let shown: String =
            cells.iter().filter_map(|(row, byte_cols)| self.row(*row).text.get(byte_cols.clone())).collect();
        if cells.is_empty() || !letters(&shown).contains(&letters(found.text)) {
            let cut = self.place(self.rows_of(found.line).start, 0).cut.filter(|cut| !cut.open);
            if let Some(cut) = cut.filter(|cut| !self.switches.is_open(Switch::Cut, cut.line)) {
                return Some(self.hidden_match(found.line, vec![Toggle { open: true, ..cut }]));
            }
        }
        if cells.is_empty() {
            cells = self.cells_by_text(found)?;
        }
        Some(Match { start: (cells[0].0, cells[0].1.start), cells, openers: Vec::new() })
    }

    /// For text without a source: the first of its line's rows that has it, or has its start while the next has its end.
    fn cells_by_text(&self, found: &Found) -> Option<Vec<(usize, Range<usize>)>> {
        let within = |row: usize, part: &str| {
            Some((row, self.row(row).text.rfind(part).map(|start| start..start + part.len())?))
        };
        self.rows_of(found.line).find_map(|row| {
            let parted = || {
                let mut halves = found.text.char_indices().skip(1).map(|(at, _)| found.text.split_at(at));
                let (head, tail) = halves.find(|(head, _)| self.row(row).text.trim_end().ends_with(head.trim_end()))?;
                Some(vec![within(row, head.trim_end())?, within(row + 1, tail.split_whitespace().next()?)?])
            };
            within(row, found.text).map(|whole| vec![whole]).or_else(parted)
        })
    }
}
