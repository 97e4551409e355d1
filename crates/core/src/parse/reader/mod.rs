//! Turns pulldown-cmark's events for a stretch of the source into chunks.

mod blocks;
mod inlines;

use std::ops::Range;
use std::rc::Rc;

use pulldown_cmark::{Event, Tag, TagEnd};

use super::assemble::Assembler;
use super::definitions::Definitions;
use super::html::Html;
use super::mask::{self, Mask};
use super::notations;
use super::options::ParseOptions;
use super::position::Pieces;
use super::prose::Prose;
use super::source::Source;
use super::tree::{Align, Placed};

/// Everything outside a stretch of text that its meaning depends on.
pub struct Context<'a> {
    pub source: &'a Source,
    pub options: &'a ParseOptions,
    pub definitions: &'a Definitions,
    pub masks: &'a [Mask],
}

pub struct Parsed {
    pub chunks: Vec<Placed>,
    /// The link definitions that the stretch holds: label, URL and line.
    pub links: Vec<(String, String, u32)>,
    /// Over characters that turned out to be no markup.
    mistakes: Vec<Mask>,
}

/// The parser reads `preamble` first, to be in the state that it would be in after the text before `bytes`.
pub fn parse(context: &Context, preamble: &str, bytes: Range<usize>) -> Parsed {
    let mut mistakes = Vec::new();
    let mut parsed = parse_masked(context, preamble, bytes.clone(), &mistakes);
    // Dollar signs that are not math hid the markup between them. The signs around them may then pair up in turn.
    for _ in 0..2 {
        if !parsed.mistakes.is_empty() {
            mistakes.append(&mut parsed.mistakes);
            parsed = parse_masked(context, preamble, bytes.clone(), &mistakes);
        }
    }
    parsed
}

fn parse_masked(context: &Context, preamble: &str, bytes: Range<usize>, mistakes: &[Mask]) -> Parsed {
    let mut input = mask::apply(context.source.text(), bytes.clone(), context.masks.iter().chain(mistakes).copied());
    if !preamble.is_empty() {
        input.to_mut().insert_str(0, preamble);
    }
    let window = Window::new(&input, preamble.len(), bytes.start);
    let events = context.definitions.parser(&input).into_offset_iter();
    let line_of = |offset| context.source.line_of(window.byte(offset));
    let links = (events.reference_definitions().iter())
        .map(|(label, link)| (label.into(), link.dest.to_string(), line_of(link.span.start)))
        .collect();
    let mut reader = Reader::new(context, window);
    for (event, offsets) in events.filter(|(_, offsets)| preamble.is_empty() || offsets.end > preamble.len()) {
        reader.read(event, window.byte(offsets.start)..window.byte(offsets.end));
    }
    reader.tree.end_document();
    Parsed { chunks: reader.tree.chunks, links, mistakes: reader.mistakes }
}

/// Relates the text that the parser was given to the source.
#[derive(Clone, Copy)]
struct Window {
    address: usize,
    length: usize,
    preamble_length: usize,
    first_byte: usize,
}

impl Window {
    fn new(input: &str, preamble_length: usize, first_byte: usize) -> Self {
        Self { address: input.as_ptr().addr(), length: input.len(), preamble_length, first_byte }
    }

    fn byte(&self, offset: usize) -> usize {
        self.first_byte + offset.saturating_sub(self.preamble_length)
    }

    /// The source behind text that the parser has borrowed. It differs from the text where it was masked.
    fn locate(&self, text: &str) -> Option<Range<usize>> {
        let offset = text.as_ptr().addr().checked_sub(self.address)?;
        (offset + text.len() <= self.length).then(|| self.byte(offset)..self.byte(offset + text.len()))
    }
}

/// A block of code or HTML, or the lines that a notation has claimed.
#[derive(Default)]
pub struct Verbatim {
    /// Without the markers of the containers around it.
    pub text: String,
    pub pieces: Pieces,
    /// Without white space at either end.
    pub bytes: Range<usize>,
    first_line: u32,
    /// For a fence.
    info: Option<String>,
}

/// A top-level block whose children each become a chunk.
enum Split {
    List,
    Table(Rc<[Align]>),
}

pub struct Reader<'a> {
    pub source: &'a Source,
    pub text: &'a str,
    pub options: &'a ParseOptions,
    pub tree: Assembler<'a>,
    context: &'a Context<'a>,
    window: Window,
    html: Html,
    line: u32,
    depth: usize,
    split: Option<Split>,
    prose: Prose,
    /// Where the last event ended, and so where a link's text does.
    last_end: usize,
    /// The source before this byte was a marker.
    marker_end: usize,
    /// No content has come since a quote or list item opened.
    at_container_start: bool,
    in_title_of_line: bool,
    verbatim: Option<Verbatim>,
    image_urls: Vec<Rc<str>>,
    mistakes: Vec<Mask>,
}

impl<'a> Reader<'a> {
    fn new(context: &'a Context, window: Window) -> Self {
        Self {
            source: context.source,
            text: context.source.text(),
            options: context.options,
            tree: Assembler::new(context.source),
            context,
            window,
            html: Html::default(),
            line: 0,
            depth: 0,
            split: None,
            prose: Prose::default(),
            last_end: 0,
            marker_end: 0,
            at_container_start: false,
            in_title_of_line: false,
            verbatim: None,
            image_urls: Vec::new(),
            mistakes: Vec::new(),
        }
    }

    /// Says which line the next calls on the tree are about.
    pub fn move_to(&mut self, byte: usize) {
        self.line = self.source.line_near(byte, self.line);
        self.tree.move_to(self.line);
    }

    /// Has the stretch parsed once more, with the punctuation at these bytes taken for text.
    pub fn read_again_without(&mut self, bytes: impl IntoIterator<Item = usize>) {
        self.mistakes.extend(bytes.into_iter().map(|at| Mask { at, with: ",", notation: None }));
    }

    fn read(&mut self, event: Event, bytes: Range<usize>) {
        if let Event::Text(text) | Event::Html(text) = &event {
            return if self.verbatim.is_some() { self.read_verbatim(text, bytes) } else { self.read_text(text, bytes) };
        }
        self.flush_prose();
        let at_container_start = std::mem::take(&mut self.at_container_start);
        match event {
            Event::Start(tag) => {
                self.at_container_start = at_container_start && tag == Tag::Paragraph;
                self.depth += 1;
                return if is_inline(tag.to_end()) {
                    self.start_inline(tag, bytes)
                } else {
                    self.start_block(tag, bytes)
                };
            }
            Event::End(tag) => {
                self.depth -= 1;
                if is_inline(tag) { self.end_inline(tag, bytes.clone()) } else { self.end_block(tag, bytes.clone()) }
            }
            Event::Rule => self.rule(bytes.clone()),
            other => {
                self.move_to(bytes.start);
                if let Some(other) = self.read_inline(other, bytes.clone()) {
                    _ = notations::ALL.iter().any(|notation| notation.on_event(&other, bytes.clone(), self));
                }
            }
        }
        self.last_end = bytes.end;
        if self.depth == usize::from(self.split.is_some()) {
            self.tree.end_top_level_block();
        }
    }
}

fn is_inline(tag: TagEnd) -> bool {
    matches!(tag, TagEnd::Emphasis | TagEnd::Strong | TagEnd::Strikethrough | TagEnd::Link | TagEnd::Image)
}
