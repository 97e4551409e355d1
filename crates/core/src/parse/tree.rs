//! The document tree. Lines count from the start of their chunk, so an edit above a chunk leaves it as it is.

use std::ops::Range;
use std::rc::Rc;

use serde::{Deserialize, Serialize};

use crate::highlight::TokenCache;
use crate::picture::figures;
use crate::style::Span;

/// A chunk and the source line it starts on.
#[derive(Clone, Debug, PartialEq)]
pub struct Placed {
    pub line: u32,
    pub chunk: Rc<Chunk>,
}

impl Placed {
    /// A chunk of one block, at the top of the document.
    pub fn alone(block: Block) -> Self {
        Self { line: 0, chunk: Rc::new(Chunk { last_line: block.last_line, blocks: vec![block], targets: Vec::new() }) }
    }
}

/// What one top-level construct parses to: the unit of incremental parsing and layout.
#[derive(Debug, Default, PartialEq)]
pub struct Chunk {
    pub blocks: Vec<Block>,
    pub targets: Vec<Target>,
    pub last_line: u32,
}

impl Chunk {
    /// The level of the heading that opens the chunk, if one does.
    pub fn section_level(&self) -> Option<u8> {
        match self.blocks.first()?.kind {
            BlockKind::Heading(level, _) => Some(level),
            _ => None,
        }
    }
}

/// A place that links can lead to.
#[derive(Debug, PartialEq)]
pub struct Target {
    pub line: u32,
    pub kind: TargetKind,
}

#[derive(Debug, PartialEq)]
pub enum TargetKind {
    Heading { level: u8, title: String, slug: String },
    Named(String),
}

#[derive(Debug, PartialEq)]
pub struct Block {
    pub line: u32,
    pub last_line: u32,
    pub kind: BlockKind,
}

#[derive(Debug, PartialEq)]
pub enum BlockKind {
    Paragraph(RichText),
    Heading(u8, RichText),
    Rule,
    Code(Rc<Code>),
    Math(String),
    Quote(Vec<Block>),
    Callout(Box<Callout>),
    Details(Box<Details>),
    List(List),
    Table(Box<Table>),
    Aligned(Align, Vec<Block>),
    /// The description in a definition list.
    Description(Vec<Block>),
    Properties(Vec<Property>),
    Footnote(Footnote),
}

impl BlockKind {
    /// The lists of blocks directly inside it.
    pub fn bodies(&self) -> Vec<&[Block]> {
        match self {
            Self::Quote(body) | Self::Aligned(_, body) | Self::Description(body) => vec![body],
            Self::Callout(callout) => vec![&callout.body],
            Self::Details(details) => vec![&details.body],
            Self::Footnote(note) => vec![&note.body],
            Self::List(list) => list.items.iter().map(|item| &item.body[..]).collect(),
            Self::Table(table) => {
                let cells = table.rows.iter().flat_map(|row| &row.cells);
                cells.filter_map(|cell| if let Cell::Blocks(body) = cell { Some(&body[..]) } else { None }).collect()
            }
            _ => Vec::new(),
        }
    }
}

#[derive(Clone, Copy, Debug, Default, Deserialize, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Align {
    #[default]
    Left,
    Center,
    Right,
}

#[derive(Debug, Default, PartialEq)]
pub struct Code {
    pub language: String,
    pub title: String,
    /// As written, each line ending in a newline.
    pub text: String,
    pub fenced: bool,
    pub tokens: TokenCache,
}

impl Code {
    /// Empty if the block has neither a title nor a language.
    pub fn label(&self) -> &str {
        if self.title.is_empty() { &self.language } else { &self.title }
    }
}

#[derive(Debug, Default, PartialEq)]
pub struct Callout {
    /// Lower case.
    pub kind: String,
    pub title: RichText,
    /// `None` if it does not fold.
    pub collapsed: Option<bool>,
    pub body: Vec<Block>,
}

#[derive(Debug, Default, PartialEq)]
pub struct Details {
    pub summary: RichText,
    pub open: bool,
    pub body: Vec<Block>,
}

