//! Collects the marks of one element.

use std::ops::Range;

use super::marks::{Element, Kind, Mark, Paint, Segment};
use super::{Look, Viewport};
use crate::layout::{LayoutOptions, Overflow};
use crate::style::Style;
use crate::text::printable;
use crate::tree::{Extent, Source};

/// The containers around an element.
#[derive(Default)]
pub struct Nesting {
    /// One for each quote.
    pub bars: Vec<Style>,
    /// That of the innermost callout or fold.
    pub background: Option<Style>,
    pub list_depth: usize,
    /// The byte after the last marker of a quote or item.
    pub content_start: usize,
    /// The cells that its lines are moved right by.
    pub indent: usize,
}

/// Adds marks to one element, by the bytes of the source.
pub struct ElementBuilder<'a> {
    pub viewport: &'a Viewport<'a>,
    pub source: &'a Source,
    pub nesting: &'a Nesting,
    pub look: &'a Look,
    pub element: Element,
}

impl<'a> ElementBuilder<'a> {
    /// `None` if the user has switched this kind off.
    pub fn new(viewport: &'a Viewport<'a>, nesting: &'a Nesting, kind: Kind, bytes: Range<usize>) -> Option<Self> {
        static DEFAULT: Look = Look::DEFAULT;
        let (source, look) = (viewport.document.source(), viewport.options.looks.get(&kind).unwrap_or(&DEFAULT));
        let end = bytes.start + source.text()[bytes.clone()].trim_ascii_end().len();
        let (start, end) = (source.position(bytes.start), source.position(end));
        let element =
            Element { kind, start, end, is_whole: false, marks: Vec::new(), open_marks: Vec::new(), picture: None };
        (!look.off).then_some(Self { viewport, source, nesting, look, element })
    }

    pub fn conceals(&self) -> bool {
        self.viewport.options.conceals
    }

    /// The element's lines that are on screen.
    pub fn shown_lines(&self) -> Range<u32> {
        self.element.start.0.max(self.viewport.lines.start)..(self.element.end.0 + 1).min(self.viewport.lines.end)
    }

    /// The user's group for this kind, or else `style`.
    pub fn or_style(&self, style: Style) -> Style {
        self.look.hl.as_deref().map_or(style, Style::named)
    }

    /// The user's icon for this kind at a depth, or else `icon`.
    pub fn or_icon(&self, depth: usize, icon: &str) -> String {
        printable(self.look.icons.get(depth % self.look.icons.len().max(1)).map_or(icon, String::as_str)).into()
    }

    pub fn spaced(&self, icon: &str) -> String {
        if icon.is_empty() { String::new() } else { self.viewport.theme().spaced(icon, self.viewport.ruler()) }
    }

    pub fn on_line(&mut self, line: u32, byte_cols: Range<usize>, paint: Paint) {
        self.element.marks.push(Mark { line, byte_cols, paint });
    }

    pub fn at(&mut self, byte: usize, paint: Paint) {
        let (line, byte_col) = self.source.position(byte);
        self.on_line(line, byte_col..byte_col, paint);
    }

    /// Paints each line's share of `bytes`, without the markers of containers. Of many lines, only those on screen.
    pub fn paint_lines(&mut self, bytes: Range<usize>, paint: &Paint) {
        let ((first, start), (last, end)) = (self.source.position(bytes.start), self.source.position(bytes.end));
        let shown = &self.viewport.lines;
        for line in if first == last { first..last + 1 } else { first.max(shown.start)..(last + 1).min(shown.end) } {
            // A tag can end in a `>` on a line of its own.
            let margin = || self.source.quote_markers(line).nth(self.source.quote_markers(first).count());
            let from = if line == first {
                start
            } else {
                margin().unwrap_or_else(|| self.source.content_start(line)) - self.source.start_of(line)
            };
            let to = if line == last { end } else { self.source.line(line).len() };
            if from < to {
                self.on_line(line, from..to, paint.clone());
            }
        }
    }

    pub fn style(&mut self, bytes: Range<usize>, style: Style) {
        self.paint_lines(bytes, &Paint::Style(style));
    }

    /// The editor's highlighter takes an indented body for code.
    pub fn undo_code_colour(&mut self, bytes: Range<usize>) {
        if self.cells_before(bytes.start) >= 4 {
            self.paint_lines(bytes, &Paint::Ground(Style::PLAIN_CODE));
        }
    }

