//! Finds what notations claim. It follows quotes, items and fences line by line, so that it never looks inside code.
//!
//! This reading of CommonMark is rough. Where it is wrong, the parser finds a mask in code or text, and the source
//! under the mask is shown as it is.

mod claims;
mod line;
mod masks;
mod spot;
mod starts;
mod unclosed;

use std::ops::Range;

use line::{Line, end_of_line};
pub use masks::Masks;
use spot::Lookahead;
pub use spot::{Claim, Ending, Graded, Spot};
pub use starts::{closes_fence, is_plain, opening_fence, run_length};
pub use unclosed::Unclosed;

use super::dialect::Dialects;
use super::enabled::Enabled;
use super::mask::Mask;
use crate::limits;

/// Indentation from which a line is code.
const CODE_INDENT: usize = 4;

/// The lines that look like definitions. Text refers to those before the parser has come to them.
#[derive(Default)]
pub struct Guesses {
    /// Each line as a paragraph of its own.
    pub links: String,
    pub footnote_labels: Vec<Range<usize>>,
}

pub struct Scanned {
    pub masks: Vec<Mask>,
    pub guesses: Guesses,
    pub unclosed: Unclosed,
    /// Evidence of these dialects would have let more claims count.
    pub missed: Dialects,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Quote,
    /// With the columns that its later lines are indented by, and the last byte of its marker.
    Item(usize, u8),
    /// A notation's body, which has no mark on its lines.
    Body {
        makes_code: bool,
    },
}

struct Container {
    kind: Kind,
    /// The indentation of its latest block, where that is dropped.
    dedent: usize,
    /// On this line: the byte after its own marker, and the columns that were dropped from there.
    reached: (usize, usize),
}

/// A body whose end has not come yet.
struct Body<'a> {
    ending: Ending<'a>,
    place: BodyPlace,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum BodyPlace {
    /// The index of its container.
    Container(usize),
    /// The quote or item around it has ended.
    Gone,
    Text,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Leaf<'a> {
    Nothing,
    Paragraph,
    Fence(&'a str),
    /// HTML up to a line with this in it.
    RawHtml(&'static str),
    Html,
}

pub struct Scanner<'a> {
    text: &'a str,
    notations: &'a Enabled,
    /// What the text itself is known to give evidence of.
    evidence: Dialects,
    masks: Vec<Mask>,
    guesses: Guesses,
    containers: Vec<Container>,
    bodies: Vec<Body<'a>>,
    leaf: Leaf<'a>,
    /// A claim has cut an HTML block in two. Up to the next blank line, its indentation must not make code.
    is_html_cut: bool,
    /// The depth of the last block, if a description can follow it.
    term_depth: Option<usize>,
    /// Where the text of the last line of a paragraph starts.
    text_start: usize,
    /// Where the line after an item with no content starts. If that line is blank, the item has ended.
    after_empty_item: Option<usize>,
    blank_lines: usize,
    line_start: usize,
    lookahead: Lookahead<'a>,
}

/// How far a line has been read.
struct Progress<'a> {
    line: Line<'a>,
    /// The containers that it is in.
    depth: usize,
    /// The columns dropped since the marker of the innermost, beyond its `dedent`.
    dropped: usize,
    /// Something has opened or been claimed on it.
    has_begun: bool,
}

impl<'a> Scanner<'a> {
    pub fn new(text: &'a str, notations: &'a Enabled, evidence: Dialects) -> Self {
        Self {
            text,
            notations,
            evidence,
            text_start: 0,
            masks: Vec::new(),
            guesses: Guesses::default(),
            containers: Vec::new(),
            bodies: Vec::new(),
            leaf: Leaf::Nothing,
            is_html_cut: false,
            term_depth: None,
            after_empty_item: None,
            blank_lines: 0,
            line_start: 0,
            lookahead: Lookahead::default(),
        }
    }

    /// Tells `at_restart` of lines whose masks owe nothing to the text before, and stops if that returns false.
    pub fn scan(mut self, from: usize, mut at_restart: impl FnMut(usize) -> bool) -> Scanned {
        let mut at = from;
        while at < self.text.len() && self.has_room() && (!self.starts_afresh(at) || at_restart(at)) {
            at = self.read_top_level(at).unwrap_or_else(|| self.read_line(at)) + 1;
        }
        let Lookahead { unclosed, missed, .. } = self.lookahead;
        Scanned { masks: self.masks, guesses: self.guesses, unclosed: unclosed.into_inner(), missed: missed.get() }
    }

    /// The start of the first line from `from` on whose claims could be others if the text went on.
    pub fn first_undecided(mut self, from: usize) -> Option<usize> {
        let mut at = from;
        while at < self.text.len() && self.has_room() {
            let next = self.read_top_level(at).unwrap_or_else(|| self.read_line(at)) + 1;
            let Lookahead { reach, missed, lacks_block_end, .. } = &self.lookahead;
            if reach.get() >= self.text.len() || missed.get() != Dialects::NONE || lacks_block_end.get() {
                return Some(at);
            }
            at = next;
        }
        None
    }

