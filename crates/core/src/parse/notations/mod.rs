//! The notations that CommonMark lacks. Each says how it is recognised, and lowers to the tree's general kinds.

mod abbreviation;
mod aside;
mod attributes;
mod bare_link;
mod block_id;
mod callout;
mod citation;
mod code_group;
mod code_mark;
mod colon_fence;
mod comment;
mod component;
mod contents;
mod definition_list;
mod embed;
mod emoji;
mod fence_options;
mod fence_title;
mod front_matter;
mod gitbook;
mod grid_table;
mod highlight;
mod hugo;
mod jekyll;
mod keys;
mod kramdown;
mod latex;
mod line_block;
mod markdown_in_html;
mod math;
mod mdx;
mod mkdocs;
mod myst;
mod outside_footnote;
mod pandoc_div;
mod picture_size;
mod pymdown;
mod reference;
mod script;
mod shared;
mod simple_table;
mod tag;
mod task;
mod wikilink;

use std::ops::Range;

use pulldown_cmark::Event;

pub use self::contents::contents_of;
pub use self::shared::enabled::Enabled;
use super::assemble::Assembler;
use super::dialect::Dialects;
use super::options::ParseOptions;
use super::prose::Prose;
use super::reader::Reader;
use super::rich_text::Image;
use super::scan::{Claim, Ending, Graded, Spot};
use super::source::Source;
use super::tree::{Block, BlockKind};
use crate::style::Style;

/// Each with its name in the `notations` option. Where two could start at the same place, the earlier wins.
pub static ALL: &[(&str, &dyn Notation)] = &[
    ("front_matter", &front_matter::FrontMatter),
    ("callout", &callout::Callout),
    ("task", &task::Task),
    ("mkdocs", &mkdocs::MkDocs),
    ("pymdown", &pymdown::PyMdown),
    ("mdx", &mdx::Mdx),
    ("component", &component::Component),
    ("code_group", &code_group::CodeGroup),
    ("myst", &myst::Myst),
    ("pandoc_div", &pandoc_div::PandocDiv),
    ("colon_fence", &colon_fence::ColonFence),
    ("definition_list", &definition_list::DefinitionList),
    ("grid_table", &grid_table::GridTable),
    ("simple_table", &simple_table::SimpleTable),
    ("line_block", &line_block::LineBlock),
    ("markdown_in_html", &markdown_in_html::MarkdownInHtml),
    ("abbreviation", &abbreviation::Abbreviation),
    ("hugo", &hugo::Hugo),
    ("gitbook", &gitbook::GitBook),
    ("jekyll", &jekyll::Jekyll),
    ("kramdown", &kramdown::Kramdown),
    ("contents", &contents::Contents),
    ("attributes", &attributes::Attributes),
    ("aside", &aside::Aside),
    ("block_id", &block_id::BlockId),
    ("script", &script::Script),
    ("citation", &citation::Citation),
    ("embed", &embed::Embed),
    ("picture_size", &picture_size::PictureSize),
    ("fence_title", &fence_title::FenceTitle),
    ("fence_options", &fence_options::FenceOptions),
    ("code_mark", &code_mark::CodeMark),
    ("math", &math::Math),
    ("latex", &latex::Latex),
    ("comment", &comment::Comment),
    ("highlight", &highlight::Highlight),
    ("keys", &keys::Keys),
    ("bare_link", &bare_link::BareLink),
    ("reference", &reference::Reference),
    ("outside_footnote", &outside_footnote::OutsideFootnote),
    ("wikilink", &wikilink::Wikilink),
    ("emoji", &emoji::Emoji),
    ("tag", &tag::Tag),
];

/// What GitHub's own Markdown has.
const GITHUBS: [&str; 7] = ["callout", "task", "fence_title", "math", "bare_link", "reference", "emoji"];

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

    /// Reads a picture's size from `rest`, which starts with its label. Returns the offsets that give it.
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

pub fn by_index(index: u8) -> &'static dyn Notation {
    ALL[usize::from(index)].1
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

fn prefix_length(text: &str, accept: impl Fn(char) -> bool) -> usize {
    text.find(|c| !accept(c)).unwrap_or(text.len())
}

/// Giving up on a name in brackets after this many bytes keeps a line of brackets linear.
const LONGEST_NAME: usize = 256;

/// The text up to the first bracket, if that is the start of `closer`.
fn bracketed<'a>(text: &'a str, closer: &str) -> Option<&'a str> {
    let end = text.bytes().take(LONGEST_NAME).position(|byte| byte == b'[' || byte == b']')?;
    (end > 0 && text[end..].starts_with(closer)).then(|| &text[..end])
}

/// The text between double or single quotes, if that is all of it.
fn unquoted(text: &str) -> Option<&str> {
    ['"', '\''].into_iter().find_map(|quote| text.strip_prefix(quote)?.strip_suffix(quote))
}

/// The letters, digits, hyphens and underscores that `text` starts with, and the rest.
fn split_name(text: &str) -> (&str, &str) {
    text.split_at(prefix_length(text, |c| is_word(c) || c == '-'))
}
