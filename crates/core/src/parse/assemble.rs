//! Builds the tree from containers that open and close. Markdown and HTML both drive it, interleaved.

use std::rc::Rc;

use super::grid::{CellShape, Grid};
use super::inline::TextBuilder;
use super::outline::heading_target;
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
    /// This HTML tag or `:::`; or else the end of the Markdown container around it.
    Tag(&'static str),
}

struct Frame {
    container: Container,
    owner: Owner,
    line: u32,
    blocks: Vec<Block>,
}

#[derive(Default)]
pub struct Assembler {
    pub inline: TextBuilder,
    pub chunks: Vec<Placed>,
    /// Footnote definitions, which are shown at the end.
    pub notes: Vec<Placed>,
    chunk: Chunk,
    chunk_line: Option<u32>,
    frames: Vec<Frame>,
    /// Markdown containers opened past the depth limit, whose content joins the deepest one.
    too_deep: usize,
}

impl Assembler {
    /// Says which source line the next calls are about.
    pub fn move_to(&mut self, line: u32) {
        self.inline.line = line.saturating_sub(*self.chunk_line.get_or_insert(line));
    }

    /// The current line, counted from the start of the chunk.
    pub fn line(&self) -> u32 {
        self.inline.line
    }

    /// The open containers, innermost first.
    pub fn containers(&mut self) -> impl Iterator<Item = &mut Container> {
        self.frames.iter_mut().rev().map(|frame| &mut frame.container)
    }

    pub fn innermost_owner(&self) -> Option<Owner> {
        self.frames.last().map(|frame| frame.owner)
    }

    pub fn open(&mut self, container: Container, owner: Owner) {
        self.flush();
        if self.frames.len() < limits::BLOCK_DEPTH {
            self.frames.push(Frame { container, owner, line: self.line(), blocks: Vec::new() });
        } else if owner == Owner::Markdown {
            self.too_deep += 1;
        }
    }

    pub fn close_markdown(&mut self) {
        self.flush();
        self.inline.close_all();
        if self.too_deep > 0 {
            self.too_deep -= 1;
        } else if let Some(index) = self.frames.iter().rposition(|frame| frame.owner == Owner::Markdown) {
            self.close_down_to(index);
        }
    }

    /// Closes the innermost container opened by one of `tags`, unless one of `barriers` or Markdown is further in.
    pub fn close_tag(&mut self, tags: &[&str], barriers: &[&str]) {
        for (index, frame) in self.frames.iter().enumerate().rev() {
            match frame.owner {
                Owner::Tag(tag) if tags.contains(&tag) && self.too_deep == 0 => return self.close_down_to(index),
                Owner::Tag(tag) if !barriers.contains(&tag) => {}
                _ => return,
            }
        }
    }

    /// Makes a paragraph of the text collected so far.
    pub fn flush(&mut self) {
        if let Some(inline) = self.inline.take() {
            let (line, last_line) = (inline.line_at(0), inline.line_at(inline.text.len()));
            self.siblings().push(Block { line, last_line, kind: BlockKind::Paragraph(inline) });
        }
    }

    /// Adds a block that runs from `line` to the current line.
    pub fn push(&mut self, line: u32, kind: BlockKind) {
        self.flush();
        let last_line = self.line().max(line);
        self.siblings().push(Block { line, last_line, kind });
    }

    pub fn add_target(&mut self, name: String) {
        self.chunk.targets.push(Target { line: self.line(), kind: TargetKind::Named(name) });
    }

    /// Ends the chunk, unless an HTML or `:::` container keeps it open.
    pub fn end_top_level_block(&mut self) {
        if !self.frames.is_empty() {
            return;
        }
        self.flush();
        self.inline.close_all();
        if let Some(line) = self.chunk_line.take() {
            self.chunk.last_line = self.line();
            self.chunk.blocks.shrink_to_fit();
            self.chunks.push(Placed { line, chunk: Rc::new(std::mem::take(&mut self.chunk)) });
        }
    }

    pub fn end_document(&mut self) {
        self.close_down_to(0);
        self.end_top_level_block();
    }

    fn siblings(&mut self) -> &mut Vec<Block> {
        let blocks = self.frames.last_mut().map_or(&mut self.chunk.blocks, |frame| &mut frame.blocks);
        // Most containers hold one block, and a `Vec` would start with room for four.
        blocks.reserve_exact(usize::from(blocks.is_empty()));
        blocks
    }

