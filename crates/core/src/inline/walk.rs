//! Reads the segments on screen again, this time for where their markup is.

use std::borrow::Cow;
use std::ops::Range;

use pulldown_cmark::{Event, Tag, TagEnd};
use rustc_hash::FxHashMap;

use super::inlines::Inlines;
use super::marks::{Element, ElementBuilder, Kind, Paint};
use super::table::TableReader;
use super::{InlineOptions, blocks, pictures};
use crate::limits;
use crate::parse::Document;
use crate::picture::PictureInfos;
use crate::text::{Ruler, code_line};
use crate::theme::{Host, Strokes, Theme};

/// A window on a document.
pub struct Viewport<'a> {
    pub document: &'a Document,
    pub lines: Range<u32>,
    pub options: &'a InlineOptions,
    pub host: &'a Host,
    pub infos: &'a PictureInfos,
}

impl Viewport<'_> {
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
    pub(super) fn draw(
        &self,
        out: &mut Vec<Element>,
        kind: Kind,
        bytes: Range<usize>,
        draw: impl FnOnce(&mut ElementBuilder),
    ) {
        if let Some(mut builder) = ElementBuilder::new(self, kind, bytes) {
            draw(&mut builder);
            out.push(builder.element);
        }
    }

    /// The cells that marks put into a line.
    pub(super) fn inserted_cells(&self, paint: &Paint) -> usize {
        if let Paint::Insert(segments) = paint {
            segments.iter().map(|segment| self.ruler().width(&segment.0)).sum()
        } else {
            0
        }
    }
}

/// The elements that touch the viewport's lines. Outer ones come first.
pub fn elements(viewport: &Viewport) -> Vec<Element> {
    let mut out = Vec::new();
    for bytes in viewport.document.stretches(viewport.lines.clone()) {
        let shown = viewport.document.source().bytes_of(viewport.lines.clone());
        let mut walker = Walker {
            viewport,
            shown,
            inlines: Inlines::default(),
            table: None,
            list_depth: 0,
            quote_depth: 0,
            is_verbatim: false,
        };
        viewport.document.read_events(bytes, |event, range| walker.read(event, range, &mut out));
    }
    pictures::add(viewport, &mut out);
    for element in out.iter_mut().filter(|element| !element.is_whole) {
        element.marks.retain(|mark| viewport.lines.contains(&mark.line));
    }
    out.retain(|element| !element.marks.is_empty() || element.picture.is_some());
    if viewport.options.keep_heights {
        keep_heights(viewport, &mut out);
    }
    out
}

/// Hidden text still counts when a line wraps, so inserted text can only add rows.
fn keep_heights(viewport: &Viewport, elements: &mut [Element]) {
    let mut inserted: FxHashMap<u32, usize> = FxHashMap::default();
    for mark in elements.iter().flat_map(|element| &element.marks) {
        *inserted.entry(mark.line).or_default() += viewport.inserted_cells(&mark.paint);
    }
    inserted.retain(|&line, inserted| {
        let (cells, rows) = (viewport.cells(viewport.document.source().line(line)), |cells: usize| {
            cells.div_ceil(viewport.width()).max(1)
        });
        viewport.options.wraps && rows(cells) != rows(cells + *inserted)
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
    viewport: &'a Viewport<'a>,
    shown: Range<usize>,
    inlines: Inlines,
    table: Option<TableReader>,
    list_depth: usize,
    quote_depth: usize,
    is_verbatim: bool,
}

impl Walker<'_> {
    fn read(&mut self, event: Event, range: Range<usize>, out: &mut Vec<Element>) {
        let viewport = self.viewport;
        // Every row of a table counts towards its widths.
        let is_shown = range.start < self.shown.end && range.end > self.shown.start || self.table.is_some();
        if !self.is_verbatim {
            self.inlines.read(viewport, &event, range.clone(), is_shown, out);
        }
        match event {
            Event::Start(Tag::List(_)) => self.list_depth += 1,
            Event::End(TagEnd::List(_)) => self.list_depth -= 1,
            Event::End(TagEnd::BlockQuote(_)) => self.quote_depth -= 1,
            Event::Start(Tag::BlockQuote(_)) => {
                if is_shown && self.quote_depth < limits::BLOCK_DEPTH {
                    self.inlines.skip_to(blocks::quote(viewport, range, self.quote_depth, out));
                }
                self.quote_depth += 1;
            }
            Event::Start(Tag::CodeBlock(kind)) => {
                self.is_verbatim = true;
                if is_shown {
                    blocks::code(viewport, range, &kind, out);
                }
            }
            Event::End(TagEnd::CodeBlock) => self.is_verbatim = false,
            _ if !is_shown => {}
            Event::Start(Tag::Heading { level, .. }) => blocks::heading(viewport, range, level as u8, out),
            Event::Start(Tag::Item) if self.list_depth <= limits::BLOCK_DEPTH => {
                self.inlines.skip_to(blocks::item(viewport, range, self.list_depth - 1, out));
            }
            Event::Start(Tag::HtmlBlock) => blocks::masked(viewport, range, out),
            Event::Rule => blocks::rule(viewport, range, out),
            Event::Start(Tag::Table(aligns)) => self.table = TableReader::new(viewport, range, aligns, out.len()),
            Event::Start(Tag::TableHead | Tag::TableRow) => {
                self.table.iter_mut().for_each(|table| table.add_row(range.start))
            }
            Event::End(TagEnd::Table) => self.table.take().into_iter().for_each(|table| table.finish(viewport, out)),
            _ => {}
        }
    }
}
