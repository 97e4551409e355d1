//! Turns pulldown-cmark's events for a stretch of the source into chunks.

use std::ops::Range;
use std::rc::Rc;

use pulldown_cmark::{Alignment, CodeBlockKind, Event, LinkType, Tag, TagEnd};

use super::FOOTNOTE_REFERENCE;
use super::assemble::{Assembler, Container, Owner};
use super::definitions::Definitions;
use super::grid::{CellShape, Grid};
use super::headers::{self, Directive};
use super::html::Html;
use super::inline::Effect;
use super::mask::{self, Mask};
use super::options::ParseOptions;
use super::source::Source;
use super::tree::{Align, BlockKind, Code, Image, List, Placed, Task};
use crate::math;
use crate::style::Style;

/// Everything outside a stretch of text that its meaning depends on.
pub struct Context<'a> {
    pub source: &'a Source,
    pub options: &'a ParseOptions,
    pub definitions: &'a Definitions,
    pub masks: &'a [Mask],
}

pub struct Parsed {
    pub chunks: Vec<Placed>,
    pub notes: Vec<Placed>,
    /// The link definitions that the stretch holds: label, URL and line.
    pub links: Vec<(String, String, u32)>,
    /// Over dollar signs that are not math.
    pub prices: Vec<Mask>,
}

pub fn parse(context: &Context, bytes: Range<usize>) -> Parsed {
    let mut parsed = parse_masked(context, bytes.clone(), context.masks);
    let mut prices = Vec::new();
    // Dollar signs that are not math hid the markup between them, so the text is read again without them.
    // The signs around them may then pair up in turn.
    for _ in 0..2 {
        if !parsed.prices.is_empty() {
            prices.append(&mut parsed.prices);
            parsed = parse_masked(context, bytes.clone(), &[context.masks, &prices].concat());
        }
    }
    Parsed { prices, ..parsed }
}

fn parse_masked(context: &Context, bytes: Range<usize>, masks: &[Mask]) -> Parsed {
    let masked = mask::apply(context.source.text(), bytes.clone(), masks);
    let events = context.definitions.parser(&masked).into_offset_iter();
    let definitions = events.reference_definitions().iter();
    let line_of = |at| context.source.line_of(bytes.start + at);
    let links =
        definitions.map(|(label, link)| (label.into(), link.dest.to_string(), line_of(link.span.start))).collect();
    let mut reader = Reader::new(context, &masked, bytes.start);
    for (event, range) in events {
        reader.read(event, bytes.start + range.start..bytes.start + range.end);
    }
    reader.tree.end_document();
    Parsed { chunks: reader.tree.chunks, notes: reader.tree.notes, links, prices: reader.prices }
}

struct Reader<'a> {
    context: &'a Context<'a>,
    text: &'a str,
    masked: &'a str,
    masked_start: usize,
    tree: Assembler,
    html: Html,
    line: u32,
    depth: usize,
    /// Text events are gathered, because the parser splits them at every character that could have been markup.
    run: String,
    escaped: Vec<usize>,
    run_end: usize,
    /// The source before this byte was a callout's or task's marker.
    marker_end: usize,
    /// No content has come since a quote or list item opened.
    at_container_start: bool,
    in_callout_title: bool,
    /// The code or HTML block being read, and its first line.
    verbatim: Option<(Code, u32)>,
    image_urls: Vec<Rc<str>>,
    prices: Vec<Mask>,
}

impl<'a> Reader<'a> {
    fn new(context: &'a Context, masked: &'a str, masked_start: usize) -> Self {
        Self {
            context,
            text: context.source.text(),
            masked,
            masked_start,
            tree: Assembler::default(),
            html: Html::default(),
            line: 0,
            depth: 0,
            run: String::new(),
            escaped: Vec::new(),
            run_end: 0,
            marker_end: 0,
            at_container_start: false,
            in_callout_title: false,
            verbatim: None,
            image_urls: Vec::new(),
            prices: Vec::new(),
        }
    }

