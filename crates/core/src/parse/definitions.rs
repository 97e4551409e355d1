//! Link and footnote definitions: the only things that change the meaning of text far away from them.

use std::ops::Range;

use pulldown_cmark::{BrokenLink, BrokenLinkCallback, Event, Options, Parser, Tag};
use rustc_hash::{FxHashMap, FxHashSet};
use unicase::UniCase;

use super::mask::Masks;
use super::reader::Window;

const EXTENSIONS: Options = Options::ENABLE_TABLES
    .union(Options::ENABLE_FOOTNOTES)
    .union(Options::ENABLE_STRIKETHROUGH)
    .union(Options::ENABLE_TASKLISTS)
    .union(Options::ENABLE_MATH);

/// No label is longer.
const LABEL_BYTES: usize = 4000;

#[derive(Debug, Default)]
pub struct Definitions {
    links: FxHashMap<UniCase<String>, String>,
    /// The label as it was first defined, and its number.
    footnotes: FxHashMap<UniCase<String>, (String, usize)>,
}

impl Definitions {
    /// Numbers the footnotes of `body` in order of definition. A reference needs its number before the main pass
    /// reaches the definition.
    pub fn with_footnotes_of(source: &str, body: Range<usize>, masks: &Masks) -> Self {
        let mut definitions = Self::default();
        if may_define_footnote(&source[body.clone()]) {
            let (input, _) = Window::open(source, "", body.clone(), masks.within(&body));
            definitions.number_footnotes(Parser::new_ext(&input, EXTENSIONS).filter_map(|event| match event {
                Event::Start(Tag::FootnoteDefinition(label)) => Some(label.to_string()),
                _ => None,
            }));
        }
        definitions
    }

    pub fn number_footnotes(&mut self, labels: impl Iterator<Item = String>) {
        self.footnotes.clear();
        for label in labels {
            let number = self.footnotes.len() + 1;
            self.footnotes.entry(UniCase::new(label.clone())).or_insert((label, number));
        }
    }

    pub fn add_link(&mut self, label: String, url: String) {
        self.links.insert(UniCase::new(label), url);
    }

    pub fn links(&self) -> impl Iterator<Item = (&str, &str)> {
        self.links.iter().map(|(label, url)| (label.as_str(), url.as_str()))
    }

    pub fn footnote(&self, label: &str) -> Option<(&str, usize)> {
        self.footnotes.get(&UniCase::new(label.to_owned())).map(|(label, number)| (label.as_str(), *number))
    }

    /// Empty definitions of the footnotes that `text` may refer to. The parser takes any other reference for text.
    pub fn preamble_for(&self, text: &str) -> String {
        let mut preamble = String::new();
        let mut seen = FxHashSet::default();
        for at in memchr::memmem::find_iter(text.as_bytes(), b"[^").filter(|_| !self.footnotes.is_empty()) {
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
            let url = self.links.get(&UniCase::new(link.reference.to_string()))?;
            Some((url.as_str().into(), "".into()))
        };
        Parser::new_with_broken_link_callback(text, EXTENSIONS, Some(resolve).filter(|_| !self.links.is_empty()))
    }
}

fn may_define_footnote(text: &str) -> bool {
    let bytes = text.as_bytes();
    memchr::memmem::find_iter(bytes, b"[^").any(|at| {
        let label = &bytes[at + 2..];
        memchr::memchr3(b']', b'[', b'\n', label)
            .is_some_and(|end| label[end..].starts_with(b"]:") || label[..end].ends_with(b"\\"))
    })
}
