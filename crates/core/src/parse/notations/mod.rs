//! The notations that CommonMark lacks. Each says how it is recognised, and lowers to the tree's general kinds.

mod bare_link;
mod callout;
mod colon_fence;
mod comment;
mod emoji;
mod fence_title;
mod front_matter;
mod highlight;
mod math;
mod outside_footnote;
mod reference;
mod tag;
mod task;
mod wikilink;

use std::ops::Range;
use std::sync::LazyLock;

use pulldown_cmark::Event;

use super::options::ParseOptions;
use super::prose::Prose;
use super::reader::{Reader, Verbatim};
use super::rich_text::Image;
use super::source::Source;
use super::tree::{Block, BlockKind};
use crate::style::Style;

/// Where two could start at the same place, the earlier wins.
pub static ALL: &[&dyn Notation] = &[
    &front_matter::FrontMatter,
    &callout::Callout,
    &task::Task,
    &colon_fence::ColonFence,
    &fence_title::FenceTitle,
    &math::Math,
    &comment::Comment,
    &highlight::Highlight,
    &bare_link::BareLink,
    &reference::Reference,
    &outside_footnote::OutsideFootnote,
    &wikilink::Wikilink,
    &emoji::Emoji,
    &tag::Tag,
];

/// A notation implements the one or two methods for the places where it can stand.
#[expect(unused_variables, reason = "the defaults recognise nothing")]
pub trait Notation: Sync {
    /// The block that the document opens with, if it is one of these.
    fn at_document_start(&self, source: &Source) -> Option<Block> {
        None
    }

    /// What the lines start with that `claim` is asked about.
    fn line_start(&self) -> Option<&'static str> {
        None
    }

    /// Takes lines away from CommonMark. `open` is the notation's own count, carried from line to line.
    fn claim(&self, line: &str, open: &mut usize) -> Option<Claim> {
        None
    }

    /// Reads the lines that were claimed.
    fn claimed(&self, block: &Verbatim, reader: &mut Reader) {}

    /// Reads a marker at the first byte in a quote or list item, and returns the byte after it.
    fn at_container_start(&self, byte: usize, reader: &mut Reader) -> Option<usize> {
        None
    }

    /// May change what a fence with this info string has become.
    fn after_fence(&self, info: &str, kind: &mut BlockKind) {}

    /// Reads an event of one of pulldown-cmark's extensions, and says whether it did.
    fn on_event(&self, event: &Event, bytes: Range<usize>, reader: &mut Reader) -> bool {
        false
    }

    /// The bytes of plain text at which `in_prose` is asked.
    fn triggers(&self) -> &'static [u8] {
        &[]
    }

    fn in_prose(&self, prose: &Prose, at: usize, options: &ParseOptions) -> Option<Found> {
        None
    }

    /// Adds all that it finds in plain text, for a notation that has no telling first byte.
    fn search_prose(&self, prose: &Prose, options: &ParseOptions, found: &mut Vec<Found>) {}
}

pub enum Claim {
    Line,
    /// Up to a line that ends in `closer`, which is two bytes long. Without such a line nothing is claimed.
    Until {
        closer: &'static str,
        spans_blank_lines: bool,
    },
}

/// A notation in plain text.
pub struct Found {
    pub offsets: Range<usize>,
    /// What lies between its delimiters.
    pub content: Range<usize>,
    /// Shown in place of the content.
    pub label: Option<String>,
    pub meaning: Meaning,
}

impl Found {
    /// With no delimiters.
    pub fn bare(offsets: Range<usize>, meaning: Meaning) -> Self {
        Self { content: offsets.clone(), offsets, label: None, meaning }
    }
}

pub enum Meaning {
    Styled(Style),
    Link(String),
    Note {
        url: String,
        is_embedded: bool,
    },
    Picture(Image),
    Footnote {
        label: String,
        number: usize,
    },
    /// Half of a pair, which gives what is between a style or else hides it.
    Delimiter {
        written: &'static str,
        opens: bool,
        closes: bool,
        style: Option<Style>,
    },
}

/// The notations in `prose`, ascending and disjoint.
pub fn in_prose(prose: &Prose, options: &ParseOptions) -> Vec<Found> {
    static IS_TRIGGER: LazyLock<[bool; 256]> = LazyLock::new(|| {
        std::array::from_fn(|byte| ALL.iter().any(|notation| notation.triggers().contains(&(byte as u8))))
    });
    let (bytes, is_trigger) = (prose.text.as_bytes(), &*IS_TRIGGER);
    let mut searched = Vec::new();
    ALL.iter().for_each(|notation| notation.search_prose(prose, options, &mut searched));
    searched.sort_by_key(|found| found.offsets.start);
    let (mut searched, mut all, mut done) = (searched.into_iter().peekable(), Vec::new(), 0);
    loop {
        while searched.next_if(|found| found.offsets.start < done).is_some() {}
        let end = searched.peek().map_or(bytes.len(), |found| found.offsets.start);
        let triggered = triggers(&bytes[..end], done, is_trigger).find_map(|at| {
            let mut candidates = ALL.iter().filter(|notation| notation.triggers().contains(&bytes[at]));
            candidates
                .find_map(|notation| notation.in_prose(prose, at, options))
                .filter(|_| !prose.is_escaped(at..at + 2))
        });
        let Some(next) = triggered.or_else(|| searched.next()) else { return all };
        done = next.offsets.end;
        all.push(next);
    }
}

/// Most text has none, so it is skipped a block at a time.
fn triggers(bytes: &[u8], from: usize, is_trigger: &[bool; 256]) -> impl Iterator<Item = usize> {
    const BLOCK: usize = 8;
    let has_any = |block: &[u8; BLOCK]| block.iter().fold(false, |found, &byte| found | is_trigger[usize::from(byte)]);
    let mut at = from;
    std::iter::from_fn(move || {
        at += BLOCK * bytes[at..].as_chunks().0.iter().take_while(|block| !has_any(block)).count();
        at += bytes[at..].iter().position(|&byte| is_trigger[usize::from(byte)])? + 1;
        Some(at - 1)
    })
}

pub fn is_word(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '_'
}

fn prefix_length(text: &str, accept: impl Fn(char) -> bool) -> usize {
    text.find(|c| !accept(c)).unwrap_or(text.len())
}

/// The text up to the first bracket, if that is the start of `closer`.
fn bracketed<'a>(text: &'a str, closer: &str) -> Option<&'a str> {
    // Giving up keeps a line of brackets linear.
    const LONGEST_NAME: usize = 256;
    let end = text.bytes().take(LONGEST_NAME).position(|byte| byte == b'[' || byte == b']')?;
    (end > 0 && text[end..].starts_with(closer)).then(|| &text[..end])
}

/// Claims from a line that starts with `marker`, and does not hold it again, to one that ends in it.
fn claim_pair(line: &str, marker: &'static str, spans_blank_lines: bool) -> Option<Claim> {
    (!line[marker.len()..].contains(marker)).then_some(Claim::Until { closer: marker, spans_blank_lines })
}
