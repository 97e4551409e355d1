//! Turns a container that has closed into its block.

use std::rc::Rc;

use super::{Assembler, Container, Frame, Owner};
use crate::parse::budget;
use crate::parse::grid::Grid;
use crate::style::Style;
use crate::tree::{Extent, Pieces, RichText, Run, RunKind, *};

impl Assembler<'_> {
    pub(super) fn finish(&mut self, Frame { mut container, owner, line, extent, mut blocks, rework }: Frame) {
        if let Some(rework) = rework {
            rework(&mut container, &mut blocks, &mut self.chunk, extent);
        }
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
            Container::List(list) => Some(BlockKind::List(Box::new(list))),
            Container::Insert(blocks) => {
                Some(BlockKind::Insert(Box::new(Insert { origin: extract_text(body), blocks })))
            }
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
                    grid.add_cell(line, shape, Cell { extent: own_extent, content: Content::of(blocks) });
                    self.spent += budget::of_padding(extent.bytes().len(), grid.columns());
                    return;
                }
                None => None,
            },
            Container::Footnote { label, number } => {
                let kind = BlockKind::Footnote(Box::new(Footnote { label, number, body: blocks }));
                return self.finish_footnote(Block { line, last_line: self.line(), extent: own_extent, syntax, kind });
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

    fn finish_footnote(&mut self, block: Block) {
        let (line, last_line) = (block.line, block.last_line);
        let footnote = Chunk { blocks: vec![block], last_line, ..Chunk::default() };
        // It has a second place on the page.
        self.spent += 2 * budget::NODE;
        self.push_target(Target { line, kind: TargetKind::Footnote(Rc::new(footnote)) });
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
            self.push(line, extent, syntax, BlockKind::List(Box::new(List { items: vec![item], ..List::default() })));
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
            text.style_whole(style, own_extent);
            BlockKind::Paragraph(Box::new(text))
        };
        let title = match self.frames.last_mut().map(|frame| &mut frame.container) {
            Some(Container::Details(details)) => Some(&mut details.summary),
            Some(Container::Callout(callout)) => Some(&mut callout.title),
            _ => None,
        };
        match (container, title) {
            (&Container::Heading(level), _) => {
                self.push_target(heading_target(level, line, &text, &self.source.text()[self.text.base..]));
                self.push(line, extent, syntax, BlockKind::Heading(level, Box::new(text)));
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
