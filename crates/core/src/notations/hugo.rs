//! The shortcodes of Hugo and Quarto: `{{< name arguments >}}` and `{{% name %}}`, alone or in a pair.

use std::ops::Range;

use super::fence_options::apply_option;
use super::shared::lower::Shape;
use super::shared::pairs::{is_true, pairs, value_of, words};
use super::shared::remarks::remarks;
use super::shared::template::{RAW, in_html, is_in_address, label, offset_in, shape_of, tag_length, title_of};
use super::{
    Claim, Claimed, Dialects, Ending, Found, Graded, Notation, ParseOptions, Prose, Reader, Spot, is_word,
    prefix_length,
};
use crate::parse::assemble::Container;
use crate::parse::text_builder::Effect;
use crate::style::Style;
use crate::tree::{Code, Extent, Image, Length};

pub struct Hugo;

struct Shortcode<'a> {
    name: &'a str,
    arguments: &'a str,
    is_end: bool,
    is_empty: bool,
}

fn name_at(text: &str) -> &str {
    text[..prefix_length(text, |c| is_word(c) || "-/.".contains(c))].trim_end_matches('/')
}

/// The name in the end tag that `text` starts with.
fn ended_name(text: &str) -> Option<&str> {
    Some(name_at(
        text[2..].strip_prefix(['<', '%'])?.trim_start_matches(' ').strip_prefix('/')?.trim_start_matches(' '),
    ))
}

fn closer_for(text: &str) -> Option<&'static str> {
    [("{{<", ">}}"), ("{{%", "%}}")].into_iter().find(|ends| text.starts_with(ends.0)).map(|ends| ends.1)
}

impl<'a> Shortcode<'a> {
    fn new(tag: &'a str) -> Option<Self> {
        let inner = tag.get(3..tag.len().checked_sub(3)?)?.trim_ascii();
        let (rest, is_end) = inner.strip_prefix('/').map_or((inner, false), |rest| (rest.trim_ascii_start(), true));
        let name = Some(name_at(rest)).filter(|name| !name.is_empty())?;
        let arguments = &rest[name.len()..];
        let is_empty =
            arguments.ends_with('/') && (tag.ends_with("/>}}") || tag.ends_with("/%}}") || arguments.ends_with(" /"));
        Some(Self {
            name,
            arguments: arguments[..arguments.len() - usize::from(is_empty)].trim_ascii(),
            is_end,
            is_empty,
        })
    }

    fn get(&self, keys: &[&str]) -> Option<&'a str> {
        value_of(self.arguments, keys)
    }

    fn title(&self) -> Option<&'a str> {
        title_of(self.arguments)
    }

    fn holds_code(&self) -> bool {
        let has_language = self.get(&["lang", "codelang"]).is_some() || self.get(&["code"]).is_some_and(is_true);
        matches!(self.name, "highlight" | "mermaid")
            || self.name.starts_with("code")
            || has_language && !self.get(&["text"]).is_some_and(is_true)
    }

    fn label(&self) -> String {
        label(&[self.name, self.arguments].join(" "))
    }

    fn push_alone(&self, bytes: Range<usize>, reader: &mut Reader) {
        let first_word = words(self.arguments).next();
        let text = &mut reader.tree.text;
        match (self.name, self.get(&["src"]), first_word) {
            ("figure" | "img" | "image", Some(url), _) => {
                let length = |key| self.get(&[key]).and_then(Length::parse);
                let image = Image { url: url.into(), width: length("width"), height: length("height"), bytes: 0..0 };
                let label = self.get(&["title", "caption", "alt"]);
                reader.push_picture(image, bytes.clone(), label);
                reader.push_remarks(&remarks(pairs(self.arguments), &[label]), &bytes);
            }
            ("ref" | "relref", _, Some(path)) => text.push_label(path, Some(path), bytes),
            ("kbd", _, Some(_)) => {
                text.with(Effect::Style(Style::KEY), None, |text| text.push_replacement(&label(self.arguments), bytes))
            }
            ("youtube", _, Some(id)) => text.push_label(&self.label(), Some(&format!("https://youtu.be/{id}")), bytes),
            _ => {
                let is_file = |word: &&str| word.starts_with("http") || self.name == "include";
                text.push_label(
                    &self.label(),
                    self.get(&["href", "src", "url", "link"]).or(first_word.filter(is_file)),
                    bytes,
                )
            }
        }
    }

    fn push_code(&self, extent: Extent, reader: &mut Reader) {
        let mut arguments = words(self.arguments).filter(|_| self.name == "highlight");
        let language =
            arguments.next().or(self.get(&["lang", "codelang"])).or(Some(self.name).filter(|name| *name == "mermaid"));
        let title = self.title().or(self.get(&["file"])).filter(|_| self.name != "tab");
        let mut code = Code {
            language: language.unwrap_or_default().to_lowercase(),
            title: title.unwrap_or_default().into(),
            ..Code::default()
        };
        // Its options are one string, in which a list has spaces.
        for option in arguments.next().into_iter().flat_map(|options| options.split(',')) {
            let (key, value) = option.split_once('=').unwrap_or((option, ""));
            apply_option(key.trim(), value, &mut code);
        }
        if self.name != "tab" {
            return reader.push_code(extent, code);
        }
        reader.open_body(Shape::TAB, extent.opener(), self.title().or(words(self.arguments).next()).or(Some("Tab")));
        reader.push_code(Extent::new(extent.content().start..extent.bytes().end, extent.content()), code);
        reader.close_body();
    }
}

