//! Builds the tree from containers that open and close. Markdown, HTML and notations all drive it, interleaved.
//!
//! Source bytes come in as those of the document, and are stored as those of the chunk.

use std::ops::Range;
use std::rc::Rc;

use super::grid::{CellShape, Grid};
use super::outline::heading_target;
use super::position::{Extent, Pieces};
use super::rich_text::{RichText, Run, RunKind};
use super::source::Source;
use super::text_builder::TextBuilder;
use super::tree::*;
use crate::limits;
use crate::style::{Span, Style};

pub enum Container {
    /// Has no look of its own: its blocks join its parent's.
    Group,
    Quote,
    Callout(Box<Callout>),
    Details(Box<Details>),
    List(List),
    Item(Option<Task>),
    Table(Grid),
    Row,
    Cell(CellShape),
    Heading(u8),
    /// The title of the details or callout around it.
    Title,
    Caption,
    Term,
    Description,
    Aligned(Align),
    Footnote {
        label: String,
        number: usize,
    },
}

/// What closes a container.
#[derive(Clone, Copy, PartialEq)]
pub enum Owner {
    Markdown,
    /// This HTML tag or a notation's delimiter; or else the end of the Markdown container around it.
    Tag(&'static str),
}

struct Frame {
    container: Container,
    owner: Owner,
    line: u32,
    /// Until a tag's container closes, only its opening delimiter.
    extent: Extent,
    blocks: Vec<Block>,
}

pub struct Assembler<'a> {
    pub source: &'a Source,
    pub text: TextBuilder<'a>,
    pub chunks: Vec<Placed>,
    chunk: Chunk,
    chunk_line: Option<u32>,
    frames: Vec<Frame>,
    /// Markdown containers opened past the depth limit, whose content joins the deepest one.
    too_deep: usize,
    /// The end of the last thing that was added.
    reached: usize,
}

impl<'a> Assembler<'a> {
    pub fn new(source: &'a Source) -> Self {
        let (text, chunk) = (TextBuilder::new(source.text()), Chunk::default());
        Self { source, text, chunks: Vec::new(), chunk, chunk_line: None, frames: Vec::new(), too_deep: 0, reached: 0 }
    }

    /// Says which source line the next calls are about.
    pub fn move_to(&mut self, line: u32) {
        if self.chunk_line.is_none() {
            self.text.base = self.source.start_of(line);
        }
        self.text.line = line.saturating_sub(*self.chunk_line.get_or_insert(line));
    }

    /// The current line, counted from the start of the chunk.
    pub fn line(&self) -> u32 {
        self.text.line
    }

    pub fn is_between_chunks(&self) -> bool {
        self.chunk_line.is_none()
    }

    pub fn set_part(&mut self, part: Part) {
        self.chunk.part = part;
    }

    /// The open containers, innermost first.
    pub fn containers(&mut self) -> impl Iterator<Item = &mut Container> {
        self.frames.iter_mut().rev().map(|frame| &mut frame.container)
    }

    /// The innermost container that Markdown has opened, and its bytes.
    pub fn markdown_container(&self) -> Option<(&Container, Range<usize>)> {
        let frame = self.frames.iter().rfind(|frame| frame.owner == Owner::Markdown)?;
        Some((&frame.container, frame.extent.bytes()))
    }

    pub fn innermost_owner(&self) -> Option<Owner> {
        self.frames.last().map(|frame| frame.owner)
    }

    pub fn open(&mut self, container: Container, owner: Owner, extent: Extent) {
        self.flush();
        self.reached = extent.opener().end;
        if self.frames.len() < limits::BLOCK_DEPTH {
            self.frames.push(Frame { container, owner, line: self.line(), extent, blocks: Vec::new() });
        } else if owner == Owner::Markdown {
            self.too_deep += 1;
        }
    }

    pub fn close_markdown(&mut self) {
        self.end_text();
        if self.too_deep > 0 {
            self.too_deep -= 1;
        } else if let Some(index) = self.frames.iter().rposition(|frame| frame.owner == Owner::Markdown) {
            self.close_down_to(index, None);
        }
    }

    /// Closes the innermost container opened by one of `tags`, unless one of `barriers` or Markdown is further in.
    /// `closer` is empty where the end tag was left out.
    pub fn close_tag(&mut self, tags: &[&str], barriers: &[&str], closer: Range<usize>) {
        let closer = Some(closer).filter(|closer| !closer.is_empty());
        for (index, frame) in self.frames.iter().enumerate().rev() {
            match frame.owner {
                Owner::Tag(tag) if tags.contains(&tag) && self.too_deep == 0 => {
                    return self.close_down_to(index, closer);
                }
                Owner::Tag(tag) if !barriers.contains(&tag) => {}
                _ => break,
            }
        }
        closer.into_iter().for_each(|closer| self.add_markup(Extent::opening(closer), RunKind::Tag));
    }

