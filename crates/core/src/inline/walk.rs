//! Walks the tree's blocks on screen, and hands each to the code for its kind.

use std::collections::BTreeMap;
use std::ops::Range;

use rustc_hash::FxHashMap;

use super::Viewport;
use super::builder::{ElementBuilder, Nesting};
use super::commit::GitLines;
use super::html::dim_lines_of_tags;
use super::marks::{Element, Kind, Paint};
use super::repaint::{Form, Repaint, take_over};
use crate::limits;
use crate::style::Style;
use crate::tree::{Block, BlockKind, Extent, ListShape, Part, Placed, Syntax, TargetKind};

#[derive(Default)]
pub struct Drawing {
    /// Those that touch the viewport's lines. Outer ones come first.
    pub elements: Vec<Element>,
    /// By line.
    pub repaints: BTreeMap<u32, Repaint>,
}

impl Drawing {
    /// Adds that of other lines. An element that is drawn whole may be in both.
    pub fn add(&mut self, mut other: Self) {
        let wholes: Vec<_> =
            self.elements.iter().filter(|element| element.is_whole).map(|element| element.start).collect();
        other.elements.retain(|element| !(element.is_whole && wholes.contains(&element.start)));
        self.elements.append(&mut other.elements);
        self.repaints.append(&mut other.repaints);
    }
}

pub fn draw(viewport: &Viewport) -> Drawing {
    let (document, source) = (viewport.document, viewport.document.source());
    // After a lone carriage return the editor's lines are not Markdown's.
    if source.has_lone_cr() {
        return Drawing::default();
    }
    let shown = source.bytes_of(viewport.lines.clone());
    let mut walker = Walker {
        viewport,
        shown,
        out: Vec::new(),
        forms: Vec::new(),
        nesting: Nesting::default(),
        base: 0,
        base_line: 0,
        is_in_table: false,
        is_in_tags: false,
    };
    let mut level = None;
    for group in document.groups_on(&viewport.lines) {
        if viewport.options.indent > 0 {
            walker.indent(group, &mut level);
        }
        walker.group(group);
    }
    let mut out = walker.out;
    for element in out.iter_mut().filter(|element| !element.is_whole) {
        element.marks.retain(|mark| viewport.lines.contains(&mark.line));
    }
    dim_lines_of_tags(viewport, &mut out);
    let mut forms = walker.forms;
    if let Some(leader) = &viewport.options.comment_leader {
        GitLines::of(source, leader).leave_bare(&mut forms, &mut out);
    }
    let repaints = take_over(viewport, forms, &mut out);
    // An element on several lines decides which of them show their source, even if they have all of its marks.
    let is_repainted = |element: &Element| repaints.range(element.start.0..=element.end.0).next().is_some();
    out.retain(|element| {
        !element.marks.is_empty()
            || element.picture.is_some()
            || element.start.0 < element.end.0 && is_repainted(element)
    });
    if viewport.options.keep_heights {
        keep_heights(viewport, &mut out);
    }
    keep_lines_before_borders(&mut out);
    Drawing { elements: out, repaints }
}

/// Neovim cannot scroll up past virtual lines that follow a hidden line.
fn keep_lines_before_borders(elements: &mut [Element]) {
    let marks = elements.iter().flat_map(|element| &element.marks);
    let bordered: Vec<u32> = marks.filter(|mark| matches!(mark.paint, Paint::Above(_))).map(|mark| mark.line).collect();
    for element in elements.iter_mut().filter(|_| !bordered.is_empty()) {
        element.marks.retain(|mark| mark.paint != Paint::HideLine || !bordered.contains(&(mark.line + 1)));
    }
}

/// Hidden text still counts when a line wraps, so inserted text can only add rows.
fn keep_heights(viewport: &Viewport, elements: &mut [Element]) {
    let mut inserted: FxHashMap<u32, usize> = FxHashMap::default();
    for mark in elements.iter().flat_map(|element| &element.marks) {
        *inserted.entry(mark.line).or_default() += viewport.inserted_cells(&mark.paint);
    }
    let rows = |cells: usize| cells.div_ceil(viewport.width()).max(1);
    inserted.retain(|&line, inserted| {
        let cells = viewport.cells(viewport.document.source().line(line));
        viewport.options.wraps && rows(cells) != rows(cells + *inserted)
    });
    for element in elements {
        element.picture = None;
        element.marks.retain(|mark| match mark.paint {
            Paint::HideLine => element.kind == Kind::Code,
            Paint::Above(_) | Paint::Below(_) => false,
            Paint::Insert(_) | Paint::Pad(_) | Paint::Hide => !inserted.contains_key(&mark.line),
            _ => true,
        });
    }
}

pub struct Walker<'a> {
    pub viewport: &'a Viewport<'a>,
    /// The bytes that get marks.
    pub shown: Range<usize>,
    pub out: Vec<Element>,
    /// The lines that could be painted over.
    pub(super) forms: Vec<(u32, Form)>,
    pub nesting: Nesting,
    /// What the bytes and lines of the chunk count from.
    pub base: usize,
    pub base_line: u32,
    pub is_in_table: bool,
    is_in_tags: bool,
}

