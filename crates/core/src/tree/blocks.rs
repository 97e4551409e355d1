//! The document tree. Lines and bytes count from the start of their chunk, so an edit above leaves a chunk as it is.

use std::ops::Range;
use std::rc::Rc;

use thin_vec::ThinVec;

use super::{Align, Extent, Pieces, RichText, Run};

/// A chunk and the source line it starts on.
#[derive(Clone, Debug, PartialEq)]
pub struct Placed {
    pub line: u32,
    pub chunk: Rc<Chunk>,
}

impl Placed {
    /// A chunk of one block, at the top of the document.
    pub fn alone(block: Block) -> Self {
        Self { line: 0, chunk: Rc::new(Chunk { last_line: block.last_line, blocks: vec![block], ..Chunk::default() }) }
    }

    pub fn last_line(&self) -> u32 {
        self.line + self.chunk.last_line
    }
}

/// The indices of the `chunks` that touch `lines`.
pub fn on_lines(chunks: &[Placed], lines: &Range<u32>) -> Range<usize> {
    let first = chunks.partition_point(|placed| placed.last_line() < lines.start);
    first..chunks.partition_point(|placed| placed.line < lines.end).max(first)
}

/// The unit of incremental parsing and layout: a top-level block, one item or row of it, or a footnote.
#[derive(Debug, Default, PartialEq)]
pub struct Chunk {
    pub blocks: Vec<Block>,
    pub targets: ThinVec<Target>,
    /// Tags and comments that belong to no block.
    pub markup: ThinVec<Run>,
    pub last_line: u32,
    pub part: Part,
    /// What it takes of the document's budget.
    pub cost: u32,
}

/// What share of a block a chunk holds. An item is a list of one item, and a row is a table of one row.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Part {
    #[default]
    Whole,
    /// With the last character of its marker. Another character starts another list.
    Item(u8),
    Header,
    Row,
}

impl Chunk {
    /// The level of the heading that opens the chunk, if one does.
    pub fn section_level(&self) -> Option<u8> {
        match self.blocks.first()?.kind {
            BlockKind::Heading(level, _) => Some(level),
            _ => None,
        }
    }

    pub fn list(&self) -> Option<&List> {
        if let BlockKind::List(list) = &self.blocks.last()?.kind { Some(list) } else { None }
    }

    pub fn footnote(&self) -> Option<&Footnote> {
        if let BlockKind::Footnote(footnote) = &self.blocks.last()?.kind { Some(footnote) } else { None }
    }

    pub fn table(&self) -> Option<&Table> {
        if let BlockKind::Table(table) = &self.blocks.last()?.kind { Some(table) } else { None }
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
    Heading {
        level: u8,
        title: Box<str>,
        slug: Box<str>,
    },
    Named(String),
    /// A footnote is defined here. It counts its lines and bytes as this chunk does, and is shown at the end.
    Footnote(Rc<Chunk>),
    /// No link leads here. An abbreviation is defined, with its short and long form.
    Abbreviation(Box<(String, String)>),
    /// No link leads here. The chunk is read again when the answer changes.
    Need(Need),
}

/// What a chunk asks about other text.
#[derive(Debug, PartialEq)]
pub enum Need {
    Contents,
    /// Whether the document has this anchor.
    Anchor(String),
    /// By what stands between the brackets of `![[…]]`.
    Note(String),
}

#[derive(Debug, PartialEq)]
pub struct Block {
    pub line: u32,
    pub last_line: u32,
    pub extent: Extent,
    pub syntax: Syntax,
    pub kind: BlockKind,
}

impl Block {
    /// A footnote that is written in the middle of a text, and has no marker of its own.
    pub fn is_aside(&self) -> bool {
        matches!(self.kind, BlockKind::Footnote(_)) && self.extent.opener().is_empty()
    }

    /// A block that no source stands behind.
    pub fn made_up(line: u32, last_line: u32, kind: BlockKind) -> Self {
        Self { line, last_line, extent: Extent::default(), syntax: Syntax::Tags, kind }
    }
}

/// How a block is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Syntax {
    /// As Markdown writes its kind: a quote has `>` on its lines, and a table has bars.
    Markdown,
    /// Its delimiters are all the markup it has, as in HTML.
    Tags,
}

#[derive(Debug, PartialEq)]
pub enum BlockKind {
    Paragraph(Box<RichText>),
    Heading(u8, Box<RichText>),
    Rule,
    Code(Rc<Code>),
    Math(String),
    Quote(Vec<Block>),
    Callout(Box<Callout>),
    Details(Box<Details>),
    List(Box<List>),
    Table(Box<Table>),
    Aligned(Align, Vec<Block>),
    /// The description in a definition list.
    Description(Vec<Block>),
    Properties(Vec<Property>),
    Footnote(Box<Footnote>),
    Insert(Box<Insert>),
}

/// Blocks whose text is somewhere else: an embedded note, or a table of contents. Their lines and bytes mean nothing.
#[derive(Debug, PartialEq)]
pub struct Insert {
    /// A link to where they are from. With one, they stand behind a bar.
    pub origin: RichText,
    pub blocks: Rc<[Block]>,
}

impl BlockKind {
    /// The lists of blocks directly inside it.
    pub fn bodies(&self) -> Vec<&[Block]> {
        match self {
            Self::Quote(body) | Self::Aligned(_, body) | Self::Description(body) => vec![body],
            Self::Callout(callout) => vec![&callout.body],
            Self::Details(details) => vec![&details.body],
            Self::Footnote(footnote) => vec![&footnote.body],
            Self::List(list) => list.items.iter().map(|item| &item.body[..]).collect(),
            Self::Table(table) => table
                .cells()
                .filter_map(|cell| if let Content::Blocks(body) = cell { Some(&body[..]) } else { None })
                .collect(),
            _ => Vec::new(),
        }
    }

