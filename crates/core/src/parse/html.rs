//! The HTML that READMEs use, read with an HTML5 tokenizer.

use std::ops::Range;
use std::rc::Rc;

use html5gum::{DefaultEmitter, StartTag, Token, Tokenizer};

use super::assemble::{Assembler, Container, Owner};
use super::grid::{CellShape, Grid};
use super::html_tags::{Role, role};
use super::inline::Effect;
use super::options::ParseOptions;
use super::tree::{Align, BlockKind, Code, Details, Image, Length, List};
use crate::limits;
use crate::style::Style;

type Start = StartTag<usize>;

const HEADINGS: [&str; 6] = ["h1", "h2", "h3", "h4", "h5", "h6"];

/// What carries over from one piece of HTML to the next.
#[derive(Default)]
pub struct Html {
    /// Inside this element, whose content is not for reading.
    hidden: Option<&'static str>,
    /// The `<pre>` being read, and its first line.
    pre: Option<(Code, u32)>,
    /// A `<video>` whose address is still to come in a `<source>`.
    video: Option<Image>,
    /// The source of the Markdown block around inline HTML, and the known end tags in it once they are needed.
    block: Range<usize>,
    end_tags: Option<Vec<&'static str>>,
}

impl Html {
    pub fn is_hiding(&self) -> bool {
        self.hidden.is_some()
    }

    pub fn begin_markdown_block(&mut self, bytes: Range<usize>, tree: &mut Assembler) {
        *self = Self { block: bytes, ..Self::default() };
        close_paragraph(tree);
    }

    /// One tag or comment in the middle of Markdown text.
    pub fn inline(&mut self, html: &str, source: &str, tree: &mut Assembler, options: &ParseOptions) {
        for token in tokens(html) {
            match &token {
                Token::StartTag(tag) if !self.is_hiding() && !self.is_markup(tag, source) => show_as_text(html, tree),
                _ => self.read(token, html, tree, options),
            }
        }
        // Markdown goes on between the tags, so a `<pre>` here cannot collect its text.
        self.pre = None;
    }

    /// A whole HTML block, on the source `lines`.
    pub fn block(&mut self, html: &str, lines: Range<u32>, tree: &mut Assembler, options: &ParseOptions) {
        *self = Self::default();
        let (mut line, mut counted, mut read) = (lines.start, 0, 0);
        for token in tokens(html) {
            let span = match &token {
                Token::StartTag(tag) => tag.span,
                Token::EndTag(tag) => tag.span,
                Token::String(text) | Token::Comment(text) => text.span,
                Token::Doctype(doctype) => doctype.span,
                Token::Error(_) => continue,
            };
            let start = span.start.clamp(counted, html.len());
            line += memchr::memchr_iter(b'\n', &html.as_bytes()[counted..start]).count() as u32;
            (counted, read) = (start, span.end);
            match token {
                Token::String(text) => {
                    for (piece, line) in String::from_utf8_lossy(&text).split_inclusive('\n').zip(line..) {
                        tree.move_to(line.min(lines.end - 1));
                        self.text(piece, tree, options);
                    }
                }
                other => {
                    tree.move_to(line.min(lines.end - 1));
                    self.read(other, html, tree, options);
                }
            }
        }
        // The tokenizer drops a tag that never ends, and with it the rest of the block.
        if let Some(rest) = html.get(read..).filter(|rest| rest.starts_with('<') && !self.is_hiding()) {
            show_as_text(rest, tree);
        }
        self.end_pre(tree);
        self.hidden = None;
        tree.flush();
    }

    /// Tells `<b>` from the `<B>` of `Vec<B>`: a bare tag is markup only if it is closed.
    fn is_markup(&mut self, tag: &Start, source: &str) -> bool {
        let Some((name, _)) = role(&tag.name) else { return false };
        let block = &source[self.block.clone()];
        let end_tags = || {
            let names = block.split("</").skip(1).filter_map(|rest| rest.split(['>', ' ']).next());
            let mut known: Vec<_> =
                names.filter_map(|name| Some(role(name.to_ascii_lowercase().as_bytes())?.0)).collect();
            known.sort_unstable();
            known.dedup();
            known
        };
        matches!(name, "br" | "hr" | "wbr" | "li")
            || tag.attributes.values().any(|value| !value.is_empty())
            || self.end_tags.get_or_insert_with(end_tags).contains(&name)
    }

