//! Builds the tree from containers that open and close. Markdown, HTML and notations all drive it, interleaved.
//!
//! Source bytes come in as those of the document, and are stored as those of the chunk.

mod finish;

use std::ops::Range;
use std::rc::Rc;

use super::budget;
use super::grid::{CellShape, Grid};
use super::home::Home;
use super::options::ParseOptions;
use super::text_builder::TextBuilder;
use crate::limits;
use crate::tree::{Extent, Run, RunKind, Source, *};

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
    Insert(Rc<[Block]>),
}

/// Changes a container, its blocks or their chunk when it closes. Its extent has no closer if no tag has ended it.
pub type Rework = Box<dyn FnOnce(&mut Container, &mut Vec<Block>, &mut Chunk, Extent)>;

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
    rework: Option<Rework>,
}

pub struct Assembler<'a> {
    pub source: &'a Source,
    pub text: TextBuilder<'a>,
    pub chunks: Vec<Placed>,
    pub has_needs: bool,
    /// Of the budget: in all, and when the open chunk began.
    pub spent: usize,
    spent_before_chunk: usize,
    allowance: usize,
    /// The chunks that were whole when the allowance ran out.
    whole_chunks: Option<usize>,
    home: Option<&'a Home>,
    chunk: Chunk,
    chunk_line: Option<u32>,
    frames: Vec<Frame>,
    /// Markdown containers opened past the depth limit, whose content joins the deepest one.
    too_deep: usize,
    /// The end of the last thing that was added.
    reached: usize,
}

impl<'a> Assembler<'a> {
    pub fn new(source: &'a Source, options: &'a ParseOptions, allowance: usize) -> Self {
        let text = TextBuilder::new(source.text(), options.has_no_styles);
        let chunk = Chunk::default();
        Self {
            source,
            home: options.home.as_ref(),
            has_needs: false,
            spent: 0,
            spent_before_chunk: 0,
            allowance,
            whole_chunks: None,
            text,
            chunks: Vec::new(),
            chunk,
            chunk_line: None,
            frames: Vec::new(),
            too_deep: 0,
            reached: 0,
        }
    }

    /// From then on nothing need be added, since the open chunk will be dropped.
    pub fn is_full(&mut self) -> bool {
        // Text is copied once when it ends, and once more for its icons.
        if self.spent + 3 * budget::of_text(self.text.collected()) > self.allowance {
            self.whole_chunks.get_or_insert(self.chunks.len());
        }
        self.whole_chunks.is_some()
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
        self.spent += match &container {
            Container::Cell(shape) => 1 + shape.extra_columns,
            Container::Item(_) => budget::NODE / 2,
            _ => 1,
        };
        if self.frames.len() < limits::BLOCK_DEPTH {
            self.frames.push(Frame { container, owner, line: self.line(), extent, blocks: Vec::new(), rework: None });
        } else if owner == Owner::Markdown {
            self.too_deep += 1;
        }
    }

    /// For the container that has just been opened.
    pub fn on_close(&mut self, rework: Rework) {
        if self.frames.len() < limits::BLOCK_DEPTH {
            self.frames.last_mut().into_iter().zip([rework]).for_each(|(frame, rework)| frame.rework = Some(rework));
        }
    }

    /// The block before the next, in the same container.
    pub fn last_block(&mut self) -> Option<&mut Block> {
        let is_passed = |frame: &Frame| frame.blocks.is_empty() && matches!(frame.container, Container::Group);
        let frame = self.frames.iter_mut().rfind(|frame| !is_passed(frame));
        frame.map_or(&mut self.chunk.blocks, |frame| &mut frame.blocks).last_mut()
    }

    /// Goes on with the chunk that has just ended, if it ends in a paragraph or description.
    pub fn resume_chunk(&mut self) {
        let can_go_on = |placed: &mut Placed| {
            let last = placed.chunk.blocks.last().map(|block| &block.kind);
            self.chunk_line.is_none() && matches!(last, Some(BlockKind::Paragraph(_) | BlockKind::Description(_)))
        };
        if let Some(Placed { line, chunk }) = self.chunks.pop_if(can_go_on) {
            self.chunk = Rc::into_inner(chunk).unwrap_or_default();
            self.move_to(line);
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
        if let Some(closer) = closer {
            self.add_markup(Extent::opening(closer), RunKind::Tag);
        }
    }

    /// Makes a paragraph of the text collected so far.
    pub fn flush(&mut self) {
        let Some(mut text) = self.text.take() else { return };
        if let Some(home) = self.home {
            home.redirect(&mut text);
        }
        let bytes = text.bytes().unwrap_or_default();
        self.reached = self.reached.max(self.text.base + bytes.end);
        if text.text.is_empty() {
            self.spent += text.runs.len();
            return self.chunk.markup.extend(text.runs);
        }
        let (line, last_line) = (text.line_at(0), text.line_at(text.text.len()));
        let (extent, kind) = (Extent::bare(bytes), BlockKind::Paragraph(Box::new(text)));
        self.add_block(Block { line, last_line, extent, syntax: Syntax::Markdown, kind });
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
        self.add_block(Block { line, last_line, extent, syntax, kind });
    }

    fn add_block(&mut self, block: Block) {
        self.spent += budget::of_block(&block.kind, self.frames.len(), block.extent.bytes().start);
        self.siblings().push(block);
    }

    /// Records markup that is in no block.
    pub fn add_markup(&mut self, extent: Extent, kind: RunKind) {
        self.reached = self.reached.max(extent.bytes().end);
        if !extent.opener().is_empty() || !extent.closer().is_empty() {
            self.spent += 1;
            self.chunk.markup.push(Run { extent: extent.minus(self.text.base), kind });
        }
    }

    pub fn add_target(&mut self, name: String) {
        self.push_target(Target { line: self.line(), kind: TargetKind::Named(name) });
    }

    pub fn add_abbreviation(&mut self, short: &str, long: &str) {
        let kind = TargetKind::Abbreviation(Box::new((short.into(), long.into())));
        self.push_target(Target { line: self.line(), kind });
    }

    pub fn add_need(&mut self, need: Need) {
        self.has_needs = true;
        self.push_target(Target { line: self.line(), kind: TargetKind::Need(need) });
    }

    fn push_target(&mut self, target: Target) {
        self.spent += 1;
        self.chunk.targets.reserve_exact(usize::from(self.chunk.targets.is_empty()));
        self.chunk.targets.push(target);
    }

    /// Ends the chunk, unless the container of a tag keeps it open.
    pub fn end_top_level_block(&mut self) {
        if !self.frames.is_empty() {
            return;
        }
        self.end_text();
        if let Some(line) = self.chunk_line.take() {
            self.chunk.last_line = self.line();
            self.chunk.cost += (self.spent - self.spent_before_chunk) as u32;
            self.spent_before_chunk = self.spent;
            // A long chunk may be resumed again and again.
            if self.chunk.blocks.len() < 16 {
                self.chunk.blocks.shrink_to_fit();
            }
            self.chunks.push(Placed { line, chunk: Rc::new(std::mem::take(&mut self.chunk)) });
        }
    }

    /// Says whether all that was added is in the chunks.
    pub fn end_document(&mut self) -> bool {
        if self.is_full() {
            self.chunks.truncate(self.whole_chunks.unwrap_or_default());
            return false;
        }
        self.close_down_to(0, None);
        self.end_top_level_block();
        true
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
}
