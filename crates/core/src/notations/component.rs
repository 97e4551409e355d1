//! The components of MDX and Vue, such as `<Tabs>`, `<Aside type="tip">` and `<Video src="…" />`.

use std::ops::Range;

use super::shared::lower::{Shape, is_callout_kind};
use super::shared::pairs::{Pair, pairs, value_length, value_of, words};
use super::shared::remarks::remarks;
use super::shared::template::offset_in;
use super::{Claim, Claimed, Dialects, Ending, Graded, Notation, Reader, Spot, is_word, prefix_length, unquoted};
use crate::limits;
use crate::link::is_media_file;
use crate::parse::html::{is_block_tag, is_tag};
use crate::parse::text_builder::Effect;
use crate::tree::{BlockKind, Code, Extent, Image, Length, RichText};

/// They only arrange their children.
const WRAPPERS: [&str; 14] = [
    "Tabs",
    "Steps",
    "Step",
    "Cards",
    "CardGrid",
    "CardGroup",
    "CodeGroup",
    "AccordionGroup",
    "Columns",
    "Frame",
    "Fragment",
    "FileTree",
    "ClientOnly",
    "BrowserOnly",
];
const TITLES: [&str; 7] = ["title", "label", "summary", "header", "text", "name", "alt"];
/// Besides the wrappers and the kinds of callout, these are sure to be components, and not XML or a type.
const KNOWN: [&str; 9] =
    ["Tab", "TabItem", "Aside", "Callout", "Admonition", "Accordion", "Card", "LinkCard", "ParamField"];
/// Mintlify names a parameter by where it goes.
const FIELD_NAMES: [&str; 3] = ["path", "query", "body"];
/// Its position gives a tab its name.
const UNNAMED_TAB: &str = "Tab";

pub struct Component;

fn name_at(text: &str) -> &str {
    &text[..prefix_length(text, |c| is_word(c) || c == '.')]
}

fn closed_name(text: &str) -> Option<&str> {
    let rest = text.strip_prefix("</")?;
    Some(name_at(rest)).filter(|name| !name.is_empty() && rest[name.len()..].starts_with('>'))
}

/// The length of the start tag that `text` begins with; or else how far it looked like one.
fn tag_length(text: &str) -> Result<usize, usize> {
    let text = &text[..text.floor_char_boundary(limits::TAG_BYTES)];
    let mut at = 1 + name_at(&text[1..]).len();
    loop {
        let gap = prefix_length(&text[at..], |c| c.is_ascii_whitespace());
        let rest = &text[at + gap..];
        if let Some(closer) = [">", "/>"].into_iter().find(|closer| rest.starts_with(closer)) {
            return Ok(at + gap + closer.len());
        }
        let key = prefix_length(rest, |c| is_word(c) || ":@#.-".contains(c));
        if gap == 0 || key == 0 && !rest.starts_with('{') || text[at..at + gap].contains("\n\n") {
            return Err(at + gap);
        }
        at += gap + key;
        if let Some(value) = rest[key..].strip_prefix('=').or(Some(rest).filter(|_| key == 0)) {
            let length =
                value.starts_with(['"', '\'', '{']).then(|| value_length(value).ok_or(text.len())).ok_or(at)??;
            at += usize::from(key > 0) + length;
        }
    }
}

fn has_expression(line: &str) -> bool {
    line.as_bytes().windows(2).take_while(|pair| !matches!(pair[1], b'<' | b'>')).any(|pair| pair == b"={")
}

/// HTML's tags can be written with capitals too. JSX in their attributes is more than CommonMark can read.
fn is_component(name: &str, line: &str) -> bool {
    if name.starts_with(|c: char| c.is_ascii_uppercase()) {
        !is_tag(name) && !name.eq_ignore_ascii_case("head") || matches!(name, "Aside" | "Code" | "Video" | "Figure")
    } else {
        has_expression(line) && is_tag(name) && !is_block_tag(name)
    }
}

struct Tag<'a> {
    /// Without the owner in `Tabs.Tab`.
    name: &'a str,
    attributes: &'a str,
}

