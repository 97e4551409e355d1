//! The HTML that READMEs use, read with an HTML5 tokenizer.

mod blocks;
mod tags;

use std::ops::Range;
use std::rc::Rc;

use html5gum::{DefaultEmitter, StartTag, Token, Tokenizer};
use rustc_hash::FxHashMap;

use self::blocks::{HEADINGS, close_alignment, close_paragraph, open_block};
use self::tags::{Role, role};
pub use self::tags::{is_block_tag, is_tag};
use super::assemble::Assembler;
use super::prose::{Prose, Spelling};
use super::reader::{Context, Verbatim};
use super::text_builder::Effect;
use crate::style::Style;
use crate::text::Script;
use crate::tree::{BlockKind, Code, Extent, Image, Length, Origin, Piece, RunKind, Syntax};

/// What stands for the tags of struck text where there are no styles.
const STRUCK: &str = "~~";

type Start = StartTag<usize>;

/// A `<pre>` that is being read.
struct Pre {
    code: Code,
    line: u32,
    opener: Range<usize>,
}

/// What carries over from one piece of HTML to the next.
#[derive(Default)]
pub struct Html {
    /// The element whose content is not for reading, and its start tag.
    hidden: Option<(&'static str, Range<usize>)>,
    pre: Option<Pre>,
    /// A `<video>` whose address is still to come in a `<source>`.
    video: Option<Image>,
    /// The end of the Markdown block around inline HTML.
    block_end: usize,
    /// By name, how far the source has been searched for an end tag, and whether there is one there.
    end_tags: FxHashMap<&'static str, (usize, bool)>,
}

impl Html {
    pub fn is_hiding(&self) -> bool {
        self.hidden.is_some()
    }

    pub fn begin_markdown_block(&mut self, end: usize, tree: &mut Assembler) {
        self.end_markdown_block(end);
        close_paragraph(tree);
    }

    /// `end` is that of the block that goes on.
    pub fn end_markdown_block(&mut self, end: usize) {
        self.hidden = None;
        self.video = None;
        self.block_end = end;
    }

    /// One tag or comment in the middle of Markdown text.
    pub fn inline(&mut self, html: &str, bytes: Range<usize>, tree: &mut Assembler, context: &Context) {
        for token in tokens(html) {
            match token {
                Token::StartTag(tag) if !self.is_hiding() && !self.is_markup(&tag, bytes.end, tree.source.text()) => {
                    show_as_text(html, bytes.clone(), tree)
                }
                Token::String(text) => self.text(&String::from_utf8_lossy(&text), bytes.clone(), tree, context),
                other => self.read(other, html, bytes.clone(), tree),
            }
        }
        // Markdown goes on between the tags, so a `<pre>` here cannot collect its text.
        if let Some(pre) = self.pre.take() {
            tree.text.add_run(Extent::opening(pre.opener), RunKind::Tag);
        }
    }

    pub fn block(&mut self, block: &Verbatim, tree: &mut Assembler, context: &Context) {
        self.hidden = None;
        self.video = None;
        let (html, base) = (block.text.as_str(), tree.text.base);
        let source_of = |offsets: Range<usize>| {
            block
                .pieces
                .source_of(offsets)
                .map_or(block.bytes.end..block.bytes.end, |bytes| base + bytes.start..base + bytes.end)
        };
        let mut read = 0;
        for token in tokens(html) {
            if tree.is_full() {
                return;
            }
            let span = match &token {
                Token::StartTag(tag) => tag.span,
                Token::EndTag(tag) => tag.span,
                Token::String(text) | Token::Comment(text) => text.span,
                Token::Doctype(doctype) => doctype.span,
                Token::Error(_) => continue,
            };
            let mut start = html.floor_char_boundary(span.start);
            read = html.ceil_char_boundary(span.end).max(start);
            let Token::String(text) = token else {
                let bytes = source_of(start..read);
                tree.move_to(tree.source.line_of(bytes.start));
                self.read(token, &html[start..read], bytes, tree);
                continue;
            };
            let (text, mut lines) = (String::from_utf8_lossy(&text), html[start..read].split_inclusive('\n'));
            for line in text.split_inclusive('\n') {
                let length = lines.next().map_or(0, str::len);
                let bytes = source_of(start..start + length);
                tree.move_to(tree.source.line_of(bytes.start));
                self.text(line, bytes, tree, context);
                start += length;
                if tree.is_full() {
                    return;
                }
            }
        }
        // The tokenizer drops a tag that never ends, and with it the rest of the block.
        if html[read..].starts_with('<') && !self.is_hiding() {
            show_as_text(&html[read..], source_of(read..html.len()), tree);
        }
        self.end_pre(block.bytes.end..block.bytes.end, tree);
        self.stop_hiding(block.bytes.end..block.bytes.end, tree);
        tree.flush();
    }

