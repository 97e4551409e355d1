//! What the parser asks of a notation. It is handed a list of them, and names none.

use std::ops::Range;

use pulldown_cmark::Event;

use super::ParseOptions;
use super::assemble::Assembler;
use super::prose::Prose;
use super::reader::Reader;
use super::scan::{Graded, Spot};
use crate::style::Style;
use crate::tree::{Block, BlockKind, Image, Source};

/// Notations with their names. Where two could start at the same place, the earlier wins.
pub type NotationList = &'static [(&'static str, &'static dyn Notation)];

/// The owner of the container for a claimed body.
pub const CLAIMED: &str = "claimed";

/// A notation implements the few methods for the places where it can stand.
#[expect(unused_variables, reason = "the defaults recognise nothing")]
pub trait Notation: Sync {
    /// The block that the document opens with, if it is one of these.
    fn at_document_start(&self, source: &Source) -> Option<Block> {
        None
    }

    /// The first bytes of the lines at whose start `claim` is asked.
    fn line_starts(&self) -> &'static [u8] {
        &[]
    }

    /// The bytes at which `claim` is asked anywhere in a text.
    fn signs(&self) -> &'static [u8] {
        &[]
    }

    /// Takes text away from CommonMark, if the grade of the claim lets it count. Only a claim may hide words; the other
    /// methods hide markers alone, and so need no grade.
    fn claim<'a>(&self, spot: &Spot<'a, '_>) -> Option<Graded<'a>> {
        None
    }

    /// Reads a block that was claimed. For a body it opens exactly one container, which `CLAIMED` owns.
    fn claimed(&self, block: Claimed, reader: &mut Reader) {}

    /// Reads a run that was claimed. If it says that it did not, the run stays as it is written.
    fn claimed_text(&self, bytes: Range<usize>, reader: &mut Reader) -> bool {
        false
    }

    /// Where a link leads whose destination has a `{` in it.
    fn address(&self, written: &str) -> Option<String> {
        None
    }

    /// Reads a picture's size from `rest`, which starts with its label. Returns the offsets in the label that give it.
    fn size_in(&self, rest: &str, image: &mut Image) -> Option<Range<usize>> {
        None
    }

    /// Reads a marker at the first byte in a quote or list item, and returns the byte after it.
    fn at_container_start(&self, byte: usize, reader: &mut Reader) -> Option<usize> {
        None
    }

    /// May change what a fence with this info string has become.
    fn after_fence(&self, info: &str, kind: &mut BlockKind, tree: &mut Assembler) {}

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

    /// For a notation that has no telling first byte.
    fn searches_prose(&self) -> bool {
        false
    }

    /// Adds all that it finds in plain text.
    fn search_prose(&self, prose: &Prose, options: &ParseOptions, found: &mut Vec<Found>) {}
}

pub struct Claimed {
    pub bytes: Range<usize>,
    pub has_body: bool,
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
    /// Half of a pair, which gives what is between a style.
    Delimiter {
        written: &'static str,
        opens: bool,
        closes: bool,
        style: Style,
    },
}

pub fn is_word(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '_'
}