impl<'a> Tag<'a> {
    fn new(written: &'a str) -> Self {
        let name = name_at(&written[1..]);
        Self {
            name: name.rsplit('.').next().unwrap_or(name),
            attributes: written[1 + name.len()..].trim_end_matches(['/', '>']),
        }
    }

    /// An expression has no value here, unless it is one string or number.
    fn literals(&self) -> impl Iterator<Item = Pair<'a>> + Clone {
        let attributes = self.attributes;
        pairs(attributes).filter_map(move |pair| {
            let value = pair.value;
            let literal = || {
                unquoted(value)
                    .or_else(|| value.strip_prefix('`')?.strip_suffix('`'))
                    .or(Some(value).filter(|value| value.parse::<u32>().is_ok()))
            };
            let is_expression = attributes[..offset_in(attributes, value)].ends_with('{');
            let value = if is_expression { literal()? } else { value };
            (!value.is_empty()).then_some(Pair { value, ..pair })
        })
    }

    /// The value of the first of `keys` that it has.
    fn get(&self, keys: &[&str]) -> Option<&'a str> {
        keys.iter().find_map(|key| self.literals().find(|pair| pair.key == *key)).map(|pair| pair.value)
    }

    fn title(&self) -> Option<&'a str> {
        self.get(&TITLES).or_else(|| self.get(&FIELD_NAMES).filter(|_| self.name.ends_with("Field")))
    }

    /// What it says besides `title`.
    fn remarks(&self, title: Option<&str>) -> String {
        // A tab's value is its key for scripts.
        let is_tab = self.name.starts_with("Tab");
        remarks(self.literals().filter(|pair| !(is_tab && pair.key == "value")), &[title])
    }

    fn shape(&self) -> (Shape<'a>, Option<&'a str>) {
        let title = self.title();
        let kind = self.get(&["type", "variant"]).filter(|kind| is_callout_kind(kind));
        match self.name {
            "Tab" | "TabItem" | "TabPanel" => {
                (Shape::TAB, title.or_else(|| self.get(&["value"])).or(Some(UNNAMED_TAB)))
            }
            "Accordion" | "Collapsible" | "Expandable" => {
                (Shape::Fold { open: words(self.attributes).any(|word| word.ends_with("pen")) }, title)
            }
            "Aside" | "Callout" | "Admonition" | "Alert" => (Shape::callout(kind.unwrap_or("note")), title),
            name if is_callout_kind(name) => (Shape::callout(name), title),
            name if title.is_some() || WRAPPERS.contains(&name) || !name.starts_with(char::is_uppercase) => {
                (Shape::Card { url: self.get(&["href", "to"]) }, title)
            }
            name => (Shape::Labelled(name), None),
        }
    }

    fn push_childless(&self, bytes: Range<usize>, reader: &mut Reader) {
        let (url, title) = (self.get(&["href", "src", "to", "url", "link"]), self.title());
        let remarks = self.remarks(title);
        if let Some(url) = self.get(&["src"]).filter(|url| is_media_file(url)) {
            let length = |key| self.get(&[key]).and_then(Length::parse);
            let image = Image { url: url.into(), width: length("width"), height: length("height"), bytes: 0..0 };
            reader.push_picture(image, bytes.clone(), title);
            return reader.push_remarks(&remarks, &bytes);
        }
        let name = title.unwrap_or(self.name);
        let label = if remarks.is_empty() { name.into() } else { format!("{name}: {remarks}") };
        reader.tree.text.push_label(&label, url, bytes);
    }
}

/// Nextra lists the names of its tabs on the component around them.
fn name_tabs(items: &str, reader: &mut Reader) {
    let list = items.trim_ascii().trim_start_matches('[').trim_end_matches(']');
    let names: Vec<String> = pairs(list).filter(|pair| pair.is_quoted).map(|pair| pair.value.into()).collect();
    reader.tree.on_close(Box::new(|_, blocks, _, _| {
        let tabs = blocks.iter_mut().filter_map(|block| match &mut block.kind {
            BlockKind::Details(tab) if tab.summary.text.text == UNNAMED_TAB => Some((block.line, tab)),
            _ => None,
        });
        tabs.zip(names).for_each(|((line, tab), name)| tab.summary.text = RichText::plain(&name, line));
    }));
}

