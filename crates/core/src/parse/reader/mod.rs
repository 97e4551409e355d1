//! Turns pulldown-cmark's events for a stretch of the source into chunks.

mod blocks;
mod delimiters;
mod extra_cells;
mod inlines;
mod nested;
mod window;

use std::ops::{ControlFlow, Range};
use std::rc::Rc;

use pulldown_cmark::{Event, Tag, TagEnd};
use rustc_hash::{FxHashMap, FxHashSet};

pub use self::window::Window;
use super::assemble::Assembler;
use super::budget;
use super::definitions::{Definitions, Label, LinkDefinition};
use super::enabled::Enabled;
use super::html::Html;
use super::mask::{BLOCK_STAND_IN, Mask, Purpose, TEXT_STAND_IN};
use super::options::ParseOptions;
use super::prose::Prose;
use super::scan::Masks;
use crate::tree::{Align, Block, Pieces, Placed, Source};

/// The blocks of a note, or why there are none.
pub type Embedded = Result<Rc<[Block]>, String>;

/// The answers to what chunks ask about other text. See `Need`.
#[derive(Debug, Default)]
pub struct Answers {
    pub contents: Rc<[Block]>,
    pub anchors: FxHashSet<String>,
    pub notes: FxHashMap<String, Embedded>,
}

/// Everything outside a stretch of text that its meaning depends on.
pub struct Context<'a> {
    pub source: &'a Source,
    pub options: &'a ParseOptions,
    pub definitions: &'a Definitions,
    pub masks: &'a Masks,
    pub notations: &'a Enabled,
    pub answers: &'a Answers,
    /// What is left of the budget.
    pub allowance: usize,
}

#[derive(Default)]
pub struct Parsed {
    pub chunks: Vec<Placed>,
    /// The link definitions that the stretch holds, in order. Of two with one label, only the first.
    pub links: Vec<LinkDefinition>,
    /// Its last block could go on in the text after it, even past a blank line.
    pub is_open: bool,
    /// Some chunk shows what is derived from other text.
    pub has_needs: bool,
    /// The text after its chunks would have gone past the allowance.
    pub is_cut: bool,
    /// Over characters that turned out to be no markup.
    mistakes: Vec<Mask>,
}

/// The parser reads `preamble` first, to be in the state that it would be in after the text before `bytes`.
pub fn parse(context: &Context, preamble: &str, bytes: Range<usize>) -> Parsed {
    let parser_cost = budget::of_parser(&context.source.text()[bytes.clone()]);
    let Some(allowance) = context.allowance.checked_sub(parser_cost) else {
        return Parsed { is_cut: true, ..Parsed::default() };
    };
    let (context, mut mistakes) = (&Context { allowance, ..*context }, Vec::new());
    let mut parsed = parse_masked(context, preamble, bytes.clone(), &mistakes);
    // Signs that turned out to be text hid the markup between them. The signs around them may then pair up in turn.
    for _ in 0..2 {
        if !parsed.mistakes.is_empty() && !parsed.is_cut {
            mistakes.append(&mut parsed.mistakes);
            drop(parsed);
            parsed = parse_masked(context, preamble, bytes.clone(), &mistakes);
        }
    }
    parsed
}