#[derive(Debug, Default, PartialEq)]
pub struct List {
    /// The first number and the `.` or `)` after it.
    pub numbering: Option<(u64, char)>,
    pub loose: bool,
    pub items: Vec<Item>,
}

#[derive(Debug, PartialEq)]
pub struct Item {
    pub line: u32,
    pub task: Option<Task>,
    pub body: Vec<Block>,
}

/// The character between a task's brackets, and where it is.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Task {
    pub state: char,
    pub line: u32,
    pub byte_col: u32,
}

/// Every row has one cell per alignment.
#[derive(Debug, Default, PartialEq)]
pub struct Table {
    pub aligns: Vec<Align>,
    pub has_header: bool,
    pub rows: Vec<TableRow>,
}

#[derive(Debug, PartialEq)]
pub struct TableRow {
    pub line: u32,
    pub cells: Vec<Cell>,
}

#[derive(Debug, PartialEq)]
pub enum Cell {
    Empty,
    Text(Box<RichText>),
    Blocks(Vec<Block>),
}

impl Cell {
    pub fn of(mut blocks: Vec<Block>) -> Self {
        match blocks.as_mut_slice() {
            [] => Self::Empty,
            [Block { kind: BlockKind::Paragraph(text), .. }] if figures(text).is_empty() => {
                Self::Text(Box::new(std::mem::take(text)))
            }
            _ => Self::Blocks(blocks),
        }
    }
}

#[derive(Debug, PartialEq)]
pub struct Property {
    pub line: u32,
    pub key: String,
    pub value: String,
}

#[derive(Debug, PartialEq)]
pub struct Footnote {
    pub label: String,
    pub number: usize,
    pub body: Vec<Block>,
}

/// Printable text with its markup resolved. A newline is a forced break. Every list ascends by start.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct RichText {
    pub text: String,
    pub spans: Vec<Span>,
    pub links: Vec<Link>,
    pub images: Vec<Image>,
    /// The byte at which each source line starts, and that line.
    pub lines: Vec<(u32, u32)>,
}

impl RichText {
    pub fn plain(text: &str, line: u32) -> Self {
        Self { text: crate::text::printable(text).into_owned(), lines: vec![(0, line)], ..Self::default() }
    }

    pub fn line_at(&self, byte: usize) -> u32 {
        let after = self.lines.partition_point(|&(start, _)| start as usize <= byte);
        self.lines.get(after.saturating_sub(1)).map_or(0, |&(_, line)| line)
    }

    /// Adds `other` after a space.
    pub fn append(&mut self, other: Self) {
        if !self.text.is_empty() {
            self.text.push(' ');
        }
        let by = self.text.len();
        let moved = |bytes: Range<usize>| bytes.start + by..bytes.end + by;
        self.text.push_str(&other.text);
        self.spans.extend(other.spans.iter().map(|span| Span::new(moved(span.bytes()), span.style)));
        self.links.extend(other.links.into_iter().map(|link| Link { bytes: moved(link.bytes), ..link }));
        self.images.extend(other.images.into_iter().map(|image| Image { bytes: moved(image.bytes), ..image }));
        self.lines.extend(other.lines.iter().map(|&(start, line)| (start + by as u32, line)));
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Link {
    pub bytes: Range<usize>,
    pub url: Rc<str>,
}

/// An image or video. Its icon and name are part of the text, at `bytes`.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Image {
    pub bytes: Range<usize>,
    pub url: Rc<str>,
    pub width: Option<Length>,
    pub height: Option<Length>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Length {
    Pixels(u32),
    Percent(u32),
}

impl Length {
    pub fn parse(text: &str) -> Option<Self> {
        let number = |digits: &str| digits.parse().ok().filter(|&value| value > 0);
        match text.trim().strip_suffix('%') {
            Some(digits) => number(digits).map(Self::Percent),
            None => number(text.trim().trim_end_matches("px")).map(Self::Pixels),
        }
    }
}