    fn has_room(&self) -> bool {
        self.masks.len() < limits::MASKS
    }

    /// A short cut for what most lines are: blank, prose or code, outside every container.
    fn read_top_level(&mut self, start: usize) -> Option<usize> {
        let bytes = Some(self.text.as_bytes()).filter(|_| self.containers.is_empty())?;
        match (self.leaf, bytes[start]) {
            (Leaf::Fence(run), _) => {
                let mark =
                    memchr::memchr(run.as_bytes()[0], &bytes[start..]).map_or(bytes.len() - 1, |offset| start + offset);
                let line = memchr::memrchr(b'\n', &bytes[start..mark]).map_or(start, |offset| start + offset + 1);
                Some(self.read_line(line))
            }
            (Leaf::Nothing | Leaf::Paragraph, first) if first.is_ascii_alphabetic() && !self.is_html_cut => {
                if self.notations.at_line_start(first).next().is_some() {
                    return None;
                }
                let end = end_of_line(self.text, start);
                if self.notations.next_sign(&bytes[..end], start).is_some() {
                    return None;
                }
                self.term_depth = (self.leaf == Leaf::Nothing).then_some(0);
                self.leaf = Leaf::Paragraph;
                self.blank_lines = 0;
                self.text_start = start;
                Some(end)
            }
            _ => None,
        }
    }

    fn starts_afresh(&self, at: usize) -> bool {
        let outermost = self.containers.first().map(|container| container.kind);
        let ends_all_before = match (self.text.as_bytes()[at], outermost) {
            (first, _) if is_plain(first) => self.blank_lines > 0 && self.leaf == Leaf::Nothing,
            // A description goes with the block before it.
            (b':' | b' ' | b'\t' | b'\n', _) => false,
            (b'|', None) => matches!(self.leaf, Leaf::Nothing | Leaf::Paragraph),
            (_, None) => self.leaf == Leaf::Nothing,
            (b'-' | b'*' | b'[' | b'0'..=b'9', Some(Kind::Item(..))) => {
                let line = self.text[at..end_of_line(self.text, at)].trim_ascii_end();
                starts::item_marker(line, false).or_else(|| starts::footnote_marker(line)).is_some()
            }
            _ => false,
        };
        ends_all_before && !self.is_html_cut && self.bodies.is_empty() && self.lookahead.reach.get() <= at
    }

    /// Returns the end of the last line that it has read.
    fn read_line(&mut self, start: usize) -> usize {
        self.line_start = start;
        let mut line = Line::new(self.text, start, end_of_line(self.text, start));
        let depth = self.match_containers(&mut line);
        match self.leaf {
            Leaf::Fence(run) if depth == self.containers.len() => {
                if closes_fence(line.content(), run) && line.indent() < CODE_INDENT {
                    self.leaf = Leaf::Nothing;
                }
                return line.end;
            }
            Leaf::RawHtml(end) if depth == self.containers.len() => return self.read_raw_html(&line, end),
            Leaf::Paragraph => {}
            _ if depth < self.containers.len() => self.leaf = Leaf::Nothing,
            _ => {}
        }
        if line.content().is_empty() {
            self.end_blocks(depth);
            self.blank_lines += 1;
            self.is_html_cut = false;
            return line.end;
        }
        let mut progress = Progress { line, depth, dropped: 0, has_begun: false };
        while self.has_room() && self.read_start(&mut progress) && !progress.line.content().is_empty() {
            progress.has_begun = true;
        }
        self.blank_lines = 0;
        progress.line.end
    }

    /// Moves past the markers of the containers that go on, and returns their number.
    fn match_containers(&mut self, line: &mut Line) -> usize {
        for index in 0..self.containers.len() {
            let is_empty = index + 1 == self.containers.len() && self.after_empty_item == Some(self.line_start);
            match self.containers[index].kind {
                Kind::Item(..) if is_empty && line.content().is_empty() => return index,
                Kind::Quote if line.content().starts_with('>') && line.indent() < CODE_INDENT => {
                    line.take_marker(1);
                    line.take(1);
                }
                Kind::Item(width, _) if line.indent() >= width || line.content().is_empty() => line.take(width),
                Kind::Body { .. } => {}
                _ => return index,
            }
            self.containers[index].reached = (line.at, self.drop_indent(line, self.containers[index].dedent));
        }
        self.containers.len()
    }

    fn drop_indent(&mut self, line: &mut Line, most: usize) -> usize {
        let (bytes, columns) = line.drop_indent(most);
        match self.masks.last_mut() {
            _ if bytes.is_empty() => {}
            Some(last) if last.with.is_empty() && last.bytes.end == bytes.start => last.bytes.end = bytes.end,
            _ => self.masks.push(Mask::steering(bytes, "")),
        }
        columns
    }

