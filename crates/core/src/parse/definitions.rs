//! Link and footnote definitions: the only things that change the meaning of text far away from them.

use std::collections::BTreeMap;
use std::rc::Rc;

use pulldown_cmark::{BrokenLink, BrokenLinkCallback, Options, Parser};
use rustc_hash::{FxHashMap, FxHashSet};
use unicase::UniCase;

const EXTENSIONS: Options = Options::ENABLE_TABLES
    .union(Options::ENABLE_FOOTNOTES)
    .union(Options::ENABLE_STRIKETHROUGH)
    .union(Options::ENABLE_TASKLISTS)
    .union(Options::ENABLE_MATH);

/// No label is longer.
const LABEL_BYTES: usize = 4000;

pub type Label = UniCase<Box<str>>;
type Links = FxHashMap<Label, Rc<str>>;

#[derive(Debug, PartialEq)]
pub struct LinkDefinition {
    pub label: Label,
    pub url: Rc<str>,
    pub line: u32,
}

#[derive(Debug, Default)]
pub struct Definitions {
    links: Links,
    /// Those that a caller of the API has given. The document's own come first.
    outside_links: Links,
    /// By the label as it was first defined.
    footnote_numbers: FxHashMap<Label, usize>,
}

fn first_of_each(links: impl Iterator<Item = (Label, Rc<str>)>) -> Links {
    let mut firsts = Links::default();
    links.for_each(|(label, url)| _ = firsts.entry(label).or_insert(url));
    firsts
}

impl Definitions {
    pub fn with_outside_links(links: &BTreeMap<String, String>) -> Self {
        let links = links.iter().map(|(label, url)| (Label::new(label.as_str().into()), url.as_str().into()));
        Self { outside_links: first_of_each(links), ..Self::default() }
    }

    /// Takes the links that the paragraphs of `text` define.
    pub fn guess_links(&mut self, text: &str) {
        let parser = Parser::new_ext(text, EXTENSIONS);
        let links = parser.reference_definitions().iter();
        self.links = first_of_each(links.map(|(label, link)| (Label::new(label.into()), link.dest.as_ref().into())));
    }

    /// Says whether they are other than those before.
    pub fn set_links(&mut self, links: &[LinkDefinition]) -> bool {
        let links = first_of_each(links.iter().map(|link| (link.label.clone(), link.url.clone())));
        std::mem::replace(&mut self.links, links) != self.links
    }

    pub fn set_link(&mut self, label: &Label, url: Option<&Rc<str>>) {
        self.links.remove(label);
        self.links.extend(url.map(|url| (label.clone(), url.clone())));
    }

    /// Numbers the footnotes in order of definition.
    pub fn set_footnotes<'a>(&mut self, labels: impl Iterator<Item = &'a str>) {
        self.footnote_numbers.clear();
        for label in labels {
            let number = self.footnote_numbers.len() + 1;
            self.footnote_numbers.entry(Label::new(label.into())).or_insert(number);
        }
    }

    /// Whether `numbers`, as the definitions have got them in turn, are just those that were set.
    pub fn has_footnotes(&self, mut numbers: impl Iterator<Item = usize>) -> bool {
        let highest =
            numbers.try_fold(0, |highest, number| (1..=highest + 1).contains(&number).then(|| highest.max(number)));
        highest == Some(self.footnote_numbers.len())
    }

    pub fn links(&self) -> impl Iterator<Item = (&str, &str)> {
        let outside = self.outside_links.iter().filter(|(label, _)| !self.links.contains_key(label));
        self.links.iter().chain(outside).map(|(label, url)| (&***label, &**url))
    }

    pub fn own_link(&self, label: &str) -> Option<Rc<str>> {
        (!label.is_empty() && !self.links.is_empty()).then(|| self.links.get(&Label::new(label.into())).cloned())?
    }

    pub fn footnote(&self, label: &str) -> Option<(&str, usize)> {
        self.footnote_numbers.get_key_value(&Label::new(label.into())).map(|(label, number)| (&***label, *number))
    }

    /// Empty definitions of the footnotes that `text` may refer to. The parser takes any other reference for text.
    pub fn preamble_for(&self, text: &str) -> String {
        let mut preamble = String::new();
        let mut seen = FxHashSet::default();
        for at in memchr::memmem::find_iter(text.as_bytes(), b"[^").filter(|_| !self.footnote_numbers.is_empty()) {
            let rest = &text[at + 2..text.floor_char_boundary(at + LABEL_BYTES)];
            let ends = rest.match_indices(']').map(|(end, _)| end);
            let found = ends
                .take(2)
                .find_map(|end| self.footnote(&rest[..end].split_ascii_whitespace().collect::<Vec<_>>().join(" ")));
            if let Some((label, _)) = found.filter(|(_, number)| seen.insert(*number)) {
                preamble.extend(["[^", label, "]:\n\n"]);
            }
        }
        // Something must end the last definition.
        preamble + if seen.is_empty() { "" } else { "***\n\n" }
    }

    /// A parser for `text` that also knows the links defined here.
    pub fn parser<'a>(&'a self, text: &'a str) -> Parser<'a, impl BrokenLinkCallback<'a>> {
        let resolve = |link: BrokenLink<'a>| {
            let label = Label::new(link.reference.as_ref().into());
            let url = self.links.get(&label).or_else(|| self.outside_links.get(&label))?;
            Some((url.as_ref().into(), "".into()))
        };
        Parser::new_with_broken_link_callback(
            text,
            EXTENSIONS,
            Some(resolve).filter(|_| self.links.len() + self.outside_links.len() > 0),
        )
    }
}

/// The bytes of `text` at which `label` stands in brackets.
pub fn mentions(text: &str, label: &Label) -> impl Iterator<Item = usize> {
    let first = label.as_bytes().first().copied().filter(u8::is_ascii).map(|first| first.to_ascii_lowercase());
    memchr::memchr_iter(b'[', text.as_bytes()).filter(move |&at| {
        let rest = text[at + 1..text.floor_char_boundary(at + LABEL_BYTES)].trim_start_matches([' ', '\t', '\n', '>']);
        let is_other = |byte: u8| {
            byte.is_ascii() && first.is_some_and(|first| first != byte.to_ascii_lowercase() && first != b'>')
        };
        if rest.bytes().next().is_none_or(is_other) {
            return false;
        }
        let is_end = |&end: &usize| !rest[..end].ends_with('\\') || rest[..end].ends_with("\\\\");
        let end = memchr::memchr2_iter(b'[', b']', rest.as_bytes()).find(is_end);
        // It may go on over a line of a quote.
        let letters = |text: &str| UniCase::new(text.replace([' ', '\t', '\n', '>'], ""));
        end.is_some_and(|end| letters(&rest[..end]) == letters(label))
    })
}