    /// Makes a paragraph of the text collected so far.
    pub fn flush(&mut self) {
        let Some(text) = self.text.take() else { return };
        let bytes = text.bytes().unwrap_or_default();
        self.reached = self.reached.max(self.text.base + bytes.end);
        if text.text.is_empty() {
            return self.chunk.markup.extend(text.runs);
        }
        let (line, last_line) = (text.line_at(0), text.line_at(text.text.len()));
        let (extent, kind) = (Extent::bare(bytes), BlockKind::Paragraph(text));
        self.siblings().push(Block { line, last_line, extent, syntax: Syntax::Markdown, kind });
    }

    /// As `flush`, where styles that were never closed end too.
    pub fn end_text(&mut self) {
        self.flush();
        self.text.close_all();
    }

    /// Adds a block that runs from `line` to the current line.
    pub fn push(&mut self, line: u32, extent: Extent, syntax: Syntax, kind: BlockKind) {
        self.flush();
        self.reached = self.reached.max(extent.bytes().end);
        let (last_line, extent) = (self.line().max(line), extent.minus(self.text.base));
        self.siblings().push(Block { line, last_line, extent, syntax, kind });
    }

    /// Records markup that is in no block.
    pub fn add_markup(&mut self, extent: Extent, kind: RunKind) {
        self.reached = self.reached.max(extent.bytes().end);
        if !extent.opener().is_empty() || !extent.closer().is_empty() {
            self.chunk.markup.push(Run { extent: extent.minus(self.text.base), kind });
        }
    }

    pub fn add_target(&mut self, name: String) {
        self.chunk.targets.push(Target { line: self.line(), kind: TargetKind::Named(name) });
    }

    /// Ends the chunk, unless the container of a tag keeps it open.
    pub fn end_top_level_block(&mut self) {
        if !self.frames.is_empty() {
            return;
        }
        self.end_text();
        if let Some(line) = self.chunk_line.take() {
            self.chunk.last_line = self.line();
            self.chunk.blocks.shrink_to_fit();
            self.chunks.push(Placed { line, chunk: Rc::new(std::mem::take(&mut self.chunk)) });
        }
    }

    pub fn end_document(&mut self) {
        self.close_down_to(0, None);
        self.end_top_level_block();
    }

    fn siblings(&mut self) -> &mut Vec<Block> {
        let blocks = self.frames.last_mut().map_or(&mut self.chunk.blocks, |frame| &mut frame.blocks);
        // Most containers hold one block, and a `Vec` would start with room for four.
        blocks.reserve_exact(usize::from(blocks.is_empty()));
        blocks
    }

    /// `closer` belongs to the outermost of those that close.
    fn close_down_to(&mut self, depth: usize, mut closer: Option<Range<usize>>) {
        self.flush();
        while self.frames.len() > depth
            && let Some(mut frame) = self.frames.pop()
        {
            if frame.owner != Owner::Markdown {
                let closer = closer.take_if(|_| self.frames.len() == depth);
                frame.extent = frame.extent.closed_by(closer.unwrap_or(self.reached..self.reached));
            }
            self.reached = self.reached.max(frame.extent.bytes().end);
            self.finish(frame);
        }
    }

    fn finish(&mut self, Frame { container, owner, line, extent, mut blocks }: Frame) {
        let syntax = if owner == Owner::Markdown { Syntax::Markdown } else { Syntax::Tags };
        let own_extent = extent.minus(self.text.base);
        let titled =
            |title: Title| if title.marker.is_empty() { Title { marker: own_extent.opener(), ..title } } else { title };
        let body = &mut blocks;
        let kind = match container {
            Container::Group => None,
            Container::Quote => Some(BlockKind::Quote(std::mem::take(body))),
            Container::Description => Some(BlockKind::Description(std::mem::take(body))),
            Container::Aligned(align) => (!body.is_empty()).then(|| BlockKind::Aligned(align, std::mem::take(body))),
            Container::Callout(callout) => Some(BlockKind::Callout(Box::new(Callout {
                body: std::mem::take(body),
                title: titled(callout.title),
                ..*callout
            }))),
            Container::Details(details) => Some(BlockKind::Details(Box::new(Details {
                body: std::mem::take(body),
                summary: titled(details.summary),
                ..*details
            }))),
            Container::List(list) => Some(BlockKind::List(list)),
            Container::Table(grid) => grid.finish().map(|table| BlockKind::Table(Box::new(table))),
            Container::Item(task) => {
                return self.finish_item(Item { line, extent: own_extent, task, body: blocks }, syntax);
            }
            Container::Row if self.grid().is_some_and(|grid| grid.end_row(line, own_extent)) => {
                return self.siblings().append(body);
            }
            Container::Row => None,
            Container::Cell(shape) => match self.grid() {
                Some(grid) => {
                    return grid.add_cell(line, shape, Cell { extent: own_extent, content: Content::of(blocks) });
                }
                None => None,
            },
            Container::Footnote { label, number } => {
                let kind = BlockKind::Footnote(Footnote { label, number, body: blocks });
                return self.finish_note(Block { line, last_line: self.line(), extent: own_extent, syntax, kind });
            }
            Container::Heading(_) | Container::Title | Container::Caption | Container::Term => {
                self.finish_text(&container, (line, extent, syntax), extract_text(body));
                return self.siblings().append(body);
            }
        };
        if !blocks.is_empty() {
            self.siblings().append(&mut blocks);
        }
        match kind {
            Some(kind) => self.push(line, extent, syntax, kind),
            None if syntax == Syntax::Tags => self.add_markup(extent, RunKind::Tag),
            None => {}
        }
    }