    /// Tells `<b>` from the `<B>` of `Vec<B>`: a bare tag is markup only if it is closed.
    fn is_markup(&mut self, tag: &Start, from: usize, source: &str) -> bool {
        let Some((name, role)) = role(&tag.name) else { return false };
        let has_attributes = tag.attributes.values().any(|value| !value.is_empty());
        match role {
            // A sentence about `<script>` and `</script>` must keep the words between them.
            Role::Hidden if !has_attributes => return false,
            Role::Hidden => {}
            _ if has_attributes || matches!(name, "br" | "hr" | "wbr" | "li") => return true,
            _ => {}
        }
        // What has been searched is not searched again, which keeps a line of tags linear.
        let (searched, is_found) = self.end_tags.entry(name).or_default();
        if *searched < from {
            (*searched, *is_found) = (from, false);
        }
        if !*is_found && *searched < self.block_end {
            let rest = &source.as_bytes()[*searched..self.block_end];
            let names_it = |&at: &usize| {
                rest[at + 2..].split_at_checked(name.len()).is_some_and(|(written, after)| {
                    written.eq_ignore_ascii_case(name.as_bytes()) && matches!(after, [b'>' | b' ', ..])
                })
            };
            let found = memchr::memmem::find_iter(rest, b"</").find(names_it);
            (*searched, *is_found) = (*searched + found.unwrap_or(rest.len()), found.is_some());
        }
        *is_found && *searched < self.block_end
    }

    fn read(&mut self, token: Token<usize>, written: &str, bytes: Range<usize>, tree: &mut Assembler) {
        match token {
            Token::EndTag(tag)
                if self.hidden.as_ref().is_some_and(|hidden| hidden.0.as_bytes() == tag.name.as_slice()) =>
            {
                self.stop_hiding(bytes, tree)
            }
            _ if self.is_hiding() => {}
            Token::StartTag(tag) => match role(&tag.name) {
                Some((name, role)) => self.start(name, role, &tag, bytes, tree),
                None => self.unknown(written, bytes, tree),
            },
            Token::EndTag(tag) => match role(&tag.name) {
                Some((name, role)) => self.end(name, role, bytes, tree),
                None => self.unknown(written, bytes, tree),
            },
            Token::Comment(_) | Token::Doctype(_) => tree.text.add_run(Extent::bare(bytes), RunKind::Hidden),
            Token::String(_) | Token::Error(_) => {}
        }
    }

    fn stop_hiding(&mut self, closer: Range<usize>, tree: &mut Assembler) {
        if let Some((_, opener)) = self.hidden.take() {
            tree.text.add_run(Extent::opening(opener).closed_by(closer), RunKind::Hidden);
        }
    }

    fn unknown(&mut self, written: &str, bytes: Range<usize>, tree: &mut Assembler) {
        match &mut self.pre {
            Some(pre) => pre.push(written, bytes, tree),
            None => show_as_text(written, bytes, tree),
        }
    }

    /// One line at most, with its entities decoded.
    fn text(&mut self, text: &str, bytes: Range<usize>, tree: &mut Assembler, context: &Context) {
        if self.is_hiding() {
            return;
        }
        let (mut prose, fragments) = (Prose::default(), fragments(text, bytes.clone(), tree.source.text()));
        prose.is_html = true;
        for (text, bytes, spelling) in fragments {
            match &mut self.pre {
                Some(pre) => pre.push(&text, bytes, tree),
                None if spelling == Spelling::Plain && text.ends_with('\n') => {
                    prose.add(&text[..text.len() - 1], bytes.start..bytes.end - 1, spelling);
                }
                None => prose.add(&text, bytes, spelling),
            }
        }
        if self.pre.is_none() {
            tree.text.push_prose(&mut prose, context);
            if text.ends_with('\n') {
                tree.text.soft_break(bytes.end.saturating_sub(1));
            }
        }
    }