    fn close_down_to(&mut self, depth: usize) {
        self.flush();
        while self.frames.len() > depth
            && let Some(frame) = self.frames.pop()
        {
            self.finish(frame);
        }
    }

    fn finish(&mut self, Frame { container, line, mut blocks, .. }: Frame) {
        match container {
            Container::Group => self.siblings().append(&mut blocks),
            Container::Quote => self.push(line, BlockKind::Quote(blocks)),
            Container::Description => self.push(line, BlockKind::Description(blocks)),
            Container::Aligned(_) if blocks.is_empty() => {}
            Container::Aligned(align) => self.push(line, BlockKind::Aligned(align, blocks)),
            Container::Callout(callout) => {
                self.push(line, BlockKind::Callout(Box::new(Callout { body: blocks, ..*callout })));
            }
            Container::Details(details) => {
                self.push(line, BlockKind::Details(Box::new(Details { body: blocks, ..*details })));
            }
            Container::List(list) => {
                self.siblings().append(&mut blocks);
                self.push(line, BlockKind::List(list));
            }
            Container::Item(task) => self.finish_item(Item { line, task, body: blocks }),
            Container::Table(grid) => {
                self.siblings().append(&mut blocks);
                let last_line = self.line();
                self.siblings().extend(grid.finish(line, last_line));
            }
            Container::Row => {
                self.siblings().append(&mut blocks);
                if let Some(grid) = self.grid() {
                    grid.end_row();
                }
            }
            Container::Cell(shape) => match self.grid() {
                Some(grid) => grid.add_cell(line, shape, blocks),
                None => self.siblings().append(&mut blocks),
            },
            Container::Footnote { label, number } => {
                let target = Target { line, kind: TargetKind::Named(format!("{}{label}", super::FOOTNOTE_DEFINITION)) };
                let (last_line, kind) = (self.line(), BlockKind::Footnote(Footnote { label, number, body: blocks }));
                let chunk = Chunk { blocks: vec![Block { line, last_line, kind }], targets: vec![target], last_line };
                self.notes.push(Placed { line: self.chunk_line.unwrap_or(0), chunk: Rc::new(chunk) });
            }
            Container::Heading(_) | Container::Title | Container::Caption | Container::Term => {
                let text = extract_text(&mut blocks);
                self.finish_text(&container, line, text);
                self.siblings().append(&mut blocks);
            }
        }
    }

    fn finish_item(&mut self, item: Item) {
        if let Some(Frame { container: Container::List(list), blocks: strays, .. }) = self.frames.last_mut() {
            // HTML often puts a nested list after an item instead of in it.
            if let Some(previous) = list.items.last_mut() {
                previous.body.append(strays);
            }
            list.items.push(item);
        } else {
            self.push(item.line, BlockKind::List(List { items: vec![item], ..List::default() }));
        }
    }

    fn finish_text(&mut self, container: &Container, line: u32, mut text: RichText) {
        if text.lines.is_empty() {
            text.lines.push((0, line));
        }
        let paragraph = |mut text: RichText, style| {
            text.spans.insert(0, Span::new(0..text.text.len(), style));
            BlockKind::Paragraph(text)
        };
        match (container, self.frames.last_mut().map(|frame| &mut frame.container)) {
            (&Container::Heading(level), _) => {
                self.chunk.targets.push(heading_target(level, line, &text));
                self.push(line, BlockKind::Heading(level, text));
            }
            (Container::Title, Some(Container::Details(details))) => details.summary.append(text),
            (Container::Title, Some(Container::Callout(callout))) => callout.title.append(text),
            _ if text.text.is_empty() => {}
            (Container::Caption, _) => {
                let caption = Block { line, last_line: self.line(), kind: paragraph(text, Style::MUTED) };
                self.push(line, BlockKind::Aligned(Align::Center, vec![caption]));
            }
            _ => self.push(line, paragraph(text, Style::BOLD)),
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
    let mut text = RichText::default();
    blocks.retain_mut(|block| match &mut block.kind {
        BlockKind::Paragraph(inline) | BlockKind::Heading(_, inline) => {
            text.append(std::mem::take(inline));
            false
        }
        _ => true,
    });
    text
}