    fn read(&mut self, token: Token<usize>, html: &str, tree: &mut Assembler, options: &ParseOptions) {
        let written = |span: html5gum::Span<usize>| html.get(span.start..span.end).unwrap_or_default();
        match token {
            Token::EndTag(tag) if self.is_hiding() => {
                self.hidden = self.hidden.filter(|hidden| hidden.as_bytes() != tag.name.as_slice());
            }
            _ if self.is_hiding() => {}
            Token::StartTag(tag) => match role(&tag.name) {
                Some((name, role)) => self.start(name, role, &tag, tree, options),
                None => self.unknown(written(tag.span), tree),
            },
            Token::EndTag(tag) => match role(&tag.name) {
                Some((name, role)) => self.end(name, role, tree),
                None => self.unknown(written(tag.span), tree),
            },
            Token::String(text) => self.text(&String::from_utf8_lossy(&text), tree, options),
            Token::Comment(_) | Token::Doctype(_) | Token::Error(_) => {}
        }
    }

    fn unknown(&mut self, written: &str, tree: &mut Assembler) {
        match &mut self.pre {
            Some((code, _)) => code.text.push_str(written),
            None => show_as_text(written, tree),
        }
    }

    fn text(&mut self, text: &str, tree: &mut Assembler, options: &ParseOptions) {
        if let Some((code, _)) = &mut self.pre {
            code.text.push_str(text);
        } else if !self.is_hiding() {
            tree.inline.push_prose(text.trim_end_matches('\n'), &[], None, options);
            if text.ends_with('\n') {
                tree.inline.soft_break();
            }
        }
    }

    fn start(&mut self, name: &'static str, role: Role, tag: &Start, tree: &mut Assembler, options: &ParseOptions) {
        if let Some((code, _)) = &mut self.pre {
            match role {
                Role::Break => code.text.push('\n'),
                _ if code.language.is_empty() => code.language = code_language(tag),
                _ => {}
            }
            return;
        }
        if let Some(id) = attribute(tag, "id").or_else(|| attribute(tag, "name")) {
            tree.add_target(id);
        }
        match role {
            Role::Style(style) => tree.inline.open(name, Effect::Style(style)),
            Role::Raise => tree.inline.open(name, Effect::Raise),
            Role::Lower => tree.inline.open(name, Effect::Lower),
            Role::Link => attribute(tag, "href").into_iter().for_each(|url| tree.inline.open(name, Effect::link(&url))),
            Role::Break => tree.inline.hard_break(),
            Role::Rule => tree.push(tree.line(), BlockKind::Rule),
            Role::Media => self.media(name, tag, tree, options),
            Role::Hidden => self.hidden = Some(name).filter(|_| !tag.self_closing),
            Role::Transparent => {}
            Role::Pre => {
                tree.flush();
                self.pre = Some((Code { language: code_language(tag), ..Code::default() }, tree.line()));
            }
            Role::Block => open_block(name, tag, tree),
        }
    }

    fn end(&mut self, name: &'static str, role: Role, tree: &mut Assembler) {
        match role {
            Role::Pre => self.end_pre(tree),
            _ if self.pre.is_some() => {}
            Role::Style(_) | Role::Raise | Role::Lower | Role::Link => tree.inline.close(name),
            Role::Break => tree.inline.hard_break(),
            Role::Block if HEADINGS.contains(&name) => {
                tree.close_tag(&HEADINGS, &["table"]);
                close_alignment(tree);
            }
            Role::Block => tree.close_tag(&[name], &["table"]),
            Role::Rule | Role::Media | Role::Hidden | Role::Transparent => {}
        }
    }

    fn end_pre(&mut self, tree: &mut Assembler) {
        if let Some((mut code, line)) = self.pre.take() {
            code.fenced = code.text.starts_with('\n');
            code.text = format!("{}\n", code.text.trim_matches('\n').trim_end());
            tree.push(line, BlockKind::Code(Rc::new(code)));
        }
    }

    fn media(&mut self, name: &str, tag: &Start, tree: &mut Assembler, options: &ParseOptions) {
        let length = |key| attribute(tag, key).and_then(|value| Length::parse(&value));
        let sized = Image { width: length("width"), height: length("height"), ..Image::default() };
        // The `<source>` of a `<picture>` is an alternative to the `<img>` that follows it.
        let Some(image) = (if name == "source" { self.video.take() } else { Some(sized) }) else { return };
        match attribute(tag, "src") {
            Some(url) => {
                let alt = attribute(tag, "alt").or_else(|| attribute(tag, "title")).unwrap_or_default();
                tree.inline.push_image(Image { url: url.trim().into(), ..image }, &alt, options);
            }
            None => self.video = Some(image).filter(|_| name != "img"),
        }
    }
}