    fn finish_note(&mut self, block: Block) {
        let BlockKind::Footnote(note) = &block.kind else { return };
        let (line, last_line) = (block.line, block.last_line);
        let target = Target { line, kind: TargetKind::Named(format!("{}{}", super::FOOTNOTE_DEFINITION, note.label)) };
        let note = Chunk { blocks: vec![block], targets: vec![target], last_line, ..Chunk::default() };
        self.chunk.targets.reserve_exact(usize::from(self.chunk.targets.is_empty()));
        self.chunk.targets.push(Target { line, kind: TargetKind::Note(Rc::new(note)) });
    }

    fn finish_item(&mut self, item: Item, syntax: Syntax) {
        if let Some(Frame { container: Container::List(list), blocks: strays, .. }) = self.frames.last_mut() {
            // HTML often puts a nested list after an item instead of in it.
            if let Some(previous) = list.items.last_mut() {
                previous.body.append(strays);
            }
            list.items.reserve_exact(usize::from(list.items.is_empty()));
            list.items.push(item);
        } else {
            let (line, extent) = (item.line, Extent::bare(item.extent.plus(self.text.base).bytes()));
            self.push(line, extent, syntax, BlockKind::List(List { items: vec![item], ..List::default() }));
        }
    }

    fn finish_text(
        &mut self,
        container: &Container,
        (line, extent, syntax): (u32, Extent, Syntax),
        mut text: RichText,
    ) {
        if text.text.is_empty() {
            text.pieces = Pieces::on_line(line);
        }
        let (own_extent, bare) = (extent.minus(self.text.base), Extent::bare(extent.bytes()));
        let paragraph = |mut text: RichText, style| {
            text.spans.insert(0, Span::new(0..text.text.len(), style));
            text.runs.insert(0, Run { extent: own_extent, kind: RunKind::Styled(style) });
            BlockKind::Paragraph(text)
        };
        let title = match self.frames.last_mut().map(|frame| &mut frame.container) {
            Some(Container::Details(details)) => Some(&mut details.summary),
            Some(Container::Callout(callout)) => Some(&mut callout.title),
            _ => None,
        };
        match (container, title) {
            (&Container::Heading(level), _) => {
                self.chunk.targets.push(heading_target(level, line, &text, &self.source.text()[self.text.base..]));
                self.push(line, extent, syntax, BlockKind::Heading(level, text));
            }
            (Container::Title, Some(title)) => {
                let is_first = title.marker.is_empty();
                title.text.append(text);
                if is_first {
                    title.marker = own_extent.opener();
                }
                self.add_markup(if is_first { Extent::opening(extent.closer()) } else { extent }, RunKind::Tag);
            }
            _ if text.text.is_empty() => self.add_markup(extent, RunKind::Tag),
            (Container::Caption, _) => {
                let (last_line, kind) = (self.line(), paragraph(text, Style::MUTED));
                let caption = Block { line, last_line, extent: bare.minus(self.text.base), syntax, kind };
                self.push(line, bare, syntax, BlockKind::Aligned(Align::Center, vec![caption]));
            }
            _ => self.push(line, bare, syntax, paragraph(text, Style::BOLD)),
        }
    }

    /// The table whose cell or row has just closed.
    fn grid(&mut self) -> Option<&mut Grid> {
        match self.containers().find(|container| !matches!(container, Container::Row))? {
            Container::Table(grid) => Some(grid),
            _ => None,
        }
    }
}

/// Takes the paragraphs and headings out of `blocks`, joined into one text.
fn extract_text(blocks: &mut Vec<Block>) -> RichText {
    let mut joined = RichText::default();
    blocks.retain_mut(|block| match &mut block.kind {
        BlockKind::Paragraph(text) => {
            joined.append(std::mem::take(text));
            false
        }
        BlockKind::Heading(_, text) => {
            joined.runs.push(Run { extent: block.extent, kind: RunKind::Tag });
            joined.append(std::mem::take(text));
            false
        }
        _ => true,
    });
    joined
}