impl Walker<'_> {
    /// Draws one element, unless its kind is switched off. Says whether it did.
    pub fn draw(&mut self, kind: Kind, bytes: Range<usize>, draw: impl FnOnce(&mut ElementBuilder)) -> bool {
        let Some(mut builder) = ElementBuilder::new(self.viewport, &self.nesting, kind, bytes) else { return false };
        draw(&mut builder);
        self.out.push(builder.element);
        true
    }

    /// `extent` in bytes of the document, if any of it is shown.
    pub fn shown(&self, extent: Extent) -> Option<Extent> {
        let extent = extent.plus(self.base);
        (extent.bytes().start < self.shown.end && extent.bytes().end >= self.shown.start).then_some(extent)
    }

    /// Lets the lines of some text flow, if they turn out to wrap.
    pub fn prose(&mut self, bytes: Range<usize>) {
        let (source, options, shown) = (self.viewport.document.source(), self.viewport.options, &self.viewport.lines);
        if !(options.flows && options.wraps && options.conceals) || self.is_in_table || bytes.is_empty() {
            return;
        }
        let (first, last) = (source.line_of(bytes.start), source.line_of(bytes.end - 1));
        for line in first.max(shown.start)..(last + 1).min(shown.end) {
            let start = if line == first { bytes.start } else { source.content_start(line) };
            if source.line(line).len() <= limits::MARKED_LINE_BYTES {
                self.forms.push((line, Form::Prose(source.position(start).1)));
            }
        }
    }

    pub fn enter(&mut self, placed: &Placed) {
        self.base = self.viewport.document.base_of(placed);
        self.base_line = placed.line;
    }

    /// Indents a heading by its depth, and what follows it to its text. `level` is that of the last heading.
    fn indent(&mut self, group: &[Placed], level: &mut Option<u8>) {
        let (document, first) = (self.viewport.document, &group[0]);
        let earlier = || {
            let before = &document.chunks()[..document.chunks().partition_point(|placed| placed.line < first.line)];
            before.iter().rev().find_map(|placed| placed.chunk.section_level()).unwrap_or(0)
        };
        let own = first.chunk.section_level();
        let depth = *level.insert(own.or(*level).unwrap_or_else(earlier)) - u8::from(own.is_some());
        let cells = (usize::from(depth) * self.viewport.options.indent).min(self.viewport.width() / 2);
        self.nesting.indent = cells;
        let lines = first.line..group[group.len() - 1].last_line() + 1;
        self.draw(Kind::Indent, document.source().bytes_of(lines), |builder| {
            for line in builder.shown_lines().filter(|_| cells > 0) {
                builder.on_line(line, 0..0, Paint::Pad(vec![(" ".repeat(cells), Vec::new())]));
            }
        });
    }

    fn group(&mut self, group: &[Placed]) {
        let on_screen = crate::tree::on_lines(group, &self.viewport.lines);
        if group[0].chunk.part == Part::Header {
            self.table_of_chunks(group);
        }
        let shape = matches!(group[0].chunk.part, Part::Item(_)).then(|| ListShape::of_numbers(group));
        for (index, placed) in on_screen.clone().zip(&group[on_screen]) {
            self.enter(placed);
            match (shape, placed.chunk.list()) {
                (Some(shape), Some(list)) => {
                    list.items.iter().for_each(|item| self.item(item, shape.number(index), Syntax::Markdown))
                }
                _ if placed.chunk.part == Part::Whole => self.blocks(&placed.chunk.blocks),
                _ => {}
            }
            placed.chunk.markup.iter().for_each(|run| self.markup(run));
            for target in &placed.chunk.targets {
                if let TargetKind::Footnote(footnote) = &target.kind {
                    self.blocks(&footnote.blocks);
                }
            }
        }
    }

    pub fn blocks(&mut self, blocks: &[Block]) {
        for block in blocks {
            if let Some(extent) = self.shown(block.extent)
                && !self.set_html(block, extent)
            {
                let was_in_tags = self.is_in_tags;
                self.is_in_tags |= block.syntax == Syntax::Tags;
                self.block(block, extent);
                self.is_in_tags = was_in_tags;
            }
        }
    }

    fn block(&mut self, block: &Block, extent: Extent) {
        match &block.kind {
            BlockKind::Paragraph(text) => {
                if self.is_in_tags {
                    self.draw(Kind::Text, extent.bytes(), |builder| builder.undo_code_colour(extent.bytes()));
                }
                self.prose(extent.content());
                self.text(text);
                self.images(text);
            }
            BlockKind::Heading(level, text) => {
                self.heading(extent, block.syntax, *level);
                self.prose(extent.content());
                self.text(text);
            }
            BlockKind::Rule => self.rule(extent, block.syntax),
            BlockKind::Code(code) => self.code(block, extent, code),
            BlockKind::Math(tex) => self.math(block, extent, tex),
            BlockKind::Quote(body) => self.quote(extent, block.syntax, body),
            BlockKind::Callout(callout) => self.callout(extent, block.syntax, callout),
            BlockKind::Details(details) => self.details(extent, details),
            BlockKind::List(list) => {
                self.tags(extent);
                let shape = ListShape::of(list);
                list.items
                    .iter()
                    .enumerate()
                    .for_each(|(index, item)| self.item(item, shape.number(index), block.syntax));
            }
            BlockKind::Table(table) => self.table(block, extent, table),
            BlockKind::Description(body) if extent.opener().len() == 1 => {
                self.draw(Kind::Html, extent.opener(), |builder| builder.cover(extent.opener(), " ", Style::NORMAL));
                self.blocks(body);
            }
            BlockKind::Aligned(_, body) | BlockKind::Description(body) => {
                self.tags(extent);
                self.blocks(body);
            }
            BlockKind::Properties(properties) => self.front_matter(extent, properties),
            BlockKind::Footnote(footnote) if block.is_aside() => self.blocks(&footnote.body),
            BlockKind::Footnote(footnote) => self.footnote(extent, footnote),
            BlockKind::Insert(insert) => self.insert(block, extent, insert),
        }
    }
}