    /// Reads the block that starts next on the line. Says whether another can follow it there.
    fn read_start(&mut self, progress: &mut Progress<'a>) -> bool {
        let is_loose = |container: &Container| container.kind == Kind::Body { makes_code: false };
        if self.is_html_cut || self.containers[..progress.depth].iter().any(is_loose) {
            progress.dropped = self.drop_indent(&mut progress.line, usize::MAX);
        }
        let (content, in_paragraph) = (progress.line.content(), self.leaf == Leaf::Paragraph);
        let (is_indented, in_html) = (progress.line.indent() >= CODE_INDENT, self.leaf == Leaf::Html);
        if is_indented && in_paragraph {
            return self.read_paragraph(progress);
        } else if is_indented && !in_html {
            self.begin_block(progress);
            return false;
        } else if self.claim_start(progress) {
            return true;
        }
        let interrupts = in_paragraph && progress.depth == self.containers.len();
        if let Some(run) = opening_fence(content) {
            self.begin_block(progress);
            self.leaf = Leaf::Fence(run);
        } else if let Some(end) = content.starts_with('<').then(|| starts::raw_html_end(content)).flatten() {
            self.begin_block(progress);
            self.read_raw_html(&progress.line, end);
        } else if in_html || starts::is_html(content, in_paragraph) {
            self.begin_block(progress);
            self.leaf = Leaf::Html;
            return self.claim_in_text(progress, false);
        } else if starts::is_heading(content) {
            self.begin_block(progress);
            self.claim_in_text(progress, false);
        } else if interrupts && starts::is_underline(content) || starts::is_rule(content) {
            self.begin_block(progress);
        } else {
            return self.open_container(progress, interrupts) || self.read_paragraph(progress);
        }
        false
    }

    fn read_raw_html(&mut self, line: &Line, end: &'static str) -> usize {
        let is_end = |bytes: &[u8]| bytes.eq_ignore_ascii_case(end.as_bytes());
        let has_end = line.content().as_bytes().windows(end.len()).any(is_end);
        self.leaf = if has_end { Leaf::Nothing } else { Leaf::RawHtml(end) };
        line.end
    }

    fn read_paragraph(&mut self, progress: &mut Progress<'a>) -> bool {
        let content = progress.line.content();
        let is_row = content.starts_with('|');
        let is_first = self.leaf != Leaf::Paragraph;
        if content.starts_with('[') && content.contains("]:") {
            // The address may be on the next line.
            let end =
                if content.ends_with(':') { end_of_line(self.text, progress.line.end + 1) } else { progress.line.end };
            self.guesses.links.extend([&self.text[progress.line.content_start()..end], "\n\n"]);
        }
        if is_first {
            self.begin_block(progress);
            self.leaf = Leaf::Paragraph;
        }
        progress.depth = self.containers.len();
        self.term_depth = (is_first || is_row).then_some(progress.depth);
        self.text_start = progress.line.content_start();
        self.claim_in_text(progress, !is_row)
    }

    fn open_container(&mut self, progress: &mut Progress, interrupts: bool) -> bool {
        let content = progress.line.content();
        if progress.depth >= limits::BLOCK_DEPTH {
            return false;
        } else if content.starts_with('>') {
            self.push_container(progress, Kind::Quote);
            progress.line.take_marker(1);
            progress.line.take(1);
        } else if let Some(marker) = starts::item_marker(content, interrupts) {
            self.open_item(progress, marker.len(), marker.as_bytes()[marker.len() - 1]);
        } else if let Some(marker) = starts::footnote_marker(content) {
            let start = progress.line.content_start();
            self.guesses.footnote_labels.push(start + 2..start + marker.len() - 2);
            self.push_container(progress, Kind::Item(CODE_INDENT, b']'));
            progress.line.take_marker(marker.len());
            progress.line.take(progress.line.indent());
        } else {
            return false;
        }
        true
    }

    fn open_item(&mut self, progress: &mut Progress, length: usize, sign: u8) {
        let line = &mut progress.line;
        let indent = line.indent();
        line.take_marker(length);
        let gap = Some(line.indent()).filter(|&gap| gap <= CODE_INDENT && !line.content().is_empty()).unwrap_or(1);
        line.take(gap);
        self.after_empty_item = line.content().is_empty().then_some(line.end + 1);
        self.push_container(progress, Kind::Item(indent + length + gap, sign));
    }

    fn push_container(&mut self, progress: &mut Progress, kind: Kind) {
        self.begin_block(progress);
        self.containers.push(Container { kind, dedent: 0, reached: (progress.line.at, 0) });
        progress.depth = self.containers.len();
        progress.dropped = 0;
    }

    /// The later lines of the block lose as much indentation as its first.
    fn begin_block(&mut self, progress: &Progress) {
        self.end_blocks(progress.depth);
        self.term_depth = None;
        if let Some(container) = self.containers.last_mut().filter(|_| !progress.has_begun) {
            container.dedent = container.reached.1 + progress.dropped;
        }
    }

    fn end_blocks(&mut self, depth: usize) {
        self.containers.truncate(depth);
        self.leaf = Leaf::Nothing;
        while self.bodies.pop_if(|body| body.place == BodyPlace::Text).is_some() {}
        for body in &mut self.bodies {
            if matches!(body.place, BodyPlace::Container(index) if index >= depth) {
                body.place = BodyPlace::Gone;
            }
        }
    }
}
