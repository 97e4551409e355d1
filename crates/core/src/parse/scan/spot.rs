//! What a notation sees when it is asked to claim text, and what it can answer.

use std::cell::{Cell, RefCell};

use rustc_hash::FxHashMap;

use super::line::advance;
use super::starts::{closes_fence, is_heading, is_underline, opening_fence};
use super::unclosed::{NameIn, Unclosed};
use crate::limits;
use crate::parse::dialect::{Dialects, Grade};
use crate::tree::quote_prefix_bytes;

/// Each starts with its length in bytes, which may run over several lines.
#[derive(Clone, Copy)]
pub enum Claim<'a> {
    /// A run in a text.
    Text(usize),
    /// A run that `Closes` with this name ends, within its paragraph.
    OpensText(usize, &'a str),
    /// A block that is whole.
    Block(usize),
    /// The head of a body of Markdown.
    Opens(usize, Ending<'a>),
    Closes(usize, &'a str),
    /// The head of a body that is indented by this many columns.
    Indents(usize, usize),
    /// One character, which starts a body as a bullet does. The body belongs to the block before.
    Describes,
    /// A block that is whole, and starts with the line of text above.
    Underlines(usize),
    /// A tag after which the block of HTML ends, as if a blank line followed.
    EndsHtml(usize),
    /// Delimiters of emphasis. The parser is to see punctuation before them, and perhaps after.
    Punctuated {
        length: usize,
        after: bool,
    },
    /// Text that the parser is not shown, and that the notation reads when the parser reports what is around it.
    Unread(usize),
    /// No text. It only gives evidence.
    Nothing,
}

pub type Graded<'a> = (Claim<'a>, Grade);

/// Each gives the claim that grade, in the form that `Notation::claim` returns.
impl<'a> Claim<'a> {
    pub fn unmistakable(self, dialects: Dialects) -> Option<Graded<'a>> {
        Some((self, Grade::Unmistakable(dialects)))
    }

    pub fn in_place(self) -> Option<Graded<'a>> {
        Some((self, Grade::InPlace))
    }

    pub fn ambiguous(self, dialects: Dialects) -> Option<Graded<'a>> {
        Some((self, Grade::Ambiguous(dialects)))
    }
}

/// How a body ends.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Ending<'a> {
    /// With a line of these characters, or more of the same.
    Fence(&'a str),
    /// With `Claim::Closes` for this name. Until then indentation makes no code.
    Tag(&'a str),
    /// The same, but indentation means what it does outside.
    PlainTag(&'a str),
}

impl Ending<'_> {
    pub(super) fn is_tag(self, name: &str) -> bool {
        matches!(self, Self::Tag(own) | Self::PlainTag(own) if own == name)
    }
}

/// What searches beyond a line have found out, so that they stay linear.
#[derive(Default)]
pub struct Lookahead<'a> {
    /// The masks so far depend on the text up to this byte.
    pub reach: Cell<usize>,
    /// They also depend on these end tags being nowhere.
    pub unclosed: RefCell<Unclosed>,
    /// One of them could end a block, and so come after any number of others.
    pub lacks_block_end: Cell<bool>,
    /// Evidence of these would have let a claim count.
    pub missed: Cell<Dialects>,
    /// By what was looked for, the byte up to which it is not there.
    failures: RefCell<FxHashMap<&'a str, usize>>,
    /// By what was looked for, where the search for a line has stopped, and whether at such a line.
    lines: RefCell<FxHashMap<&'a str, (usize, bool)>>,
    /// By sign, and then by name, where the end tags are.
    end_tags: RefCell<FxHashMap<&'static str, FxHashMap<&'a str, Vec<usize>>>>,
}

#[derive(Clone, Copy)]
pub struct Spot<'a, 's> {
    pub(super) text: &'a str,
    pub(super) at: usize,
    pub(super) line_start: usize,
    pub(super) lookahead: &'s Lookahead<'a>,
    pub(super) endings: &'s [super::Body<'a>],
    /// From here to the end of the line, without white space there.
    pub line: &'a str,
    /// Only the markers of containers come before.
    pub starts_line: bool,
    pub in_paragraph: bool,
    pub in_html: bool,
    /// A block can start here, if need be by breaking the line.
    pub takes_blocks: bool,
    /// The block before is one that a description or caption can follow.
    pub follows_term: bool,
}

