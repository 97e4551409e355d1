//! The notations that CommonMark lacks. Each says how it is recognised, and lowers to the tree's general kinds.

mod abbreviation;
mod aside;
mod attributes;
mod bare_link;
mod block_id;
mod callout;
mod chat;
mod citation;
mod cjk_emphasis;
mod code_group;
mod code_mark;
mod colon_fence;
mod comment;
mod component;
mod contents;
mod critic;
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
mod notion;
mod outside_footnote;
mod pandoc_div;
mod picture_size;
mod pymdown;
mod reference;
mod script;
mod shared;
mod simple_table;
mod style_sheet;
mod tag;
mod task;
mod wikilink;

pub use self::contents::contents_of;
use crate::parse::assemble::Assembler;
use crate::parse::dialect::Dialects;
use crate::parse::enabled::Enabled;
use crate::parse::notation::{CLAIMED, Claimed, Found, Meaning, Notation, NotationList, is_word};
use crate::parse::options::ParseOptions;
use crate::parse::prose::Prose;
use crate::parse::reader::Reader;
use crate::parse::scan::{Claim, Ending, Graded, Spot};
use crate::tree::{BlockKind, Image, Source};

/// Each with its name in the `notations` option.
pub static ALL: NotationList = &[
    ("front_matter", &front_matter::FrontMatter),
    ("callout", &callout::Callout),
    ("task", &task::Task),
    ("mkdocs", &mkdocs::MkDocs),
    ("pymdown", &pymdown::PyMdown),
    ("mdx", &mdx::Mdx),
    ("component", &component::Component),
    ("notion", &notion::Notion),
    ("style_sheet", &style_sheet::StyleSheet),
    ("chat", &chat::Chat),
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
    ("critic", &critic::Critic),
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
    ("cjk_emphasis", &cjk_emphasis::CjkEmphasis),
    ("bare_link", &bare_link::BareLink),
    ("reference", &reference::Reference),
    ("outside_footnote", &outside_footnote::OutsideFootnote),
    ("wikilink", &wikilink::Wikilink),
    ("emoji", &emoji::Emoji),
    ("tag", &tag::Tag),
];

/// What GitHub's own Markdown has, and what text in any dialect needs.
const GITHUBS: [&str; 9] =
    ["style_sheet", "callout", "task", "fence_title", "math", "bare_link", "reference", "emoji", "cjk_emphasis"];

/// These have no switch: other options govern them, or there is no text that they could spoil.
const FIXED: [&str; 7] =
    ["style_sheet", "front_matter", "task", "fence_title", "bare_link", "reference", "outside_footnote"];

/// The names that the `notations` option takes.
pub fn switchable_names() -> impl Iterator<Item = &'static str> {
    ALL.iter().map(|(name, _)| *name).filter(|name| !FIXED.contains(name))
}

/// Those that are on with these options.
pub fn enabled(options: &ParseOptions) -> Enabled {
    Enabled::new(ALL, options, |name| !options.is_github_only || GITHUBS.contains(&name))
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
