//! Writes rows into a sheet, each behind the bars, markers and backgrounds of the containers around it.

use std::borrow::Cow;
use std::ops::Range;

use super::sheet::{Region, RegionKind, Row, RowKind, Sheet};
use super::widening::Widening;
use super::{LayoutOptions, Switch, Toggle};
use crate::limits;
use crate::picture::PictureInfos;
use crate::style::{Span, Style};
use crate::text::enlarged;
use crate::text::{Ruler, push_spaces};
use crate::theme::{Host, Strokes, Theme};
use crate::tree::{Align, Link, Origin, Trace};

/// What the layout of a chunk depends on, besides the chunk.
#[derive(Clone, Copy)]
pub struct Setting<'a> {
    pub options: &'a LayoutOptions,
    pub host: &'a Host,
    pub strokes: &'static Strokes,
    pub toggles: &'a [Toggle],
    pub infos: &'a PictureInfos,
    /// Sheets keep the source of their text.
    pub is_tracing: bool,
    /// The blocks are those of another document.
    pub is_foreign: bool,
}

/// What a container puts at the start of its rows.
#[derive(Default)]
pub struct Gutter {
    text: Cow<'static, str>,
    style: Option<Style>,
    /// Only the first row has the text; the others have as many spaces.
    hangs: bool,
    background: Option<Style>,
    link: Option<String>,
    cells: usize,
    right_edge: usize,
    first_row: usize,
    background_span: usize,
}

impl Gutter {
    pub fn repeated(text: impl Into<Cow<'static, str>>, style: Option<Style>) -> Self {
        Self { text: text.into(), style, ..Self::default() }
    }

    pub fn hanging(text: impl Into<Cow<'static, str>>, style: Style) -> Self {
        Self { hangs: true, ..Self::repeated(text, Some(style)) }
    }

    /// Fills the container's rectangle, leaving a cell of padding on the right.
    pub fn on(self, background: Style) -> Self {
        Self { background: Some(background), ..self }
    }

    pub fn linked(self, url: String) -> Self {
        Self { link: Some(url), ..self }
    }
}

pub struct Canvas<'a> {
    pub setting: Setting<'a>,
    pub sheet: &'a mut Sheet,
    pub align: Align,
    pub row_kind: RowKind,
    pub list_depth: usize,
    pub quote_depth: usize,
    pub is_cell: bool,
    /// For the cells of the next table row.
    pub spare_sheets: Vec<Sheet>,
    pub widening: Widening,
    gutters: Vec<Gutter>,
    /// The cells between which content goes.
    edges: Range<usize>,
    large: u8,
    row: Row,
    row_start: usize,
}

impl<'a> Canvas<'a> {
    /// Starts `sheet` afresh.
    pub fn new(setting: Setting<'a>, width: usize, sheet: &'a mut Sheet) -> Self {
        sheet.clear();
        Self {
            setting,
            sheet,
            align: Align::Left,
            row_kind: RowKind::Paragraph,
            list_depth: 0,
            quote_depth: 0,
            is_cell: false,
            spare_sheets: Vec::new(),
            widening: Widening::default(),
            gutters: Vec::new(),
            edges: 0..width,
            large: 0,
            row: Row::default(),
            row_start: 0,
        }
    }