impl<'a> Spot<'a, '_> {
    /// From the start of the line to here.
    pub fn before(&self) -> &'a str {
        &self.text[self.line_start..self.at]
    }

    /// Whether only indentation and the marks of quotes come before.
    pub fn is_first_on_line(&self) -> bool {
        self.starts_line || self.before().trim_end_matches([' ', '\t', '>']).is_empty()
    }

    pub fn is_in_heading(&self) -> bool {
        let is_underlined = || self.later_lines().next().is_some_and(|line| is_underline(line.text));
        let before = &self.before()[..self.before().floor_char_boundary(limits::LABEL_BYTES)];
        is_heading(before.trim_start_matches([' ', '\t', '>', '-'])) || is_underlined()
    }

    /// The `length` bytes from here on, which a search has covered.
    pub fn text(&self, length: usize) -> &'a str {
        &self.text[self.at..self.at + length]
    }

    /// The start of what follows the `length` bytes from here on their last line.
    pub fn rest_of_line(&self, length: usize) -> &'a str {
        let rest = &self.text[self.at + length..];
        rest[..rest.floor_char_boundary(limits::LABEL_BYTES)].lines().next().unwrap_or_default()
    }

    /// Whether only white space follows the `length` bytes from here on their last line.
    pub fn ends_line(&self, length: usize) -> bool {
        self.text[self.at + length..].bytes().find(|byte| !b" \t".contains(byte)).is_none_or(|byte| byte == b'\n')
    }

    /// The length of the tag that starts `offset` bytes on and ends in `closer`, or else of the rest of its line.
    pub fn length_from(&self, offset: usize, closer: &str) -> usize {
        let line = self.rest_of_line(offset);
        self.record_reach(self.at + offset + line.len());
        line.find(closer).map_or(line.len(), |end| end + closer.len())
    }

    pub fn is_open(&self, name: &str) -> bool {
        self.endings.iter().any(|body| body.ending.is_tag(name))
    }

    fn record_reach(&self, byte: usize) {
        self.lookahead.reach.set(self.lookahead.reach.get().max(byte));
    }

    /// Has `find` look through the text from here on. It says how far it has read, and with `Ok` that it found `what`.
    pub fn search(&self, what: &'a str, find: impl FnOnce(&'a str) -> Result<usize, usize>) -> Option<usize> {
        if self.lookahead.failures.borrow().get(what).is_some_and(|&end| self.at < end) {
            return None;
        }
        let found = find(&self.text[self.at..]);
        let (Ok(length) | Err(length)) = found;
        self.record_reach(self.at + length);
        found.inspect_err(|_| _ = self.lookahead.failures.borrow_mut().insert(what, self.at + length)).ok()
    }

    /// The lines after this one, up to the end of the quote that it is in.
    pub fn later_lines(&self) -> impl Iterator<Item = Later<'a>> {
        let quotes = |line: &str| line[..quote_prefix_bytes(line)].bytes().filter(|&byte| byte == b'>').count();
        let (depth, own_column) = (quotes(self.before()), self.before().bytes().fold(0, advance));
        // That there is none also depends on where the text ends.
        self.record_reach(self.at + self.line.len() + 1);
        let mut end = 0;
        let lines = self.text[self.at..].split_inclusive('\n').map(move |line| {
            end += line.len();
            (line, end)
        });
        lines.skip(1).map_while(move |(line, end)| {
            self.record_reach(self.at + end);
            let (prefix, rest) = line.split_at(quote_prefix_bytes(line));
            // The bar of a deeper quote is no indentation.
            let margin = prefix.match_indices('>').nth(depth).map_or(prefix, |(bar, _)| &prefix[..bar]);
            let (text, indent) = (rest.trim_ascii_end(), margin.bytes().fold(0, advance).saturating_sub(own_column));
            (quotes(line) >= depth).then_some(Later { text, start: end - rest.len(), indent })
        })
    }

    /// The length up to where `end_in` finds an end in a later line. A fence is passed over if `skips_fences`, as is a
    /// blank line.
    pub fn through(&self, what: &'a str, skips_fences: bool, end_in: impl Fn(&str) -> Option<usize>) -> Option<usize> {
        self.search(what, |_| {
            let (mut fence, mut read) = (None, 0);
            for line in self.later_lines() {
                if let Some(run) = fence {
                    fence = fence.filter(|_| !closes_fence(line.text, run));
                } else if let Some(end) = end_in(line.text) {
                    return Ok(line.start + end);
                } else {
                    fence = opening_fence(line.text);
                    if !skips_fences && (fence.is_some() || line.text.is_empty()) {
                        break;
                    }
                }
                read = line.end();
            }
            Err(read)
        })
    }

    /// Whether any later line passes `test`, which `what` stands for.
    pub fn has_later_line(&self, what: &'a str, test: impl Fn(&str) -> bool) -> bool {
        let mut found = self.lookahead.lines.borrow_mut();
        let known = found.get(what).copied().filter(|&(end, _)| self.at + self.line.len() < end);
        let (end, is_there) = known.unwrap_or_else(|| {
            let mut end = self.at;
            let mut lines = self.text[self.at..].split_inclusive('\n').inspect(|line| end += line.len());
            let is_there = lines.by_ref().skip(1).any(|line| test(line[quote_prefix_bytes(line)..].trim_ascii_end()));
            (end, is_there)
        });
        found.insert(what, (end, is_there));
        self.record_reach(end + usize::from(!is_there));
        is_there
    }

    /// How far it is to the next `sign` from which `name_in` reads `name`.
    pub fn end_tag(&self, sign: &'static str, name: &str, name_in: NameIn) -> Option<usize> {
        let mut by_sign = self.lookahead.end_tags.borrow_mut();
        let by_name = by_sign.entry(sign).or_insert_with(|| {
            let mut by_name: FxHashMap<_, Vec<_>> = FxHashMap::default();
            for at in memchr::memmem::find_iter(&self.text.as_bytes()[self.at..], sign).map(|offset| self.at + offset) {
                name_in(&self.text[at..]).into_iter().for_each(|name| by_name.entry(name).or_default().push(at));
            }
            by_name
        });
        let found = by_name.get(name).and_then(|all| all.get(all.partition_point(|&at| at <= self.at)));
        match found {
            Some(at) => self.record_reach(at + sign.len() + name.len()),
            None => {
                self.lookahead.unclosed.borrow_mut().add(sign, name_in, name);
                self.lookahead.lacks_block_end.update(|lacks| lacks || self.is_first_on_line());
            }
        }
        found.map(|at| at - self.at)
    }
}

/// A line after the one that is being scanned.
pub struct Later<'a> {
    /// Without quote markers, and without white space at either end.
    pub text: &'a str,
    /// Counted from the spot.
    pub start: usize,
    /// The columns by which it is further right than the spot.
    pub indent: usize,
}

impl Later<'_> {
    pub fn end(&self) -> usize {
        self.start + self.text.len()
    }
}