    /// The texts directly inside it.
    pub fn texts(&self) -> Vec<&RichText> {
        match self {
            Self::Paragraph(text) | Self::Heading(_, text) => vec![text],
            Self::Callout(callout) => vec![&callout.title.text],
            Self::Details(details) => vec![&details.summary.text],
            Self::Insert(insert) => vec![&insert.origin],
            Self::Table(table) => table
                .cells()
                .filter_map(|cell| if let Content::Text(text) = cell { Some(&**text) } else { None })
                .collect(),
            _ => Vec::new(),
        }
    }
}

#[derive(Debug, Default, PartialEq)]
pub struct Code {
    pub language: String,
    pub title: String,
    /// As written, each line ending in a newline.
    pub text: String,
    pub pieces: Pieces,
    /// How many lines of the block come before the code.
    pub opener_lines: u32,
    /// Lines to draw attention to, counted from 0.
    pub marked: Vec<Range<u32>>,
    /// That of the first line, if lines are numbered.
    pub first_number: Option<u32>,
}

impl Code {
    pub fn is_marked(&self, line: u32) -> bool {
        self.marked.iter().any(|lines| lines.contains(&line))
    }

    /// The digits of its highest line number; 0 if it has none.
    pub fn number_digits(&self) -> usize {
        let last = |first: u32| first as usize + self.text.lines().count().saturating_sub(1);
        self.first_number.map_or(0, |first| last(first).to_string().len())
    }

    /// Empty if the block has neither a title nor a language.
    pub fn label(&self) -> &str {
        if self.title.is_empty() { &self.language } else { &self.title }
    }
}

#[derive(Debug, Default, PartialEq)]
pub struct Title {
    /// The markup that introduces it, such as `[!tip] ` or `<summary>`.
    pub marker: Range<usize>,
    pub text: RichText,
}

/// What can stand in the box of a task, besides the user's own states.
pub const TASK_STATES: &str = " xX-/><!?*";

/// The kinds of callout that have a look of their own, each with its other names.
pub const CALLOUT_KINDS: [&[&str]; 14] = [
    &["note", "info"],
    &["tip", "hint"],
    &["important"],
    &["warning", "attention"],
    &["caution"],
    &["abstract", "summary", "tldr"],
    &["todo"],
    &["success", "check", "done"],
    &["question", "help", "faq"],
    &["failure", "fail", "missing"],
    &["danger", "error"],
    &["bug"],
    &["example"],
    &["quote", "cite"],
];

#[derive(Debug, Default, PartialEq)]
pub struct Callout {
    /// Lower case.
    pub kind: String,
    pub title: Title,
    /// `None` if it does not fold.
    pub collapsed: Option<bool>,
    /// Not even its kind is shown as a title.
    pub is_untitled: bool,
    pub body: Vec<Block>,
}

#[derive(Debug, Default, PartialEq)]
pub struct Details {
    pub summary: Title,
    pub open: bool,
    pub body: Vec<Block>,
}

#[derive(Debug, Default, PartialEq)]
pub struct List {
    /// The first number and the `.` or `)` after it.
    pub numbering: Option<(u64, char)>,
    /// For a list that is in several chunks, `Document::list_shape` tells.
    pub loose: bool,
    pub items: Vec<Item>,
}

#[derive(Debug, PartialEq)]
pub struct Item {
    pub line: u32,
    /// Its opening delimiter is the bullet or number.
    pub extent: Extent,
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

#[derive(Debug, Default, PartialEq)]
pub struct Table {
    /// One for each column.
    pub aligns: Rc<[Align]>,
    /// Its first row is a header.
    pub has_header: bool,
    pub rows: Vec<TableRow>,
}

impl Table {
    fn cells(&self) -> impl Iterator<Item = &Content> {
        self.rows.iter().flat_map(|row| &row.cells).map(|cell| &cell.content)
    }
}

/// It may have fewer cells than the table has columns.
#[derive(Debug, PartialEq)]
pub struct TableRow {
    pub line: u32,
    pub extent: Extent,
    pub cells: Vec<Cell>,
}

impl TableRow {
    pub fn content(&self, column: usize) -> &Content {
        const EMPTY: &Content = &Content::Empty;
        self.cells.get(column).map_or(EMPTY, |cell| &cell.content)
    }

    pub fn is_blank(&self) -> bool {
        self.cells.iter().all(|cell| cell.content.is_empty())
    }
}

#[derive(Debug, Default, PartialEq)]
pub struct Cell {
    /// In a pipe table it reaches from bar to bar, and its delimiters are the padding.
    pub extent: Extent,
    pub content: Content,
}

#[derive(Debug, Default, PartialEq)]
pub enum Content {
    #[default]
    Empty,
    Text(Box<RichText>),
    Blocks(Vec<Block>),
}

impl Content {
    pub fn of(mut blocks: Vec<Block>) -> Self {
        let is_only = blocks.len() == 1;
        match blocks.pop_if(|block| is_only && matches!(block.kind, BlockKind::Paragraph(_))) {
            Some(Block { kind: BlockKind::Paragraph(text), .. }) => Self::Text(text),
            _ if blocks.is_empty() => Self::Empty,
            _ => Self::Blocks(blocks),
        }
    }

    pub fn is_empty(&self) -> bool {
        matches!(self, Self::Empty)
    }
}

#[derive(Debug, PartialEq)]
pub struct Property {
    pub line: u32,
    /// The keys that lead to it, joined by dots.
    pub key: String,
    pub value: RichText,
}

#[derive(Debug, PartialEq)]
pub struct Footnote {
    pub label: String,
    pub number: usize,
    pub body: Vec<Block>,
}
