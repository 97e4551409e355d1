//! A whole text as chunks, kept up to date through its edits.

mod changes;
mod dependents;
mod derived;
mod edit;
mod embed;
mod evidence;
mod full_parse;
mod groups;
mod outline;
mod progress;
mod restart;

pub use changes::Kept;
use derived::Derived;
pub use edit::Edit;
pub use embed::{Note, ReadNote};
pub use evidence::Evidence;
pub use progress::{Printable, Progress};

use crate::parse::definitions::{Definitions, LinkDefinition};
use crate::parse::enabled::Enabled;
use crate::parse::scan::Masks;
use crate::parse::{ParseOptions, budget, reader};
use crate::tree::{Block, Footnote, Placed, Source, TargetKind};
use crate::{limits, notations};

#[derive(Debug, thiserror::Error)]
#[error("the document has more than {} MB or {} lines", limits::DOCUMENT_BYTES >> 20, limits::DOCUMENT_LINES)]
pub struct TooLarge;

impl TooLarge {
    /// For `text` added to a document that keeps these bytes and lines.
    fn check(text: &[u8], bytes: usize, lines: usize) -> Result<(), Self> {
        let count = |end| memchr::memchr_iter(end, text).count();
        let is_small = bytes + text.len() <= limits::DOCUMENT_LINES;
        let fits = is_small || limits::allow(bytes + text.len(), lines + count(b'\n').max(count(b'\r')));
        if fits { Ok(()) } else { Err(Self) }
    }
}

/// A parsed text. Lines count from 0.
#[derive(Debug, Default)]
pub struct Document {
    source: Source,
    options: ParseOptions,
    chunks: Vec<Placed>,
    footnotes: Vec<Placed>,
    definitions: Definitions,
    links: Vec<LinkDefinition>,
    changes: changes::Changes,
    notations: Enabled,
    masks: Masks,
    derived: Derived,
    /// The first byte after the front matter.
    body_start: usize,
    /// The sum of the chunks' costs.
    chunks_cost: usize,
    /// The text began with a byte-order mark, which the source lacks.
    has_mark: bool,
}

impl Document {
    /// Any bytes will do: invalid UTF-8 is replaced and every kind of line end is understood.
    pub fn parse(text: impl Into<Vec<u8>>, options: ParseOptions) -> Result<Self, TooLarge> {
        let mut text = text.into();
        TooLarge::check(&text, 0, 0)?;
        let has_mark = strip_mark(&mut text);
        let mut document = Self {
            source: Source::new(text),
            notations: notations::enabled(&options),
            options,
            has_mark,
            ..Self::default()
        };
        document.parse_all();
        document.derive();
        Ok(document)
    }

    /// A document of one block that no text stands behind.
    pub fn of_block(block: Block) -> Self {
        Self { chunks: vec![Placed::alone(block)], ..Self::default() }
    }

    pub fn source(&self) -> &Source {
        &self.source
    }

    pub fn options(&self) -> &ParseOptions {
        &self.options
    }

    /// In source order.
    pub fn chunks(&self) -> &[Placed] {
        &self.chunks
    }

    /// In the order they are shown: the chunks, then the footnotes.
    pub fn shown(&self) -> impl Iterator<Item = &Placed> {
        self.chunks.iter().chain(&self.footnotes)
    }

    pub fn footnotes(&self) -> &[Placed] {
        &self.footnotes
    }

    /// Labels and URLs, in no order.
    pub fn link_definitions(&self) -> impl Iterator<Item = (&str, &str)> {
        self.definitions.links()
    }

    /// The number of lines that the front matter takes.
    pub fn front_matter_lines(&self) -> u32 {
        self.body_start.checked_sub(1).map_or(0, |last| self.source.line_of(last) + 1)
    }

    /// The block that the document opens with, and the first byte after it.
    fn front_matter(&self) -> Option<(Block, usize)> {
        let mut notations = self.notations.iter().filter(|_| !self.options.no_front_matter);
        let block = notations.find_map(|notation| notation.at_document_start(&self.source))?;
        let end = block.extent.bytes().end + 1;
        Some((block, end))
    }

    /// What counts against `limits::DOCUMENT_NODES`.
    pub fn node_count(&self) -> usize {
        self.cost() / budget::NODE
    }

    fn cost(&self) -> usize {
        let outside_chunks = budget::MASK * self.masks.count() + budget::DEFINITION * self.links.len();
        budget::of_source(&self.source) + outside_chunks + self.chunks_cost
    }

    fn context(&self, allowance: usize) -> reader::Context<'_> {
        reader::Context {
            source: &self.source,
            options: &self.options,
            definitions: &self.definitions,
            masks: &self.masks,
            notations: &self.notations,
            answers: &self.derived.answers,
            allowance,
        }
    }
}

const BYTE_ORDER_MARK: &str = "\u{feff}";

/// Says whether there was one. Anywhere but at the start of a document, the same character is text.
fn strip_mark(text: &mut Vec<u8>) -> bool {
    let has_mark = text.starts_with(BYTE_ORDER_MARK.as_bytes());
    if has_mark {
        text.drain(..BYTE_ORDER_MARK.len());
    }
    has_mark
}

fn cost_of(chunks: &[Placed]) -> usize {
    chunks.iter().map(|placed| placed.chunk.cost as usize).sum()
}

/// The footnotes that `chunks` define, in order.
fn footnote_chunks_in(chunks: &[Placed]) -> impl Iterator<Item = Placed> {
    chunks.iter().flat_map(|placed| {
        placed.chunk.targets.iter().filter_map(|target| match &target.kind {
            TargetKind::Footnote(footnote) => Some(Placed { line: placed.line, chunk: footnote.clone() }),
            _ => None,
        })
    })
}

/// As `footnote_chunks_in`. While their labels stay the same, so do all numbers.
fn footnote_blocks_in(chunks: &[Placed]) -> impl Iterator<Item = &Footnote> {
    chunks.iter().flat_map(|placed| &placed.chunk.targets).filter_map(|target| match &target.kind {
        TargetKind::Footnote(footnote) => footnote.footnote(),
        _ => None,
    })
}