    pub fn ruler(&self) -> &'a Ruler {
        &self.setting.host.ruler
    }

    pub fn theme(&self) -> &'a Theme {
        &self.setting.options.theme
    }

    /// The cells left for content.
    pub fn width(&self) -> usize {
        self.edges.len()
    }

    pub fn next_row(&self) -> usize {
        self.sheet.rows.len()
    }

    pub fn byte_col(&self) -> usize {
        self.sheet.text.len() - self.row_start
    }

    pub fn cell_col(&self) -> usize {
        self.row.cells as usize
    }

    /// The reader's choice for the switch on `line`, or else the document's.
    pub fn toggle(&self, switch: Switch, line: u32, open_by_default: bool) -> Toggle {
        if self.setting.is_foreign {
            return Toggle { switch, line, open: true };
        }
        let chosen = self.setting.toggles.iter().find(|toggle| (toggle.switch, toggle.line) == (switch, line));
        chosen.copied().unwrap_or(Toggle { switch, line, open: open_by_default })
    }

    /// Makes a region of the rows from `first_row` on.
    pub fn region(&mut self, first_row: usize, kind: RegionKind) {
        self.sheet.regions.push(Region { rows: first_row..self.next_row(), kind });
    }

    /// Says that the rows from `first_row` on only make sense together.
    pub fn keep_together(&mut self, first_row: usize) {
        self.sheet.rows.iter_mut().skip(first_row + 1).for_each(|row| row.continues = true);
    }

    /// Runs `draw` behind `gutter`. A gutter that would leave no room for text is left out.
    pub fn behind(&mut self, mut gutter: Gutter, draw: impl FnOnce(&mut Self)) {
        gutter.cells = self.ruler().width(&gutter.text);
        let padding = usize::from(gutter.background.is_some());
        if self.width() < gutter.cells + padding + limits::MIN_TEXT_CELLS {
            return draw(self);
        }
        gutter.right_edge = self.edges.end;
        gutter.first_row = self.next_row();
        let inner = self.edges.start + gutter.cells..self.edges.end - padding;
        let outer = std::mem::replace(&mut self.edges, inner);
        self.gutters.push(gutter);
        draw(self);
        self.gutters.pop();
        self.edges = outer;
    }

    /// Writes one row, for the source lines `first` to `last`.
    pub fn row(&mut self, (first_line, last_line): (u32, u32), draw: impl FnOnce(&mut Self)) {
        self.row = Row { first_line, last_line, row_kind: self.row_kind, large: self.large, ..Row::default() };
        self.row_start = self.sheet.text.len();
        let mut gutters = std::mem::take(&mut self.gutters);
        gutters.iter_mut().for_each(|gutter| self.open_gutter(gutter));
        draw(self);
        for gutter in gutters.iter().rev().filter(|gutter| gutter.background.is_some()) {
            self.row.padding = self.row.padding.max(gutter.right_edge.saturating_sub(self.cell_col()) as u16);
            self.sheet.spans[gutter.background_span].end = self.byte_col() as u32 + u32::from(self.row.padding);
        }
        self.gutters = gutters;
        self.sheet.text.push('\n');
        let Sheet { text, spans, links, rows, .. } = self.sheet;
        rows.push(Row {
            text_end: text.len() as u32,
            spans_end: spans.len() as u32,
            links_end: links.len() as u32,
            ..self.row
        });
        if self.row.large > 0 {
            let large = std::mem::take(&mut self.large);
            self.filler(last_line, (|_| {}) as fn(&mut Self));
            self.large = large;
        }
    }

    /// Has `draw` leave room for its rows to be enlarged, if they stand behind no bar or marker.
    pub fn enlarged(&mut self, level: u8, text: &str, draw: impl FnOnce(&mut Self)) {
        let room = enlarged::room(level, text, self.width());
        let is_free =
            self.gutters.len() <= 1 && !self.is_cell && !self.is_widened() && room >= 2 * limits::MIN_TEXT_CELLS;
        let outer = self.edges.clone();
        if self.setting.options.large_headings && is_free {
            self.edges.end = outer.start + room;
            self.large = level;
        }
        draw(self);
        self.edges = outer;
        self.large = 0;
    }

    /// A row that stands for no source text.
    pub fn filler(&mut self, line: u32, draw: impl FnOnce(&mut Self)) {
        self.row((line, line), |canvas| {
            canvas.row.is_filler = true;
            draw(canvas);
        });
    }

    /// An empty row before the block on `line`.
    pub fn gap(&mut self, line: u32) {
        let previous = self.sheet.rows.last().map_or(0, |row| row.last_line);
        self.filler(line.saturating_sub(1).max(previous), |canvas| canvas.row.row_kind = RowKind::Blank);
    }

    pub fn rule(&mut self, line: u32, stroke: &str) {
        self.filler(line, |canvas| canvas.stroke(stroke, canvas.prose_width()));
    }

    fn open_gutter(&mut self, gutter: &mut Gutter) {
        let start = self.byte_col();
        if let Some(background) = gutter.background {
            gutter.background_span = self.sheet.spans.len();
            self.sheet.spans.push(Span::new(start..start, background));
        }
        if gutter.hangs && gutter.first_row != self.next_row() {
            return self.pad(gutter.cells);
        }
        self.put_measured(&gutter.text, gutter.cells);
        if let Some(style) = gutter.style {
            self.style(start..self.byte_col(), style);
        }
        if let Some(url) = &gutter.link {
            self.sheet
                .links
                .push(Link { bytes: start..start + gutter.text.trim_end().len(), url: url.as_str().into() });
        }
    }

    pub fn put_measured(&mut self, text: &str, cells: usize) {
        self.sheet.text.push_str(text);
        self.row.cells += cells as u32;
    }

    pub fn put(&mut self, text: &str, style: Style) {
        let start = self.byte_col();
        self.put_measured(text, self.ruler().width(text));
        self.style(start..self.byte_col(), style);
    }

    /// As much of `text` as fits the row, then `…` if that is not all. Returns the bytes shown.
    pub fn put_cut(&mut self, text: &str, style: Style) -> usize {
        let (length, cells) = self.ruler().fit_with_ellipsis(text, self.edges.end.saturating_sub(self.cell_col()));
        let start = self.byte_col();
        self.put_measured(&text[..length], cells);
        self.style(start..self.byte_col(), style);
        if length < text.len() {
            self.put("…", Style::MORE);
        }
        length
    }

    /// Says where text that has been put on this row came from. `trace.text` is in byte columns.
    pub fn trace(&mut self, trace: Trace) {
        if !trace.text.is_empty() && trace.origin != Origin::Added && self.sheet.traces.len() < limits::TRACES {
            self.sheet.traces.push((self.next_row(), trace));
        }
    }

    pub fn style(&mut self, byte_cols: Range<usize>, style: Style) {
        if !byte_cols.is_empty() {
            self.sheet.spans.push(Span::new(byte_cols, style));
        }
    }

    pub fn pad(&mut self, cells: usize) {
        push_spaces(&mut self.sheet.text, cells);
        self.row.cells += cells as u32;
    }

    /// Pads so that content `cells` wide is aligned.
    pub fn pad_to_align(&mut self, cells: usize) {
        // What fits in the width of the prose is aligned with that, also in a chunk that has been widened.
        let width = if cells <= self.prose_width() { self.prose_width() } else { self.width() };
        let room = width.saturating_sub(cells);
        self.pad(match self.align {
            Align::Left => 0,
            Align::Center => room / 2,
            Align::Right => room,
        });
    }

    /// A border of `count` one-cell strokes.
    pub fn stroke(&mut self, stroke: &str, count: usize) {
        let start = self.byte_col();
        (0..count).for_each(|_| self.put_measured(stroke, 1));
        let (end, first_span) = (self.byte_col(), self.sheet.rows.last().map_or(0, |row| row.spans_end as usize));
        match self.sheet.spans[first_span..].last_mut() {
            Some(last) if last.style == Style::BORDER && last.end as usize == start => last.end = end as u32,
            _ => self.style(start..end, Style::BORDER),
        }
    }

    /// Copies a row of another sheet to the end of this row.
    pub fn put_row_of(&mut self, other: &Sheet, row: usize) {
        let by = self.byte_col();
        let moved = |bytes: Range<usize>| bytes.start + by..bytes.end + by;
        self.put_measured(other.text_of(row), other.rows[row].cells as usize);
        self.pad(other.rows[row].padding.into());
        self.sheet.spans.extend(other.spans_of(row).iter().map(|span| Span::new(moved(span.bytes()), span.style)));
        let traces = &other.traces[other.traces.partition_point(|found| found.0 < row)..];
        for (_, trace) in traces.iter().take_while(|found| found.0 == row) {
            self.trace(Trace { text: moved(trace.text.clone()), ..trace.clone() });
        }
        let links = other.links_of(row).iter();
        self.sheet.links.extend(links.map(|link| Link { bytes: moved(link.bytes.clone()), url: link.url.clone() }));
    }
}
