//! Reads the chunks on screen again, this time for where their markup is.

use std::borrow::Cow;
use std::ops::Range;

use pulldown_cmark::{Event, Tag, TagEnd};
use rustc_hash::FxHashMap;

use super::inlines::Inlines;
use super::marks::{Element, Kind, Paint, Pen};
use super::table::TableReader;
use super::{InlineOptions, blocks, pictures};
use crate::limits;
use crate::parse::Document;
use crate::picture::Findings;
use crate::text::{Ruler, code_line};
use crate::theme::{Host, Strokes, Theme};

/// A window on a document.
pub struct Surface<'a> {
    pub document: &'a Document,
    pub lines: Range<u32>,
    pub options: &'a InlineOptions,
    pub host: &'a Host,
    pub findings: &'a Findings,
}

impl Surface<'_> {
    pub(super) fn ruler(&self) -> &Ruler {
        &self.host.ruler
    }

    pub(super) fn theme(&self) -> &Theme {
        &self.options.layout.theme
    }

    pub(super) fn strokes(&self) -> &'static Strokes {
        Strokes::fitting(self.ruler())
    }

    pub(super) fn width(&self) -> usize {
        self.options.layout.width.clamp(1, limits::PAGE_CELLS)
    }

    pub(super) fn expanded<'t>(&self, text: &'t str) -> Cow<'t, str> {
        code_line(text, self.ruler())
    }

    pub(super) fn cells(&self, text: &str) -> usize {
        self.ruler().width(&self.expanded(text))
    }

    /// Draws one element, unless its kind is switched off.
    pub(super) fn draw(&self, out: &mut Vec<Element>, kind: Kind, bytes: Range<usize>, draw: impl FnOnce(&mut Pen)) {
        if let Some(mut pen) = Pen::new(self, kind, bytes) {
            draw(&mut pen);
            out.push(pen.element);
        }
    }

    /// The cells that marks put into a line.
    pub(super) fn inserted_cells(&self, paint: &Paint) -> usize {
        if let Paint::Insert(chunks) = paint {
            chunks.iter().map(|chunk| self.ruler().width(&chunk.0)).sum()
        } else {
            0
        }
    }
}

/// The elements that touch the surface's lines. Outer ones come first.
pub fn elements(surface: &Surface) -> Vec<Element> {
    let mut out = Vec::new();
    for bytes in surface.document.stretches(surface.lines.clone()) {
        let shown = surface.document.source().bytes_of(surface.lines.clone());
        let mut walker = Walker {
            surface,
            shown,
            inlines: Inlines::default(),
            table: None,
            list_depth: 0,
            quote_depth: 0,
            is_verbatim: false,
        };
        surface.document.read_events(bytes, |event, range| walker.read(event, range, &mut out));
    }
    pictures::add(surface, &mut out);
    for element in out.iter_mut().filter(|element| !element.is_whole) {
        element.marks.retain(|mark| surface.lines.contains(&mark.line));
    }
    out.retain(|element| !element.marks.is_empty() || element.picture.is_some());
    if surface.options.keep_heights {
        keep_heights(surface, &mut out);
    }
    out
}

/// Hidden text still counts when a line wraps, so inserted text can only add rows.
fn keep_heights(surface: &Surface, elements: &mut [Element]) {
    let mut inserted: FxHashMap<u32, usize> = FxHashMap::default();
    for mark in elements.iter().flat_map(|element| &element.marks) {
        *inserted.entry(mark.line).or_default() += surface.inserted_cells(&mark.paint);
    }
    inserted.retain(|&line, inserted| {
        let (cells, rows) = (surface.cells(surface.document.source().line(line)), |cells: usize| {
            cells.div_ceil(surface.width()).max(1)
        });
        surface.options.wraps && rows(cells) != rows(cells + *inserted)
    });
    for element in elements {
        element.picture = None;
        element.marks.retain(|mark| match mark.paint {
            Paint::HideLine if element.kind == Kind::Code => true,
            Paint::Above(_) | Paint::Below(_) | Paint::HideLine => false,
            Paint::Insert(_) | Paint::Hide => !inserted.contains_key(&mark.line),
            _ => true,
        });
    }
}

struct Walker<'a> {
    surface: &'a Surface<'a>,
    shown: Range<usize>,
    inlines: Inlines,
    table: Option<TableReader>,
    list_depth: usize,
    quote_depth: usize,
    is_verbatim: bool,
}

impl Walker<'_> {
    fn read(&mut self, event: Event, range: Range<usize>, out: &mut Vec<Element>) {
        let surface = self.surface;
        // Every row of a table counts towards its widths.
        let is_shown = range.start < self.shown.end && range.end > self.shown.start || self.table.is_some();
        if !self.is_verbatim {
            self.inlines.read(surface, &event, range.clone(), is_shown, out);
        }
        match event {
            Event::Start(Tag::List(_)) => self.list_depth += 1,
            Event::End(TagEnd::List(_)) => self.list_depth -= 1,
            Event::End(TagEnd::BlockQuote(_)) => self.quote_depth -= 1,
            Event::Start(Tag::BlockQuote(_)) => {
                if is_shown && self.quote_depth < limits::BLOCK_DEPTH {
                    self.inlines.skip_to(blocks::quote(surface, range, self.quote_depth, out));
                }
                self.quote_depth += 1;
            }
            Event::Start(Tag::CodeBlock(kind)) => {
                self.is_verbatim = true;
                if is_shown {
                    blocks::code(surface, range, &kind, out);
                }
            }
            Event::End(TagEnd::CodeBlock) => self.is_verbatim = false,
            _ if !is_shown => {}
            Event::Start(Tag::Heading { level, .. }) => blocks::heading(surface, range, level as u8, out),
            Event::Start(Tag::Item) if self.list_depth <= limits::BLOCK_DEPTH => {
                self.inlines.skip_to(blocks::item(surface, range, self.list_depth - 1, out));
            }
            Event::Start(Tag::HtmlBlock) => blocks::masked(surface, range, out),
            Event::Rule => blocks::rule(surface, range, out),
            Event::Start(Tag::Table(aligns)) => self.table = TableReader::new(surface, range, aligns, out.len()),
            Event::Start(Tag::TableHead | Tag::TableRow) => {
                self.table.iter_mut().for_each(|table| table.add_row(range.start))
            }
            Event::End(TagEnd::Table) => self.table.take().into_iter().for_each(|table| table.finish(surface, out)),
            _ => {}
        }
    }
}