impl Notation for Component {
    fn line_starts(&self) -> &'static [u8] {
        b"<"
    }

    fn signs(&self) -> &'static [u8] {
        b"<"
    }

    fn claim<'a>(&self, spot: &Spot<'a, '_>) -> Option<Graded<'a>> {
        if let Some(name) = closed_name(spot.line) {
            return spot.is_open(name).then_some(Claim::Closes(name.len() + 3, name))?.in_place();
        }
        let name = Some(name_at(&spot.line[1..])).filter(|name| !name.is_empty() && is_component(name, spot.line))?;
        let length = spot.search("<", tag_length)?;
        let is_known = KNOWN.contains(&name) || WRAPPERS.contains(&name) || is_callout_kind(name);
        let on_own_lines =
            |claim: Claim<'a>| if is_known { claim.unmistakable(Dialects::MDX) } else { claim.in_place() };
        if spot.text(length).ends_with("/>") {
            let is_alone = spot.starts_line && spot.ends_line(length) && name.starts_with(char::is_uppercase);
            return if is_alone {
                on_own_lines(Claim::Block(length))
            } else {
                Claim::Text(length).ambiguous(Dialects::MDX)
            };
        }
        // Without an end tag it is a type or a placeholder, as in `List<Item>`.
        let end = spot.end_tag("</", name, closed_name).filter(|&end| end >= length)?;
        let is_on_line = end < spot.line.len();
        let has_own_line = !is_on_line && spot.ends_line(length);
        let is_block = has_own_line
            || name.starts_with(char::is_uppercase) && (!is_on_line || spot.ends_line(end + name.len() + 3));
        if spot.starts_line && is_block {
            let claim = Claim::Opens(length, Ending::Tag(name));
            // A sentence can start with a tag that it speaks of.
            return if has_own_line || is_known { on_own_lines(claim) } else { claim.ambiguous(Dialects::MDX) };
        }
        let is_in_paragraph = is_on_line || end < limits::TAG_BYTES && !spot.text(end).contains("\n\n");
        is_in_paragraph.then_some(Claim::OpensText(length, name))?.ambiguous(Dialects::MDX)
    }

    fn claimed(&self, Claimed { bytes, has_body }: Claimed, reader: &mut Reader) {
        let tag = Tag::new(&reader.text[bytes.clone()]);
        if has_body {
            let (shape, title) = tag.shape();
            reader.open_body(shape, bytes.clone(), title);
            reader.push_remarks(&tag.remarks(title), &bytes);
            value_of(tag.attributes, &["items"]).into_iter().for_each(|items| name_tabs(items, reader));
        } else if let Some(content) = tag.get(&["code"]).and_then(|code| reader.bytes_of(code)) {
            let text = |key| tag.get(&[key]).unwrap_or_default().into();
            reader.push_code(
                Extent::new(bytes, content),
                Code { language: text("lang"), title: text("title"), ..Code::default() },
            );
        } else {
            tag.push_childless(bytes, reader);
        }
    }

    fn claimed_text(&self, bytes: Range<usize>, reader: &mut Reader) -> bool {
        let written = &reader.text[bytes.clone()];
        if written.starts_with("</") {
            if !reader.tree.text.close("component", bytes.clone()) {
                reader.push_markup(bytes);
            }
        } else if written.ends_with("/>") {
            Tag::new(written).push_childless(bytes, reader);
        } else {
            let tag = Tag::new(written);
            let remarks = tag.remarks(None);
            if !remarks.is_empty() {
                reader.tree.text.push_label(&format!("({remarks})"), None, bytes.start..bytes.start);
                reader.tree.text.space(None);
            }
            match tag.get(&["href", "to"]) {
                Some(url) => reader.tree.text.open("component", Effect::link(url), Some(bytes)),
                None => reader.push_markup(bytes),
            }
        }
        true
    }
}