    /// The source behind text that the parser borrowed from the masked copy.
    fn unmasked(&self, text: &str) -> Option<&'a str> {
        let offset = text.as_ptr().addr().checked_sub(self.masked.as_ptr().addr())?;
        (offset + text.len() <= self.masked.len()).then(|| &self.text[self.masked_start + offset..][..text.len()])
    }

    fn move_to(&mut self, byte: usize) {
        self.line = self.context.source.line_near(byte, self.line);
        self.tree.move_to(self.line);
    }

    fn read(&mut self, event: Event, range: Range<usize>) {
        if let Event::Text(text) | Event::Html(text) = &event {
            return self.read_text(text, range);
        }
        self.flush_run();
        self.move_to(if matches!(event, Event::End(_)) { range.end.saturating_sub(1) } else { range.start });
        let at_container_start = std::mem::take(&mut self.at_container_start);
        match event {
            Event::Start(tag) => {
                self.at_container_start = at_container_start && tag == Tag::Paragraph;
                self.depth += 1;
                self.start(tag, range);
            }
            Event::End(tag) => {
                self.depth -= 1;
                self.end(tag);
            }
            Event::Code(code) => {
                self.tree.inline.push_as(self.unmasked(&code).unwrap_or(&code), Effect::Style(Style::INLINE_CODE));
            }
            Event::InlineMath(tex) => self.inline_math(&tex, range),
            Event::DisplayMath(tex) => self.display_math(&tex, range),
            Event::InlineHtml(html) if self.text[range.clone()].starts_with('<') => {
                self.html.inline(&html, self.text, &mut self.tree, self.context.options);
            }
            Event::InlineHtml(_) => self.tree.inline.push(&self.text[range]),
            Event::FootnoteReference(label) => match self.context.definitions.footnote(&label) {
                Some((label, number)) => {
                    self.tree.add_target(format!("{FOOTNOTE_REFERENCE}{label}"));
                    self.tree.inline.push_footnote_reference(label, number);
                }
                None => self.tree.inline.push(&self.text[range]),
            },
            Event::SoftBreak | Event::HardBreak if self.in_callout_title => self.end_callout_title(),
            Event::SoftBreak => self.tree.inline.soft_break(),
            Event::HardBreak => self.tree.inline.hard_break(),
            Event::Rule => self.tree.push(self.tree.line(), BlockKind::Rule),
            Event::TaskListMarker(_) => {
                let bracket = range.start + self.text[range].find('[').unwrap_or(0);
                self.mark_task(self.text[bracket + 1..].chars().next().unwrap_or(' '), bracket);
            }
            Event::Text(_) | Event::Html(_) => {}
        }
        if self.depth == 0 {
            self.tree.end_top_level_block();
        }
    }

    fn read_text(&mut self, text: &str, range: Range<usize>) {
        let written = self.unmasked(text);
        if let Some((code, _)) = &mut self.verbatim {
            return code.text.push_str(written.unwrap_or(text));
        }
        if self.run.is_empty() {
            self.move_to(range.start);
        }
        if std::mem::take(&mut self.at_container_start) {
            self.read_marker(range.start);
        }
        let marker = self.marker_end.saturating_sub(range.start).min(text.len());
        if written.is_none() || range.start != self.run_end && self.text[..range.start].ends_with('\\') {
            self.escaped.push(self.run.len());
        }
        self.run.push_str(written.unwrap_or(text).get(marker..).unwrap_or_default());
        self.run_end = range.end;
    }

    fn flush_run(&mut self) {
        if !self.run.is_empty() && !self.html.is_hiding() {
            let after = self.text[self.run_end..].chars().next();
            self.tree.inline.push_prose(&self.run, &self.escaped, after, self.context.options);
        }
        self.run.clear();
        self.escaped.clear();
    }

    /// Reads the `[!type]` that may start a quote, or the `[-]` that may start an item.
    fn read_marker(&mut self, at: usize) {
        let rest = if self.text[..at].ends_with('\\') { "" } else { &self.text[at..] };
        let Some(container) = self.tree.containers().next() else { return };
        if let Container::Quote = container
            && let Some((callout, length)) = headers::callout(rest)
        {
            *container = Container::Callout(Box::new(callout));
            self.tree.open(Container::Title, Owner::Tag("title"));
            (self.marker_end, self.in_callout_title) = (at + length, true);
        } else if let Container::Item(None) = container
            && let Some(state) = self.context.options.task_state(rest)
        {
            self.mark_task(state, at);
            self.marker_end = at + state.len_utf8() + 2;
        }
    }

    fn mark_task(&mut self, state: char, bracket: usize) {
        let byte_col = (bracket + 1 - self.context.source.start_of(self.line)) as u32;
        let line = self.tree.line();
        if let Some(Container::Item(task)) = self.tree.containers().next() {
            *task = Some(Task { state, line, byte_col });
        }
    }

    fn end_callout_title(&mut self) {
        if std::mem::take(&mut self.in_callout_title) {
            self.tree.close_tag(&["title"], &[]);
        }
    }

    fn inline_math(&mut self, tex: &str, range: Range<usize>) {
        if math::is_formula(self.text, range.clone()) {
            // GitHub's other form is $`…`$.
            return self.tree.inline.push_as(&math::one_line(tex.trim_matches('`')), Effect::Style(Style::MATH));
        }
        if tex.contains(['*', '_', '`', '[', ']', '<', '~', '&', '\\']) {
            self.prices.extend([range.start, range.end - 1].map(|at| Mask { at, with: "," }));
        }
        self.tree.inline.push(&format!("${}$", self.unmasked(tex).unwrap_or(tex)));
    }

    fn display_math(&mut self, tex: &str, range: Range<usize>) {
        let before = &self.text[self.context.source.start_of(self.line)..range.start];
        let starts_line = before.bytes().rev().all(|byte| matches!(byte, b' ' | b'\t' | b'>'));
        if starts_line && self.text[range.end..].trim_start_matches(' ').starts_with('\n') {
            let line = self.tree.line();
            self.move_to(range.end);
            self.tree.push(line, BlockKind::Math(tex.trim().to_owned()));
        } else {
            self.tree.inline.push_as(&math::one_line(tex), Effect::Style(Style::MATH));
        }
    }

    fn start(&mut self, tag: Tag, range: Range<usize>) {
        let inline = &mut self.tree.inline;
        match tag {
            Tag::Emphasis => inline.open("*", Effect::Style(Style::ITALIC)),
            Tag::Strong => inline.open("**", Effect::Style(Style::BOLD)),
            Tag::Strikethrough => inline.open("~~", Effect::Style(Style::STRIKE)),
            Tag::Link { link_type: LinkType::Email, dest_url, .. } => {
                inline.open("[]", Effect::link(&format!("mailto:{dest_url}")));
            }
            Tag::Link { dest_url, .. } => {
                let url = self.unmasked(&dest_url).unwrap_or(&dest_url);
                self.tree.inline.open("[]", Effect::link(url));
            }
            Tag::Image { dest_url, .. } => {
                let url: Rc<str> = dest_url.as_ref().into();
                self.image_urls.push(url.clone());
                inline.begin_image(Image { url, ..Image::default() }, self.context.options);
            }
            Tag::HtmlBlock => {
                self.tree.flush();
                self.verbatim = Some((Code::default(), self.line));
            }
            block => {
                self.tree.flush();
                self.html.begin_markdown_block(range.clone(), &mut self.tree);
                self.start_block(block, range);
            }
        }
    }

    fn start_block(&mut self, tag: Tag, range: Range<usize>) {
        self.at_container_start |= matches!(tag, Tag::BlockQuote(_) | Tag::Item);
        let container = match tag {
            Tag::Paragraph => {
                let mut containers = self.tree.containers();
                if let (Some(Container::Item(_)), Some(Container::List(list))) = (containers.next(), containers.next())
                {
                    list.loose = true;
                }
                return;
            }
            Tag::CodeBlock(kind) => {
                let code =
                    if let CodeBlockKind::Fenced(info) = kind { headers::fenced_code(&info) } else { Code::default() };
                self.verbatim = Some((code, self.tree.line()));
                return;
            }
            Tag::Heading { level, .. } => Container::Heading(level as u8),
            Tag::BlockQuote(_) => Container::Quote,
            Tag::List(first) => {
                let delimiter = || self.text[range].chars().find(|c| matches!(c, '.' | ')')).unwrap_or('.');
                Container::List(List { numbering: first.map(|first| (first, delimiter())), ..List::default() })
            }
            Tag::Item => Container::Item(None),
            Tag::Table(aligns) => Container::Table(Grid::with_aligns(aligns.into_iter().map(|align| match align {
                Alignment::None | Alignment::Left => Align::Left,
                Alignment::Center => Align::Center,
                Alignment::Right => Align::Right,
            }))),
            Tag::TableHead | Tag::TableRow => Container::Row,
            Tag::TableCell => Container::Cell(CellShape::default()),
            Tag::FootnoteDefinition(label) => {
                let (label, number) = self.context.definitions.footnote(&label).unwrap_or((&label, 0));
                Container::Footnote { label: label.to_owned(), number }
            }
            _ => Container::Group,
        };
        self.tree.open(container, Owner::Markdown);
    }

    fn end(&mut self, tag: TagEnd) {
        match tag {
            TagEnd::Emphasis => self.tree.inline.close("*"),
            TagEnd::Strong => self.tree.inline.close("**"),
            TagEnd::Strikethrough => self.tree.inline.close("~~"),
            TagEnd::Link => self.tree.inline.close("[]"),
            TagEnd::Image => {
                self.tree.inline.end_image(&self.image_urls.pop().unwrap_or_default(), self.context.options);
            }
            TagEnd::Paragraph => {
                self.end_callout_title();
                self.tree.flush();
                self.tree.inline.close_all();
            }
            TagEnd::CodeBlock => {
                let (code, line) = self.verbatim.take().unwrap_or_default();
                let kind = match code.language.as_str() {
                    "math" => BlockKind::Math(code.text.trim().to_owned()),
                    _ => BlockKind::Code(Rc::new(code)),
                };
                self.tree.push(line, kind);
            }
            TagEnd::HtmlBlock => {
                let (block, line) = self.verbatim.take().unwrap_or_default();
                self.html_block(&block.text, line);
                self.tree.move_to(self.line);
            }
            _ => self.tree.close_markdown(),
        }
    }

    /// Real HTML, or one of the notations that were masked as HTML.
    fn html_block(&mut self, text: &str, line: u32) {
        let content = text.trim();
        self.tree.move_to(line);
        if content.starts_with(":::") {
            self.directive(content);
        } else if let Some(tex) = content.strip_prefix("$$") {
            let first = self.tree.line();
            self.tree.move_to(self.line);
            self.tree.push(first, BlockKind::Math(tex.trim_end_matches('$').trim().to_owned()));
        } else if !content.starts_with("%%") {
            self.html.block(text, line..self.line + 1, &mut self.tree, self.context.options);
        }
    }

    fn directive(&mut self, line: &str) {
        let (container, title) = match headers::directive(line) {
            Directive::End => return self.tree.close_tag(&[":::"], &[]),
            Directive::Details { title } => (Container::Details(Box::default()), title),
            Directive::Callout { kind, title } => {
                (Container::Callout(Box::new(super::Callout { kind, ..Default::default() })), title)
            }
        };
        self.tree.open(container, Owner::Tag(":::"));
        self.tree.open(Container::Title, Owner::Tag("title"));
        for event in self.context.definitions.parser(title) {
            match event {
                Event::Text(text) => self.tree.inline.push_prose(&text, &[], None, self.context.options),
                Event::Code(code) => self.tree.inline.push_as(&code, Effect::Style(Style::INLINE_CODE)),
                Event::Start(tag @ (Tag::Emphasis | Tag::Strong | Tag::Link { .. })) => self.start(tag, 0..0),
                Event::End(tag @ (TagEnd::Emphasis | TagEnd::Strong | TagEnd::Link)) => self.end(tag),
                Event::Start(Tag::List(Some(number))) => self.tree.inline.push(&format!("{number}. ")),
                Event::InlineHtml(text) | Event::Html(text) | Event::InlineMath(text) => self.tree.inline.push(&text),
                _ => {}
            }
        }
        self.tree.close_tag(&["title"], &[]);
    }
}
