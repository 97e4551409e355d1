//! Link and footnote definitions: the only things that change the meaning of text far away from them.

use std::collections::BTreeMap;
use std::rc::Rc;

use pulldown_cmark::{BrokenLink, BrokenLinkCallback, Options, Parser};
use rustc_hash::{FxHashMap, FxHashSet};
use unicase::UniCase;

use crate::tree::Footnote;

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

    /// As `set_footnotes`. Returns the labels that came, went, or got another number or spelling.
    pub fn renumber_footnotes<'a>(&mut self, labels: impl Iterator<Item = &'a str>) -> FxHashSet<Label> {
        let mut old = std::mem::take(&mut self.footnote_numbers);
        self.footnote_numbers.reserve(old.len());
        self.set_footnotes(labels);
        let mut is_same = |label: &Label, number: usize| {
            old.remove_entry(label)
                .is_some_and(|(old_label, old_number)| (&**old_label, old_number) == (&**label, number))
        };
        let changed = self.footnote_numbers.iter().filter(|&(label, &number)| !is_same(label, number));
        let mut changed: FxHashSet<_> = changed.map(|(label, _)| label.clone()).collect();
        changed.extend(old.into_keys());
        changed
    }

    /// Whether `footnotes`, with the numbers that they have got in turn, are just those that were set.
    pub fn has_footnotes<'a>(&self, mut footnotes: impl Iterator<Item = &'a Footnote>) -> bool {
        let highest = footnotes.try_fold(0, |highest, footnote| {
            let is_next = self.footnote(&footnote.label) == Some((&footnote.label, highest + 1));
            (is_next || (1..=highest).contains(&footnote.number)).then(|| highest.max(footnote.number))
        });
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
        let (mut preamble, mut seen) = (String::new(), FxHashSet::default());
        let text = if self.footnote_numbers.is_empty() { "" } else { text };
        for (_, (label, number)) in footnote_mentions(text, |label| self.footnote(label)) {
            if seen.insert(number) {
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

/// The bytes of `text` at which `find` knows the label of a `[^label]`, with what it says.
pub fn footnote_mentions<T>(text: &str, find: impl Fn(&str) -> Option<T>) -> impl Iterator<Item = (usize, T)> {
    let find = move |written: &str| match written.contains(|c: char| c.is_ascii_whitespace()) {
        true => find(&written.split_ascii_whitespace().collect::<Vec<_>>().join(" ")),
        false => find(written),
    };
    memchr::memmem::find_iter(text.as_bytes(), b"[^").filter_map(move |at| {
        let rest = &text[at + 2..text.floor_char_boundary(at + LABEL_BYTES)];
        // The first `]` may be escaped.
        Some((at, rest.match_indices(']').take(2).find_map(|(end, _)| find(&rest[..end]))?))
    })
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