fn tokens(html: &str) -> impl Iterator<Item = Token<usize>> {
    let mut emitter = DefaultEmitter::<usize>::new_with_span();
    // Scripts and styles hold raw text. Other raw elements, such as `<title>`, are usually placeholders in prose.
    let opens = |name: &str| html.as_bytes().windows(name.len()).any(|at| at.eq_ignore_ascii_case(name.as_bytes()));
    emitter.naively_switch_states(opens("<script") || opens("<style"));
    Tokenizer::new_with_emitter(html, emitter).flatten()
}

fn show_as_text(written: &str, tree: &mut Assembler) {
    tree.inline.open("<>", Effect::Style(Style::MUTED));
    tree.inline.push(written);
    tree.inline.close("<>");
}

fn attribute(tag: &Start, name: &str) -> Option<String> {
    tag.attributes.get(name.as_bytes()).map(|value| String::from_utf8_lossy(value).into_owned())
}

fn code_language(tag: &Start) -> String {
    let class =
        || attribute(tag, "class")?.split(' ').find_map(|class| class.strip_prefix("language-")).map(Into::into);
    crate::text::printable(&attribute(tag, "lang").or_else(class).unwrap_or_default()).into_owned()
}

fn alignment(tag: &Start) -> Option<Align> {
    let styled = || Some(attribute(tag, "style")?.split_once("text-align:")?.1.split(';').next()?.to_owned());
    match attribute(tag, "align").or_else(styled)?.trim().to_ascii_lowercase().as_str() {
        "left" => Some(Align::Left),
        "center" | "middle" => Some(Align::Center),
        "right" => Some(Align::Right),
        _ => None,
    }
}

/// A `<p>` ends where the next block starts.
fn close_paragraph(tree: &mut Assembler) {
    if tree.innermost_owner() == Some(Owner::Tag("p")) {
        tree.close_tag(&["p"], &[]);
    }
}

/// Ends the container that an aligned heading was put in.
fn close_alignment(tree: &mut Assembler) {
    if tree.innermost_owner() == Some(Owner::Tag("align")) {
        tree.close_tag(&["align"], &[]);
    }
}

fn open_block(name: &'static str, tag: &Start, tree: &mut Assembler) {
    close_paragraph(tree);
    // These end tags may be left out.
    match name {
        "li" => tree.close_tag(&["li"], &["ul", "ol", "table"]),
        "dt" | "dd" => tree.close_tag(&["dt", "dd"], &["dl", "table"]),
        "td" | "th" => tree.close_tag(&["td", "th"], &["table"]),
        "tr" => tree.close_tag(&["tr"], &["table"]),
        _ => {}
    }
    let number = |key| attribute(tag, key).and_then(|value| value.trim().parse::<u32>().ok());
    let extra = |key| (number(key).unwrap_or(1) as usize).clamp(1, limits::CELL_SPAN) - 1;
    let container = match name {
        "blockquote" => Container::Quote,
        "details" => {
            Container::Details(Box::new(Details { open: attribute(tag, "open").is_some(), ..Details::default() }))
        }
        "summary" => Container::Title,
        "ul" => Container::List(List::default()),
        "ol" => {
            Container::List(List { numbering: Some((number("start").unwrap_or(1).into(), '.')), ..List::default() })
        }
        "li" => Container::Item(None),
        "dt" => Container::Term,
        "dd" => Container::Description,
        "figcaption" | "caption" => Container::Caption,
        "table" => Container::Table(Grid::default()),
        "tr" => Container::Row,
        "td" | "th" => Container::Cell(CellShape {
            header: name == "th",
            align: alignment(tag),
            extra_columns: extra("colspan"),
            extra_rows: extra("rowspan"),
        }),
        "center" => Container::Aligned(Align::Center),
        _ => match HEADINGS.iter().position(|&heading| heading == name) {
            Some(index) => {
                alignment(tag).into_iter().for_each(|align| tree.open(Container::Aligned(align), Owner::Tag("align")));
                Container::Heading(index as u8 + 1)
            }
            None => alignment(tag).map_or(Container::Group, Container::Aligned),
        },
    };
    tree.open(container, Owner::Tag(name));
}