impl Notation for Hugo {
    fn line_starts(&self) -> &'static [u8] {
        b"{"
    }

    fn signs(&self) -> &'static [u8] {
        b"{"
    }

    fn claim<'a>(&self, spot: &Spot<'a, '_>) -> Option<Graded<'a>> {
        // Quarto escapes a shortcode with a third brace.
        let length =
            tag_length(spot, closer_for(spot.line).filter(|_| !spot.before().ends_with('{') && !spot.is_open(RAW))?)?;
        let shortcode = Shortcode::new(spot.text(length))?;
        if shortcode.is_end {
            return spot.is_open(shortcode.name).then_some(Claim::Closes(length, shortcode.name))?.in_place();
        }
        let end = (!shortcode.is_empty)
            .then(|| spot.end_tag("{{", shortcode.name, ended_name))
            .flatten()
            .filter(|&end| end >= length);
        let claim = match end.map(|end| (end, end + spot.length_from(end, "}}"))) {
            None if spot.starts_line && spot.ends_line(length) && !spot.in_paragraph => Claim::Block(length),
            None => Claim::Text(length),
            Some((end, whole)) if !spot.starts_line || end < spot.line.len() && !spot.ends_line(whole) => {
                Claim::OpensText(length, shortcode.name)
            }
            Some((_, whole)) if shortcode.holds_code() || shortcode.name == "comment" => Claim::Block(whole),
            Some(_) => Claim::Opens(length, Ending::Tag(shortcode.name)),
        };
        if matches!(claim, Claim::Text(_) | Claim::OpensText(..)) && !is_in_address(spot) {
            claim.ambiguous(Dialects::HUGO | Dialects::PANDOC)
        } else {
            claim.unmistakable(Dialects::HUGO)
        }
    }

    fn claimed(&self, Claimed { bytes, has_body }: Claimed, reader: &mut Reader) {
        let written = &reader.text[bytes.clone()];
        let end_tag = written.rfind("{{").filter(|&at| at > 0 && ended_name(&written[at..]).is_some());
        let head = end_tag.and_then(|_| written.find(closer_for(written)?)).map_or(written, |end| &written[..end + 3]);
        match (Shortcode::new(head), end_tag) {
            (None, _) if has_body => reader.open_body(Shape::PLAIN, bytes, None),
            (None, _) => reader.tree.text.push(bytes),
            (Some(shortcode), _) if has_body => {
                let label = shortcode.label();
                let Some((shape, title)) = shape_of(shortcode.name, shortcode.arguments) else {
                    return reader.open_body(Shape::Labelled(&label), bytes, None);
                };
                reader.open_body(shape, bytes.clone(), title);
                reader.push_remarks(&remarks(pairs(shortcode.arguments), &[title]), &bytes);
            }
            (Some(shortcode), Some(_)) if shortcode.name == "comment" => reader.push_hidden(bytes),
            (Some(shortcode), Some(end)) => {
                shortcode.push_code(Extent::new(bytes.clone(), bytes.start + head.len()..bytes.start + end), reader)
            }
            // A tab with no content is a heading for the others.
            (Some(shortcode), None) => match shortcode.title().filter(|_| shortcode.name == "tab") {
                Some(title) => {
                    let start = bytes.start + offset_in(written, title);
                    reader.read_into(Container::Term, Extent::new(bytes, start..start + title.len()))
                }
                None => shortcode.push_alone(bytes, reader),
            },
        }
    }

    fn claimed_text(&self, bytes: Range<usize>, reader: &mut Reader) -> bool {
        let Some(shortcode) = Shortcode::new(&reader.text[bytes.clone()]) else { return false };
        if shortcode.is_end {
            reader.push_markup(bytes)
        } else {
            shortcode.push_alone(bytes, reader)
        }
        true
    }

    fn triggers(&self) -> &'static [u8] {
        b"{"
    }

    fn in_prose(&self, prose: &Prose, at: usize, _: &ParseOptions) -> Option<Found> {
        in_html(prose, at, "{{<", ">}}").or_else(|| in_html(prose, at, "{{%", "%}}"))
    }

    fn address(&self, written: &str) -> Option<String> {
        let (tag, rest) = written.split_at(written.find(closer_for(written)?)? + 3);
        let shortcode = Shortcode::new(tag).filter(|shortcode| matches!(shortcode.name, "ref" | "relref"))?;
        Some([shortcode.get(&["path"]).or(words(shortcode.arguments).next())?, rest].concat())
    }
}