    fn start(&mut self, name: &'static str, role: Role, tag: &Start, bytes: Range<usize>, tree: &mut Assembler) {
        if let Some(pre) = &mut self.pre {
            match role {
                Role::Break => pre.push("\n", bytes.start..bytes.start, tree),
                _ if pre.code.language.is_empty() => pre.code.language = code_language(tag),
                _ => {}
            }
            return tree.add_markup(Extent::opening(bytes), RunKind::Tag);
        }
        if let Some(id) = attribute(tag, "id").or_else(|| attribute(tag, "name")) {
            tree.add_target(id);
        }
        let effect = match role {
            Role::Style(Style::STRIKE) if tree.text.has_no_styles => return tree.text.push_replacement(STRUCK, bytes),
            Role::Style(style) => Some(Effect::Style(style)),
            Role::Raise => Some(Effect::Script(Script::Raised)),
            Role::Lower => Some(Effect::Script(Script::Lowered)),
            Role::Link => attribute(tag, "href").map(|url| Effect::link(&url)),
            Role::Break => {
                return force_break(bytes, tree);
            }
            Role::Rule => return tree.push(tree.line(), Extent::opening(bytes), Syntax::Tags, BlockKind::Rule),
            Role::Media if self.media(name, tag, bytes.clone(), tree).is_some() => return,
            Role::Frame => {
                let address = attribute(tag, "src");
                let label =
                    attribute(tag, "title").filter(|title| !title.trim().is_empty()).or_else(|| address.clone());
                return tree.text.push_label(label.as_deref().unwrap_or(name), address.as_deref(), bytes);
            }
            Role::Hidden if !tag.self_closing => return self.hidden = Some((name, bytes)),
            Role::Media | Role::Hidden | Role::Transparent => None,
            Role::Pre => {
                tree.flush();
                let code = Code { language: code_language(tag), ..Code::default() };
                return self.pre = Some(Pre { code, line: tree.line(), opener: bytes });
            }
            Role::Block => return open_block(name, tag, bytes, tree),
        };
        match effect {
            Some(effect) => tree.text.open(name, effect, Some(bytes)),
            None => tree.text.add_run(Extent::opening(bytes), RunKind::Tag),
        }
    }

    fn end(&mut self, name: &'static str, role: Role, bytes: Range<usize>, tree: &mut Assembler) {
        match role {
            Role::Pre if self.pre.is_some() => return self.end_pre(bytes, tree),
            _ if self.pre.is_some() => return tree.add_markup(Extent::opening(bytes), RunKind::Tag),
            Role::Style(Style::STRIKE) if tree.text.has_no_styles => return tree.text.push_replacement(STRUCK, bytes),
            Role::Style(_) | Role::Raise | Role::Lower | Role::Link if tree.text.close(name, bytes.clone()) => return,
            Role::Break => return force_break(bytes, tree),
            Role::Hidden => return show_as_text(&tree.source.text()[bytes.clone()], bytes, tree),
            Role::Block if HEADINGS.contains(&name) => {
                tree.close_tag(&HEADINGS, &["table"], bytes);
                return close_alignment(tree);
            }
            Role::Block => return tree.close_tag(&[name], &["table"], bytes),
            _ => {}
        }
        tree.text.add_run(Extent::opening(bytes), RunKind::Tag);
    }

    fn end_pre(&mut self, closer: Range<usize>, tree: &mut Assembler) {
        if let Some(Pre { mut code, line, opener }) = self.pre.take() {
            code.text.truncate(code.text.trim_end().len());
            code.text.push('\n');
            tree.push(line, Extent::opening(opener).closed_by(closer), Syntax::Tags, BlockKind::Code(Rc::new(code)));
        }
    }

