//! What the inline view draws over the source, and the builder that collects it.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::{Look, PictureBelow, Viewport};
use crate::fingerprint::fingerprint;
use crate::limits;
use crate::parse::{Source, quote_prefix_bytes};
use crate::style::Style;
use crate::text::printable;

#[derive(Clone, Copy, Debug, Deserialize, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Kind {
    Heading,
    Rule,
    Bullet,
    Task,
    Quote,
    Callout,
    Code,
    Table,
    Emphasis,
    CodeSpan,
    Link,
    Wikilink,
    Highlight,
    Math,
    Picture,
    /// Escapes, entities, emoji names, tags and comments.
    Text,
}

impl Kind {
    pub fn is_block(self) -> bool {
        self <= Self::Table
    }
}

/// Text in styles that are drawn one over the other.
pub type Segment = (String, Vec<Style>);

#[derive(Clone, Debug, Hash, PartialEq)]
pub enum Paint {
    Style(Style),
    /// A background from the start of the bytes to the window's edge.
    Fill(Style),
    Hide,
    Insert(Vec<Segment>),
    Overlay(Vec<Segment>),
    Above(Vec<Vec<Segment>>),
    Below(Vec<Vec<Segment>>),
    HideLine,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Mark {
    pub line: u32,
    pub byte_cols: Range<usize>,
    pub paint: Paint,
}

#[derive(Debug)]
pub struct Element {
    pub kind: Kind,
    /// Line and byte column; the end is exclusive.
    pub start: (u32, usize),
    pub end: (u32, usize),
    /// Its marks only make sense together, so the cursor anywhere in it takes them all away.
    pub is_whole: bool,
    pub marks: Vec<Mark>,
    pub picture: Option<PictureBelow>,
}

impl Element {
    /// Equal for elements that are drawn alike, whichever line they start on.
    pub fn fingerprint(&self) -> u64 {
        let marks: Vec<_> = self
            .marks
            .iter()
            .map(|mark| (mark.line.wrapping_sub(self.start.0), &mark.byte_cols, &mark.paint))
            .collect();
        fingerprint((self.end.0 - self.start.0, marks))
    }
}

/// Adds marks to one element, by the bytes of the source.
pub struct ElementBuilder<'a> {
    pub viewport: &'a Viewport<'a>,
    pub source: &'a Source,
    pub look: &'a Look,
    pub element: Element,
}

impl<'a> ElementBuilder<'a> {
    /// `None` if the user has switched this kind off.
    pub fn new(viewport: &'a Viewport<'a>, kind: Kind, bytes: Range<usize>) -> Option<Self> {
        static DEFAULT: Look = Look { off: false, icons: Vec::new(), hl: None, rule: false };
        let (source, look) = (viewport.document.source(), viewport.options.looks.get(&kind).unwrap_or(&DEFAULT));
        let end = bytes.start + source.text()[bytes.clone()].trim_ascii_end().len();
        let (start, end) = (source.position(bytes.start), source.position(end));
        let element = Element { kind, start, end, is_whole: false, marks: Vec::new(), picture: None };
        (!look.off).then_some(Self { viewport, source, look, element })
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

    pub fn style(&mut self, bytes: Range<usize>, style: Style) {
        let ((first, start), (last, end)) = (self.source.position(bytes.start), self.source.position(bytes.end));
        for line in first.max(self.viewport.lines.start)..(last + 1).min(self.viewport.lines.end) {
            let text = self.source.line(line);
            let from = if line == first { start } else { quote_prefix_bytes(text) };
            self.on_line(line, from..if line == last { end } else { text.len() }, Paint::Style(style));
        }
    }

    /// Says whether it could. Bytes on several lines have the markers of containers among them.
    pub fn hide(&mut self, bytes: Range<usize>) -> bool {
        let ((line, start), (last, end)) = (self.source.position(bytes.start), self.source.position(bytes.end));
        let can = self.conceals() && line == last;
        if can && start < end {
            self.on_line(line, start..end, Paint::Hide);
        }
        can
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

    /// Styles what is between two delimiters, and hides them.
    pub fn enclose(&mut self, bytes: Range<usize>, inner: Range<usize>, style: Style) {
        self.style(inner.clone(), self.or_style(style));
        self.hide(bytes.start..inner.start);
        self.hide(inner.end..bytes.end);
    }

    /// The cells before `byte` on its line.
    pub fn cells_before(&self, byte: usize) -> usize {
        let (line, byte_col) = self.source.position(byte);
        self.viewport.cells(&self.source.line(line)[..byte_col])
    }

    /// A rule from `byte` to the window's edge.
    pub fn rule(&self, byte: usize, stroke: &str) -> Segment {
        let width = self.viewport.options.rule_width.clamp(self.viewport.width(), limits::PAGE_CELLS);
        (stroke.repeat(width.saturating_sub(self.cells_before(byte))), vec![self.or_style(Style::BORDER)])
    }

    /// What starts a virtual line so that it lines up with `byte`: spaces, and the bars of quotes.
    pub fn margin(&self, byte: usize) -> Segment {
        let (line, byte_col) = self.source.position(byte);
        let before = self.viewport.expanded(&self.source.line(line)[..byte_col]);
        let text = before.chars().map(|c| if c == '>' { self.viewport.strokes().bar } else { " " }).collect();
        (text, vec![Style::QUOTES[0]])
    }
}