    /// Gives the element's lines a background, from the column that it starts in.
    pub fn fill(&mut self, style: Style) {
        for line in self.shown_lines() {
            let start = self.element.start.1.min(if line == self.element.start.0 {
                usize::MAX
            } else {
                self.source.content_start(line) - self.source.start_of(line)
            });
            let byte_col = self.source.line(line).floor_char_boundary(start);
            self.on_line(line, byte_col..byte_col, Paint::Fill(style));
        }
    }

    /// Says whether it could.
    pub fn hide(&mut self, bytes: Range<usize>) -> bool {
        if self.conceals() && !bytes.is_empty() {
            self.paint_lines(bytes, &Paint::Hide);
        }
        self.conceals()
    }

    pub fn hide_delimiters(&mut self, extent: Extent) {
        self.hide(extent.opener());
        self.hide(extent.closer());
    }

    pub fn ends_line(&self, byte: usize) -> bool {
        self.source.text()[byte..].trim_start_matches([' ', '\t']).starts_with('\n')
    }

    /// Whether `line` has no text, and is inside the same quotes as the element.
    pub fn is_blank(&self, line: u32) -> bool {
        line < self.source.line_count()
            && self.ends_line(self.source.content_start(line))
            && self.source.quote_markers(line).count() == self.nesting.bars.len()
    }

    /// The user's padding, as far as it leaves room for text.
    pub fn padding(&self) -> usize {
        self.look.padding.min(self.width() / 4)
    }

    /// Puts `icon` in the sign column, if the user wants that and it fits there.
    pub fn sign(&mut self, icon: &str, style: Style) {
        if self.look.sign && (1..=2).contains(&self.viewport.ruler().width(icon)) {
            self.on_line(self.element.start.0, 0..0, Paint::Sign((icon.into(), vec![style])));
        }
    }

    /// The cells that its lines have.
    pub fn width(&self) -> usize {
        self.viewport.width() - self.nesting.indent
    }

    /// Shows `text` in place of the bytes; or, where they cannot be hidden, colours them.
    pub fn replace(&mut self, bytes: Range<usize>, text: &str, styles: &[Style]) {
        if !self.hide(bytes.clone()) {
            styles.last().into_iter().for_each(|&style| self.style(bytes.clone(), style));
        } else if !text.is_empty() {
            self.at(bytes.start, Paint::Insert(vec![(printable(text).into(), styles.into())]));
        }
    }

    /// As `replace`, but draws over the bytes if `text` is as wide, which needs no concealing.
    pub fn cover(&mut self, bytes: Range<usize>, text: &str, style: Style) {
        if self.viewport.ruler().width(text) == bytes.len() {
            self.at(bytes.start, Paint::Overlay(vec![(text.into(), vec![style])]));
        } else {
            self.replace(bytes, text, &[style]);
        }
    }

    /// The cells before `byte` on its line.
    pub fn cells_before(&self, byte: usize) -> usize {
        let (line, byte_col) = self.source.position(byte);
        self.viewport.cells(&self.source.line(line)[..byte_col])
    }

    /// For virtual lines that line up with `byte`.
    pub fn layout_from(&self, byte: usize) -> LayoutOptions {
        let width = self.width().saturating_sub(self.cells_before(byte));
        LayoutOptions {
            width,
            indent: String::new(),
            table_overflow: Overflow::Wrap,
            ..self.viewport.options.layout.clone()
        }
    }

    /// A rule from `byte` to the window's edge.
    pub fn rule(&self, byte: usize, stroke: &str) -> Segment {
        let width = self.viewport.rule_width();
        (
            stroke.repeat(width.saturating_sub(self.nesting.indent + self.cells_before(byte))),
            vec![self.or_style(Style::BORDER)],
        )
    }

    /// Covers the line from `byte` on with a rule.
    pub fn rule_over(&mut self, byte: usize, stroke: &str) {
        self.at(byte, Paint::Overlay(vec![self.rule(byte, stroke)]));
    }

    /// What starts a virtual line so that it lines up with `byte`: spaces, and the bars of quotes.
    pub fn margin(&self, byte: usize) -> Vec<Segment> {
        let (line, byte_col) = self.source.position(byte);
        let before = self.viewport.expanded(&self.source.line(line)[..byte_col]);
        let spaces = |cells: usize| (" ".repeat(cells), Vec::new());
        let mut margin = vec![spaces(self.nesting.indent)];
        for (index, between) in before.splitn(self.nesting.bars.len() + 1, '>').enumerate() {
            margin.extend(
                index.checked_sub(1).map(|bar| (self.viewport.strokes().bar.into(), vec![self.nesting.bars[bar]])),
            );
            margin.push(spaces(self.viewport.ruler().width(between)));
        }
        margin
    }
}