    /// Fails if the tag shows nothing by itself.
    fn media(&mut self, name: &str, tag: &Start, bytes: Range<usize>, tree: &mut Assembler) -> Option<()> {
        let length = |key| attribute(tag, key).and_then(|value| Length::parse(&value));
        let sized = Image { width: length("width"), height: length("height"), ..Image::default() };
        // The `<source>` of a `<picture>` is an alternative to the `<img>` that follows it.
        let image = if name == "source" { self.video.take()? } else { sized };
        let Some(url) = attribute(tag, "src") else {
            self.video = Some(image).filter(|_| name != "img");
            return None;
        };
        let alt = attribute(tag, "alt").or_else(|| attribute(tag, "title")).unwrap_or_default();
        let alt = alt.split_ascii_whitespace().collect::<Vec<_>>().join(" ");
        let attributes = (bytes.start + 1 + name.len()).min(bytes.end)..bytes.end;
        let quoted = ['"', '\'']
            .into_iter()
            .find_map(|quote| tree.text.find(&format!("{quote}{alt}{quote}"), attributes.clone()));
        let written = quoted.filter(|_| !alt.is_empty()).map(|quoted| quoted.start + 1..quoted.end - 1);
        let extent = Extent::new(bytes, written.clone().unwrap_or(attributes));
        tree.text.push_image(Image { url: url.trim().into(), ..image }, extent, |text| match written {
            Some(written) => text.push(written),
            None => text.push_replacement(&alt, extent.content()),
        });
        Some(())
    }
}

impl Pre {
    fn push(&mut self, text: &str, bytes: Range<usize>, tree: &Assembler) {
        if self.code.text.is_empty() && text == "\n" {
            return self.code.opener_lines = 1;
        }
        let origin = if tree.source.text()[bytes.clone()] == *text {
            Origin::Copied
        } else {
            Origin::Replaces(bytes.len() as u32)
        };
        let (start, byte) = (self.code.text.len() as u32, bytes.start.saturating_sub(tree.text.base) as u32);
        self.code.pieces.add(Piece { start, byte, line: 0, origin });
        self.code.text.push_str(text);
    }
}

/// Splits decoded `text` where its source at `bytes` has entities.
fn fragments(text: &str, bytes: Range<usize>, source: &str) -> Vec<(String, Range<usize>, Spelling)> {
    let (mut found, mut at) = (Vec::new(), bytes.start);
    while at < bytes.end {
        let rest = &source[at..bytes.end];
        let name = |after: &str| after.find(|c: char| !c.is_ascii_alphanumeric() && c != '#').unwrap_or(after.len());
        let length = match rest.strip_prefix('&') {
            Some(after) => 1 + name(after) + usize::from(after[name(after)..].starts_with(';')),
            None => rest.find('&').unwrap_or(rest.len()),
        };
        let written = &rest[..length];
        let decoded =
            match written.starts_with('&').then(|| tokens(written).find(|token| matches!(token, Token::String(_)))) {
                Some(Some(Token::String(decoded))) => String::from_utf8_lossy(&decoded).into_owned(),
                _ => written.to_owned(),
            };
        let spelling = if decoded == written { Spelling::Plain } else { Spelling::Entity };
        found.push((decoded, at..at + length, spelling));
        at += length;
    }
    // The white space of a container's indent may be in the text alone.
    let is_same = found.iter().map(|fragment| fragment.0.as_str()).collect::<String>().trim_ascii_start()
        == text.trim_ascii_start();
    if is_same { found } else { vec![(text.to_owned(), bytes, Spelling::Entity)] }
}

fn tokens(html: &str) -> impl Iterator<Item = Token<usize>> {
    let mut emitter = DefaultEmitter::<usize>::new_with_span();
    // Scripts and styles hold raw text. Other raw elements, such as `<title>`, are usually placeholders in prose.
    let opens = |name: &str| html.as_bytes().windows(name.len()).any(|at| at.eq_ignore_ascii_case(name.as_bytes()));
    emitter.naively_switch_states(opens("<script") || opens("<style"));
    Tokenizer::new_with_emitter(html, emitter).flatten()
}

fn force_break(tag: Range<usize>, tree: &mut Assembler) {
    tree.text.hard_break();
    tree.text.add_run(Extent::opening(tag), RunKind::Break);
}

fn show_as_text(written: &str, bytes: Range<usize>, tree: &mut Assembler) {
    let words = written.split_ascii_whitespace().collect::<Vec<_>>().join(" ");
    tree.text
        .with(Effect::Style(Style::MUTED), Some(Extent::bare(bytes.clone())), |text| text.push_extract(&words, bytes));
}

fn attribute(tag: &Start, name: &str) -> Option<String> {
    tag.attributes.get(name.as_bytes()).map(|value| String::from_utf8_lossy(value).into_owned())
}

fn code_language(tag: &Start) -> String {
    let class =
        || attribute(tag, "class")?.split(' ').find_map(|class| class.strip_prefix("language-")).map(Into::into);
    crate::text::printable(&attribute(tag, "lang").or_else(class).unwrap_or_default()).into_owned()
}