fn parse_masked(context: &Context, preamble: &str, bytes: Range<usize>, mistakes: &[Mask]) -> Parsed {
    let mut masks: Vec<Mask> = context.masks.within(bytes.clone()).chain(mistakes.iter().cloned()).collect();
    if !mistakes.is_empty() {
        masks.sort_by_key(|mask| (mask.bytes.start, mask.bytes.end));
    }
    let text = context.source.text();
    let (input, window) = Window::open(text, preamble, bytes, masks);
    let (events, window) = (context.definitions.parser(&input).into_offset_iter(), Rc::new(window));
    let mut reader = Reader::new(context, window.clone());
    let mut links: Vec<_> = (events.reference_definitions().iter())
        .map(|(label, link)| {
            let bytes = window.bytes(link.span.clone());
            let (label, url) = (Label::new(label.into()), reader.address(&link.dest, bytes.clone()));
            (bytes.start, LinkDefinition { label, url, line: context.source.line_of(bytes.start) })
        })
        .collect();
    links.sort_unstable_by_key(|(byte, _)| *byte);
    let mut is_open = false;
    for (event, offsets) in events.filter(|(_, offsets)| preamble.is_empty() || offsets.end > preamble.len()) {
        is_open = offsets.end == input.len() && matches!(event, Event::End(TagEnd::CodeBlock | TagEnd::HtmlBlock));
        if reader.read(event, window.bytes(offsets)).is_break() {
            break;
        }
    }
    is_open = is_open && !input.trim_ascii_end().ends_with(BLOCK_STAND_IN) || reader.tree.innermost_owner().is_some();
    let is_cut = !reader.tree.end_document();
    let (Assembler { chunks, has_needs, .. }, mistakes) = (reader.tree, reader.mistakes);
    let links: Vec<_> = links.into_iter().map(|(_, link)| link).collect();
    Parsed { chunks, links, is_open, has_needs, is_cut, mistakes }
}

/// A block of code or HTML.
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

struct OpenImage {
    url: Rc<str>,
    /// The end of the label that gives its size.
    size: Range<usize>,
}

pub struct Reader<'a> {
    pub source: &'a Source,
    pub text: &'a str,
    pub options: &'a ParseOptions,
    pub tree: Assembler<'a>,
    pub context: &'a Context<'a>,
    window: Rc<Window>,
    html: Html,
    line: u32,
    depth: usize,
    /// How many parsers are at work inside the first.
    nesting: usize,
    split: Option<Split>,
    prose: Prose,
    /// Where the last event ended, and so where a link's text does.
    last_end: usize,
    /// The source before this byte was a marker.
    marker_end: usize,
    /// No content has come since a quote or list item opened.
    at_container_start: bool,
    in_title_of_line: bool,
    /// Where the text of the latest paragraph or item starts on its line.
    paragraph_byte_col: usize,
    verbatim: Option<Verbatim>,
    /// The pictures whose labels are being read.
    images: Vec<OpenImage>,
    mistakes: Vec<Mask>,
}

impl<'a> Reader<'a> {
    fn new(context: &'a Context, window: Rc<Window>) -> Self {
        Self {
            source: context.source,
            text: context.source.text(),
            options: context.options,
            tree: Assembler::new(context.source, context.options, context.allowance),
            context,
            window,
            html: Html::default(),
            line: 0,
            depth: 0,
            nesting: 0,
            split: None,
            prose: Prose::default(),
            last_end: 0,
            marker_end: 0,
            at_container_start: false,
            in_title_of_line: false,
            paragraph_byte_col: 0,
            verbatim: None,
            images: Vec::new(),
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
        self.mistakes.extend(bytes.into_iter().map(|at| Mask::new(at..at + 1, TEXT_STAND_IN, Purpose::Punctuation)));
    }

    fn read(&mut self, event: Event, bytes: Range<usize>) -> ControlFlow<()> {
        match &event {
            Event::Text(text) | Event::Html(text) if self.verbatim.is_some() => self.read_verbatim(text, bytes),
            Event::Text(text) | Event::Html(text) => self.read_text(text, bytes),
            _ if self.tree.is_full() => return ControlFlow::Break(()),
            _ => self.read_markup(event, bytes),
        }
        ControlFlow::Continue(())
    }

    fn read_markup(&mut self, event: Event, bytes: Range<usize>) {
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
                if let Some(other) = self.read_inline(other, bytes.clone())
                    && !self.context.notations.iter().any(|notation| notation.on_event(&other, bytes.clone(), self))
                {
                    self.tree.text.push(bytes.clone());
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
