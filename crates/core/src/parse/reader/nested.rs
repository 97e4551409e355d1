//! Reads the Markdown inside what a notation has claimed: a title, a footnote or a cell.

use std::ops::Range;
use std::rc::Rc;

use pulldown_cmark::{Event, Tag, TagEnd};

use super::{Reader, Window};
use crate::parse::assemble::{Container, Owner};
use crate::parse::dialect::Dialects;
use crate::parse::mask::Mask;
use crate::parse::scan::Scanner;
use crate::tree::Extent;

/// Keeps nested blocks from being taken for top-level ones, or for their items.
const NESTED_DEPTH: usize = 4;

impl<'a> Reader<'a> {
    /// Where a slice of the source is. `None` for any other string.
    pub fn bytes_of(&self, slice: &str) -> Option<Range<usize>> {
        let start = slice.as_ptr().addr().checked_sub(self.text.as_ptr().addr())?;
        (start + slice.len() <= self.text.len()).then(|| start..start + slice.len())
    }

    /// The share of each line in `bytes`, without the margin that the line of `opener` has.
    pub fn lines_in(&self, bytes: Range<usize>, opener: usize) -> Vec<Range<usize>> {
        let before = &self.text[self.source.start_of(self.source.line_of(opener))..opener];
        let margin = &before[..before.bytes().take_while(|byte| b" \t>-+*.)0123456789".contains(byte)).count()];
        let (quotes, mut start) = (margin.matches('>').count(), bytes.start);
        let share = |line: &str| {
            let mut quotes = 0..quotes;
            let is_margin = |&byte: &u8| byte == b' ' || byte == b'\t' || byte == b'>' && quotes.next().is_some();
            let most = if self.text[..start].ends_with('\n') { margin.len() } else { 0 };
            let share = start + line.bytes().take(most).take_while(is_margin).count()..start + line.len();
            start = share.end + 1;
            share
        };
        self.text[bytes.clone()].split('\n').map(share).collect()
    }

    /// `lines_in`, as one text.
    pub fn text_in(&self, bytes: Range<usize>, opener: usize) -> String {
        self.lines_in(bytes, opener).into_iter().map(|line| &self.text[line]).collect::<Vec<_>>().join("\n")
    }

    /// Reads the content of `extent` as the text of `container`.
    pub fn read_into(&mut self, container: Container, extent: Extent) {
        self.tree.open(container, Owner::Tag("nested"), Extent::opening(extent.opener()));
        self.read_runs(extent.content());
        self.move_to(extent.content().end);
        self.tree.close_tag(&["nested"], &[], extent.closer());
    }

    /// Adds `bytes` to the text that is being collected.
    pub fn read_runs(&mut self, bytes: Range<usize>) {
        // After other text, nothing can start a block.
        self.read_nested(&self.lines_in(bytes.clone(), bytes.start), ". ", " ");
    }

    /// Reads parts of the source as the lines of a document.
    pub fn read_blocks(&mut self, lines: &[Range<usize>]) {
        self.read_nested(lines, "", "\n");
    }

    fn read_nested(&mut self, lines: &[Range<usize>], lead: &'static str, between: &'static str) {
        let (Some(first), Some(last), context) = (lines.first(), lines.last(), self.context) else { return };
        let (mut masks, mut done) = (Vec::new(), first.start);
        for (index, line) in lines.iter().enumerate() {
            masks.push(Mask::steering(done..line.start, if index == 0 { lead } else { between }));
            // A run can hold another, such as a footnote in a title, but no deeper.
            if self.nesting < 2 {
                masks.extend(Scanner::new(self.text, context.notations, Dialects::NONE).scan_text(line.clone()));
            }
            done = line.end;
        }
        let preamble: String = lines.iter().map(|line| &self.text[line.clone()]).collect();
        let preamble = context.definitions.preamble_for(&preamble);
        let (input, window) = Window::open(self.text, &preamble, first.start..last.end, masks);
        let window = Rc::new(window);
        let outer = (std::mem::replace(&mut self.window, window.clone()), self.mistakes.len(), self.marker_end);
        self.depth += NESTED_DEPTH;
        self.nesting += 1;
        self.last_end = first.start;
        self.marker_end = 0;
        for (event, offsets) in context.definitions.parser(&input).into_offset_iter() {
            let is_own_paragraph = matches!(event, Event::Start(Tag::Paragraph) | Event::End(TagEnd::Paragraph));
            let is_wanted = offsets.end > preamble.len() && (lead.is_empty() || !is_own_paragraph);
            if is_wanted && self.read(event, window.bytes(offsets)).is_break() {
                break;
            }
        }
        self.flush_prose();
        // The outer parser has not seen these bytes, so a second reading would not help.
        self.mistakes.truncate(outer.1);
        self.window = outer.0;
        self.marker_end = outer.2;
        self.depth -= NESTED_DEPTH;
        self.nesting -= 1;
    }
}
